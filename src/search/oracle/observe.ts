import { actionIndex, type Check, type Scenario } from '../../model/test/scenario';
import type { Execution } from '../../runtime/explore/execution';
import type { Search } from '../search';
import { agreedChecks, findCheck, matches } from './expectations';

/** A mutant may run this much longer than the original before it counts as endless. */
const TICKS = { factor: 10, extra: 1500 };

/** Runs a scenario with everything observed. `twice` also removes what differs from one run to the next. */
export async function observe(search: Search, scenario: Scenario, twice: boolean): Promise<Execution | undefined> {
  const execution = await search.executor.execute(scenario, { look: 'all' });
  if (execution.verdict !== 'valid') return undefined;
  if (!twice) return execution;
  const again = await search.executor.execute(scenario, {
    look: execution.checks.map(({ observation }) => observation),
  });
  return again.verdict === 'valid' && again.threw === execution.threw
    ? { ...execution, checks: agreedChecks(execution.checks, again.checks) }
    : undefined;
}

export function failsIn({ checks }: Execution, { observation, expected }: Check): boolean {
  const actual = findCheck(checks, observation);
  return !actual || !matches(expected, actual.expected);
}

export function goalsOf({ approached }: Execution): number[] {
  return approached.filter(({ distance }) => distance === 0).map(({ goal }) => goal);
}

/** The case run on a mutant. Undefined if that breaks the set-up, which is for a shorter test to notice. */
export async function mutatedRun(
  { executor }: Search,
  { scenario, execution: original }: { scenario: Scenario; execution: Execution },
  mutant: number,
): Promise<Execution | 'ends otherwise' | undefined> {
  const look = [
    ...original.checks.map(({ observation }) => observation),
    ...scenario.stubs.map(({ mock }) => ({ at: 'calls', of: mock.id! }) as const),
  ];
  const mutated = await executor.execute(scenario, {
    mutant,
    tickLimit: original.ticks * TICKS.factor + TICKS.extra,
    look,
  });
  const failedAt = mutated.threw || mutated.verdict === 'hang' ? mutated.runs.length - 1 : Infinity;
  if (failedAt < actionIndex(scenario)) return undefined;
  const stuckIn = ({ runs }: Execution): number => runs.filter(({ ending }) => ending === 'pending').length;
  const endsOtherwise =
    mutated.verdict === 'hang' ||
    mutated.threw !== original.threw ||
    mutated.runs.length < original.runs.length ||
    stuckIn(mutated) > stuckIn(original);
  return endsOtherwise ? 'ends otherwise' : mutated;
}

/** The checks of a case that fail in another run. What is logged is no behaviour. */
export function noticing({ execution }: { execution: Execution }, other: Execution): Check[] {
  const isLog = ({ observation }: Check): boolean => observation.at === 'calls' && observation.as === 'log';
  return execution.checks.filter((check) => !isLog(check) && failsIn(other, check));
}
