import { messageOf, UserError } from '../../model/errors';
import { NothingToTest } from '../../model/nothing-to-test';
import { writeTextFile } from '../../project/files/text-file';
import type { Coverage } from '../../report/report';
import { generateWherePossible, sitesIn } from '../generation/generate';
import { gotNoTests } from '../generation/generation-types';
import { openJob } from '../generation/job';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import type { BulkRequest, FileOutcome } from './bulk-types';
import { inputsOfFailure, inputsOfTests } from './inputs';
import { digestsOf, type Memory } from './memory';
import { reachedIn } from './other-tests';
import type { PlannedFile } from './plan';

/** Longer than for a single file: searches share the cores, and one that is cut short may differ in another shard. */
const DEFAULT_BUDGET_SECONDS = 180;

/** What all files of a run share. */
export interface Run {
  request: BulkRequest;
  memory: Memory;
  task: Task;
  /** The tests that belong to no one source, and what they cover. */
  others: { files: string[]; coverage: Coverage };
}

export function outcomeWithout(source: string, status: 'skipped' | 'failed', reason: string): FileOutcome {
  return { source, status, tests: [], dropped: 0, findings: [], notes: [reason] };
}

export function failureOf(source: string, error: unknown): FileOutcome {
  if (error instanceof NothingToTest) return outcomeWithout(source, 'skipped', 'It exports no class or function.');
  const stack = error instanceof Error && !(error instanceof UserError) ? error.stack : undefined;
  return outcomeWithout(source, 'failed', stack ?? messageOf(error));
}

/** Generates and writes the tests of one source. Only an interruption makes it throw. */
export async function generateOne(workspace: Workspace, planned: PlannedFile, run: Run): Promise<FileOutcome> {
  const { file, project, testFile } = planned;
  const { skeleton, mocks, injection, seed } = run.request;
  const budgetSeconds = run.request.budgetSeconds ?? project.settings.budgetSeconds ?? DEFAULT_BUDGET_SECONDS;
  const request = { file, out: testFile, skeleton, mocks, injection, seed, budgetSeconds, write: true };
  // Taken now, so that a source that is edited meanwhile does not pass for done.
  const inputs = digestsOf([file]);
  let parses = true;
  try {
    const job = { ...openJob(workspace, request, { signal: run.task.signal, progress: () => {} }), project };
    const sites = sitesIn(job);
    parses = sites !== undefined;
    const covered = run.others.coverage[file];
    const isReached = sites && covered && Object.values(covered.f).some(Boolean) && reachedIn(covered, sites.goals);
    const only = isReached ? (goal: number) => !isReached(goal) : undefined;
    const result = await generateWherePossible(job, request, skeleton ? undefined : sites, only);
    const { status, tests, dropped, measures, members, account, findings } = result;
    // The first note of a failed file is all that its report shows.
    const told = gotNoTests(result) ? [result.notes.join('\n')] : result.notes;
    const notes = [...told, ...(only ? ['What the tests that span files reach got no tests of its own.'] : [])];
    const restsOn = [...(await inputsOfTests(workspace, planned)), result.testFile, ...(only ? run.others.files : [])];
    run.task.signal.throwIfAborted();
    if (status !== 'unchanged') writeTextFile(result.testFile, result.text, { expected: result.previousText });
    const exists = status !== 'unchanged' || job.previousText !== undefined;
    const outcome: FileOutcome = {
      source: file,
      testFile: exists ? result.testFile : undefined,
      status: gotNoTests(result) ? 'failed' : status,
      tests,
      dropped,
      measures,
      members,
      account,
      findings,
      notes,
    };
    // The cause of such a failure may lie in the environment, so the next run tries again.
    if (!gotNoTests(result)) run.memory.keep(planned, outcome, { ...digestsOf(restsOn), ...inputs });
    return outcome;
  } catch (error) {
    run.task.signal.throwIfAborted();
    const outcome = failureOf(file, error);
    const restsOn = outcome.status === 'skipped' || !parses ? [] : await inputsOfFailure(workspace, planned, error);
    if (restsOn) run.memory.keep(planned, outcome, { ...digestsOf(restsOn), ...inputs });
    return outcome;
  }
}
