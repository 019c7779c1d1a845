import { describe, expect, it } from 'vitest';
import { testFileFor } from '../../src/project/conventions/test-location';
import { loadProject } from '../../src/project/load-project';
import { readNodeTestCommand } from '../../src/project/runner/node-test-command';
import { projectOf, setupNamed } from '../matrix/setups';
import { sample } from '../project/sample';
import { runCommand, utaJson } from '../support/commands';
import type { TempProject } from '../support/project';

const load = (project: TempProject, file = 'src/shop/cart.ts') => loadProject(project.path(file));

describe('detection', () => {
  it.each([
    ['tsx --test', {}, { compiler: 'tsx', nativeEsm: false, replacesModules: true }],
    ['c8 node --import=tsx --test', { type: 'module' }, { compiler: 'tsx', nativeEsm: true, replacesModules: false }],
    ['node --import tsx --experimental-test-module-mocks --test', { type: 'module' }, { replacesModules: true }],
    ['node -r ts-node/register --test src/*.test.ts', {}, { compiler: 'ts-node', frozenExports: undefined }],
    ['tsc && node --test dist', {}, { compiler: 'tsx' }],
  ])('reads the script %s', (test, manifest, runner) => {
    const project = sample(['tsx', 'vitest'], {}, { scripts: { test }, ...manifest });

    expect(load(project).runner).toMatchObject({ name: 'node:test', ...runner });
  });

  it('goes by the tests that import it, and not by the option of another program', () => {
    const test = "import test from 'node:test';\ntest('works', () => {});\n";
    const manifest = { scripts: { test: 'checker --test' } };

    expect(load(sample(['tsx'], { 'test/a.test.ts': test }, manifest))).toMatchObject({
      runner: { name: 'node:test', command: [] },
      conventions: { testFunction: 'test', globals: false, assertions: 'node:assert', mocks: 'native' },
    });
    expect(() => load(sample(['tsx'], {}, manifest))).toThrow('has no test runner');
  });

  it('says what to install when nothing runs TypeScript', () => {
    const project = sample([], {}, { scripts: { test: 'tsc && node --test dist' } });

    expect(() => load(project)).toThrow('Run: npm install -D tsx');
    expect(load(project, 'src/plain.js').runner.compiler).toBeUndefined();
  });

  it.each([
    ['tsx --test', 'src/shop/cart.test.ts'],
    ['tsx --test --test-reporter spec "test/**/*.spec.ts"', 'test/shop/cart.spec.ts'],
    ['tsc && node --test "dist/**/*.test.js"', 'src/shop/cart.test.ts'],
  ])('puts a test where %s finds it', (test, file) => {
    const project = sample(['tsx'], {}, { scripts: { test } });

    expect(testFileFor(load(project), project.path('src/shop/cart.ts'))).toBe(project.path(file));
  });

  it("passes on the options that bear on a test, and holds back the project's set-up", () => {
    const words = 'TZ=UTC node --env-file .env --import tsx --import ./setup.ts --watch --test --test-reporter dot a';

    expect(readNodeTestCommand(words.split(' '))).toMatchObject({
      flags: ['--env-file', '.env', '--import', 'tsx'],
      setupFiles: ['./setup.ts'],
      specs: ['a'],
    });
  });
});

const TILL = `export interface Bank {
  charge(payment: { amount: number; notify: () => void }): Promise<boolean>;
}

export class Till {
  constructor(private readonly bank: Bank) {}

  async pay(amount: number): Promise<string> {
    if (amount <= 0) throw new RangeError('nothing to pay');
    await new Promise((resolve) => setTimeout(resolve, 2000));
    return (await this.bank.charge({ amount, notify: () => {} })) ? 'paid' : 'refused';
  }
}
`;

const BY_HAND = `import assert from 'node:assert/strict';
import test, { before, describe } from 'node:test';

test('has subtests', async (t) => {
  await t.test('a wrong one', () => assert.equal(1, 2));
});
test('calls back', (t, done) => {
  t.mock.method(Math, 'random', () => 0.5);
  assert.equal(Math.random(), 0.5);
  setImmediate(done);
});
test('gives up', (t) => t.skip());
describe('a suite', () => {
  before(() => Promise.reject(new Error('no set-up')));
  test('never starts', () => {});
});
test('hangs', () => new Promise(() => {}));
`;

describe('a project with tsx', () => {
  it('gets tests with its own mocks, timers and assertions, which pass under its script', async () => {
    const project = await projectOf(setupNamed('node:test, tsx'), { 'src/till.ts': TILL });

    const { json } = await utaJson(project, 'generate', 'src/till.ts', '--seed', '1');
    const { status, stdout } = await runCommand(project.root, 'npm', ['test']);

    expect(json.files).toMatchObject([{ dropped: 0 }]);
    for (const part of ['bank.charge.mock.mockImplementation(', 'mock.timers.enable(', 'assert.rejects(', "'refused'"])
      expect(project.read('src/till.test.ts')).toContain(part);
    expect([status, stdout]).toEqual([0, expect.stringContaining(`pass ${json.tests.length}`)]);
  });

  it('runs the other forms of a test as Node does', async () => {
    const project = await projectOf(setupNamed('node:test, tsx'), { 'src/forms.test.ts': BY_HAND });

    const { json, stdout } = await utaJson(project, 'run', 'src/forms.test.ts');

    expect(json.tests.map(({ status }) => status)).toEqual(['failed', 'passed', 'skipped', 'skipped', 'failed']);
    expect(stdout).toContain('no set-up');
    expect(json.recommendations.map(({ kind }) => kind)).not.toContain('mock-not-restored');
  });
});
