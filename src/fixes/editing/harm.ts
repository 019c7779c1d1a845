import type { FixTarget } from '../../model/trace/fix-offer';
import type { DraftRun, DraftTest } from '../context';

/** What has become of each test. Those whose titles an edit changed are matched in their order. */
export function counterparts(before: DraftRun, after: DraftRun): Map<DraftTest, DraftTest | undefined> {
  const keyOf = ({ titles }: DraftTest): string => JSON.stringify(titles);
  const isInStep =
    before.tests.length === after.tests.length &&
    before.tests.filter((test, index) => keyOf(test) !== keyOf(after.tests[index]!)).length <= 1;
  if (isInStep) return new Map(before.tests.map((test, index) => [test, after.tests[index]]));
  const open = [...after.tests];
  const namesakes = before.tests.map((test) => {
    const index = open.findIndex((other) => keyOf(other) === keyOf(test));
    return index < 0 ? undefined : open.splice(index, 1)[0];
  });
  return new Map(before.tests.map((test, index) => [test, namesakes[index] ?? open.shift()]));
}

/** The test that a fix is for. Of namesakes, the nearest that fares as it did. */
export function testOf({ tests }: DraftRun, { test: titles, testLine = 0, passed }: FixTarget): DraftTest | undefined {
  const differs = ({ status }: DraftTest): number => Number(passed !== undefined && passed !== (status === 'passed'));
  const distance = ({ location }: DraftTest): number => Math.abs((location?.line ?? 0) - testLine);
  return tests
    .filter((test) => JSON.stringify(test.titles) === JSON.stringify(titles))
    .sort((a, b) => differs(a) - differs(b) || distance(a) - distance(b))[0];
}

export function firstLineOf(errors: { message: string }[]): string | undefined {
  return errors[0]?.message.split('\n')[0];
}

/** How an edit leaves a file worse: with an error of its own, or with a test that passed and no longer does. */
export function harmBetween(
  before: DraftRun,
  after: DraftRun,
  mayFail?: (test: DraftTest) => boolean,
): string | undefined {
  if (after.errors.length > before.errors.length) {
    const added = after.errors.filter(({ message }) => !before.errors.some((old) => old.message === message));
    return `the file would then fail (${firstLineOf([...added, ...after.errors])})`;
  }
  for (const [test, then] of counterparts(before, after)) {
    if (test.status !== 'passed' || then?.status === 'passed' || mayFail?.(test)) continue;
    const fate = then?.status === 'failed' ? `then fail (${firstLineOf(then.errors)})` : 'no longer run';
    return `the test "${test.titles.at(-1)}" would ${fate}`;
  }
  return undefined;
}
