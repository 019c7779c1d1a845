import path from 'node:path';
import { escapeRegExp } from '../../model/words/text-patterns';
import type { TitledTest } from '../../render/file/suite-printer';
import type { RunOutcome } from '../../runners/runner';
import { runTestFile, type Job } from './job';

/** What came of a run through the project's own build. `note` says why it could judge no test. */
export type OwnBuild = { outcome: RunOutcome } | { note: string };

/**
 * Where our runs compile file by file, the project's own build has the last word. It has no guard, and so runs
 * only the new tests, which have passed under one.
 */
export async function runInOwnBuild(job: Job, text: string, titled: readonly TitledTest[]): Promise<OwnBuild> {
  const titlePattern = `(${titled.map(({ titles }) => titles.map(escapeRegExp).join('( > | )')).join('|')})$`;
  const overlays = { ...job.overlays, [job.testFile]: text };
  const outcome = await runTestFile(job, { overlays, titlePattern, byOwnCommand: true });
  const [error] = outcome.errors;
  // An error of the build that lies elsewhere, or a command that does not start here, says nothing of these tests.
  if (outcome.tests.length > 0 || error?.file || error?.message.includes(path.basename(job.testFile)))
    return { outcome };
  return {
    note: `The tests pass when compiled file by file. ${job.project.runner.ownCommand} could not confirm that: ${error?.message ?? 'it ran no test.'}`,
  };
}
