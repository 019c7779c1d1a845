import { fork, type ChildProcess } from 'node:child_process';
import path from 'node:path';
import { stampOf } from '../project/files/file-stamp';
import { ancestors } from '../project/files/paths';
import { makeTemporaryFolder, removeTemporaryFolder } from '../project/files/temporary-folder';
import { isNxWorkspace } from '../project/packages';
import type { Project } from '../project/project';
import { isLoadedByNode } from '../project/runner/runner-names';
import { nodeArguments } from '../project/runner/test-script';
import { scriptEnv } from '../project/runner/wrappers';
import { HEAP_CAP, runsInHost, THREADS_BY_CORES, type HostJob, type HostReply, type HostSetup } from './host-protocol';
import { endTreeOf, ownTree } from './process-tree';
import type { TestError } from './runner';
import { endOf } from './watched-child';

const PROJECT_FILES = [
  'package.json',
  'package-lock.json',
  'pnpm-lock.yaml',
  'yarn.lock',
  'tsconfig.json',
  'angular.json',
];
const TOOL_FILES = ['.env', '.env.local', '.env.test', '.env.test.local', '.swcrc', '.babelrc', 'babel.config.js'];

/** Nx starts Jest with these, without which ts-node may refuse jest.config.ts. */
function nxVariables(root: string, { name }: Project['runner']): Record<string, string> {
  if (name !== 'jest' || !ancestors(root).some(isNxWorkspace)) return {};
  const options = { module: 'commonjs', moduleResolution: 'node10', customConditions: null };
  return { TS_NODE_COMPILER_OPTIONS: JSON.stringify(options) };
}

/** One life of the process that holds the project's runner. */
export class HostProcess {
  private readonly scratch = makeTemporaryFolder('uta-runner-');
  private readonly stamps = new Map<string, string | undefined>();
  private readonly child: ChildProcess;
  private readonly ended: Promise<TestError>;
  private over = false;

  constructor({ root, runner, tsconfig }: Project, entry: string, env: Record<string, string> = {}) {
    const names = [...PROJECT_FILES, ...TOOL_FILES];
    const files = [root, runner.cwd].flatMap((folder) => names.map((name) => path.join(folder, name)));
    this.watch([...files, tsconfig, runner.configFile].filter((file) => file !== undefined));
    const setup: HostSetup = { root, runner, tsconfig, scratch: this.scratch };
    this.child = fork(entry, [JSON.stringify(setup), String(process.pid)], {
      cwd: runner.cwd,
      execArgv: [
        THREADS_BY_CORES,
        ...(runsInHost(runner) ? [HEAP_CAP, ...nodeArguments(runner.command, runner.name)] : []),
      ],
      env: {
        ...nxVariables(root, runner),
        ...process.env,
        ...(!isLoadedByNode(runner) && scriptEnv(runner)),
        ...env,
        FORCE_COLOR: undefined,
        NO_COLOR: '1',
      },
      stdio: ['ignore', 'ignore', 'pipe', 'ipc'],
      ...ownTree(),
    });
    this.ended = endOf(this.child).finally(() => {
      this.kill();
      removeTemporaryFolder(this.scratch);
    });
  }

  /** False once the process has ended, or a file that configures it has changed. */
  get usable(): boolean {
    return !this.over && [...this.stamps].every(([file, stamp]) => stampOf(file) === stamp);
  }

  async run(job: HostJob): Promise<HostReply> {
    const answered = new Promise<HostReply>((resolve) => this.child.once('message', resolve));
    const died = this.ended.then((error): HostReply => ({ outcome: { tests: [], errors: [error] }, configFiles: [] }));
    this.child.send(job, () => undefined);
    const reply = await Promise.race([answered, died]);
    if ('outcome' in reply && !reply.spent) this.watch(reply.configFiles);
    else await this.stop();
    return reply;
  }

  async stop(): Promise<void> {
    this.kill();
    await this.ended;
  }

  private kill(): void {
    if (!this.over) endTreeOf(this.child);
    this.over = true;
  }

  private watch(files: string[]): void {
    for (const file of files) if (!this.stamps.has(file)) this.stamps.set(file, stampOf(file));
  }
}
