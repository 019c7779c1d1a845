import { expect, it } from 'vitest';
import { uta } from '../support/commands';
import { makeProject } from '../support/project';

const project = makeProject({
  'src/broken.ts': 'export function broken( {\n',
  'src/types.ts': 'export interface Shape { sides: number }\n',
  'src/private.ts': 'function hidden() {}\nhidden();\n',
  'src/fine.ts': 'export function total(): number { return 1; }\n',
  'uta.config.json': { modules: { real: ['fs'] } },
  'src/needs.ts': "export const read = () => 1;\nif (!globalThis.app) throw new Error('Start the app first');\n",
  'src/lacks.ts': "import { Tree } from 'not-installed';\nexport const plant = () => new Tree();\n",
  'src/writes.ts': "import fs from 'node:fs';\nfs.writeFileSync('log.txt', 'loaded');\nexport const read = () => 1;\n",
});

it.each([
  ['a syntax error', 'src/broken.ts', /broken\.ts:2:1 has a syntax error/],
  ['only types', 'src/types.ts', /exports only types/],
  ['no exports', 'src/private.ts', /exports nothing/],
  ['an unknown subject', 'src/fine.ts#totl', /Did you mean total\?/],
  ['a throw on import', 'src/needs.ts', /needs\.ts:2: Error: Start the app first/],
  ['a missing package', 'src/lacks.ts', /Importing lacks\.ts fails(?! at \S*lacks\.test).*not-installed/],
  ['a write on import, by a module that is to stay real', 'src/writes.ts', /writes\.ts:2: it calls fs\.writeFileSync/],
])('explains %s in one message and writes nothing', async (_what, target, message) => {
  const before = project.list();

  const { status, stderr } = await uta(project, 'generate', target);

  expect(stderr).toMatch(message);
  expect(stderr.trim().split('\n')).toHaveLength(1);
  expect(status).toBe(2);
  expect(project.list()).toEqual(before);
});
