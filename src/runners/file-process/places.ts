import { inspect } from 'node:util';
import type { Location } from '../../model/location';
import type { JobSources } from '../job-sources';
import type { TestError } from '../runner';
import { framesOf, mapStack, toTestError, type RawError } from '../test-error';

/** Call this while a test is being declared, to learn where. */
export function currentStack(): string | undefined {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = 30;
  const { stack } = new Error();
  Error.stackTraceLimit = stackTraceLimit;
  return stack;
}

/** Takes the places in one test file's results back to the text without probes. */
export class Places {
  constructor(
    readonly file: string,
    private readonly sources: JobSources,
  ) {}

  inFile(stack: string | undefined): Location | undefined {
    const place = framesOf(stack).find(({ file }) => file === this.file);
    return place && this.sources.original(place);
  }

  errorOf(thrown: unknown): TestError {
    const error: RawError = Object(thrown);
    const stack = error.stack && mapStack(error.stack, (place) => this.sources.original(place));
    const [expected, actual] = [error.expected, error.actual].map((it) => inspect(it, { depth: 8, sorted: true }));
    return toTestError(
      { name: error.name, message: error.message ?? inspect(thrown), stack, expected, actual },
      this.file,
    );
  }
}
