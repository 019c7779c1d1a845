import fs from 'node:fs';
import path from 'node:path';
import { gistOf, UserError } from '../../model/errors';
import { titlePattern } from '../../model/test/test-titles';
import { showValue } from '../../model/trace/recorded';
import { realPath } from '../../project/files/paths';
import { fileBeside } from '../generation/file-beside';
import type { GenerateRequest, GenerateResult, RunToLearnFrom } from '../generation/generation-types';
import type { Job } from '../generation/job';
import { plainMessage } from '../plain-message';
import { testFilesOf } from '../run/test-files';
import { personalValuesIn } from './personal-values';
import { recordCalls, type RecordedRun } from './record-calls';
import { withoutSecrets } from './secret-values';

const MOST_LISTED = 12;

function runNamedTest(job: Job, { file, test, call, isolate = false }: RunToLearnFrom): Promise<RecordedRun> {
  const { workspace, overlays, task } = job;
  if (fs.statSync(file, { throwIfNoEntry: false })?.isDirectory())
    throw new UserError(`${file} is a folder.`, 'Name the one test file whose calls should become tests.');
  const { project, files } = testFilesOf([file], overlays)[0]!;
  task.progress(`Running ${path.basename(file)}`);
  return recordCalls(job, { isolate, chosen: call }, (recording) =>
    workspace.runnerFor(project).runTests({
      ...recording,
      files,
      overlays,
      titlePattern: test && `^ ?${titlePattern(test)}( |$)`,
      globalSetup: !isolate || project.settings.globalSetup,
      signal: task.signal,
    }),
  );
}

function requireCalls(
  job: Job,
  { file, call }: RunToLearnFrom,
  { outcome: { tests, errors }, calls }: RecordedRun,
): void {
  const [name, source] = [path.basename(file), path.basename(job.file)];
  const [error] = [...errors, ...tests.flatMap((test) => test.errors)];
  if (!tests.some(({ status }) => status === 'passed'))
    throw new UserError(
      error ? `No test of ${name} passed: ${gistOf(plainMessage(error.message))}.` : `No test of ${name} ran.`,
      'Only passing tests serve as examples. Start what they need, and check them with "uta run".',
    );
  if (call && !calls.some(({ isChosen }) => isChosen))
    throw new UserError(
      'The test did not make this call when it ran again.',
      'Run the test again, and choose the call there.',
    );
  if (!calls.some(({ test }) => test))
    throw new UserError(
      `No passing test of ${name} calls a function of ${source}.`,
      'Name a test that runs this source in its own process. Calls inside a server that it starts as another process are not seen.',
    );
}

function listed(items: readonly string[]): string {
  const more = items.length > MOST_LISTED ? ` and ${items.length - MOST_LISTED} more` : '';
  return items.slice(0, MOST_LISTED).join(', ') + more;
}

/** Runs `generate` with the calls of the test that the request names as its examples. With none, it only runs it. */
export async function learningFrom(
  plain: Job,
  { from: named, out }: Pick<GenerateRequest, 'from' | 'out'>,
  generate: (job: Job) => Promise<GenerateResult>,
): Promise<GenerateResult> {
  if (!named) return generate(plain);
  const from = { ...named, file: realPath(named.file) };
  if (out !== undefined && plain.testFile === from.file)
    throw new UserError('The new tests cannot go into the file that they are made from.', 'Name another with --out.');
  // That file's hooks would start for the new tests all that they are to do without.
  const job = plain.testFile === from.file ? fileBeside(plain) : plain;
  const run = await runNamedTest(job, from);
  requireCalls(job, from, run);
  const { calls, standIns } = withoutSecrets(job, run.calls);
  const result = await generate({ ...job, examples: { calls, areWanted: true } });

  const { text, previousText = '' } = result;
  const failed = run.outcome.tests
    .filter(({ status }) => status === 'failed')
    .map(({ titles }) => `"${titles.at(-1)}"`);
  const replaced = new Set([...standIns].flatMap(([standIn, name]) => (text.includes(standIn) ? name : [])));
  const personal = personalValuesIn(text, previousText, calls).map(
    ({ value, line, what }) => `${showValue(value, 40)} (${what}, line ${line})`,
  );
  const notes = [
    personal.length > 0 &&
      `These values from the run look personal, so check them before you share the tests: ${listed(personal)}.`,
    replaced.size > 0 && `Secrets were replaced by stand-ins: ${listed([...replaced])}.`,
    failed.length > 0 && `These tests failed, so their calls were left out: ${listed(failed)}.`,
  ];
  return { ...result, notes: [...notes.filter((note) => note !== false), ...result.notes] };
}
