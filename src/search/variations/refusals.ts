import { childrenOfExpected, nameOfStep, originOf, type Expected } from '../../model/test/scenario';
import { fingerprint } from '../../model/test/value';
import type { Case } from '../case';

const MOST_REFUSALS = 2;

function textsIn(expected: Expected): string[] {
  if (expected.kind === 'error' && expected.message) return [expected.message];
  return expected.kind === 'literal' && typeof expected.value === 'string'
    ? [expected.value]
    : childrenOfExpected(expected).flatMap(textsIn);
}

function outcomeOf({ execution }: Case): string {
  return fingerprint(execution.checks.filter(({ observation: { at } }) => at === 'result' || at === 'thrown'));
}

/** Whether a wrapper turns the case away for what it changes, as it does a visitor or a bad form. */
export function isRefusal({ execution, parent }: Case): boolean {
  return execution.isTurnedAway && !execution.world.hasFailedStub && parent?.execution.isTurnedAway === false;
}

/** The members that no input gets into, each with the reason to tell the user. */
export function shutOut(baselines: readonly Case[]): [member: string, reason: string][] {
  return baselines
    .filter(({ execution }) => execution.isTurnedAway)
    .map(({ scenario, execution: { checks } }) => {
      const [answer] = checks.filter(({ observation: { at } }) => at === 'result' || at === 'thrown');
      const text = answer && textsIn(answer.expected)[0];
      const reason = 'its wrapper turns away every input that was tried';
      return [nameOfStep(originOf(scenario)), text ? `${reason} (${text})` : reason];
    });
}

/** Whether it is a refusal that no test of its member shows yet. */
export function isNewRefusal(each: Case, tests: readonly Case[]): boolean {
  if (!isRefusal(each) || each.parent!.parent) return false;
  const shown = tests.filter((test) => test.mode === each.mode && test.execution.isTurnedAway).map(outcomeOf);
  return shown.length < MOST_REFUSALS && !shown.includes(outcomeOf(each));
}
