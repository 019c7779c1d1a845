import { UserError } from '../../model/errors';
import { writeTextFile } from '../../project/files/text-file';
import { learningFrom } from '../examples/from-test';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import { generateText, sitesIn } from './generate';
import { gotNoTests, type GenerateRequest, type GenerateResult } from './generation-types';
import { openJob } from './job';
import { inOwnSuites } from './own-suites';

export interface CoverLineRequest extends Partial<
  Pick<GenerateRequest, 'overlays' | 'write' | 'out' | 'mocks' | 'seed' | 'budgetSeconds' | 'from'>
> {
  file: string;
  line: number;
}

/** Adds a test that reaches one line of source, or says which condition on the way could not be met. */
export async function coverLine(
  workspace: Workspace,
  { line, ...rest }: CoverLineRequest,
  task: Task,
): Promise<GenerateResult> {
  const request = { write: false, ...rest };
  const job = openJob(workspace, request, task);
  const sites = sitesIn(job);
  const goals = sites?.goals ?? [];
  // A line in the middle of a statement is reached with the statement.
  const start = goals.findLast(
    (goal) => goal.kind !== 'boundary' && goal.kind !== 'condition' && goal.line <= line,
  )?.line;
  if (sites && start === undefined)
    throw new UserError(
      `Line ${line} of ${job.file} holds no code that a test could reach.`,
      'Choose a line inside a function.',
    );
  const result = await learningFrom(job, request, async (each) =>
    inOwnSuites(each, await generateText(each, request, sites, (goal) => goals[goal]!.line === start)),
  );
  if (result.status !== 'unchanged') {
    if (request.write) writeTextFile(result.testFile, result.text, { expected: result.previousText });
    return result;
  }
  if (result.unmet === undefined && gotNoTests(result)) return result;
  const note =
    result.unmet === undefined
      ? `The tests already reach line ${line}.`
      : `No input was found that reaches line ${line}: it needs a case in which ${result.unmet}.`;
  return { ...result, notes: [note, ...result.notes] };
}
