import type { Expected, Reading, StepRun } from '../../model/test/scenario';
import type { Imports } from '../file/imports';
import { allValuesOf, firstValueOf, lastValueOf } from './observables';
import { operand, quote } from './syntax';

type ContentReading = Exclude<Reading, `${string}-response`>;

const READERS: Record<ContentReading, (source: string, imports: Imports) => string> = {
  'last-value': lastValueOf,
  'first-value': firstValueOf,
  values: allValuesOf,
  text: (source, imports) => `${imports.named('node:stream/consumers', 'text')}(${source})`,
  chunks: (source) => `${operand(source)}.toArray()`,
};

function isResponse(reading: Reading): reading is Exclude<Reading, ContentReading> {
  return reading.endsWith('-response');
}

export function readsResponse({ read }: StepRun): boolean {
  return read !== undefined && isResponse(read.as);
}

/** A promise of what the observable or stream in `expression` holds. Any other expression stays as it is. */
export function withReading(expression: string, { read, elapsedMs }: StepRun, imports: Imports): string {
  if (!read || isResponse(read.as)) return expression;
  const reader = READERS[read.as];
  if (!read.isPromised) return reader(expression, imports);
  // An `await` would wait for a clock that the test has yet to move.
  return elapsedMs > 0
    ? `${expression}.then((source) => ${reader('source', imports)})`
    : reader(`await ${expression}`, imports);
}

/** What to read of the response in a variable, each with what to expect there. `dot` is `.` or `?.`. */
export function partsOfResponse(
  variable: string,
  dot: string,
  { read }: StepRun,
  expected: Expected,
): [actual: string, Expected][] {
  const owner = variable + dot;
  return (expected.kind === 'object' ? expected.entries : []).flatMap(([key, part]): [string, Expected][] => {
    if (key === 'status') return [[`${owner}status`, part]];
    if (key === 'body') return [[`await ${owner}${read?.as === 'json-response' ? 'json' : 'text'}()`, part]];
    return (part.kind === 'object' ? part.entries : []).map(([name, value]) => [
      `${owner}headers.get(${quote(name)})`,
      value,
    ]);
  });
}
