import { actionIndex, keyOf, type Check, type Scenario } from '../../model/scenario';
import type { Execution } from '../../runtime/explore/execution';
import { agreedChecks, findCheck, matches } from './expectations';
import { memberOf } from '../code-owners';
import type { Search, ScoredScenario } from '../search';
import { mainChecks } from '../main-checks';

/** A mutant may run this much longer than the original before it counts as endless. */
const TICKS = { factor: 10, extra: 1500 };

/** A scenario on its way to being a test. */
export interface Candidate extends ScoredScenario {
  member: string;
  execution: Execution;
  /** Everything that could be asserted, and of that the main outcome. */
  checks: Check[];
  main: Check[];
  /** The goals that its action reaches. */
  goals: number[];
  /** For each mutant that it kills, the keys of the checks that would fail; none when the test fails without any. */
  kills: Map<number, string[]>;
  /** What it was made for, which its title should tell. */
  purpose: { goal: number } | { mutant: number };
}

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

/** How long a changed version of the code may run on the same scenario. */
export function tickLimitAfter({ ticks }: Execution): number {
  return ticks * TICKS.factor + TICKS.extra;
}

export function failsIn({ checks }: Execution, { observation, expected }: Check): boolean {
  const actual = findCheck(checks, observation);
  return !actual || !matches(expected, actual.expected);
}

/** The keys of the checks that a mutant fails, or undefined when it survives. */
export async function killOf(
  search: Search,
  scenario: Scenario,
  original: Execution,
  checks: readonly Check[],
  mutant: number,
): Promise<string[] | undefined> {
  const tickLimit = tickLimitAfter(original);
  const mutated = await search.executor.execute(scenario, {
    mutant,
    tickLimit,
    look: checks.map(({ observation }) => observation),
  });
  // A mutant that breaks the set-up is for a shorter test to kill, whose action is that step.
  const failedAt = mutated.threw || mutated.verdict === 'hang' ? mutated.runs.length - 1 : Infinity;
  if (failedAt < actionIndex(scenario)) return undefined;
  const isStuck = (execution: Execution): number => execution.runs.filter(({ ending }) => ending === 'pending').length;
  if (
    mutated.verdict === 'hang' ||
    mutated.threw !== original.threw ||
    mutated.runs.length < original.runs.length ||
    isStuck(mutated) > isStuck(original)
  )
    return [];
  const isLog = ({ observation }: Check): boolean => observation.at === 'calls' && observation.as === 'log';
  const failing = checks.filter((check) => !isLog(check) && failsIn(mutated, check));
  return failing.length > 0 ? failing.map(({ observation }) => keyOf(observation)) : undefined;
}

export function goalsOf({ approached }: Execution): number[] {
  return approached.filter(({ distance }) => distance === 0).map(({ goal }) => goal);
}

export async function candidateOf(
  search: Search,
  scenario: Scenario,
  purpose: Candidate['purpose'],
): Promise<Candidate | undefined> {
  const execution = await observe(search, scenario, true);
  if (!execution) return undefined;
  const kills = new Map<number, string[]>();
  for (const mutant of search.isPast(1) ? [] : execution.infecting) {
    const keys = await killOf(search, scenario, execution, execution.checks, mutant);
    if (keys) kills.set(mutant, keys);
  }
  const { checks } = execution;
  return {
    scenario,
    member: memberOf(scenario),
    cost: search.costOf(scenario, execution),
    execution,
    checks,
    main: mainChecks(search.file, scenario, execution),
    goals: goalsOf(execution),
    kills,
    purpose,
  };
}
