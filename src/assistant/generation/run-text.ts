import { ALLOW_VARIABLE, heartbeatNameOf, SCRATCH_VARIABLE } from '../../model/exchange/search';
import { permissionWallFor } from '../../runners/permission-wall';
import type { RunOutcome, TestJob } from '../../runners/runner';
import { builtFile } from '../built-file';
import { runTestFile, type Job } from './job';
import { ScratchFolder } from './scratch-folder';

/** A little over the five seconds after which the runners themselves give up a test that only waits. */
const PATIENCE_MS = 6000;

export type RunOptions = Pick<TestJob, 'shuffleSeed' | 'env' | 'titlePattern' | 'typesChecked'>;

export type Watched<Test> = RunOutcome | { hung: Test };

function runIn(job: Job, text: string, options: RunOptions, writable: string[]): Promise<RunOutcome> {
  return runTestFile(job, {
    ...options,
    invented: true,
    wall: permissionWallFor(job.project, writable),
    overlays: { ...job.overlays, [job.testFile]: text },
    preloads: [builtFile('verify')],
    env: { ...options.env, [ALLOW_VARIABLE]: JSON.stringify(job.project.settings.allow) },
  });
}

/** Runs a text in the test file's place: uninstrumented, and with the outside world blocked. */
export function runText(job: Job, text: string, options: RunOptions = {}): Promise<RunOutcome> {
  return runIn(job, text, options, []);
}

/** As `runText`, but ends as soon as one of the `watched` tests hangs, and then gives that test. */
export async function runWatched<Test extends { titles: string[] }>(
  job: Job,
  text: string,
  watched: readonly Test[],
  options: RunOptions,
): Promise<Watched<Test>> {
  const folder = new ScratchFolder();
  const byName = new Map(watched.map((test) => [heartbeatNameOf(test.titles), test]));
  const stop = new AbortController();
  const task = { ...job.task, signal: AbortSignal.any([job.task.signal, stop.signal]) };
  const env = { ...options.env, [SCRATCH_VARIABLE]: folder.path };
  let hung: Test | undefined;
  try {
    return await folder.watching(
      runIn({ ...job, task }, text, { ...options, env }, [folder.path]),
      (name) => (byName.has(name) ? PATIENCE_MS : Infinity),
      (name) => {
        hung = byName.get(name);
        stop.abort();
      },
    );
  } catch (error) {
    if (!hung || job.task.signal.aborted) throw error;
    return { hung };
  } finally {
    folder.remove();
  }
}

/** Runs the reproductions of findings. Should one hang, nothing is reproduced, and the verified tests still stand. */
export async function runReproductions(
  job: Job,
  { text, titled }: { text: string; titled: { titles: string[] }[] },
): Promise<RunOutcome> {
  const outcome = await runWatched(job, text, titled, { typesChecked: true });
  return 'hung' in outcome ? { tests: [], errors: [] } : outcome;
}
