import type { SubjectFile } from '../../model/subject/subject';
import type { Check, Scenario } from '../../model/test/scenario';
import { fingerprint } from '../../model/test/value';
import type { Search } from '../search';
import type { Chosen } from '../suite';
import { agreedChecks, findCheck } from './expectations';

const HOME_ZONE = 'UTC';
const ZONES = ['Pacific/Kiritimati', 'America/St_Johns', 'Asia/Kathmandu', 'Pacific/Pago_Pago'];

/** A source that is loaded again gets new imports too, which the test's spies on objects would miss. */
function canLoadAgain({ seams, subjects }: SubjectFile, { subject, stubs }: Scenario): boolean {
  const outlastsLoad = ({ seam }: Scenario['stubs'][number]): boolean =>
    seams.some(
      ({ key, isInStandIn, callee }) => key === seam && (isInStandIn || !callee.module || callee.path.length === 0),
    );
  return !subjects[subject]!.kind && stubs.every(outlastsLoad);
}

/** The checks that hold in another run. Undefined when the main outcome does not. */
async function steadyChecks(search: Search, test: Chosen, keepState: boolean): Promise<Check[] | undefined> {
  const { checks } = test;
  const look = checks.map(({ observation }) => observation);
  const execution = await search.executor.execute(test.scenario, { look, keepState });
  // Reading state may use the clock too.
  test.execution.uses.clock ||= execution.uses.clock;
  const agreed = agreedChecks(checks, execution.checks);
  const isSteady = execution.verdict === 'valid' && execution.threw === test.execution.threw;
  const keepsItsPoint =
    checks.length === 0 || (execution.threw ? findCheck(agreed, { at: 'thrown' }) : agreed.length > 0);
  return isSteady && keepsItsPoint ? agreed : undefined;
}

/**
 * Reruns the tests in other orders and time zones, each on the state that the one before it left. A test that this
 * state disturbs loads its source again. Checks that waver all the same are loosened or removed, and so is a test whose
 * main outcome does.
 */
export async function stabilize(search: Search, tests: readonly Chosen[]): Promise<Chosen[]> {
  const { executor, random, file } = search;
  const steady = new Set(tests);
  const orders = [tests, tests, tests.toReversed(), random.shuffled(tests), random.shuffled(tests)];
  for (const [round, order] of orders.entries()) {
    executor.surroundings.setTimeZone(ZONES[round - 1] ?? HOME_ZONE);
    for (const test of order.filter((each) => steady.has(each))) {
      const isShared = round > 0 && !test.scenario.needsFreshModule;
      let agreed = await steadyChecks(search, test, isShared);
      const isIntact = (some: Check[] | undefined): boolean => fingerprint(some) === fingerprint(test.checks);
      if (isShared && !isIntact(agreed) && canLoadAgain(file, test.scenario)) {
        const fresh = await steadyChecks(search, test, false);
        if (fresh && (isIntact(fresh) || fresh.length > (agreed?.length ?? -1)))
          [agreed, test.scenario] = [fresh, { ...test.scenario, needsFreshModule: true }];
      }
      if (agreed) test.checks = agreed;
      else steady.delete(test);
    }
  }
  executor.surroundings.setTimeZone(HOME_ZONE);
  return [...steady];
}
