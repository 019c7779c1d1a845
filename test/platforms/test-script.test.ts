import { describe, expect, it } from 'vitest';
import { loadProject } from '../../src/project/load-project';
import { commandEnv, nodeArguments, runnerArguments } from '../../src/project/runner/test-script';
import { sample } from '../project/sample';
import type { Files } from '../support/project';

const ESM = '--experimental-vm-modules';

function load(scripts: object, files: Files = {}, manifest = {}) {
  return loadProject(sample(['jest', 'mocha'], files, { scripts, ...manifest }).path('src/shop/cart.ts'));
}

describe('a test script', () => {
  it.each([
    `set NODE_OPTIONS=${ESM} && jest`,
    `SET NODE_OPTIONS=${ESM}& jest.cmd`,
    `set "NODE_OPTIONS=%NODE_OPTIONS% ${ESM}" && npm run lint && jest`,
    `export NODE_OPTIONS=${ESM} && jest`,
    `export TZ=UTC NODE_OPTIONS="\${NODE_OPTIONS:-} ${ESM}"; jest`,
    `$env:NODE_OPTIONS = '${ESM}'; jest`,
    `cross-env NODE_OPTIONS=${ESM} npm run unit`,
    `cross-env-shell NODE_OPTIONS=${ESM} "tsc && jest"`,
    `set NODE_OPTIONS=${ESM} && yarn unit`,
    `npx --node-options=${ESM} jest`,
  ])('sets the variable in: %s', (test) => {
    const { runner } = load({ test, unit: 'jest', lint: 'eslint' });

    expect([runner.nativeEsm, commandEnv(runner.command, {}).NODE_OPTIONS]).toEqual([true, ESM]);
  });

  it.each([
    `node ${ESM} node_modules\\jest\\bin\\jest.js`,
    `node.exe ${ESM} .\\node_modules\\jest\\bin\\jest.js`,
    `yarn node ${ESM} $(yarn bin jest)`,
  ])('gives Node its option in: %s', (test) => {
    expect(nodeArguments(load({ test }).runner.command, 'jest')).toEqual([ESM]);
  });

  it('has the options of .npmrc, and not those of another command', () => {
    expect(load({ test: 'jest' }, { '.npmrc': `node-options="${ESM}"\r\n` }).runner.nativeEsm).toBe(true);
    expect(load({ test: `NODE_OPTIONS=${ESM} tsc && jest` }).runner.nativeEsm).toBe(false);
  });

  it('hands on arguments, values with spaces and inherited values', () => {
    const { command } = load({ test: 'set A=$A b c && npm run unit -- -i', unit: 'jest --ci' }).runner;

    expect([commandEnv(command, { A: 'a' }), runnerArguments(command, 'jest')]).toEqual([
      { A: 'a b c' },
      ['--ci', '-i'],
    ]);
  });
});

it.each([
  ['mocha', {}, 'ts'],
  ['node --experimental-strip-types node_modules/mocha/bin/mocha.js -r ./setup.ts', {}, 'ts'],
  ['mocha', { 'src/shop/cart.ts': "import type { Item } from './item.js';" }, 'ts'],
  ['mocha', { '.mocharc.json': { import: 'tsx' } }, 'js'],
  ['mocha -r ./compile.cjs', {}, 'js'],
  ['mocha -r ./setup.js', { 'tsconfig.json': { compilerOptions: { allowImportingTsExtensions: true } } }, 'ts'],
])('under "%s" with %j, imports end in %s', (test, files, ending) => {
  expect(load({ test }, files, { type: 'module' }).conventions.importEnding).toBe(ending);
});
