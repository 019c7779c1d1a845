import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { afterEach, describe, expect, it } from 'vitest';
import { EngineClient } from '../../src/assistant/engine/client';
import { UserError } from '../../src/assistant/errors';
import { checkout, makeProject } from '../support/project';

const entry = path.join(checkout, 'dist/engine.js');
const patiently = { timeout: 60_000 };
const project = makeProject({
  'good.test.ts': `import { expect, it } from 'vitest'; it('adds', () => expect(1 + 1).toBe(2));`,
  'till.ts': 'export const change = (paid: number, price: number): number => paid - price;',
  'stuck.test.ts': `import fs from 'node:fs'; import { it } from 'vitest';
    it('waits', () => { fs.writeFileSync('stuck.pid', String(process.pid)); return new Promise(() => {}); }, 600_000);`,
});
const clients: EngineClient[] = [];

function start(idleMs = 600_000) {
  const pids: number[] = [];
  const log = (line: string) => line.startsWith('Started') && pids.push(Number(/process (\d+)/.exec(line)![1]));
  const client = new EngineClient({ entry, folder: project.root, idleMs, log, findNode: async () => process.execPath });
  clients.push(client);
  const task = (signal = new AbortController().signal) => ({ signal, progress() {} });
  const run = (name: string, signal?: AbortSignal) =>
    client.perform('run', { files: [project.path(name)] }, task(signal));
  const ping = () => client.perform('testedSet', { file: project.root }, task());
  const readAhead = (name: string) => client.perform('readAhead', { file: project.path(name) }, task());
  return { run, ping, readAhead, pids };
}

/** A process that has ended but has not been reaped counts as gone. */
function isRunning(pid: number) {
  try {
    return !execFileSync('ps', ['-o', 'stat=', '-p', String(pid)], { encoding: 'utf8' }).includes('Z');
  } catch {
    return false;
  }
}

/** The process that runs the stuck test, once it does. */
async function stuckWorker() {
  const file = project.path('stuck.pid');
  await expect.poll(() => fs.existsSync(file) && project.read('stuck.pid'), patiently).toBeTruthy();
  const pid = Number(project.read('stuck.pid'));
  fs.rmSync(file);
  expect(isRunning(pid)).toBe(true);
  return pid;
}

const ends = (pid: number) => expect.poll(() => isRunning(pid), patiently).toBe(false);

afterEach(() => Promise.all(clients.splice(0).map((client) => client.close())));

describe.skipIf(process.platform === 'win32')('EngineClient', () => {
  it('reads a source ahead without starting a runner', async () => {
    const { readAhead, pids } = start();

    expect(await readAhead('till.ts')).toEqual({ isRead: true });
    const parents = execFileSync('ps', ['-A', '-o', 'ppid='], { encoding: 'utf8' }).split('\n').map(Number);
    expect(parents).not.toContain(pids[0]);
  });

  it('keeps one engine warm through a refusal and a cancellation', async () => {
    const { run, pids } = start();
    expect(pids).toEqual([]);
    await expect(run('absent.test.ts')).rejects.toSatisfy(
      (error) => error instanceof UserError && /absent/.test(error.message),
    );

    const cancellation = new AbortController();
    const stuck = run('stuck.test.ts', cancellation.signal);
    const worker = await stuckWorker();
    cancellation.abort(new Error('Cancelled.'));
    await expect(stuck).rejects.toThrow('Cancelled.');

    expect((await run('good.test.ts')).tests).toMatchObject([{ status: 'passed' }]);
    expect(pids).toHaveLength(1);
    await ends(worker);
  });

  it('reports an engine that was killed, leaves no worker, and starts another', async () => {
    const { run, ping, pids } = start();
    const stuck = run('stuck.test.ts');
    const worker = await stuckWorker();
    process.kill(pids[0]!, 'SIGKILL');

    await expect(stuck).rejects.toThrow('The engine stopped (SIGKILL). Run the command again');
    await ends(worker);
    expect((await ping()).entries).toEqual(['$PACKAGE']);
    expect(pids).toHaveLength(2);
  });

  it('replaces an engine that does not obey a cancellation', async () => {
    const { run, ping, pids } = start();
    await ping();
    process.kill(pids[0]!, 'SIGSTOP');
    await expect(run('good.test.ts', AbortSignal.timeout(50))).rejects.toThrow('aborted');

    expect((await ping()).entries).toEqual(['$PACKAGE']);
    expect(isRunning(pids[0]!)).toBe(false);
  });

  it('lets an idle engine go', async () => {
    const { ping, pids } = start(10);
    await ping();
    await ends(pids[0]!);
    expect((await ping()).entries).toEqual(['$PACKAGE']);
  });

  it('leaves nothing behind when the editor dies', async () => {
    const request = { t: 'q', i: '1', m: 'perform', a: ['run', { files: [project.path('stuck.test.ts')] }] };
    const script = `const engine = require('node:child_process').fork(process.argv[1], { execArgv: [] });
      engine.send(JSON.parse(process.argv[2]));
      console.log(String(engine.pid));`;
    const editor = spawn(process.execPath, ['-e', script, entry, JSON.stringify(request)]);
    const engine = Number(await once(editor.stdout, 'data'));
    const worker = await stuckWorker();
    editor.kill('SIGKILL');

    await ends(engine);
    await ends(worker);
  });
});
