import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { loadProject } from '../../src/project/load-project';
import { permissionWallFor } from '../../src/runners/permission-wall';
import { startRunner } from '../../src/runners/start-runner';
import { projectOf, SETUPS_OF_THIS_NODE } from '../matrix/setups';
import { checkout, makeProject, type Files, type TempProject } from '../support/project';
import { addon, addonPackage } from './addon';

const dist = path.join(checkout, 'dist');
const VITEST_CONFIG = { 'vitest.config.mjs': 'export default { test: { globals: true } };' };
const ALL = [
  { name: 'Vitest', make: async (files: Files) => makeProject({ ...VITEST_CONFIG, ...files }) },
  ...SETUPS_OF_THIS_NODE.map((setup) => ({ name: setup.name, make: (files: Files) => projectOf(setup, files) })),
];

/** Runs copies of a test file as verification does, and gives the first error of each test. */
async function verify(folder: TempProject, text: string, preloads: string[] = [], copies = 1) {
  const project = loadProject(folder.root);
  const runner = startRunner(project, dist);
  onTestFinished(() => runner.close());
  const files = Array.from({ length: copies }, (_, index) => folder.path(`src/${index}.spec.ts`));
  const { name } = project.runner;
  const header = [
    '// @ts-nocheck',
    ...(name === 'vitest' || name === 'node:test' ? [`import { it } from '${name}';`] : []),
  ];
  const { tests, errors } = await runner.runTests({
    files,
    overlays: Object.fromEntries(files.map((file) => [file, [...header, text].join('\n')])),
    preloads: [...preloads, path.join(dist, 'verify.js')],
    wall: permissionWallFor(project),
    globalSetup: false,
  });
  return [...errors, ...tests.map((test) => test.errors[0])].map((error) => error?.message);
}

describe.skipIf(!addon).each(ALL)('$name', ({ name, make }) => {
  const isJest = name.startsWith('Jest');

  it('blocks an addon, and has the second wall where it can stand', async () => {
    const folder = await make({
      ...addonPackage('ledger'),
      'src/kept': '',
      // It takes the function before the guard stands.
      'early.cjs': "const { unlinkSync } = require('fs');\nexports.preload = () => (globalThis.early = unlinkSync);",
    });
    const kept = JSON.stringify(folder.path('src/kept'));
    const text = `import ledger from 'ledger';
it('imports', () => { if (ledger.version !== 7) throw new Error('It did not load.'); });
it('calls', () => { try { ledger.append(${kept}); } catch {} });
it('gets past the guard', () => { try { ${isJest ? '' : `early(${kept});`} } catch {} });`;

    // Jest keeps an addon loaded from one file to the next.
    const messages = await verify(folder, text, [folder.path('early.cjs')], isJest ? 2 : 1);

    const blocked = [undefined, 'The test reaches outside through ledger.'];
    expect(messages).toEqual(
      isJest
        ? [...blocked, undefined, ...blocked, undefined]
        : [...blocked, "The test reaches outside through Node's FileSystemWrite."],
    );
    expect(folder.read('src/kept')).toBe('');
  });
});

it('runs a project that does not load under the second wall without it', async () => {
  const folder = makeProject({ 'node_modules/old/index.js': "exports.constants = process.binding('constants');" });

  expect(await verify(folder, "import 'old';\nit('loads', () => {});")).toEqual([undefined]);
});
