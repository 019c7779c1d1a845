import os from 'node:os';
import path from 'node:path';
import * as vscode from 'vscode';
import { builtFile } from '../assistant/built-file';
import { EngineClient } from '../assistant/engine/client';
import { findNode } from '../assistant/engine/find-node';
import type { RequestOf, ResultOf, UseCaseName } from '../assistant/engine/protocol';
import { UserError } from '../assistant/errors';
import type { Task } from '../assistant/task';
import { fileOf, unsavedTexts, uriOf } from './documents/files';
import { setContext } from './messages';
import { withProgress } from './progress';

/** Performs a use case on the files as the user sees them, saved or not. */
export type Perform = <Name extends UseCaseName>(name: Name, request: RequestOf<Name>) => Promise<ResultOf<Name>>;

export interface Job {
  title: string;
  /** The file or folder that it is about. */
  file: string;
  /** True for work that always takes seconds, whose progress shows from the start. */
  long?: boolean;
}

const IDLE_MS = 10 * 60_000;

/** The window's engines, one for each workspace folder, since each may need its own Node. */
export class Engine {
  private readonly clients = new Map<string, EngineClient>();
  private readonly jobs = new Set<AbortController>();
  private queue: Promise<unknown> = Promise.resolve();

  constructor(private readonly log: vscode.LogOutputChannel) {}

  /** Whether it may work, and has no job. */
  get isFree(): boolean {
    return vscode.workspace.isTrusted && this.jobs.size === 0;
  }

  isRunningFor(file: string): boolean {
    return this.clientFor(file).isRunning;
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
    const mustWait = this.jobs.size > 0;
    this.jobs.add(cancellation);
    setContext('uta.busy', true);
    try {
      return await withProgress(job, cancellation, (task) => {
        if (mustWait) task.progress('Waiting for the previous command');
        const turn = this.queue.then(() => steps((name, request) => this.perform(job, name, request, task)));
        this.queue = turn.catch(() => {});
        return turn;
      });
    } finally {
      this.jobs.delete(cancellation);
      setContext('uta.busy', this.jobs.size > 0);
    }
  }

  cancel(): void {
    for (const job of this.jobs) job.abort(new vscode.CancellationError());
  }

  /** The next command starts afresh. */
  async stop(): Promise<void> {
    this.cancel();
    await Promise.all([...this.clients.values()].map((client) => client.close()));
  }

  private async perform<Name extends UseCaseName>(
    job: Pick<Job, 'file'>,
    name: Name,
    request: RequestOf<Name>,
    task: Task,
  ): Promise<ResultOf<Name>> {
    const started = performance.now();
    const result = await this.clientFor(job.file).perform(name, { ...request, overlays: unsavedTexts() }, task);
    this.log.info(`${name} ${job.file} took ${Math.round(performance.now() - started)} ms.`);
    return result;
  }

  private clientFor(file: string): EngineClient {
    const scope = vscode.workspace.getWorkspaceFolder(uriOf(file))?.uri;
    const folder = scope ? fileOf(scope) : path.dirname(file);
    const configured = (): string | undefined => vscode.workspace.getConfiguration('uta', scope).get('nodePath');
    const client =
      this.clients.get(folder) ??
      new EngineClient({
        entry: builtFile('engine'),
        folder,
        idleMs: IDLE_MS,
        log: (line) => this.log.info(line),
        findNode: () => findNode({ configured: configured(), folder, home: os.homedir(), env: process.env }),
      });
    this.clients.set(folder, client);
    return client;
  }
}
