import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it } from 'vitest';
import { everyFeature } from '../matrix/setups';
import { cli, runCommand } from '../support/commands';
import { emptyProject, type Files } from '../support/project';
import { toolchain } from '../support/toolchains';

async function onNode26(files: Files, test = 'node --test') {
  const node = path.join((await toolchain('node-26')).folder, 'node_modules/node/bin/node');
  const project = emptyProject();
  project.write({ 'package.json': { type: 'module', scripts: { test } }, ...files });
  const run = (...args: string[]) => runCommand(project.root, node, args);
  return { project, run, uta: async (...args: string[]) => JSON.parse((await run(cli, ...args, '--json')).stdout) };
}

const FORMS = `import assert from 'node:assert/strict';
import { describe, it } from 'node:test';

it('has a snapshot', (t) => t.assert.snapshot({ size: 3 }));
it('fails as expected', { expectFailure: true }, () => assert.equal(1, 2));
it('passes against expectation', { expectFailure: true }, () => {});
describe('together', { concurrency: true }, () => {
  const { promise, resolve } = Promise.withResolvers();
  it('waits for the next', () => promise);
  it('lets the first go on, and fails', () => assert.fail(void resolve()));
});
it('has subtests together', { concurrency: 2 }, async (t) => {
  const { promise, resolve } = Promise.withResolvers();
  await Promise.all([t.test('waits', () => promise), t.test('ends it', () => resolve())]);
});
`;

const FOREIGN = `import { DynamicLibrary, dlopen } from 'node:ffi';
import { it } from 'node:test';

const unlink = { arguments: ['string'], return: 'int32' };
const { lib, functions } = dlopen('libc.so.6', { unlink });
const kept = import.meta.dirname + '/kept';
it('by dlopen', () => void functions.unlink(kept));
it('by the list', () => void lib.functions.unlink(kept));
it('by name', () => void new DynamicLibrary('libc.so.6').getFunction('unlink', unlink)(kept));
`;

describe.runIf(everyFeature)('on Node 26', () => {
  it('runs snapshots, expected failures and concurrent tests as node --test does', async () => {
    const { run, uta } = await onNode26({ 'forms.test.js': FORMS });
    await run('--test', '--test-update-snapshots');

    const { tests } = await uta('run', 'forms.test.js');

    expect(tests.map(({ status }) => status)).toEqual(['passed', 'passed', 'failed', 'passed', 'failed', 'passed']);
  });

  it('mocks a module without a deprecated option', async () => {
    const files = {
      'db.js':
        "import { writeFileSync } from 'node:fs';\nwriteFileSync('opened', '');\nexport const db = { count: () => fetch('/') };\n",
      'stock.js': "import { db } from './db.js';\nexport const isEmpty = () => db.count() === 0;\n",
    };
    const { project, run, uta } = await onNode26(files, 'node --experimental-test-module-mocks --test');

    await uta('generate', 'stock.js');
    const { status, stdout, stderr } = await run('--experimental-test-module-mocks', '--test');

    expect(project.read('stock.test.js')).toMatch(/mock\.module\(.*\{\s*exports:/);
    expect([status, stdout + stderr]).toEqual([0, expect.not.stringContaining('Deprecation')]);
  });

  it.runIf(process.platform === 'linux')(
    'blocks calls through node:ffi in an isolated run, and only there',
    async () => {
      const { project, uta } = await onNode26({ 'foreign.test.js': FOREIGN, kept: '' });

      const { tests } = await uta('run', 'foreign.test.js', '--isolate');

      expect(tests.map(({ errors }) => errors[0]?.message)).toEqual(
        Array(3).fill(expect.stringMatching(/node:ffi.*blocked/)),
      );
      expect(fs.existsSync(project.path('kept'))).toBe(true);
      await uta('run', 'foreign.test.js');
      expect(fs.existsSync(project.path('kept'))).toBe(false);
    },
  );
});
