import { constructionLength, type Check, type Scenario } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import type { Execution } from '../../runtime/explore/execution';

export function testCaseOf(scenario: Scenario, execution: Execution, checks: Check[]): TestCase {
  const { runs, uses, world } = execution;
  const isEarly = (step: number): boolean => step < constructionLength(scenario);
  const calledAtConstruction = [...world.mocks].filter(([, { steps }]) => steps.some(isEarly)).map(([id]) => id);
  const realSeams = [...execution.seams].filter((key) => !scenario.stubs.some(({ seam }) => seam === key));
  const changedInputs = [...world.values].flatMap(([id, live]) => (world.isChanged(live) ? [id] : []));
  return {
    scenario,
    runs,
    checks,
    uses,
    calledAtConstruction,
    realSeams,
    changedInputs,
    succeeds: succeeds(execution),
  };
}

/** How well a run shows a member's ordinary work: 0 when it does not succeed, and 5 at best. */
export function successRank(execution: Execution): number {
  if (!succeeds(execution)) return 0;
  if (execution.returnsFunction || execution.world.hasDoubted) return 1;
  for (const { value } of execution.world.mocks.values()) if (value.isLastResort) return 1;
  if (execution.madeNonsense) return 1;
  return (execution.findsSomething ? 4 : 2) + Number(!execution.isOnBoundary);
}

/** Whether the action ran to a normal end. */
export function succeeds({ verdict, ending, swallowedCrash, runs }: Execution): boolean {
  return (
    verdict === 'valid' && ending === 'normal' && !swallowedCrash && runs.at(-1)?.ending !== 'pending-then-rejected'
  );
}
