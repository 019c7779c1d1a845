import { constructionLength, type Scenario, type Step } from '../../model/test/scenario';
import type { StepResult } from './steps';
import type { Surroundings } from './surroundings';
import type { World } from './world';

/** The execution that a step belongs to. `world.step` is the step's index. */
export interface StepContext {
  scenario: Scenario;
  world: World;
  surroundings: Surroundings;
  /** Carries out a step as for a subject of no kind. */
  runPlainly(step: Step): Promise<StepResult>;
  /** A driver that carries out a step itself calls this once the inputs are built, so that the goals count for the action. */
  started(): void;
  /** Charges the search for what costs more than a plain execution, in executions. */
  addWork(executions: number): void;
  /** Runs a framework's own work, whose use of the clock and of randomness is no reason for the test to pin them. */
  unwatched<Result>(work: () => Promise<Result>): Promise<Result>;
}

/** Carries out the steps of one subject in the executor's place. */
export interface StepDriver {
  /** What it throws counts as thrown by the step; `Unbuildable` rejects the scenario. */
  run(step: Step, context: StepContext): Promise<StepResult>;
  /** Tears down after each execution, as the printed test will. */
  finish?(world: World): Promise<void>;
}

export function resultWith(value: unknown, ending: 'returned' | 'awaited' = 'returned'): StepResult {
  return { run: { ending, elapsedMs: 0 }, value };
}

/** Hands a step to the driver, unless its scenario makes no subject, as for a static method. */
export function driveStep(driver: StepDriver, step: Step, context: StepContext): Promise<StepResult> {
  if (constructionLength(context.scenario) === 0) return context.runPlainly(step);
  return driver.run(step, context).catch((error: unknown) => ({ ...resultWith(undefined), failure: { error } }));
}

export async function finishDriving(driver: StepDriver, world: World): Promise<void> {
  // Calls during the teardown count for no step, so the stubs that they need go with the set-up.
  world.step = -1;
  await driver.finish?.(world);
}
