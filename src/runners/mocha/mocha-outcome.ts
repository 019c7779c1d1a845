import { inspect } from 'node:util';
import type { Location } from '../../model/location';
import type { JobSources } from '../job-sources';
import type { RunOutcome, TestError, TestResult } from '../runner';
import { framesOf, mapStack, toTestError, type RawError } from '../test-error';
import type { MochaRunner, Runnable } from './mocha-api';

/** Gathers the results of one file, with their places taken back to the text without probes. */
export class MochaOutcome {
  private readonly results = new Map<Runnable, TestResult>();
  private readonly stacks = new Map<Runnable, string | undefined>();
  private readonly errors: TestError[] = [];

  constructor(
    private readonly file: string,
    private readonly sources: JobSources,
  ) {}

  get outcome(): RunOutcome {
    return { tests: [...this.results.values()], errors: this.errors };
  }

  /** Call this while the test is being declared: Mocha does not note where. */
  declare(test: Runnable): void {
    const { stackTraceLimit } = Error;
    Error.stackTraceLimit = 30;
    this.stacks.set(test, new Error().stack);
    Error.stackTraceLimit = stackTraceLimit;
  }

  follow(runner: MochaRunner): void {
    runner.on('pass', (test) => this.resultOf(test, 'passed'));
    runner.on('pending', (test) => this.resultOf(test, 'skipped'));
    runner.on('fail', (runnable, error) => {
      const ofEachTest = runnable.type === 'hook' && /^"(before|after) each"/.test(runnable.title);
      const hookedTest = ofEachTest ? runnable.ctx?.currentTest : undefined;
      this.fail(runnable.type === 'test' ? runnable : hookedTest, error);
    });
  }

  fail(test: Runnable | undefined, error: unknown): void {
    const errors = test ? Object.assign(this.resultOf(test, 'failed'), { status: 'failed' }).errors : this.errors;
    errors.push(this.errorOf(error));
  }

  private resultOf(test: Runnable, status: TestResult['status']): TestResult {
    // A test that is retried is a copy of the declared one.
    const declared = test.retriedTest?.() ?? test;
    const { file } = this;
    const result = this.results.get(declared) ?? {
      file,
      titles: test.titlePath(),
      location: this.placeOf(declared),
      status,
      durationMs: test.duration ?? 0,
      errors: [],
    };
    this.results.set(declared, result);
    return result;
  }

  private placeOf(test: Runnable): Location | undefined {
    const place = framesOf(this.stacks.get(test)).find(({ file }) => file === this.file);
    return place && this.sources.original(place);
  }

  private errorOf(thrown: unknown): TestError {
    const error: RawError = Object(thrown);
    const stack = error.stack && mapStack(error.stack, (place) => this.sources.original(place));
    const [expected, actual] = [error.expected, error.actual].map((it) => inspect(it, { depth: 8, sorted: true }));
    return toTestError(
      { name: error.name, message: error.message ?? inspect(thrown), stack, expected, actual },
      this.file,
    );
  }
}
