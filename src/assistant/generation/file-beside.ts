import path from 'node:path';
import { testFileFor } from '../../project/conventions/test-location';
import { currentText } from '../edits/files';
import type { GenerateResult } from './generation-types';
import type { Job } from './job';

const FEWEST_DROPPED = 2;

export function fileBeside(job: Job): Job {
  const testFile = job.testFile.replace(/([._-](test|spec))?\.\w+$/, '.isolated$&');
  return { ...job, testFile, previousText: currentText(testFile, job.overlays) };
}

/**
 * The job for a test file of its own, where every new test failed inside the project's existing one. That file's
 * set-up, such as a mock of the same module, is then the likely cause, and it is not ours to change.
 */
export function jobBeside(job: Job, { status, dropped }: GenerateResult): Job | undefined {
  const isRefused = job.previousText !== undefined && status === 'unchanged' && dropped >= FEWEST_DROPPED;
  if (!isRefused || job.testFile !== testFileFor(job.project, job.file)) return undefined;
  return fileBeside(job);
}

/** The result for the file beside, if that holds tests. */
export function betterOf(first: GenerateResult, beside: GenerateResult): GenerateResult {
  if (beside.status === 'unchanged' && beside.previousText === undefined) return first;
  const note = `New tests fail with the set-up of ${path.basename(first.testFile)}, so they have a file of their own.`;
  return { ...beside, notes: [note, ...beside.notes] };
}
