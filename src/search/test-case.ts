import { constructionLength, type Check, type Scenario, type TestCase } from '../model/scenario';
import type { Execution } from '../runtime/explore/executor';

export function testCaseOf(scenario: Scenario, execution: Execution, checks: Check[], conditions: string[]): TestCase {
  const { runs, uses, world } = execution;
  const isEarly = (step: number): boolean => step < constructionLength(scenario);
  const calledAtConstruction = [...world.mocks].filter(([, { steps }]) => steps.some(isEarly)).map(([id]) => id);
  return { scenario, runs, checks, uses, calledAtConstruction, conditions, succeeds: succeeds(execution) };
}

/** Whether the action ran to a normal end. */
export function succeeds({ verdict, ending, swallowedCrash, runs }: Execution): boolean {
  return (
    verdict === 'valid' && ending === 'normal' && !swallowedCrash && runs.at(-1)?.ending !== 'pending-then-rejected'
  );
}
