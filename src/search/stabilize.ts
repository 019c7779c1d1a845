import type { Check } from '../model/scenario';
import type { Candidate } from './candidate';
import { agreedChecks, findCheck } from './expectations';
import type { Search } from './search';

const HOME_ZONE = 'UTC';
const ZONES = ['Pacific/Kiritimati', 'America/St_Johns', 'Asia/Kathmandu', 'Pacific/Pago_Pago'];

/**
 * Reruns the tests in other orders and time zones, each on the state that the one before it left, and loosens or
 * removes the checks that waver. A test whose main outcome wavers is removed.
 */
export async function stabilize(search: Search, chosen: Map<Candidate, Check[]>): Promise<void> {
  const { executor, random } = search;
  const all = [...chosen.keys()];
  const orders = [all, all, all.toReversed(), random.shuffled(all), random.shuffled(all)];
  for (const [round, order] of orders.entries()) {
    executor.surroundings.setTimeZone(ZONES[round - 1] ?? HOME_ZONE);
    for (const candidate of order.filter((each) => chosen.has(each))) {
      const checks = chosen.get(candidate)!;
      const execution = await executor.execute(candidate.scenario, {
        look: checks.map(({ observation }) => observation),
        keepState: round > 0,
      });
      const agreed = agreedChecks(checks, execution.checks);
      const isSteady = execution.verdict === 'valid' && execution.threw === candidate.execution.threw;
      const keepsItsPoint =
        checks.length === 0 || (execution.threw ? findCheck(agreed, { at: 'thrown' }) : agreed.length > 0);
      if (isSteady && keepsItsPoint) chosen.set(candidate, agreed);
      else chosen.delete(candidate);
      // Reading state may use the clock too.
      candidate.execution.uses.clock ||= execution.uses.clock;
    }
  }
  executor.surroundings.setTimeZone(HOME_ZONE);
}
