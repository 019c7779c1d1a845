import { createBirpc } from 'birpc';
import { messageOf, UserError } from '../errors';
import { Workspace } from '../workspace';
import type { ClientFunctions, EngineFunctions } from './protocol';
import { USE_CASES, type EngineTask } from './use-cases';

const CLOSING_TIME_MS = 2000;

const workspace = new Workspace();
let current: AbortController | undefined;

const functions: EngineFunctions = {
  async perform(name, request) {
    current = new AbortController();
    const task: EngineTask = {
      signal: current.signal,
      progress: (message) => void client.progress(message),
      onFile: (outcome) => void client.onFile(outcome),
      askModel: async (messages) => {
        const reply = await client.askModel(messages);
        if ('answer' in reply) return reply.answer;
        throw new UserError(reply.trouble.cause, reply.trouble.remedy);
      },
    };
    try {
      return { result: await USE_CASES[name](workspace, request as never, task) };
    } catch (error) {
      if (error instanceof UserError) return { trouble: error.trouble };
      return { unexpected: messageOf(error), stack: error instanceof Error ? error.stack : undefined };
    }
  },
  cancel: () => current?.abort(),
};

const client = createBirpc<ClientFunctions, EngineFunctions>(functions, {
  // The callback swallows the error of a closed channel, which `disconnect` handles.
  post: (data) => process.send?.(data, undefined, undefined, () => {}),
  on: (listener) => process.on('message', listener),
  eventNames: ['progress', 'onFile'],
  // The client limits how long a model may take.
  timeout: -1,
});

/** The channel closes when the client finds the engine idle, and when the editor dies. */
process.once('disconnect', () => {
  current?.abort();
  setTimeout(() => process.exit(), CLOSING_TIME_MS);
  void workspace.close().finally(() => process.exit());
});

// With the editor gone, nobody reads the log, and writing to it must not cut the closing short.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});
