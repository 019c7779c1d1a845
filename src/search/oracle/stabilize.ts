import type { Check, Scenario } from '../../model/scenario';
import type { SubjectFile } from '../../model/subject';
import { fingerprint } from '../../model/value';
import type { Candidate } from './observe';
import { agreedChecks, findCheck } from './expectations';
import type { Search } from '../search';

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
async function steadyChecks(
  search: Search,
  candidate: Candidate,
  checks: Check[],
  keepState: boolean,
): Promise<Check[] | undefined> {
  const look = checks.map(({ observation }) => observation);
  const execution = await search.executor.execute(candidate.scenario, { look, keepState });
  // Reading state may use the clock too.
  candidate.execution.uses.clock ||= execution.uses.clock;
  const agreed = agreedChecks(checks, execution.checks);
  const isSteady = execution.verdict === 'valid' && execution.threw === candidate.execution.threw;
  const keepsItsPoint =
    checks.length === 0 || (execution.threw ? findCheck(agreed, { at: 'thrown' }) : agreed.length > 0);
  return isSteady && keepsItsPoint ? agreed : undefined;
}

/**
 * Reruns the tests in other orders and time zones, each on the state that the one before it left. A test that this
 * state disturbs loads its source again. Checks that waver all the same are loosened or removed, and so is a test whose
 * main outcome does.
 */
export async function stabilize(search: Search, chosen: Map<Candidate, Check[]>): Promise<void> {
  const { executor, random, file } = search;
  const all = [...chosen.keys()];
  const orders = [all, all, all.toReversed(), random.shuffled(all), random.shuffled(all)];
  for (const [round, order] of orders.entries()) {
    executor.surroundings.setTimeZone(ZONES[round - 1] ?? HOME_ZONE);
    for (const candidate of order.filter((each) => chosen.has(each))) {
      const checks = chosen.get(candidate)!;
      const isShared = round > 0 && !candidate.scenario.needsFreshModule;
      let agreed = await steadyChecks(search, candidate, checks, isShared);
      const isIntact = (some: Check[] | undefined): boolean => fingerprint(some) === fingerprint(checks);
      if (isShared && !isIntact(agreed) && canLoadAgain(file, candidate.scenario)) {
        const fresh = await steadyChecks(search, candidate, checks, false);
        if (fresh && (isIntact(fresh) || fresh.length > (agreed?.length ?? -1)))
          [agreed, candidate.scenario] = [fresh, { ...candidate.scenario, needsFreshModule: true }];
      }
      if (agreed) chosen.set(candidate, agreed);
      else chosen.delete(candidate);
    }
  }
  executor.surroundings.setTimeZone(HOME_ZONE);
}
