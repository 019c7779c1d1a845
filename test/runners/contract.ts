import fs from 'node:fs';
import path from 'node:path';
import { afterAll, beforeAll, expect, it } from 'vitest';
import { SEARCH_GLOBAL } from '../../src/model/subject/sites';
import { loadProject } from '../../src/project/load-project';
import type { Runner, TestJob } from '../../src/runners/runner';
import { startRunner } from '../../src/runners/start-runner';
import { checkout, emptyProject, type TempProject } from '../support/project';

export const built = path.join(checkout, 'dist');

const TICKS = `let ticks = 0;
exports.preload = (hooks) => {
  globalThis.${SEARCH_GLOBAL} = { tick: () => ticks++ };
  hooks.afterAll(() => require('node:fs').writeFileSync(__dirname + '/ticks', String(ticks)));
};`;

export function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    return !/^\d+ \(.*\) Z/.test(process.platform === 'linux' ? fs.readFileSync(`/proc/${pid}/stat`, 'utf8') : '');
  } catch {
    return false;
  }
}

/** What every adapter must do. `header` makes `describe`, `it` and the hooks known to a test file. */
export function runnerContract(make: () => TempProject | Promise<TempProject>, header: string, ending = '') {
  let project: TempProject;
  let runner: Runner;
  let ours: TempProject;
  let filesBefore: string[];
  const prelude = `import { strict as assert } from 'node:assert'; import * as fs from 'node:fs'; ${header}\n`;
  const testFile = () => project.path('src/unwritten/probe.spec.ts');
  const run = (text: string, job: Partial<TestJob> = {}) =>
    runner.runTests({
      files: [testFile()],
      globalSetup: false,
      ...job,
      overlays: { [testFile()]: prelude + text, ...job.overlays },
    });
  const statuses = async (text: string, job: Partial<TestJob> = {}) => {
    const { tests, errors } = await run(text, job);
    return [...errors.map((it) => it.message), ...tests.map((it) => it.errors[0]?.message ?? it.status)];
  };

  beforeAll(async () => {
    project = await make();
    project.write({
      'src/value.ts': 'export const value: number = 1;\n',
      'src/fatal.ts': "export const first = 'one';\nthrow new Error('The real module has loaded.');\n",
      'src/words.ts': "export const second = 'two';\nexport const third = 'three';\n",
      'src/user.ts': `import { first } from './fatal${ending}';
        import { second, third } from './words${ending}';
        export const text = [first, second, third].join(' ');`,
    });
    filesBefore = project.list();
    ours = emptyProject();
    runner = startRunner(loadProject(project.path('src/value.ts')), built);
  });
  afterAll(() => runner.close());

  it('runs an unwritten file, with titles and places', async () => {
    const { tests, errors } = await run(`describe('a > b', () => {
  it('passes', () => console.log('noise'));
  it('fails', () => {
    assert.equal(1, 2);
  });
  it.skip('waits', () => {});
});`);

    expect(errors).toEqual([]);
    expect(tests).toMatchObject([
      { file: testFile(), titles: ['a > b', 'passes'], status: 'passed', location: { line: 3 } },
      {
        status: 'failed',
        errors: [{ message: expect.stringMatching(/1[^]*2|2[^]*1/), location: { file: testFile(), line: 5 } }],
      },
      { titles: ['a > b', 'waits'], status: 'skipped' },
    ]);
  });

  it('serves probed code, and reports places in the text without probes', async () => {
    const text = `it('loops', () => { for (let n = 0; n < 3; n++) { assert.ok(n < 2); } });`;
    const [plain] = (await run(text)).tests;
    const probes = { loops: true };
    ours.write({ 'ticks.cjs': TICKS });

    const [probed] = (await run(text, { probes, preloads: [ours.path('ticks.cjs')] })).tests;

    expect(probed.errors[0].location).toEqual(plain.errors[0].location);
    expect(ours.read('ticks')).toBe('3');
  });

  it('never serves a stale source', async () => {
    const value = project.path('src/value.ts');
    const expects = (number: number) =>
      `import { value } from '../value${ending}'; it('v', () => assert.equal(value, ${number}));`;

    expect(await statuses(expects(1))).toEqual(['passed']);
    expect(await statuses(expects(2), { overlays: { [value]: 'export const value: number = 2;' } })).toEqual([
      'passed',
    ]);
    expect(await statuses(expects(1))).toEqual(['passed']);
    project.write({ 'src/value.ts': 'export const value: number = 3;\n' });
    expect(await statuses(expects(3))).toEqual(['passed']);
  });

  it('lets an unwritten file import another', async () => {
    const overlays = { [project.path('src/unwritten/helper.ts')]: 'export const two = 2;' };
    const text = `import { two } from './helper${ending}'; it('v', () => assert.equal(two, 2));`;

    expect(await statuses(text, { overlays })).toEqual(['passed']);
  });

  it('gives each job its own environment', async () => {
    const text = `it('tz', () => assert.equal(new Date(0).getHours() + ' ' + process.env.MARK, process.env.WANT));`;

    expect(await statuses(text, { env: { TZ: 'Asia/Tokyo', MARK: 'x', WANT: '9 x' } })).toEqual(['passed']);
    expect(await statuses(text, { env: { TZ: 'Europe/Berlin', WANT: '1 undefined' } })).toEqual(['passed']);
  });

  it('filters by title and shuffles', async () => {
    const text = `const order: number[] = []; describe('s', () => {
      for (let n = 0; n < 9; n++) it('t ' + n, () => { order.push(n); assert.equal(order.length, n + 1); });
    });`;

    const filtered = await statuses(text, { titlePattern: '^s t 0$' });
    expect(filtered.filter((status) => status !== 'skipped')).toEqual(['passed']);
    expect(new Set(await statuses(text, { shuffleSeed: 3 })).size).toBeGreaterThan(1);
    expect(new Set(await statuses(text))).toEqual(new Set(['passed']));
  });

  it('reports a file that does not load', async () => {
    expect(await statuses(`throw new Error('at import');`)).toEqual([expect.stringContaining('at import')]);
  });

  it("runs a preload's hooks around the project's own, in the tests' realm", async () => {
    ours.write({
      'preload.cjs': `exports.preload = (hooks) => {
        const log = (globalThis.log = []);
        hooks.beforeEach((test) => log.push(test.titles.join('/')));
        hooks.afterEach(() => { throw new Error(log.join()); });
        hooks.afterAll(() => require('node:fs').writeFileSync(__dirname + '/after-all', ''));
      };`,
    });
    const text = `const { log } = globalThis as unknown as { log: string[] };
      beforeEach(() => void log.push('before')); afterEach(() => void log.push('after'));
      describe('s', () => { it('t', () => void log.push('body')); });`;

    expect(await statuses(text, { preloads: [ours.path('preload.cjs')] })).toEqual(['s/t,before,body,after']);
    expect(ours.list()).toContain('after-all');
  });

  it('runs a script that loads modules, catches stray errors and switches the time zone', async () => {
    ours.write({
      'script.cjs': `exports.script = (argument) => async ({ load }) => {
        const [{ value }, { sep }] = [await load(argument), await load('node:path')];
        await new Promise((caught) => {
          process.removeAllListeners('unhandledRejection').on('unhandledRejection', caught);
          Promise.reject(new Error('stray'));
        });
        process.env.TZ = 'Asia/Tokyo';
        require('node:fs').writeFileSync(__dirname + '/result', [typeof value, sep.length, new Date(0).getHours()].join());
      };`,
    });

    const script = ours.path('script.cjs');
    const outcome = await runner.runScript({ script, argument: project.path('src/value.ts'), testFile: testFile() });

    expect(outcome).toMatchObject({ errors: [], tests: [{ status: 'passed' }] });
    expect(ours.read('result')).toBe('number,1,9');
  });

  it('lets a script replace a module, wholly or in part, before it loads', async ({ skip }) => {
    skip(!loadProject(project.path('src/value.ts')).runner.replacesModules, 'This runner cannot.');
    const [user, fatal, words] = ['user', 'fatal', 'words'].map((name) => project.path(`src/${name}.ts`));
    ours.write({
      'replacing.cjs': `exports.script = (argument) => async ({ load, replace }) => {
        const [user, fatal, words] = JSON.parse(argument);
        await replace(fatal, () => ({ first: 'stand-in' }));
        await replace(words, (original) => ({ ...original, second: original.second + '!' }), true);
        require('node:fs').writeFileSync(__dirname + '/replaced', (await load(user)).text);
      };`,
    });

    const script = ours.path('replacing.cjs');
    const outcome = await runner.runScript({
      script,
      argument: JSON.stringify([user, fatal, words]),
      testFile: testFile(),
    });

    expect(outcome).toMatchObject({ errors: [], tests: [{ status: 'passed' }] });
    expect(ours.read('replaced')).toBe('stand-in two! three');
  });

  it("does not let one file's changes to built-in modules reach the next", async () => {
    ours.write({
      'marks.cjs': `const dns = require('node:dns');
      exports.preload = () => {
        globalThis.depth = (dns.lookup.depth ?? 0) + 1;
        dns.lookup = Object.assign(() => {}, { depth });
      };`,
    });
    const text = `it('first guard', () => assert.equal(Reflect.get(globalThis, 'depth'), 1));`;
    const other = project.path('src/unwritten/other.spec.ts');
    const job = {
      files: [testFile(), other],
      overlays: { [other]: prelude + text },
      preloads: [ours.path('marks.cjs')],
    };

    expect(await statuses(text, job)).toEqual(['passed', 'passed']);
  });

  it('ends an endless loop on abort, and takes the next job', async () => {
    const abort = new AbortController();
    const text = `it('spins', () => { fs.writeFileSync(process.env.PID!, String(process.pid)); for (;;); });`;
    const running = run(text, { signal: abort.signal, env: { PID: ours.path('pid') } });
    await expect.poll(() => ours.read('pid'), { timeout: 60_000 }).toMatch(/\d/);

    abort.abort(new Error('cancelled'));

    await expect(running).rejects.toThrow('cancelled');
    await expect.poll(() => isAlive(Number(ours.read('pid'))), { timeout: 30_000 }).toBe(false);
    expect(await statuses(`it('next', () => {});`)).toEqual(['passed']);
  });

  it('reports a process that dies, and takes the next job', async () => {
    const { errors } = await run(`it('dies', () => void process.kill(process.pid, 'SIGKILL'));`);

    expect(errors).not.toEqual([]);
    expect(await statuses(`it('next', () => {});`)).toEqual(['passed']);
  });

  it('leaves nothing in the project', () => {
    expect(project.list()).toEqual(filesBefore);
  });
}
