import type { MeasuredTest, SearchResult } from '../model/exploration';
import type { Scenario } from '../model/scenario';
import { chooseChecks } from './choose-checks';
import { decidingConditions } from './deciding-conditions';
import { keyOf } from './expectations';
import { FaultCollector } from './faults';
import { harmonize } from './harmonize';
import { huntSurvivors } from './hunt';
import type { Lab } from './lab';
import { reachGoals } from './reach';
import { stabilize } from './stabilize';
import { Suite } from './suite';
import { testCaseOf } from './test-case';

/** The whole search: reach the goals, make a small test for each, kill the surviving mutants, and choose what to assert. */
export async function search(
  lab: Lab,
  loaded: number[],
  seeds: readonly Scenario[],
  onFound: (scenario: Scenario) => void,
): Promise<SearchResult> {
  const wanted = new Set(lab.plan.wanted ?? lab.sites.goals.keys());
  const open = new Set([...wanted].filter((goal) => !loaded.includes(goal)));
  const faults = new FaultCollector(lab);
  const { archive, obstacles } = await reachGoals(lab, faults, open, seeds, onFound);

  const suite = new Suite(lab);
  await suite.cover(archive, wanted);
  if (!lab.plan.wanted) await huntSurvivors(lab, suite, archive, faults);
  suite.minimize(wanted);
  await harmonize(lab, suite, wanted);
  suite.minimize(wanted);

  const chosen = chooseChecks(lab.file, suite.candidates);
  await stabilize(lab, chosen);
  const kept = [...chosen.keys()].toSorted(
    (a, b) => Number(a.execution.threw) - Number(b.execution.threw) || a.cost - b.cost,
  );
  const tests = kept.map((candidate): MeasuredTest => {
    const checks = chosen.get(candidate)!;
    const isCaught = (keys: string[]): boolean =>
      keys.length === 0 || checks.some(({ sight }) => keys.includes(keyOf(sight)));
    return {
      ...testCaseOf(candidate.scenario, candidate.execution, checks, decidingConditions(candidate, kept, lab)),
      goals: candidate.execution.covered,
      kills: [...candidate.kills].filter(([, keys]) => isCaught(keys)).map(([mutant]) => mutant),
    };
  });
  return {
    tests,
    faults: await faults.report(),
    loaded,
    reached: [...loaded, ...archive.best.keys()],
    wavering: suite.candidates.length - kept.length,
    obstacles,
    cutShort: lab.cutShort,
  };
}
