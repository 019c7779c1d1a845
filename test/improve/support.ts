import path from 'node:path';
import { afterAll } from 'vitest';
import { EngineClient } from '../../src/assistant/engine/client';
import type { Message } from '../../src/assistant/improve/improve-types';
import { checkout, type TempProject } from '../support/project';

export type Answer = string | ((messages: Message[], signal: AbortSignal) => string | Promise<string>);

export function inBlock(code: string): string {
  return `Here is the file.\n\n\`\`\`ts\n${code}\`\`\`\n`;
}

/** The built engine, as the editor uses it, with a model that gives the answers in turn and then says that it is done. */
export function useEngine() {
  const client = new EngineClient({
    entry: path.join(checkout, 'dist/engine.js'),
    folder: checkout,
    idleMs: 60_000,
    log: () => {},
    findNode: async () => process.execPath,
  });
  afterAll(() => client.close());
  const newTask = () => ({ signal: new AbortController().signal, progress: () => {} });
  const brief = (project: TempProject, file: string, room = 100_000) =>
    client.perform('brief', { file: project.path(file), room }, newTask());

  async function improve(briefing: Awaited<ReturnType<typeof brief>>, answers: Answer[], signal = newTask().signal) {
    const requests: Message[][] = [];
    const askModel = async (messages: Message[], signal: AbortSignal) => {
      const answer = answers[requests.push(messages) - 1] ?? 'DONE';
      return typeof answer === 'string' ? answer : answer(messages, signal);
    };
    const result = await client.perform('improve', { briefing }, { ...newTask(), signal, askModel });
    const feedback = requests.slice(1).map((messages) => messages.at(-1)!.text);
    return { ...result, text: result.changes[0]?.text, requests, feedback };
  }
  return { brief, improve };
}
