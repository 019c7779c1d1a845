import { fingerprint } from '../../model/value';
import type { Case } from '../case';

const MOST_REFUSALS = 2;

function outcomeOf({ execution }: Case): string {
  return fingerprint(execution.checks.filter(({ observation: { at } }) => at === 'result' || at === 'thrown'));
}

/** Whether a wrapper turns the case away, as it does a visitor or a bad form, in a way that no test of its member shows. */
export function isNewRefusal(each: Case, tests: readonly Case[]): boolean {
  const { execution, parent, mode } = each;
  if (!execution.isTurnedAway || execution.world.hasFailedStub || !parent || parent.parent) return false;
  const shown = tests.filter((test) => test.mode === mode && test.execution.isTurnedAway).map(outcomeOf);
  return !parent.execution.isTurnedAway && shown.length < MOST_REFUSALS && !shown.includes(outcomeOf(each));
}
