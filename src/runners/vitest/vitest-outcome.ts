import type { RunnerTask, RunnerTestFile } from 'vitest';
import type { Location } from '../../model/location';
import { normalPath } from '../../project/files/paths';
import type { RunOutcome, TestError, TestResult } from '../runner';
import { toTestError, type RawError } from '../test-error';

interface VitestError extends RawError {
  /** The frames, already mapped to the source. */
  stacks?: Location[];
  cause?: VitestError;
}

function errorOf(thrown: unknown, testFile?: string): TestError {
  const error: VitestError = typeof thrown === 'object' && thrown !== null ? thrown : { message: String(thrown) };
  const message = [error.message, error.message?.startsWith('[vitest') && error.cause?.message]
    .filter(Boolean)
    .join(' ');
  const { name, stack, expected, actual } = error;
  return toTestError({ name, message, stack, expected, actual }, testFile, error.stacks);
}

/** Vitest notes on an unhandled error which file was running. */
function fileOf(unhandled: unknown): string | undefined {
  const { VITEST_TEST_PATH: file } = Object(unhandled) as { VITEST_TEST_PATH?: string };
  return file && normalPath(file);
}

function statusOf({ mode, result }: RunnerTask): TestResult['status'] | 'unfinished' {
  if (result?.state === 'pass') return 'passed';
  if (result?.state === 'fail') return 'failed';
  return /^(skip|todo)$/.test(result?.state ?? mode) ? 'skipped' : 'unfinished';
}

function resultOf(test: RunnerTask, file: string, titles: string[]): TestResult {
  const status = statusOf(test);
  const errors = (status === 'failed' && test.result?.errors) || [];
  return {
    file,
    titles,
    location: test.location && { file, ...test.location },
    status: status === 'unfinished' ? 'failed' : status,
    durationMs: test.result?.duration ?? 0,
    errors:
      status === 'unfinished'
        ? [{ message: 'The test did not finish, because its process ended.' }]
        : errors.map((error) => errorOf(error, file)),
  };
}

/** It reads the runner's tasks, which unlike the reporters' objects are the same in every version. */
export function outcomeOf(files: RunnerTestFile[], unhandled: unknown[]): RunOutcome {
  const outcome: RunOutcome = { tests: [], errors: [] };
  const add = (task: RunnerTask, file: string, titles: string[]): void => {
    if (task.type !== 'suite') return void outcome.tests.push(resultOf(task, file, titles));
    outcome.errors.push(...(task.result?.errors ?? []).map((error) => ({ ...errorOf(error, file), file })));
    for (const child of task.tasks) add(child, file, [...titles, child.name]);
  };
  for (const file of files) add(file, normalPath(file.filepath), []);
  const causes = unhandled.flatMap((error) => (error as AggregateError | undefined)?.errors ?? [error]);
  outcome.errors.push(...causes.map((error) => ({ ...errorOf(error), file: fileOf(error) })));
  return outcome;
}
