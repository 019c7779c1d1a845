import { describe, expect, it } from 'vitest';
import { runCommand, uta, utaJson } from '../support/commands';
import { projectOf, setupNamed, everyFeature } from './setups';

const FILES = {
  'src/journal.ts': `import { appendFileSync } from 'node:fs';
export const record = (line: string): void => appendFileSync('journal.log', line);
export const shout = (text: string): string => text.toUpperCase();
`,
  'src/say.ts': `import { record, shout } from './journal.js';
export class Note {
  constructor(readonly text: string) {}
}
export function say(text: string): Note | undefined {
  if (text === '') return undefined;
  record(text);
  return new Note(shout(text));
}
`,
};

describe.runIf(everyFeature)('ES modules under node:test', () => {
  it('names the option that it takes to replace one', async () => {
    const project = await projectOf(setupNamed('node:test, tsx, Sinon, ESM'), FILES);

    const { stdout } = await uta(project, 'generate', 'src/say.ts');

    expect(stdout).toContain('only if the test script has --experimental-test-module-mocks');
  });

  it('replaces a part of one, and accepts a changed result and a changed argument', async () => {
    const project = await projectOf(setupNamed('node:test, tsx, module mocks, ESM'), FILES);
    await uta(project, 'generate', 'src/say.ts');
    project.write({
      'src/say.ts': project
        .read('src/say.ts')
        .replace('record(text)', "record(text + '?')")
        .replace('shout(text)', "shout(text) + '!'"),
    });

    const { json } = await utaJson(project, 'update', 'src/say.ts', '--accept');
    const { status, stdout } = await runCommand(project.root, 'npm', ['test']);

    expect(project.read('src/say.test.ts')).toMatch(/mock\.module\('.\/journal.js'[^]*assertMatches\(note/);
    expect(json.changes.map(({ now }) => /[!?]/.exec(now)?.[0])).toEqual(['!', '?']);
    expect(status, stdout).toBe(0);
    expect(project.list()).not.toContain('journal.log');
  });
});
