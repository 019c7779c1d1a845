import type { Execution } from '../../runtime/explore/execution';
import type { Archive } from './archive';
import { killOf, observe } from '../oracle/observe';
import { findCheck } from '../oracle/expectations';
import type { FaultCollector } from './faults';
import type { Search, ScoredScenario } from '../search';
import type { Suite } from '../suite';

/** In executions: the most in all, and the most without a kill. Some mutants can never be killed. */
const WORK = { most: 16_000, plateau: 1200, plateauPerSurvivor: 100 };
const MOST_ATTEMPTS = 260;
const MUTANTS_PER_SCENARIO = 4;
const POOL = 6;
const TIME_SHARE = 0.75;

interface Survivor {
  mutant: number;
  /** Scenarios in which the mutant changes a value, but no assertion notices. */
  pool: ScoredScenario[];
  attempts: number;
}

/** Searches on for scenarios that kill the mutants which the suite reaches and lets live. */
export async function killSurvivors(
  search: Search,
  suite: Suite,
  archive: Archive,
  faults: FaultCollector,
): Promise<void> {
  const { executor, random } = search;
  const survivors = new Map<number, Survivor>();
  const start = executor.work;
  let lastKill = start;

  const isAlive = (mutant: number): boolean => !suite.killed.has(mutant) && !search.sites.mutants[mutant]!.inLogging;
  const track = (scored: ScoredScenario, { infecting }: Execution): void => {
    for (const mutant of infecting.filter(isAlive)) {
      const survivor = survivors.get(mutant) ?? { mutant, pool: [], attempts: 0 };
      survivors.set(mutant, survivor);
      if (survivor.pool.length < POOL) survivor.pool.push(scored);
      else if (random.chance(0.15)) survivor.pool[random.between(2, POOL - 1)] = scored;
    }
  };
  const tryToKill = async (scored: ScoredScenario, first: number | undefined): Promise<void> => {
    let execution = await observe(search, scored.scenario, false);
    if (!execution || execution.swallowedCrash || execution.madeNonsense || isDerailed(execution)) return;
    if (execution.world.hasDoubted) return;
    track(scored, execution);
    const living = random.shuffled(execution.infecting.filter((mutant) => isAlive(mutant) && mutant !== first));
    for (const mutant of first === undefined
      ? living
      : [...execution.infecting.filter((each) => each === first), ...living].slice(0, MUTANTS_PER_SCENARIO)) {
      if (suite.killed.has(mutant) || !(await killOf(search, scored.scenario, execution, execution.checks, mutant)))
        continue;
      // What differs from run to run anyway proves nothing.
      execution = await observe(search, scored.scenario, true);
      if (!execution) return;
      const added =
        (await killOf(search, scored.scenario, execution, execution.checks, mutant)) &&
        (await suite.add(scored.scenario, { mutant }));
      if (!added || !suite.killed.has(mutant)) survivors.get(mutant)!.attempts += MOST_ATTEMPTS / 8;
      else lastKill = executor.work;
      if (added) track(added, added.execution);
    }
  };

  for (const candidate of suite.candidates) track(candidate, candidate.execution);
  for (const scored of archive.novel.toSorted((a, b) => a.cost - b.cost))
    if (!search.isPast(TIME_SHARE)) await tryToKill(scored, undefined);
  while (executor.work - start < WORK.most && !search.isPast(TIME_SHARE)) {
    const living = [...survivors.values()].filter(
      ({ mutant, attempts }) => !suite.killed.has(mutant) && attempts < MOST_ATTEMPTS,
    );
    if (living.length === 0 || executor.work - lastKill > WORK.plateau + living.length * WORK.plateauPerSurvivor)
      return;
    const survivor = living.reduce((least, each) => (each.attempts < least.attempts ? each : least));
    survivor.attempts++;
    const scenario = await search.variationOf(random.pick(survivor.pool), archive.any(), false);
    const tried = await search.tryOut(scenario);
    if (tried && tried.verdict !== 'valid') faults.note(scenario, tried);
    else if (tried?.infecting.includes(survivor.mutant)) await tryToKill({ scenario, cost: 0 }, survivor.mutant);
  }
}

/** The action ends in an error that is not the code's own, which is no behaviour to pin down. */
function isDerailed({ threw, ending, interruption, lastStatement, checks, hasHandled }: Execution): boolean {
  if (!threw || ending === 'refused') return false;
  if (ending === 'interrupted')
    return (
      /^(Type|Range|Syntax|URI)Error/.test(interruption?.complaint ?? '') && lastStatement === interruption?.statement
    );
  return findCheck(checks, { at: 'thrown' })?.expected.kind === 'same' && !hasHandled;
}
