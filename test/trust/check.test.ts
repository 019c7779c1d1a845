import fs from 'node:fs';
import { describe, expect, it } from 'vitest';
import { describeStrength } from '../../src/assistant/check/check-types';
import { AUTHOR } from '../daily/support';
import { wholeMatrix } from '../matrix/setups';
import { cli, runCommand, uta, utaJson } from '../support/commands';
import { commit, git, initRepository } from '../support/git';
import { emptyProject, makeProject, type Files, type TempProject } from '../support/project';
import { toolchain } from '../support/toolchains';

const FEE = `export function fee(cents: number): number {
  if (cents > 1000) return cents * 0.02;
  return cents < 100 ? 0 : 5;
}
`;
const IMPORTS = "import { describe, expect, it } from 'vitest';\nimport * as subject from './fee';\n";

async function checked(project: TempProject, ...args: string[]) {
  return (await utaJson(project, 'check', '--no-suggest', ...args)).json;
}

function gapLines({ gaps }: { gaps: { line: number }[] }) {
  return [...new Set(gaps.map(({ line }) => line))];
}

function withTests(tests: string, more: Files = {}) {
  return makeProject({ 'src/fee.ts': FEE, 'src/fee.test.ts': IMPORTS + tests, ...more });
}

describe('a kill that check reports', () => {
  it('is not a failure that repeating the test causes', async () => {
    const project = withTests(
      "import { toggle } from './toggle';\nit('toggles', () => { subject.fee(2000); expect(toggle()).toBe(true); });",
      {
        'src/fee.ts': 'export const fee = (cents: number): number => cents * 2;\n',
        'src/toggle.ts': 'let on = false;\nexport const toggle = (): boolean => (on = !on);\n',
      },
    );

    const { mutants } = await checked(project, 'src/fee.ts');

    expect(mutants.total).toBeGreaterThan(0);
    expect(mutants.covered).toBe(0);
  });

  it('is found by any of several test files under Jest', async () => {
    const test = (cents: number, fee: number) =>
      `const { fee } = require('./fee');\nit('of ${cents}', () => expect(fee(${cents})).toBe(${fee}));`;
    const project = makeProject(
      {
        'package.json': { name: 'sample', scripts: { test: 'jest' } },
        'src/fee.js': 'exports.fee = function (cents) {\n  if (cents > 1000) return cents / 50;\n  return 5;\n};\n',
        'src/high.test.js': test(2000, 40),
        'src/low.test.js': test(1000, 5),
      },
      { packages: ['jest'], from: (await toolchain('jest-30')).folder },
    );

    expect(await checked(project)).toMatchObject({ failures: [], results: { passed: 2 }, branches: { covered: 2 } });
  });

  it.runIf(wholeMatrix)('is credited to its own mutant where one test checks what another made', async () => {
    const project = withTests(
      `describe('in order', () => {
  let made = 0;
  it('makes', () => { made = subject.double(4); });
  it('checks', () => { subject.half(8); expect(made).toBe(8); });
});`,
      { 'src/fee.ts': 'export const double = (n: number) => n * 2;\nexport const half = (n: number) => n / 2;\n' },
    );

    expect(gapLines(await checked(project))).toEqual([2]);
  });

  it.runIf(wholeMatrix)('is the same with snapshots, retries and tables as without', async () => {
    const cases = '[[2000, 40], [500, 5], [50, 0]]';
    const projects = [
      withTests(`it('a', () => { for (const [a, b] of ${cases}) expect(subject.fee(a)).toBe(b); });`),
      withTests(`it.each(${cases})('a', (a, b) => expect(subject.fee(a)).toBe(b));`),
      withTests(`it.each(${cases})('%i', { retry: 1 }, (a, b) => expect(subject.fee(a)).toBe(b));`),
      withTests("it('a', () => expect([2000, 500, 50].map(subject.fee).join()).toMatchSnapshot());", {
        'src/__snapshots__/fee.test.ts.snap': '// Vitest Snapshot v1\n\nexports[`a 1`] = `"40,5,0"`;\n',
      }),
    ];

    const results = [];
    for (const project of projects) results.push((await checked(project)).mutants);

    expect(results[0].covered).toBeGreaterThan(0);
    expect(results).toEqual(projects.map(() => results[0]));
  });
});

describe('check', () => {
  it('runs the tests that a source holds itself, and does not count them as code', async () => {
    const project = makeProject({
      'vitest.config.ts': "export default { test: { includeSource: ['src/**/*.ts'] } };",
      'src/fee.ts': `${FEE}if (import.meta.vitest) {
  const { it, expect } = import.meta.vitest;
  it('is a share', () => expect(fee(2000) > 0 ? fee(2000) : 0).toBe(40));
}
`,
    });
    const reports = emptyProject();

    const result = await checked(project, '--report', reports.root);

    expect(result).toMatchObject({ results: { passed: 1 }, branches: { covered: 1, total: 4 } });
    expect(result.mutants.covered).toBeGreaterThan(0);
    expect(gapLines(result)).toEqual([2, 3]);
    expect(reports.read('lcov.info').match(/^DA:.*/gm)).toEqual(['DA:2,2', 'DA:3,0']);
  });

  it.runIf(wholeMatrix)('gives a test more time when the probes slow it down', async () => {
    const project = withTests("it('sums', () => expect(subject.sum(3_000_000)).toBe(4_499_998_500_000), 100);", {
      'src/fee.ts':
        'export function sum(end: number): number {\n  let total = 0;\n  for (let n = 0; n < end; n++) total += n;\n  return total;\n}\n',
    });

    expect(await checked(project)).toMatchObject({ failures: [], results: { passed: 1 }, gaps: [] });
  });

  it.runIf(wholeMatrix)('says that a test marked .only is why it has no closing tests', async () => {
    const project = withTests("it.only('is a share', () => expect(subject.fee(2000)).toBe(40));");

    expect((await uta(project, 'check')).stdout).toMatch(/fee\.test\.ts has a test marked \.only/);
  });
});

it('claims no strength where there is nothing to measure', () => {
  const none = { covered: 0, total: 0 };

  expect(describeStrength({ score: 100, branches: none, mutants: none })).toBe('No branch and no mutant to measure.');
});

describe('check --since', () => {
  const committed = () => {
    const project = initRepository(makeProject());
    commit(project, AUTHOR, { 'src/fee.ts': FEE, 'src/tax.ts': 'export const tax = (n: number) => n / 5;\n' });
    return project;
  };

  it('counts only the changed lines of files that were moved', async () => {
    const project = committed();
    git(project, 'mv', 'src', 'lib');
    fs.rmSync(project.path('lib/fee.ts'));
    project.write({ 'lib/charge.ts': FEE.replace(': 5', ': 6') });

    const result = await checked(project, '--since', 'HEAD');

    expect(result.sources.map(({ file }: { file: string }) => file)).toEqual([project.path('lib/charge.ts')]);
    expect(gapLines(result)).toEqual([3]);
  });

  it('sees no change from a hook in a linked worktree', async () => {
    const linked = emptyProject();
    git(committed(), 'worktree', 'add', '--quiet', '--detach', linked.root);
    const GIT_DIR = git(linked, 'rev-parse', '--absolute-git-dir').trim();
    const args = [cli, 'check', 'src', '--since', 'HEAD', '--min', '80'];

    const finished = await runCommand(linked.root, process.execPath, args, {
      GIT_DIR,
      GIT_INDEX_FILE: `${GIT_DIR}/index`,
    });

    expect(finished).toMatchObject({ status: 0, stdout: 'No code has changed since HEAD.\n' });
  });

  it("shows git's own refusal to read a repository", async () => {
    const env = { GIT_TEST_ASSUME_DIFFERENT_OWNER: '1', GIT_CONFIG_GLOBAL: '', GIT_CONFIG_NOSYSTEM: '1' };

    const { status, stderr } = await runCommand(
      committed().root,
      process.execPath,
      [cli, 'check', '--since', 'HEAD'],
      env,
    );

    expect(status).toBe(2);
    expect(stderr).toMatch(/dubious ownership[^]*safe\.directory/);
  });
});
