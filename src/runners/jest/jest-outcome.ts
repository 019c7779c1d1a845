import type { JobSources } from '../job-sources';
import type { RunOutcome, TestError, TestResult } from '../runner';
import { mapStack, toTestError } from '../test-error';
import type { CaseResult, FileResult, JestApi, JestFailure } from './jest-api';

/** Gathers Jest's results, with their places taken back to the text without probes. */
export class JestOutcome {
  readonly outcome: RunOutcome = { tests: [], errors: [] };

  constructor(
    private readonly sources: JobSources,
    private readonly format: JestApi['format'],
  ) {}

  addFile(file: string, { testResults, testExecError }: FileResult): void {
    this.outcome.tests.push(...testResults.map((result) => this.resultOf(file, result)));
    if (testExecError) this.addFailure(testExecError, file);
  }

  addFailure({ message = '', stack = '' }: JestFailure, file?: string): void {
    this.outcome.errors.push({ ...this.errorOf(stack.includes(message) ? stack : `${message}\n${stack}`, file), file });
  }

  private resultOf(file: string, result: CaseResult): TestResult {
    const { ancestorTitles, title, status, location, duration, failureMessages, failureDetails } = result;
    return {
      file,
      titles: [...ancestorTitles, title],
      location: location ? this.sources.original({ file, ...location }) : undefined,
      status: status === 'passed' || status === 'failed' ? status : 'skipped',
      durationMs: duration ?? 0,
      errors: failureMessages.map((text, index) => this.errorOf(text, file, failureDetails[index]?.matcherResult)),
    };
  }

  private errorOf(text: string, file: string | undefined, compared: JestFailure['matcherResult'] = {}): TestError {
    const stack = mapStack(text, (place) => this.sources.original(place));
    const message = stack
      .replace(/\n\s+at [^]*/, '')
      .replace(/^Error: /, '')
      .trim();
    const [expected, actual] = [compared.expected, compared.actual].map((it) =>
      this.format(it, { printBasicPrototype: false }),
    );
    return toTestError({ message, stack, expected, actual }, file);
  }
}
