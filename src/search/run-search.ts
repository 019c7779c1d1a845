import type { MeasuredTest, SearchResult } from '../model/search-exchange';
import { keyOf, type Scenario } from '../model/scenario';
import { causesOf } from './causes';
import { chooseChecks, settleChecks } from './choose-checks';
import { useCommonData } from './common-data';
import { decidingConditions } from './deciding-conditions';
import { FaultCollector } from './explore/faults';
import { harmonize } from './harmonize';
import { killSurvivors } from './explore/kill-survivors';
import { noticeDecisions } from './notice-decisions';
import { completeOrdinaryTests, ordinaryTests } from './ordinary';
import { makePortable } from './oracle/portable';
import { responseChecks, responseOutcome } from './oracle/responses';
import type { Search } from './search';
import { reachGoals } from './explore/reach';
import { stabilize } from './oracle/stabilize';
import { Suite } from './suite';
import { succeeds, testCaseOf } from './oracle/test-case';

/** The whole search: reach the goals, make a small test for each, kill the surviving mutants, and choose what to assert. */
export async function runSearch(
  search: Search,
  loaded: number[],
  seeds: readonly Scenario[],
  onFound: (scenario: Scenario) => void,
): Promise<SearchResult> {
  const wanted = new Set(search.plan.wanted ?? search.sites.goals.keys());
  const open = new Set([...wanted].filter((goal) => !loaded.includes(goal)));
  const faults = new FaultCollector(search);
  const { archive, obstacles } = await reachGoals(search, faults, open, seeds, onFound);

  const suite = new Suite(search);
  await suite.cover(archive, wanted);
  if (!search.plan.wanted) await killSurvivors(search, suite, archive, faults);
  suite.minimize(wanted);
  await harmonize(search, suite, wanted);
  await completeOrdinaryTests(search, suite, wanted);
  await useCommonData(search, suite);
  suite.minimize(wanted);

  const chosen = chooseChecks(search.file, suite.candidates);
  await noticeDecisions(search, chosen);
  settleChecks(search.file, chosen);
  await stabilize(search, chosen);
  const ordinary = ordinaryTests([...chosen.keys()], search);
  const causes = await causesOf(search, chosen);
  await makePortable(search, chosen);
  const kept = [...chosen.keys()].toSorted(
    (a, b) =>
      Number(ordinary.has(b)) - Number(ordinary.has(a)) ||
      Number(succeeds(b.execution)) - Number(succeeds(a.execution)) ||
      Number(a.execution.threw) - Number(b.execution.threw) ||
      a.cost - b.cost,
  );
  const tests = kept.map((candidate): MeasuredTest => {
    const checks = chosen.get(candidate)!;
    const isCaught = (keys: string[]): boolean =>
      keys.length === 0 || checks.some(({ observation }) => keys.includes(keyOf(observation)));
    const conditions = decidingConditions(candidate, kept, causes.get(candidate)!, search);
    return {
      ...testCaseOf(candidate.scenario, candidate.execution, checks, [...conditions.keys()]),
      difference: [...conditions.values()][0],
      isOrdinary: ordinary.has(candidate),
      ...(responseChecks(search.file, candidate.scenario, candidate.execution).length > 0 && {
        outcome: responseOutcome(checks, candidate.execution),
      }),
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
    members: search.scenarios.targets.map(({ subject, name }) => ({ subject, name })),
    obstacles,
    cutShort: search.cutShort,
  };
}
