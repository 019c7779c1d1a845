// First, since it mocks a module that the others import.
import { mended } from './support';
import { expect, it } from 'vitest';
import { fixFile } from '../../src/assistant/fix/fix-file';
import { generate } from '../../src/assistant/generation/generate';
import { makeProject } from '../support/project';
import { task, workspace } from '../trace/assistant';

const TEST = `import { expect, it } from 'vitest';
import { load, save } from './notes';

it('saves', () => {
  save('ab');
  expect(load()).toBe(195);
});

it('still has it', () => {
  expect(load()).toBe(195);
});
`;
const project = makeProject({
  'src/notes.ts': `import fs from 'node:fs';
export function save(text: string): void {
  fs.writeFileSync('notes.txt', text);
}
export const load = (): number => (fs.existsSync('notes.txt') ? fs.readFileSync('notes.txt')[0]! * 2 + 1 : 0);
`,
  'src/notes.test.ts': TEST,
});

it('accepts no result that comes of a write which was blocked', async () => {
  expect((await mended(project, 'src/notes.test.ts')).text).toBe(TEST);
});

it('mocks no test that would then fail, where it may pass unmocked', async () => {
  const request = { file: project.path('src/notes.test.ts'), fix: 'mock-it' as const, isolate: true, write: false };

  const { files, withheld } = await fixFile(workspace, request, task);

  expect(files).toEqual([]);
  expect(withheld.join()).toContain('"saves" was left as it is');
});

it('adds tests beside one that reads a file, as no generated test may', async () => {
  project.write({
    'src/sign.ts': "export const sign = (n: number): string => (n < 0 ? 'minus' : 'plus');\n",
    'src/sign.test.ts': `import { readFile } from 'node:fs/promises';
import { expect, it } from 'vitest';
import { sign } from './sign';

it('reads', async () => expect(sign((await readFile('package.json')).length)).toBe('plus'));
`,
  });

  const { text } = await generate(workspace, { file: project.path('src/sign.ts'), write: false }, task);

  expect(text).toContain("'minus'");
});
