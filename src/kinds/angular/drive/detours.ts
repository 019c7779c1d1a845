import type { MeasuredTest } from '../../../model/exchange/search';
import { fingerprint } from '../../../model/test/value';
import { actionsOf, type ViewTest } from '../../dom/model/view-test';

/** Equal for tests that end in the same action, and assert the same calls and nothing of the page. */
function endingOf({ scenario, checks, kindData }: MeasuredTest): string | undefined {
  const isOfCalls = (kindData as ViewTest).assertions.every((each) => 'check' in each);
  return isOfCalls
    ? fingerprint([actionsOf(scenario).at(-1)?.action, checks.map(({ expected }) => expected)])
    : undefined;
}

/** Marks the tests whose earlier steps only pass through a branch of the template, which they assert nothing of. */
export function withDetoursMarked(tests: readonly MeasuredTest[]): MeasuredTest[] {
  return tests.map((test) => {
    const isShorter = (other: MeasuredTest): boolean =>
      other.scenario.steps.length < test.scenario.steps.length && endingOf(other) === endingOf(test);
    return endingOf(test) && tests.some(isShorter) ? { ...test, isMarginal: true } : test;
  });
}
