import path from 'node:path';
import { UserError } from '../model/errors';
import { realPath } from '../project/files/paths';
import { readTextFileIfExists } from '../project/files/text-file';
import type { Project } from '../project/project';
import { runnerTitle } from '../project/runner/detect-runner';
import { HostProcess } from './host-process';
import { runsInHost } from './host-protocol';
import { cannotLoadWalled } from './permission-wall';
import type { Runner, RunOutcome, ScriptJob, TestJob } from './runner';
import { isUtf16, misreadError } from './source-encoding';

/** These count only if they are there when a process starts. */
const READ_AT_START = /^(LANG|LC_\w+|NODE_OPTIONS)$/;

/** Runs jobs in turn, and replaces the host process whenever it has died or gone stale. */
class WarmRunner implements Runner {
  private host: HostProcess;
  private queue: Promise<unknown> = Promise.resolve();
  private readonly closing = new AbortController();

  constructor(
    private readonly project: Project,
    private readonly entry: string,
  ) {
    this.host = new HostProcess(project, entry);
  }

  runTests(job: TestJob): Promise<RunOutcome> {
    return this.enqueue(job);
  }

  runScript(job: ScriptJob): Promise<RunOutcome> {
    return this.enqueue(job);
  }

  async close(): Promise<void> {
    this.closing.abort(new Error('The test runner was closed.'));
    await Promise.all([this.host.stop(), this.queue]);
  }

  private enqueue(job: TestJob | ScriptJob): Promise<RunOutcome> {
    const signal = AbortSignal.any([this.closing.signal, ...(job.signal ? [job.signal] : [])]);
    return new Promise((resolve, reject) => {
      // A job that still waits is given up at once; a running one only when its processes are gone.
      const giveUp = (): void => reject(signal.reason);
      signal.addEventListener('abort', giveUp);
      this.queue = this.queue.then(() => {
        signal.removeEventListener('abort', giveUp);
        return this.perform({ ...job, signal: undefined }, signal).then(resolve, reject);
      });
    });
  }

  private async perform(job: TestJob | ScriptJob, signal: AbortSignal): Promise<RunOutcome> {
    const needsOwnStart =
      runsInHost(this.project.runner) && Object.keys(job.env ?? {}).some((it) => READ_AT_START.test(it));
    const usable = this.host.usable && !needsOwnStart;
    if (!usable) await this.host.stop();
    signal.throwIfAborted();
    if (!usable) this.host = new HostProcess(this.project, this.entry, needsOwnStart ? job.env : {});
    const stop = (): void => void this.host.stop();
    signal.addEventListener('abort', stop);
    const reply = await this.host.run(job).finally(() => signal.removeEventListener('abort', stop));
    signal.throwIfAborted();
    // The next one loads while the caller works on this outcome.
    if ('outcome' in reply && reply.spent) this.host = new HostProcess(this.project, this.entry);
    if (job.wall && cannotLoadWalled(reply)) return this.perform({ ...job, wall: undefined }, signal);
    if ('outcome' in reply) return reply.outcome;
    const { name, configFile, cwd } = this.project.runner;
    const saved = configFile === undefined ? undefined : readTextFileIfExists(configFile);
    if (saved && isUtf16(saved)) throw misreadError(configFile!, saved);
    const config = configFile ?? `its defaults in ${cwd}`;
    const remedy = "Correct that, so that the project's own test command starts, and try again.";
    const cause = reply.refusal.replace(/\n\s+at .*/g, '').replace(/(?<![.?!])$/, '.');
    throw new UserError(`${runnerTitle(name)} could not start with ${config}: ${cause}`, remedy);
  }
}

/** Returns at once, while the runner loads in a process of its own. `builtFolder` holds our built files. */
export function startRunner(project: Project, builtFolder: string = __dirname): Runner {
  return new WarmRunner(project, path.join(realPath(builtFolder), 'runner-host.js'));
}
