import path from 'node:path';
import * as vscode from 'vscode';
import { builtFile } from '../assistant/built-file';
import { EngineClient } from '../assistant/engine/client';
import type { RequestOf, ResultOf, UseCaseName } from '../assistant/engine/protocol';
import type { EngineTask } from '../assistant/engine/use-cases';
import { UserError } from '../assistant/errors';
import { fileOf, unsavedTexts, uriOf } from './documents/files';
import { setContext } from './messages';
import { nodeFor } from './node';
import { withProgress } from './progress';

/** Performs a use case on the files as the user sees them, saved or not. */
export type Perform = <Name extends UseCaseName>(name: Name, request: RequestOf<Name>) => Promise<ResultOf<Name>>;

export interface Job extends Pick<EngineTask, 'onFile' | 'askModel'> {
  title: string;
  /** The file or folder that it is about. */
  file: string;
  /** True for work that always takes seconds, whose progress shows from the start. */
  long?: boolean;
  /** True for work on many files. It gets an engine of its own, so that other commands need not wait for it. */
  bulk?: boolean;
  /** Cancels it, like its own Cancel button. */
  token?: vscode.CancellationToken;
}

/** Jobs that take turns, and their engines: one for each workspace folder, since each may need its own Node. */
interface Lane {
  clients: Map<string, EngineClient>;
  jobs: Set<AbortController>;
  queue: Promise<unknown>;
  idleMs: number;
}

function laneThatIdles(idleMs: number): Lane {
  return { clients: new Map(), jobs: new Set(), queue: Promise.resolve(), idleMs };
}

function cancelJobs({ jobs }: Lane): void {
  for (const job of jobs) job.abort(new vscode.CancellationError());
}

/** The window's engines. */
export class Engine {
  private readonly main = laneThatIdles(10 * 60_000);
  /** Its engine holds much memory, and is seldom needed twice in a row. */
  private readonly bulk = laneThatIdles(10_000);

  constructor(private readonly log: vscode.LogOutputChannel) {}

  /** Whether it may work, and has no job. */
  get isFree(): boolean {
    return vscode.workspace.isTrusted && this.main.jobs.size === 0;
  }

  isRunningFor(file: string): boolean {
    return this.clientFor({ file }).isRunning;
  }

  /** Performs a use case that changes nothing, without showing progress. Only while it {@link isFree}. */
  ask<Name extends UseCaseName>(file: string, name: Name, request: RequestOf<Name>): Promise<ResultOf<Name>> {
    return this.perform({ file }, name, request, { signal: new AbortController().signal, progress: () => {} });
  }

  /** Jobs take turns as a whole, so each one sees the edits of the one before. */
  async work<Result>(job: Job, steps: (perform: Perform) => Promise<Result>): Promise<Result> {
    if (!vscode.workspace.isTrusted) {
      throw new UserError('The assistant runs the code of your project.', 'Trust this workspace to use it.');
    }
    const cancellation = new AbortController();
    const listener = job.token?.onCancellationRequested(() => cancellation.abort(new vscode.CancellationError()));
    const lane = this.laneOf(job);
    const mustWait = lane.jobs.size > 0;
    lane.jobs.add(cancellation);
    setContext('uta.busy', true);
    try {
      return await withProgress(job, cancellation, (task) => {
        if (mustWait) task.progress('Waiting for the previous command');
        const turn = lane.queue.then(() =>
          steps((name, request) =>
            this.perform(job, name, request, { ...task, onFile: job.onFile, askModel: job.askModel }),
          ),
        );
        lane.queue = turn.catch(() => {});
        return turn;
      });
    } finally {
      listener?.dispose();
      lane.jobs.delete(cancellation);
      setContext('uta.busy', this.main.jobs.size + this.bulk.jobs.size > 0);
    }
  }

  /** Bulk work is cancelled only when nothing else runs. */
  cancel(): void {
    cancelJobs(this.main.jobs.size > 0 ? this.main : this.bulk);
  }

  /** The next command starts afresh. */
  async stop(): Promise<void> {
    const lanes = [this.main, this.bulk];
    lanes.forEach(cancelJobs);
    await Promise.all(lanes.flatMap(({ clients }) => [...clients.values()]).map((client) => client.close()));
  }

  private laneOf({ bulk }: Pick<Job, 'bulk'>): Lane {
    return bulk ? this.bulk : this.main;
  }

  private async perform<Name extends UseCaseName>(
    job: Pick<Job, 'file' | 'bulk'>,
    name: Name,
    request: RequestOf<Name>,
    task: EngineTask,
  ): Promise<ResultOf<Name>> {
    const started = performance.now();
    const result = await this.clientFor(job).perform(name, { ...request, overlays: unsavedTexts() }, task);
    this.log.info(`${name} ${job.file} took ${Math.round(performance.now() - started)} ms.`);
    return result;
  }

  private clientFor({ file, bulk }: Pick<Job, 'file' | 'bulk'>): EngineClient {
    const { clients, idleMs } = this.laneOf({ bulk });
    const scope = vscode.workspace.getWorkspaceFolder(uriOf(file))?.uri;
    const folder = scope ? fileOf(scope) : path.dirname(file);
    const client =
      clients.get(folder) ??
      new EngineClient({
        entry: builtFile('engine'),
        folder,
        idleMs,
        log: (line) => this.log.info(line),
        findNode: () => nodeFor(folder),
      });
    clients.set(folder, client);
    return client;
  }
}
