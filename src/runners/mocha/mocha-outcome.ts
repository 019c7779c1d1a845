import { currentStack, type Places } from '../file-process/places';
import type { RunOutcome, TestError, TestResult } from '../runner';
import type { MochaRunner, Runnable } from './mocha-api';

/** Gathers the results of one file. */
export class MochaOutcome {
  private readonly results = new Map<Runnable, TestResult>();
  private readonly stacks = new Map<Runnable, string | undefined>();
  private readonly errors: TestError[] = [];

  constructor(private readonly places: Places) {}

  get outcome(): RunOutcome {
    return { tests: [...this.results.values()], errors: this.errors };
  }

  /** Call this while the test is being declared: Mocha does not note where. */
  declare(test: Runnable): void {
    this.stacks.set(test, currentStack());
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
    errors.push(this.places.errorOf(error));
  }

  private resultOf(test: Runnable, status: TestResult['status']): TestResult {
    // A test that is retried is a copy of the declared one.
    const declared = test.retriedTest?.() ?? test;
    const { file } = this.places;
    const result = this.results.get(declared) ?? {
      file,
      titles: test.titlePath(),
      location: this.places.inFile(this.stacks.get(declared)),
      status,
      durationMs: test.duration ?? 0,
      errors: [],
    };
    this.results.set(declared, result);
    return result;
  }
}
