import { spawnSync, type ChildProcess } from 'node:child_process';
import { Worker } from 'node:worker_threads';
import { environmentPrefixOf } from '../project/files/temporary-folder';

/** The options that start a process whose whole tree can be ended, and which a terminal's Ctrl+C does not reach. */
export function ownTree(platform: string = process.platform): { detached: boolean; windowsHide: boolean } {
  // On Windows, a detached process would open a console, and outlive this one.
  return { detached: platform !== 'win32', windowsHide: true };
}

/** It must stay free of outside names: see below. */
function killTree(pid: number, platform: string, run: typeof spawnSync): void {
  try {
    // By its full path, since Windows looks in the project's folder first.
    const taskkill = `${process.env.SystemRoot ?? 'C:\\Windows'}\\System32\\taskkill.exe`;
    if (platform !== 'win32') process.kill(-pid, 'SIGKILL');
    else if (run(taskkill, ['/pid', String(pid), '/t', '/f'], { windowsHide: true }).status !== 0)
      process.kill(pid, 'SIGKILL');
  } catch {
    // All of them have ended already.
  }
}

/** Ends a process that was started with `ownTree`, and all that it started. */
export function endTreeOf(
  { pid, exitCode, signalCode }: Pick<ChildProcess, 'pid' | 'exitCode' | 'signalCode'>,
  platform: string = process.platform,
  run: typeof spawnSync = spawnSync,
): void {
  // Windows soon gives the number of a process that has ended to another, and has ended its children with it.
  const isGone = platform === 'win32' && (exitCode !== null || signalCode !== null);
  if (pid !== undefined && !isGone) killTree(pid, platform, run);
}

const WATCHDOG = `
const fs = require('node:fs');
const path = require('node:path');
const { parent, scratch, prefix } = require('node:worker_threads').workerData;
function orphaned() {
  try {
    process.kill(parent, 0);
    return process.ppid !== parent;
  } catch {
    return true;
  }
}
setInterval(() => {
  if (!orphaned()) return;
  try {
    const temporary = path.dirname(scratch);
    const noted = fs.readdirSync(temporary).filter((name) => name.startsWith(prefix));
    for (const folder of [...noted.map((name) => path.join(temporary, name)), scratch])
      fs.rmSync(folder, { recursive: true, force: true });
  } finally {
    (${killTree})(process.pid, process.platform, require('node:child_process').spawnSync);
  }
}, 200);`;

/** Ends this process and its tree when the parent dies. A thread watches, because the main one may be in an endless loop. */
export function dieWithParent(parent: number, scratch: string): void {
  const { SystemRoot } = process.env;
  const env = SystemRoot === undefined ? {} : { SystemRoot };
  const workerData = { parent, scratch, prefix: environmentPrefixOf(parent) };
  new Worker(WATCHDOG, { eval: true, execArgv: [], env, workerData });
}
