import type { MeasuredTest } from '../../model/exchange/search';
import { actionIndex, type Check, type Scenario } from '../../model/test/scenario';
import { onlyAnswers } from '../../model/words/vocabulary';
import type { Execution } from '../../runtime/explore/execution';
import { findCheck } from './expectations';

const MOST_ASSERTED_CALLS = 4;
/** Reading a request or a setting is no call to expect. */
const READING = /^(get|header|is|accepts|getOrThrow)$/;

/** The checks of the mocks that the action called, in the order of the calls. */
export function callsDuring(scenario: Scenario, { checks, world }: Execution): Check[] {
  const action = actionIndex(scenario);
  return checks
    .flatMap((check) => {
      const record =
        check.observation.at === 'calls' && !check.observation.as ? world.mocks.get(check.observation.of) : undefined;
      return record?.steps.includes(action) ? [{ check, record }] : [];
    })
    .filter(({ record }, _, all) => all.length === 1 || !READING.test(record.name))
    .toSorted((a, b) => a.record.lastCall - b.record.lastCall)
    .slice(0, MOST_ASSERTED_CALLS)
    .map(({ check, record }) =>
      onlyAnswers(record.name) && check.observation.at === 'calls'
        ? { ...check, observation: { ...check.observation, as: 'look-up' } }
        : check,
    );
}

/** Makes a test assert the calls of its action, whether or not a mutant depends on them. */
export function withActionCalls(test: MeasuredTest, execution: Execution | undefined): MeasuredTest {
  const calls = execution ? callsDuring(test.scenario, execution) : [];
  return {
    ...test,
    checks: [...test.checks, ...calls.filter(({ observation }) => !findCheck(test.checks, observation))],
  };
}
