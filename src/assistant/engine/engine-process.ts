import { fork, type ChildProcess, type ForkOptions, type SpawnOptions } from 'node:child_process';
import path from 'node:path';
import { createInterface } from 'node:readline';
import { createBirpc, type BirpcReturn } from 'birpc';
import { UserError } from '../errors';
import type { ClientFunctions, EngineFunctions } from './protocol';

export interface EngineOptions {
  /** The built engine. */
  entry: string;
  /** Version managers choose their Node by this folder. */
  folder: string;
  log(line: string): void;
}

/** How long an engine may take to obey a cancellation or to close before it is killed. */
export const GRACE_MS = 3000;

/** The user's Node comes first on the PATH, and nothing tells it that it is the editor's Electron. */
function environmentFor(node: string): NodeJS.ProcessEnv {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/^(ELECTRON|VSCODE)_/.test(name)));
  const pathName = Object.keys(env).find((name) => name.toUpperCase() === 'PATH') ?? 'PATH';
  return { ...env, [pathName]: [path.dirname(node), env[pathName]].filter(Boolean).join(path.delimiter) };
}

/** One life of the engine, from its start to its exit. */
export class EngineProcess {
  readonly rpc: BirpcReturn<EngineFunctions, ClientFunctions>;
  readonly exited: Promise<void>;
  private readonly child: ChildProcess;

  constructor(node: string, { entry, folder, log }: EngineOptions, functions: ClientFunctions) {
    const options: ForkOptions & SpawnOptions = {
      execPath: node,
      execArgv: [],
      cwd: folder,
      env: environmentFor(node),
      stdio: ['ignore', 'pipe', 'pipe', 'ipc'],
      windowsHide: true,
    };
    const child = (this.child = fork(entry, options));
    log(`Started the engine (process ${child.pid}) on ${node}.`);
    for (const input of [child.stdout, child.stderr]) if (input) createInterface({ input }).on('line', log);

    this.rpc = createBirpc<EngineFunctions, ClientFunctions>(functions, {
      // The callback swallows the error of a closed channel; the exit that follows reports it.
      post: (data) => child.send(data, () => {}),
      on: (listener) => child.on('message', listener),
      eventNames: ['cancel'],
      timeout: -1,
    });
    this.exited = new Promise<string>((resolve) => {
      child.on('error', (error) => resolve(error.message));
      child.once('exit', (code, signal) => resolve(signal ?? `exit code ${code}`));
    }).then((cause) => {
      log(`The engine (process ${child.pid}) ended: ${cause}.`);
      this.rpc.$close(new UserError(`The engine stopped (${cause}).`, 'Run the command again to start a new one.'));
    });
  }

  get isAlive(): boolean {
    return this.child.connected && !this.rpc.$closed;
  }

  async close(): Promise<void> {
    if (this.child.connected) this.child.disconnect();
    const timer = setTimeout(() => this.kill(), GRACE_MS);
    await this.exited;
    clearTimeout(timer);
  }

  /** The runners that it started notice, and end themselves. */
  kill(): void {
    this.child.kill('SIGKILL');
  }
}
