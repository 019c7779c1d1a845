import { describe, expect, it } from 'vitest';
import type { Problem } from '../../src/assistant/verify/verify-types';
import { AUTHOR, contentsOf } from '../daily/support';
import { everyFeature, wholeMatrix } from '../matrix/setups';
import { uta, utaJson } from '../support/commands';
import { commit, git, initRepository } from '../support/git';
import { makeProject, type Files } from '../support/project';
import { toolchain } from '../support/toolchains';
import { ALL_FEE_TESTS, FEE, FEE_TESTS, feeTests, HEADER } from './support';

const { large, limit, least, small } = FEE_TESTS;
const TEST_FILE = 'src/fee.test.ts';

function committed(files: Files = {}) {
  const project = initRepository(makeProject());
  commit(project, AUTHOR, { 'src/fee.ts': FEE, [TEST_FILE]: ALL_FEE_TESTS, ...files });
  return project;
}

function placed(problems: Problem[]) {
  return problems.map(({ kind, file, line }) => `${kind} ${file.split(/[\\/]/).at(-1)}:${line}`).sort();
}

function messageAt(problems: Problem[], line: number) {
  return problems.find((problem) => problem.line === line)?.message;
}

describe('uta verify', () => {
  it('names each branch and mutant that a rewrite lost, with the test that had it', async () => {
    const project = committed();
    project.write({ [TEST_FILE]: feeTests(large, least, "it('is flat', () => expect(fee(500)).toBe(5));") });
    const before = contentsOf(project);

    const { status, json } = await utaJson(project, 'verify', TEST_FILE);

    expect(status).toBe(1);
    expect(json.problems).toContainEqual(
      expect.objectContaining({
        kind: 'lost-mutant',
        file: project.path('src/fee.ts'),
        line: 2,
        message: 'No test fails when `>` becomes `>=` in `cents > 1000`. The earlier "takes the flat fee at 1000" did.',
      }),
    );
    expect(json.problems).toContainEqual(
      expect.objectContaining({
        kind: 'lost-branch',
        line: 3,
        earlierTest: { file: project.path(TEST_FILE), line: 6, titles: ['takes nothing below 100'] },
      }),
    );
    expect(json).toMatchObject({ files: [{ earlier: 'HEAD' }], branches: { covered: 3, total: 4 }, gaps: [] });
    expect(contentsOf(project)).toEqual(before);
  });

  it.runIf(everyFeature)('finds every other kind of problem in a file without an earlier version', async () => {
    const project = makeProject({
      'src/fee.ts': FEE,
      [TEST_FILE]: feeTests(
        "it('is typed wrongly', () => expect(fee('2000')).toBe(40));",
        "it('expects too much', () => expect(fee(2000)).toBe(50));",
        "it('only calls', () => void fee(1));",
        "it('is hollow', () => { fee(1); expect(true).toBe(true); });",
        "it('hides a write', () => { try { writeFileSync('fee.txt', ''); } catch {} expect(fee(1)).toBe(0); });",
        "let cents = 0; it('sets up', () => expect(fee((cents = 2000))).toBe(Math.round(2000 * 0.02)));",
        "it('builds on it', () => expect(fee(cents)).toBe(40));",
        "import { writeFileSync } from 'node:fs';",
      ),
    });

    const { status, json } = await utaJson(project, 'verify', TEST_FILE);

    expect(status).toBe(1);
    expect(placed(json.problems)).toEqual([
      'fails fee.test.ts:4',
      'no-assertion fee.test.ts:5',
      'no-assertion fee.test.ts:6',
      'outside fee.test.ts:7',
      'type-error fee.test.ts:3',
      'unstable fee.test.ts:9',
    ]);
    expect(messageAt(json.problems, 4)).toBe('"expects too much" fails: it expects 50, and the code gives 40.');
    expect(messageAt(json.problems, 7)).toContain(`fs.writeFileSync(${project.path('fee.txt')})`);
    expect(messageAt(json.problems, 9)).toContain('when the tests run backwards');
    expect(placed(json.warnings)).toEqual(['repeats-formula fee.test.ts:8']);
    expect(json.score).toBeLessThan(100);
    expect(json.gaps).toContainEqual(expect.objectContaining({ kind: 'branch', line: 3 }));
    expect(project.list()).not.toContain('fee.txt');
  });

  it.each([
    [['src/fee.ts'], 'is no test file'],
    [['src/none.test.ts'], 'does not exist'],
    [[TEST_FILE, '--against', 'none.txt'], 'none.txt is no file'],
    [[TEST_FILE, '--since', 'nowhere'], 'Git knows no commit "nowhere"'],
  ])('cannot start on %j', async (args, cause) => {
    const { status, stderr } = await uta(committed(), 'verify', ...args);

    expect(stderr).toContain(cause);
    expect(status).toBe(2);
  });
});

describe.runIf(wholeMatrix)('uta verify, further', () => {
  it('admits a rewrite with other titles, values and files', async () => {
    const project = committed();
    project.write({
      [TEST_FILE]: feeTests(
        "it.each([[5000, 100], [1000, 5]])('makes %i cost %i', (cents, due) => expect(fee(cents)).toBe(due));",
      ),
      'src/small-amounts.test.ts': feeTests(least, small),
    });

    const { status, stdout } = await uta(project, 'verify', 'src');

    expect(stdout).toMatch(/Strength 100%.*\nVerified: 4 tests, no problem\./);
    expect(status).toBe(0);
  });

  it('knows the types that a set-up file or another source adds', async () => {
    const project = makeProject({
      'vitest.config.ts': "export default { test: { setupFiles: ['./test/set-up.ts'] } };",
      'test/set-up.ts': "import './amounts';",
      'test/amounts.ts': 'declare global { var large: number }\nglobalThis.large = 2000;\nexport {};',
      'src/cents.ts': 'declare global { type Cents = number }\nexport {};',
      'src/fee.ts': FEE,
      [TEST_FILE]: feeTests("it('takes 2%', () => expect<Cents>(fee(large)).toBe(40));"),
    });

    expect((await utaJson(project, 'verify', TEST_FILE)).json.problems).toEqual([]);
  });

  it('compares with a commit or a copy', async () => {
    const project = committed({ 'draft.txt': ALL_FEE_TESTS });
    git(project, 'switch', '--quiet', '--create', 'work');
    commit(project, AUTHOR, { [TEST_FILE]: feeTests(large, least, small, limit.replace('it(', 'it.skip(')) });
    const problemsWith = async (...args: string[]) =>
      placed((await utaJson(project, 'verify', TEST_FILE, ...args)).json.problems);

    expect(await problemsWith()).toEqual([]);
    expect(await problemsWith('--since', 'main')).toEqual(['lost-mutant fee.ts:2']);
    expect(await problemsWith('--against', 'draft.txt')).toEqual(['lost-mutant fee.ts:2']);
  });

  it('sees the loss of a test that was deleted because the source broke it', async () => {
    const project = committed();
    project.write({ 'src/fee.ts': FEE.replace('? 0', '? 1'), [TEST_FILE]: feeTests(large, limit, least) });

    const { json } = await utaJson(project, 'verify', TEST_FILE);

    expect(placed(json.problems)).toEqual(['lost-branch fee.ts:3']);
    expect(json.problems[0].message).toContain('though it fails on the source as it is now');
  });

  it('refuses a file that mocks its subject away', async () => {
    const project = makeProject({
      'src/fee.ts': FEE,
      [TEST_FILE]: feeTests("vi.mock('./fee', () => ({ fee: () => 40 }));", large),
    });

    const { status, json } = await utaJson(project, 'verify', TEST_FILE);

    expect(placed([...json.problems, ...json.warnings])).toEqual([
      'mocks-subject fee.test.ts:3',
      'no-assertion fee.test.ts:3',
    ]);
    expect([status, json.score]).toEqual([1, 0]);
  });

  it('tells a time zone and a date that will pass from an order, and sees a write while the file loads', async () => {
    const project = makeProject({
      'src/days.ts':
        'export const minuteOf = (ms: number): number => new Date(ms).getMinutes();\nexport const isPast = (ms: number): boolean => ms < Date.now();\n',
      'src/days.test.ts': `import fs from 'node:fs';
import { expect, it } from 'vitest';
import { isPast, minuteOf } from './days';
it('has minutes', () => expect(minuteOf(0)).toBe(${new Date(0).getMinutes()}));
it('is to come', () => expect(isPast(${Date.now() + 86_400_000})).toBe(false));
try { fs.mkdirSync('out'); } catch {}
`,
    });

    const { json } = await utaJson(project, 'verify', 'src/days.test.ts');

    expect(placed([...json.problems, ...json.warnings])).toEqual([
      'outside days.test.ts:1',
      'real-clock days.test.ts:5',
      'unstable days.test.ts:4',
    ]);
    expect(messageAt(json.problems, 4)).toContain('fails in the time zone');
  });

  it.each([
    ['does not parse', `${HEADER}it('is cut', () => {`, 'type-error'],
    ['does not load', `${ALL_FEE_TESTS}throw new Error('no');`, 'fails'],
    ['skips everything', feeTests(large.replace('it(', 'it.skip(')), 'fails'],
    ['has a test that never ends', feeTests("it('spins', () => { for (;;) fee(1); });"), 'fails'],
  ])('gives one problem and no strength to a file that %s', async (_, text, kind) => {
    const project = committed();
    project.write({ [TEST_FILE]: text });

    const { status, json } = await utaJson(project, 'verify', TEST_FILE);

    expect(json.problems).toMatchObject([{ kind }]);
    expect([status, json.score]).toEqual([1, undefined]);
  });

  it('hides a secret that a failure or the compiler quotes', async () => {
    const project = committed({
      '.gitignore': 'node_modules\nlocal.ts\n',
      'src/local.ts': "export const KEY = 'sk_live_51Hq7ZrT9vBn2XwLk4';\n",
    });
    const leaking =
      "import { KEY } from './local';\nconst none: 'none' = KEY;\nit('has none', () => expect(none).toBe(''));";

    for (const text of [leaking, `${leaking}\nit(`]) {
      project.write({ [TEST_FILE]: ALL_FEE_TESTS + text });
      const { stdout } = await utaJson(project, 'verify', TEST_FILE);

      expect(stdout).toContain('[hidden]');
      expect(stdout).not.toContain('51Hq7Z');
    }
  });

  it.each([
    ['jest', 'jest-30', ''],
    ['mocha', 'mocha-12', ''],
    ['node --test', undefined, "const { describe, it } = require('node:test');"],
  ])('judges a file under %s', async (runner, chain, header) => {
    const options = chain ? { packages: [runner], from: (await toolchain(chain)).folder } : { packages: [] };
    const tests = (...bodies: string[]) =>
      `const assert = require('node:assert'); const { fee } = require('../src/fee'); ${header}\ndescribe('fee', () => {\n${bodies.join('\n')}\n});\n`;
    const high = "it('is high', () => assert.strictEqual(fee(2000), 40));";
    const project = makeProject(
      {
        'package.json': { name: 'sample', scripts: { test: runner } },
        'src/fee.js': 'exports.fee = function (cents) {\n  if (cents > 1000) return cents / 50;\n  return 5;\n};\n',
        'draft.txt': tests(high, "it('is low', () => assert.strictEqual(fee(1000), 5));"),
        'test/fee.test.js': tests(
          high,
          "it('is wrong', () => assert.strictEqual(fee(3000), 5));",
          "it('writes', () => { require('node:fs').writeFileSync('fee.txt', ''); assert.ok(fee(2000)); });",
          "it('only calls', () => void fee(2000));",
        ),
      },
      options,
    );

    const { json } = await utaJson(project, 'verify', 'test/fee.test.js', '--against', 'draft.txt');

    expect([...new Set(placed(json.problems))]).toEqual(
      expect.arrayContaining([
        'fails fee.test.js:4',
        'lost-branch fee.js:2',
        'no-assertion fee.test.js:6',
        'outside fee.test.js:5',
      ]),
    );
    expect(json.problems.find(({ kind }: Problem) => kind === 'fails').mismatch).toEqual({
      expected: '5',
      actual: '60',
    });
    expect(placed(json.problems).filter((each) => !each.startsWith('lost'))).toHaveLength(3);
  });
});
