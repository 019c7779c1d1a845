import type { TestCase, TestModule, TestSuite } from 'vitest/node';
import type { Location } from '../../model/location';
import { normalPath } from '../../project/paths';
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

function titlesOf(task: TestCase | TestSuite): string[] {
  return task.parent.type === 'module' ? [task.name] : [...titlesOf(task.parent), task.name];
}

function resultOf(test: TestCase, file: string): TestResult {
  const { state, errors = [] } = test.result();
  return {
    file,
    titles: titlesOf(test),
    location: test.location && { file, ...test.location },
    // A test that is still pending lost its worker.
    status: state === 'pending' ? 'failed' : state,
    durationMs: test.diagnostic()?.duration ?? 0,
    errors:
      state === 'pending'
        ? [{ message: 'The test did not finish, because its process ended.' }]
        : (state === 'failed' ? errors : []).map((error) => errorOf(error, file)),
  };
}

export function outcomeOf(modules: TestModule[], unhandled: unknown[]): RunOutcome {
  const outcome: RunOutcome = { tests: [], errors: [] };
  for (const module of modules) {
    const file = normalPath(module.moduleId);
    for (const test of module.children.allTests()) outcome.tests.push(resultOf(test, file));
    for (const suite of [module, ...module.children.allSuites()]) {
      outcome.errors.push(...suite.errors().map((error) => ({ ...errorOf(error, file), file })));
    }
  }
  const causes = unhandled.flatMap((error) => (error as AggregateError | undefined)?.errors ?? [error]);
  outcome.errors.push(...causes.map((error) => ({ ...errorOf(error), file: fileOf(error) })));
  return outcome;
}
