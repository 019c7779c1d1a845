import fs from 'node:fs';
import path from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { loadProject } from '../../src/project/load-project';
import { scriptEnv, unfollowedWrapper } from '../../src/project/runner/wrappers';
import { startRunner } from '../../src/runners/start-runner';
import { everyFeature, projectOf } from '../matrix/setups';
import { sample } from '../project/sample';
import { utaJson } from '../support/commands';
import { makeProject, type Files, type TempProject } from '../support/project';
import { built } from './contract';

const vitestProject = (test: string, files: Files) =>
  makeProject({ 'package.json': { type: 'module', scripts: { test } }, ...files });
const jestProject = (test: string, files: Files, toolchain = 'jest-30') =>
  projectOf({ name: '', toolchain, packages: ['jest'], test }, files);

async function statuses(folder: TempProject, files: string[], job = {}) {
  const runner = startRunner(loadProject(folder.root), built);
  onTestFinished(() => runner.close());
  const { tests, errors } = await runner.runTests({ files: files.map(folder.path), globalSetup: true, ...job });
  return [...errors.map(({ message }) => message), ...tests.map((test) => test.errors[0]?.message ?? test.status)];
}

describe('the options of the test script', () => {
  it('reach Vitest, but for those that choose tests or write files', async () => {
    const project = vitestProject(
      'vitest run other --mode staging --testTimeout 20000 --globals -t none -u --coverage',
      {
        '.env.staging': 'VITE_HOST=staging.test',
        'a.test.js': `it('a', ({ task }) => {
        expect([import.meta.env.VITE_HOST, task.timeout]).toEqual(['staging.test', 20000]);
        expect(1).toMatchInlineSnapshot('2');
      });`,
      },
    );

    expect(await statuses(project, ['a.test.js'])).toEqual([expect.stringMatching(/^Snapshot .* mismatched/)]);
  });

  it('reach Jest', async () => {
    const project = await jestProject(
      'jest --rootDir src --env="<rootDir>/place.js" --setupFiles "<rootDir>/first.js" -u --watch',
      {
        'src/place.js': `module.exports = class extends require(require.resolve('jest-environment-node', { paths: [require.resolve('jest')] })).default {
        async setup() { this.global.place = 'here'; }
      };`,
        'src/first.js': 'globalThis.first = true;',
        'src/a.test.js': "it('a', () => expect([place, first]).toEqual(['here', true]));",
      },
    );

    expect(await statuses(project, ['src/a.test.js'])).toEqual(['passed']);
  });
});

it.each([
  ['a negated testMatch', { testMatch: ['**/*.test.js', '!**/*.dom.test.js'] }],
  ['testPathIgnorePatterns', { testPathIgnorePatterns: ['\\.dom\\.'] }],
])('gives a file to the Jest project that takes it, with %s', async (_, patterns) => {
  const projects = [
    { ...patterns, transform: {}, globals: { side: 'node' } },
    { testMatch: ['**/*.dom.test.js'], transform: {}, globals: { side: 'dom' } },
  ];
  const project = await jestProject('jest', {
    'jest.config.json': { projects },
    'a.test.js': "it('a', () => expect(side).toBe('node'));",
    'a.dom.test.js': "it('a', () => expect(side).toBe('dom'));",
  });

  expect(await statuses(project, ['a.test.js', 'a.dom.test.js'])).toEqual(['passed', 'passed']);
});

it('refuses Vitest without its module runner by name', async () => {
  const project = vitestProject('vitest', {
    'vitest.config.js': 'export default { test: { experimental: { viteModuleRunner: false } } };',
    'a.test.js': '',
  });

  await expect(statuses(project, ['a.test.js'])).rejects.toThrow('experimental.viteModuleRunner is false');
});

it.runIf(process.platform !== 'win32')('runs a test file that is a link to another name', async () => {
  const project = vitestProject('vitest', { 'shared/cases.js': "import { it } from 'vitest';\nit('a', () => {});" });
  fs.symlinkSync(project.path('shared/cases.js'), project.path('a.test.js'));

  expect((await utaJson(project, 'run')).json.tests).toMatchObject([{ titles: ['a'], status: 'passed' }]);
});

describe('a program that starts the runner', () => {
  const runnerOf = (test: string) => {
    const files = { '.env': 'SHOP=plain', '.env.test': 'SHOP=test\nSHOP_URL=${SHOP}.example' };
    return loadProject(sample(['vitest'], files, { scripts: { test } }).root).runner;
  };

  it.each([
    ['npx cross-env SHOP=given vitest', { SHOP: 'given' }],
    ['dotenv -- vitest run', { SHOP: 'plain' }],
    ['dotenv -e .env.test -e .env -- vitest', { SHOP: 'test', SHOP_URL: 'test.example' }],
    ['dotenvx run -f .env -- vitest', { SHOP: 'plain' }],
    ['env-cmd -f .env vitest', { SHOP: 'plain' }],
    ['node --env-file=.env node_modules/vitest/vitest.mjs', { SHOP: 'plain' }],
  ])('is followed in %s', (test, env) => {
    const runner = runnerOf(test);

    expect([scriptEnv(runner), unfollowedWrapper(runner)]).toEqual([env, undefined]);
  });

  it.each([
    ['vault run -- vitest', 'vault'],
    ['dotenv -c test -- vitest', 'dotenv'],
  ])('is named in %s', (test, name) => {
    expect(unfollowedWrapper(runnerOf(test))).toBe(name);
  });

  it.runIf(everyFeature)('keeps a result that may be its doing from being accepted', async () => {
    const project = vitestProject('vault run -- vitest', {
      'shop.js': "export const shop = () => process.env.SHOP ?? 'none';",
      'shop.test.js': `import { expect, it } from 'vitest';\nimport { shop } from './shop';\nit('a', () => {\n  expect(shop()).toBe('main');\n});`,
    });

    const { json } = await utaJson(project, 'run', 'shop.test.js');

    const [changed] = json.recommendations.filter(({ kind }) => kind === 'changed-outcome');
    expect(changed.message).toContain('through "vault"');
    expect(JSON.stringify(changed)).not.toContain('accept-new-value');
  });
});

it('keeps the guard before the timers that a Jest test leaves running, but not before the global teardown', async () => {
  const leaving = `const { writeFileSync } = require('fs');
    it('a', () => void setInterval(() => { try { writeFileSync(__dirname + '/late', ''); } catch {} }, 1));`;
  const project = await jestProject('jest', {
    'jest.config.json': { globalTeardown: './down.js', transform: {} },
    'down.js': `module.exports = async () => {
      await new Promise((resolve) => setTimeout(resolve, 100));
      require('fs').writeFileSync(__dirname + '/down', '');
    };`,
    'a.test.js': leaving,
    'b.test.js': leaving,
  });

  const ran = await statuses(project, ['a.test.js', 'b.test.js'], { preloads: [path.join(built, 'verify.js')] });

  expect(ran).toHaveLength(2);
  expect(['late', 'down'].map((name) => fs.existsSync(project.path(name)))).toEqual([false, true]);
});
