import { inPlainStyle } from '../../fixes/folding/fold-into-suites';
import { testFileFor } from '../../project/conventions/test-location';
import type { PendingFiles } from '../edits/pending-files';
import { conventionsOf } from '../fix/fix-context';
import { generateText, sitesIn } from '../generation/generate';
import type { GenerateResult } from '../generation/generation-types';
import { openJob } from '../generation/job';
import { inOwnSuites } from '../generation/own-suites';
import type { Preparation } from '../generation/stages';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import type { Scope } from './scope';

/** What the steps of an update or a check share. */
export interface Work {
  workspace: Workspace;
  task: Task;
  scope: Scope;
}

/** Generates tests for a source, and moves them into the suites that its test file has, where they use its set-up. */
export async function addTests(
  { workspace, task, scope }: Work,
  pending: PendingFiles,
  file: string,
  { only, pick }: Pick<Preparation, 'only' | 'pick'>,
): Promise<GenerateResult> {
  const request = { file, out: testFileFor(scope.project, file), overlays: pending.overlays, write: false };
  const job = openJob(workspace, request, task);
  const { testFile, previousText } = job;
  if (previousText) job.project = { ...job.project, conventions: conventionsOf(job.project, previousText) };
  const result = await generateText(job, request, sitesIn(job), only, pick);
  if (result.status === 'unchanged') return result;
  const folded = await inOwnSuites(job, { ...result, text: inPlainStyle(result.text, previousText) });
  if (folded.fixture) pending.set(folded.fixture);
  pending.set({ file: testFile, previousText, text: folded.text });
  return folded;
}
