import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { loadProject } from '../../src/project/load-project';
import { emptyProject, type TempProject } from '../support/project';
import { sample, testOf } from './sample';

const load = (project: TempProject, file = 'src/shop/cart.ts') => loadProject(project.path(file));

describe('the runner', () => {
  it.each([
    [
      'the test script',
      {},
      { scripts: { test: 'npm run lint && npm run unit', unit: 'cross-env TZ=UTC mocha' } },
      'mocha',
    ],
    ['a config file', { 'jest.config.ts': '', 'vite.config.ts': '' }, {}, 'jest'],
    ['a field of package.json', {}, { mocha: {} }, 'mocha'],
    ['the settings', { 'uta.config.json': { runner: 'jest' }, 'vitest.config.ts': '' }, {}, 'jest'],
  ])('is chosen by %s', (_, files, manifest, name) => {
    expect(load(sample(['vitest', 'jest', 'mocha'], files, manifest)).runner.name).toBe(name);
  });

  it("takes the script's config file, and sees that Jest runs ES modules", () => {
    const test = 'node --experimental-vm-modules node_modules/jest/bin/jest.js --config "my config/jest.json"';
    const project = sample(['jest'], {}, { scripts: { test } });

    expect(load(project).runner).toMatchObject({ configFile: project.path('my config/jest.json'), nativeEsm: true });
  });

  it("starts in a monorepo's root only when the config lies there", () => {
    const files = { 'vitest.config.ts': '', 'a/package.json': {}, 'b/package.json': {}, 'b/vitest.config.ts': '' };
    const project = sample(['vitest'], files, { workspaces: ['*'] });

    expect(load(project, 'a/x.ts')).toMatchObject({ root: project.path('a'), runner: { cwd: project.root } });
    expect(load(project, 'b/x.ts').runner.cwd).toBe(project.path('b'));
  });

  it.each([
    [{ mocha: { require: ['tsx/cjs'] } }, 'tsx compiles exports to read-only getters'],
    [{ type: 'module', mocha: {} }, 'the exports of a native ES module are read-only'],
    [{ scripts: { test: 'mocha -r ts-node/register --extension ts,tsx' } }, undefined],
  ])('knows whether Mocha can stub an export with %j', (manifest, why) => {
    expect(load(sample(['mocha'], {}, manifest)).runner.frozenExports).toBe(why);
  });

  it('is found through a link to the project', () => {
    const [project, elsewhere] = [sample(['vitest']), emptyProject()];
    fs.symlinkSync(project.root, elsewhere.path('link'), 'junction');

    expect(load(elsewhere, 'link/src/shop/cart.ts').root).toBe(project.root);
  });
});

describe('refusals', () => {
  it.each([
    [{}, 'has no test runner. Run: npm install -D vitest'],
    [{ 'pnpm-workspace.yaml': '' }, 'Run: pnpm add -D -w vitest'],
    [{ 'package.json': { packageManager: 'yarn@4.0.0' } }, 'Run: yarn add -D vitest'],
    [{ 'jest.config.js': '', 'bun.lock': '' }, /Jest is not installed in .* Run: bun add -d jest/],
    [{ 'package.json': { devDependencies: { jest: '29' } } }, /Jest is not installed in .* Run: npm install$/],
    [{ '.pnp.cjs': '' }, "Yarn Plug'n'Play"],
    [{ 'node_modules/vitest/package.json': { version: '1.6.0' } }, 'Vitest 1.6.0 is too old'],
    [
      { 'node_modules/vitest/package.json': { version: '9.0.0', engines: { node: '^98.1.0 || >=99' } } },
      'needs Node 98',
    ],
    [{ 'package.json': '{\n"name": }' }, 'package.json:2 is not valid JSON'],
  ])('names the cause and the remedy for %j', (files, message) => {
    expect(() => load(sample([], files))).toThrow(message);
  });

  it('names a broken tsconfig, a missing Sinon and a missing package.json', () => {
    expect(() => load(sample(['vitest'], { 'tsconfig.json': { extends: '@acme/base' } }))).toThrow(
      /tsconfig.json.*@acme\/base/,
    );
    expect(() => loadProject(sample(['vitest']).root, { mocks: 'sinon' })).toThrow('npm install -D sinon @types/sinon');
    expect(() => load(emptyProject())).toThrow('There is no package.json');
  });
});

it('finds the project reference that covers a file, through comments, extends and UTF-16', () => {
  const project = sample(['vitest'], {
    'tsconfig.json':
      '{ "files": [], /* both */ "references": [{ "path": "./tsconfig.node.json" }, { "path": "./tsconfig.app.json" }] }',
    'tsconfig.node.json': { include: ['*.ts'] },
    'tsconfig.app.json': { extends: './config/base.json', include: ['src'] },
    'config/base.json': Buffer.from(
      '\uFEFF{ "compilerOptions": { "paths": { "@/*": ["../src/*"], "~/*": ["../*"] } } }',
      'utf16le',
    ),
    'src/shop/cart.ts': "import { a } from '@/a';",
  });

  expect(load(project)).toMatchObject({
    tsconfig: project.path('tsconfig.app.json'),
    conventions: { aliases: [{ prefix: '@/', folder: project.path('src') }] },
  });
});

it('finds the project reference that covers a .vue file', () => {
  const project = sample(['vitest'], {
    'tsconfig.json': { files: [], references: [{ path: './tsconfig.app.json' }] },
    'tsconfig.app.json': { include: ['src/**/*', 'src/**/*.vue'] },
    'src/Card.vue': '<template><p /></template>',
  });

  expect(loadProject(project.path('src/Card.vue')).tsconfig).toBe(project.path('tsconfig.app.json'));
});

it.each([
  ['src/**/*.spec.ts', 'tsconfig.spec.json'],
  ['e2e/**/*.spec.ts', 'tsconfig.json'],
])('with a tsconfig.spec.json for %s that nothing refers to, takes %s', (include, taken) => {
  const project = sample(['vitest'], { 'tsconfig.json': {}, 'tsconfig.spec.json': { include: [include] } });

  expect(load(project).tsconfig).toBe(project.path(taken));
});

describe('conventions', () => {
  const withGlobals = {
    'vitest.config.ts':
      'const test = { globals: true, restoreMocks: true };\nexport default defineConfig(() => ({ test }));',
  };
  const nodeNext = { 'tsconfig.json': { compilerOptions: { module: 'NodeNext' } } };

  it.each([
    [
      ['vitest'],
      {},
      { mocks: 'native', globals: false, testFunction: 'it', assertions: 'expect', importEnding: 'none' },
    ],
    [['vitest', 'sinon'], {}, { mocks: 'sinon' }],
    [['vitest', 'vitest-mock-extended'], {}, { mockExtended: 'vitest-mock-extended' }],
    [['vitest'], withGlobals, { globals: false, restoresMocks: true }],
    [
      ['vitest'],
      { ...withGlobals, 'a.test.ts': testOf('./a.js', 'test') },
      { globals: true, testFunction: 'test', importEnding: 'js' },
    ],
    [['vitest'], { ...nodeNext, 'package.json': { type: 'module' } }, { importEnding: 'js' }],
    [
      ['vitest'],
      { 'a.test.ts': testOf('./a'), 'uta.config.json': { conventions: { testFunction: 'test' } } },
      { testFunction: 'test' },
    ],
    [['vitest'], { 'a.test.ts': "it('should add', () => {});" }, { titleStart: 'should' }],
    [
      ['vitest'],
      { 'eslint.config.mjs': "export default [{ rules: { 'jest/valid-title': [2, { mustMatch: '^should' }] } }];" },
      { titleStart: 'should' },
    ],
    [['jest'], {}, { globals: false, runnerModule: '@jest/globals' }],
    [['jest', '@types/jest', 'typescript'], {}, { globals: true }],
    [['mocha'], {}, { mocks: 'sinon', globals: true, assertions: 'node:assert' }],
    [['mocha', 'chai'], {}, { assertions: 'chai' }],
    [
      ['mocha', 'chai'],
      { 'test/a.ts': "import assert from 'assert';\nit('a', () => assert(1));" },
      { assertions: 'node:assert' },
    ],
  ])('of %j with %j', (packages, files, expected) => {
    expect(load(sample(packages, files)).conventions).toMatchObject(expected);
  });

  it('has CommonJS tests for CommonJS sources, except under Vitest', () => {
    const files = { 'lib/a.js': "module.exports = require('./b');" };

    expect(
      ['jest', 'vitest'].map((runner) => load(sample([runner], files), 'lib/a.js').conventions.moduleSyntax),
    ).toEqual(['commonjs', 'esm']);
  });
});
