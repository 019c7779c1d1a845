import type { RunnerSetup } from '../project/project';
import type { RunOutcome, ScriptJob, TestJob } from './runner';

/** What the host process is told when it starts. */
export interface HostSetup {
  root: string;
  runner: RunnerSetup;
  tsconfig: string | undefined;
  /** A temporary folder that is removed when the host ends. */
  scratch: string;
}

export type HostJob = Omit<TestJob, 'signal'> | Omit<ScriptJob, 'signal'>;

export type HostReply =
  /** A change to one of `configFiles` makes the host stale. `spent` means that it must not take another job. */
  | { outcome: RunOutcome; configFiles: string[]; spent?: boolean }
  /** The runner did not start, for a reason that lies in the project. */
  | { refusal: string };

/** One runner's side of the host process. */
export interface Adapter {
  run(job: HostJob): Promise<HostReply>;
}

/** Vitest, Mocha and node:test start further processes for the tests; the others run them in the host itself. */
export function runsInHost({ name, missing }: RunnerSetup): boolean {
  return name === 'jest' || missing !== undefined;
}

export function isScript(job: HostJob): job is Omit<ScriptJob, 'signal'> {
  return 'script' in job;
}

export function filesOf(job: HostJob): string[] {
  return isScript(job) ? [job.testFile] : job.files;
}

export function wantsGlobalSetup(job: HostJob): boolean {
  return !isScript(job) && job.globalSetup;
}

/** Makes a runaway allocation end its own process soon, rather than starve the machine. */
export const HEAP_CAP = '--max-old-space-size=1536';

/** Node starts four threads for V8 on any machine. With few cores they take time from the processes beside this one. */
export const THREADS_BY_CORES = '--v8-pool-size=0';

export function capsHeap(job: HostJob): boolean {
  return isScript(job) || job.invented === true;
}
