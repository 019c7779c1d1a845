import { nameOfStep, type Scenario } from '../model/scenario';
import { actionOf } from '../model/scenario';
import { Archive } from './archive';
import { withEachStubFailing } from './failing-stubs';
import type { FaultCollector } from './faults';
import { Frontier } from './frontier';
import type { Search } from './search';
import type { Target } from './scenario-maker';

/** In executions. The search ends when it has gone this long without a new goal, or this long in all. */
const WORK = { plateau: 1500, plateauPerOpenGoal: 120, longestPlateau: 6000, least: 300, most: 25_000 };
const FIRST_ROUNDS = { plain: 5, all: 15 };
const TIME_SHARE = 0.5;

export interface Reach {
  archive: Archive;
  /** For each target that no valid scenario has as its action, the commonest reason. */
  obstacles: [string, string][];
}

function keyOf({ subject, name }: Target): string {
  return `${subject} ${name}`;
}

function keyOfAction(scenario: Scenario): string {
  return keyOf({ subject: scenario.subject, name: nameOfStep(actionOf(scenario)) });
}

/** Searches for scenarios that reach every goal. `seeds` are tried first, and `onFound` hears of each that reaches a new one. */
export async function reachGoals(
  search: Search,
  faults: FaultCollector,
  open: ReadonlySet<number>,
  seeds: readonly Scenario[],
  onFound: (scenario: Scenario) => void,
): Promise<Reach> {
  const { executor, random, scenarios } = search;
  const archive = new Archive(random, search.owners);
  const failures = new Map(scenarios.targets.map((target) => [keyOf(target), new Map<string, number>()]));
  const frontier = new Frontier(random);
  const withoutSuccess = (): Target[] => scenarios.targets.filter((target) => !archive.successes.has(keyOf(target)));
  let lastGain = 0;
  let left = open.size;

  const consider = async (scenario: Scenario, isPlain = false): Promise<void> => {
    const key = keyOfAction(scenario);
    const tried = await search.tryOut(scenario, isPlain ? search.plainFiller : undefined);
    if (!tried) return;
    frontier.note(scenario, tried);
    if (tried.verdict !== 'valid') {
      failures.get(key)?.set(tried.reason!, (failures.get(key)!.get(tried.reason!) ?? 0) + 1);
      return faults.note(scenario, tried);
    }
    failures.delete(keyOfAction(scenario));
    const confirmed = archive.wouldGainFrom(scenario, tried, () => search.costOf(scenario, tried))
      ? await search.confirm(scenario, tried)
      : undefined;
    if (!confirmed || !archive.add(confirmed.scored, confirmed.execution)) return;
    onFound(scenario);
    lastGain = executor.work;
    left = [...open].filter((goal) => !archive.best.has(goal)).length + withoutSuccess().length;
    for (const failing of left > 0 ? withEachStubFailing(search.maker, scenario, confirmed.execution) : [])
      await consider(failing);
  };
  const considerNew = (target: Target, isPlain: boolean): Promise<void> =>
    consider((isPlain ? search.plainScenarios : scenarios).scenarioFor(target), isPlain);
  const goesOn = (): boolean => {
    const plateau =
      left === 0 ? WORK.least : Math.min(WORK.longestPlateau, WORK.plateau + left * WORK.plateauPerOpenGoal);
    return (
      (executor.work - lastGain < plateau || frontier.isOpen) && executor.work < WORK.most && !search.isPast(TIME_SHARE)
    );
  };

  for (const seed of seeds) await consider(seed);
  for (let round = 0; round < FIRST_ROUNDS.all && (round === 0 || !search.isPast(TIME_SHARE)); round++) {
    for (const target of scenarios.targets) await considerNew(target, round < FIRST_ROUNDS.plain);
  }
  while (scenarios.targets.length > 0 && goesOn()) {
    const stuck = withoutSuccess();
    const stopped = random.chance(0.3) ? frontier.pick() : undefined;
    const parent = stopped ?? (random.chance(stuck.length > 0 ? 0.25 : 0.12) ? undefined : archive.pick());
    const isPlain = random.chance(0.4);
    if (parent) await consider(await search.variationOf(parent, archive.any(), true), isPlain);
    else await considerNew(random.pick(stuck.length > 0 && random.chance(0.6) ? stuck : scenarios.targets), isPlain);
  }
  const commonest = (reasons: Map<string, number>): string =>
    [...reasons].toSorted((a, b) => b[1] - a[1])[0]?.[0] ?? 'its subject could not be constructed';
  const stuck = scenarios.targets.filter((target) => failures.has(keyOf(target)));
  return { archive, obstacles: stuck.map((target) => [target.name, commonest(failures.get(keyOf(target))!)]) };
}
