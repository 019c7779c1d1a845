import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import Ajv from 'ajv-draft-04';
import addFormats from 'ajv-formats';
import { beforeAll, describe, expect, it } from 'vitest';
import { everyFeature } from '../matrix/setups';
import { cli, plainVitest, userEnv, uta, utaJson } from '../support/commands';
import { commit, initRepository } from '../support/git';
import { checkout, copyFixture, type TempProject } from '../support/project';

function shop() {
  const project = initRepository(copyFixture('shop'));
  commit(project, 'Ada <ada@example.com>');
  commit(project, 'Bob <bob@example.com>', { 'src/broken [1].ts': '\nexport function (' });
  return project;
}

function testsOf(project: TempProject) {
  const files = project.list().filter((file) => /^(src|test)\/.*\.test\./.test(file));
  return Object.fromEntries(files.map((file) => [file, project.read(file)]));
}

const whole = shop();
const statuses = (json) => Object.fromEntries(json.files.map((it) => [it.source.replace(/.*src./, ''), it.status]));
const stored = (project: TempProject) => JSON.parse(project.read('uta-report/uta-report.json'));
let first;

beforeAll(async () => {
  first = await utaJson(whole, 'generate', 'src', '--report', '--jobs', '2');
});

describe('one run over a folder', () => {
  it('goes on past a bad file, and fails for it', () => {
    expect(statuses(first.json)).toEqual({
      'broken [1].ts': 'failed',
      'customer.ts': 'created',
      'discount.ts': 'extended',
      'order.ts': 'skipped',
      'shipping.ts': 'created',
      'startup.ts': 'skipped',
    });
    expect(first.status).toBe(1);
    expect(first.stderr).toMatch(/^\[1\/5, about \d+ (s|min) left\] /);
  });

  it('writes tests that pass under plain Vitest', async () => {
    expect(await plainVitest(whole)).toMatchObject({ status: 0 });
  });

  it("adds only what the source's own tests and those that span files leave uncovered", () => {
    const added = (name: string) =>
      first.json.tests.filter(({ file }) => file.endsWith(name)).map(({ titles }) => titles.at(-1));
    expect(added('discount.test.ts')).toHaveLength(1);
    expect(whole.read('src/discount.test.ts')).toContain('toBe(10)');
    expect(added('shipping.test.ts')).toEqual([expect.stringContaining('RangeError')]);
  });

  it('gives each finding and failure its author', () => {
    expect(first.json.findings).toMatchObject([{ kind: 'crash', file: whole.path('src/customer.ts'), author: 'Ada' }]);
    expect(first.json.failures).toMatchObject([{ kind: 'generation-failed', line: 2, author: 'Bob' }]);
    expect(first.json.recommendations).toContainEqual(
      expect.objectContaining({ kind: 'no-assertions', author: 'Ada' }),
    );
  });

  it('measures coverage before and after', () => {
    const { before, after } = first.json.coverage;
    expect([before.branches, after.branches]).toEqual([
      { covered: 2, total: 6 },
      { covered: 5, total: 6 },
    ]);
    expect(whole.read('uta-report/lcov.info')).toMatch(/SF:src.shipping\.ts\n[^]*?BRF:2\nBRH:2\n/);
    expect(whole.read('uta-report/lcov-report/shipping.ts.html')).toContain('RangeError');
    expect(whole.read('uta-report/lcov-report/base.css')).toContain('.cline-yes');
  });

  it('writes SARIF that its schema accepts', () => {
    const schemaFile = `${checkout}/node_modules/@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json`;
    const ajv = addFormats(new Ajv({ strict: false, unicodeRegExp: false }));
    const validate = ajv.compile(JSON.parse(fs.readFileSync(schemaFile, 'utf8')));
    const sarif = JSON.parse(whole.read('uta-report/uta-report.sarif'));
    expect(validate(sarif) || validate.errors).toBe(true);
    expect(validate({ ...sarif, runs: [{}] })).toBe(false);
    expect(sarif.runs[0].results[0].locations[0].physicalLocation.artifactLocation.uri).toBe('src/broken%20%5B1%5D.ts');
  });

  it("writes a page that loads nothing, in which the user's text stays text", () => {
    const page = whole.read('uta-report/uta-report.html');
    expect(page).not.toMatch(/<(script|link|img|b>bold)/);
    expect(page).toContain('&#60;b&#62;bold');
    expect(page).not.toContain(whole.root);
  });

  it('changes nothing the second time, and still lists the findings', async () => {
    const tests = testsOf(whole);
    const { json, stderr } = await utaJson(whole, 'generate', 'src', '--author', 'Ada');
    expect(stderr).toBe('');
    expect(json).toMatchObject({ tests: [], findings: first.json.findings, failures: [] });
    expect(testsOf(whole)).toEqual(tests);
  });
});

describe.runIf(everyFeature)('shards', () => {
  const project = shop();

  it('give the same files and report as one run', async () => {
    for (const index of [3, 1, 4]) await uta(project, 'generate', 'src', '--shard', `${index}/4`);
    expect(await uta(project, 'report')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('2/4 is missing'),
    });
    await uta(project, 'generate', 'src', '--shard', '2/4');
    const merged = await uta(project, 'report');
    expect(testsOf(project)).toEqual(testsOf(whole));
    expect(stored(project)).toEqual(stored(whole));
    expect(merged).toMatchObject({ status: 1, stdout: expect.stringContaining('branches 33% → 83%') });
  });

  it("print one author's part without replacing the whole", async () => {
    const { json } = await utaJson(whole, 'report', '--author', 'Bob');
    expect(json).toMatchObject({ findings: [], recommendations: [], failures: [{ author: 'Bob' }] });
    expect(stored(whole).findings).toHaveLength(1);
  });

  it.each([
    [{ version: 2 }, 'has format version 2'],
    [{ findings: [{}] }, 'is damaged at "findings.0.kind"'],
    [{ format: 'other' }, 'is not a result'],
  ])('refuse a result with %j', async (change, message) => {
    project.write({ 'odd.json': { ...stored(whole), ...change } });
    expect(await uta(project, 'report', 'odd.json')).toMatchObject({
      status: 2,
      stderr: expect.stringContaining(message),
    });
  });
});

describe.runIf(everyFeature)('a run that is killed', () => {
  const project = shop();

  it('leaves only whole files, and the next one does only the rest', async () => {
    const child = spawn(process.execPath, [cli, 'generate', 'src', '--jobs', '1'], {
      cwd: project.root,
      env: userEnv(),
    });
    child.stderr.on('data', (text) => String(text).includes('Wrote') && child.kill('SIGKILL'));
    await once(child, 'close');
    const written = Object.entries(testsOf(project)).filter(([file]) => /customer|shipping/.test(file));
    expect(written).toHaveLength(1);
    expect(testsOf(whole)).toMatchObject(Object.fromEntries(written));

    const { stderr } = await uta(project, 'generate', 'src');
    expect(stderr).not.toContain(written[0][0]);
    expect(testsOf(project)).toEqual(testsOf(whole));
  });

  it('and --changed then takes up only an edited source', async () => {
    commit(project, 'Ada <ada@example.com>');
    project.write({
      'src/discount.ts': `${project.read('src/discount.ts')}export const isFree = (price: number) => price === 0;\n`,
    });
    const { json, status } = await utaJson(project, 'generate', '--changed');
    expect([status, statuses(json)]).toEqual([0, { 'discount.ts': 'extended' }]);
  });
});

it.each([
  [['src', '--shard', '5/4'], 'I from 1 to N'],
  [['src', '--stdout'], 'take one source file'],
  [['src', 'src/discount.ts#discount'], 'takes whole files'],
  [['--changed', 'src'], 'put it before --changed'],
  [[], 'Name a file or a folder'],
])('refuses generate %j', async (args, message) => {
  expect(await uta(whole, 'generate', ...args)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

describe('a regression run', () => {
  it("reports a changed outcome to whoever's test it is, and hides it from others", async () => {
    whole.write({ 'src/discount.ts': whole.read('src/discount.ts').replace('? 0', '? 1') });
    const { stdout, status } = await uta(whole, 'run', 'src/discount.test.ts', '--author', 'Ada', '--report', 'later');
    const { failures, recommendations } = JSON.parse(whole.read('later/uta-report.json'));
    expect([status, failures]).toMatchObject([
      1,
      [{ kind: 'test-failed', file: 'src/discount.test.ts', author: 'Ada' }],
    ]);
    expect(recommendations).toMatchObject([{ kind: 'changed-outcome', detail: 'old: 0\nnew: 1', author: 'Ada' }]);
    expect(stdout).toContain('[Ada]');
    expect((await uta(whole, 'run', 'src/discount.test.ts', '--author', 'Bob')).stdout).toContain(
      'Not listed: 1 failure',
    );
  });
});
