import { parseProgram } from '../../instrument/parse';
import { applyEdits } from '../../model/location';
import { findTests } from '../find-tests';

/** A test file that declares each of its tests several times, under the same titles and on the same lines. */
export function withTestsRepeated(text: string, file: string, times: number): string {
  const tests = findTests(text, file);
  const declaring = parseProgram(text, file).body.filter(
    ({ type, start, end }) =>
      !type.endsWith('Declaration') && tests.some((test) => start! <= test.start && test.end <= end!),
  );
  return applyEdits(
    text,
    declaring.flatMap(({ start, end }) => [
      { start: start!, end: start!, text: `;for (let utaTurn = 0; utaTurn < ${times}; utaTurn++) {` },
      { start: end!, end: end!, text: '}' },
    ]),
  );
}
