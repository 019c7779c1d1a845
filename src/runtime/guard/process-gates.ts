import childProcess from 'node:child_process';
import { EventEmitter } from 'node:events';
import { PassThrough } from 'node:stream';
import workerThreads from 'node:worker_threads';
import { byThrowing, callbackOf, soon, throwingGate, type Gate, type Refuse } from './gate';

const command = ([file, args]: unknown[]): ReturnType<Gate['describe']> => ({
  kind: 'process',
  target: [file, ...(Array.isArray(args) ? args : [])].map(String).join(' '),
});

/** Not a real ChildProcess: one that never started has the id 0, and killing that ends the caller's whole group. */
function unstartedChild(fail: (child: EventEmitter) => void): EventEmitter {
  const stdio = [new PassThrough(), new PassThrough().end(), new PassThrough().end()];
  const [stdin, stdout, stderr] = stdio;
  const no = (): boolean => false;
  const methods = { kill: no, send: no, ref: no, unref: no, disconnect: no };
  const child = Object.assign(new EventEmitter(), { stdio, stdin, stdout, stderr, ...methods });
  soon(() => {
    fail(child);
    child.emit('close', -1, null);
  });
  return child;
}

const likeSpawn: Refuse = (error) => unstartedChild((child) => child.emit('error', error));

const likeExec: Refuse = (error, call) =>
  unstartedChild((child) => {
    if (child.listenerCount('error') > 0) child.emit('error', error);
    callbackOf(call)?.(error, '', '');
  });

const likeSpawnSync: Refuse = (error) => ({
  error,
  status: null,
  signal: null,
  output: null,
  pid: 0,
  stdout: null,
  stderr: null,
});

const STARTERS = {
  spawn: likeSpawn,
  fork: likeSpawn,
  exec: likeExec,
  execFile: likeExec,
  spawnSync: likeSpawnSync,
  execSync: byThrowing,
  execFileSync: byThrowing,
};

export function processGates(): Gate[] {
  const worker: Gate['describe'] = ([file, options]) => command([Object(options).eval ? 'inline code' : file]);
  return [
    ...Object.entries(STARTERS).map(([name, refuse]) => ({
      ...throwingGate(childProcess, `child_process.${name}`, command),
      refuse,
    })),
    // Beneath every asynchronous start, also by a function that was taken before the guard stood.
    throwingGate(childProcess.ChildProcess.prototype, 'ChildProcess.spawn', ([options]) =>
      command([Object(options).file]),
    ),
    { ...throwingGate(workerThreads, 'worker_threads.Worker', worker), isClass: true },
    // The signal 0 only asks whether a process exists.
    throwingGate(process, 'process.kill', ([pid, signal]) => (signal === 0 ? undefined : command([pid]))),
    ...['chdir', 'execve', '_debugProcess'].map((name) => throwingGate(process, `process.${name}`, command)),
    ...['exit', 'abort'].map((name) =>
      throwingGate(process, `process.${name}`, ([code]) => ({ kind: 'exit', target: String(code ?? '') })),
    ),
  ];
}
