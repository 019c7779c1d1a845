import type { Check, StepRun } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import type { Ending, Interruption } from './endings';
import type { Doubt, Hint } from './hints';
import type { World } from './world';

/** All that is known of one run of a scenario. */
export interface Execution {
  /** `unfit`: no test can be made of it, through no fault of the code. */
  verdict: 'valid' | 'unfit' | 'crash' | 'hang' | 'unhandled-rejection';
  /** Why it is not valid. */
  reason?: string;
  /** A set-up step that threw on purpose, which could be the action of another scenario. */
  refusedAt?: number;
  /** The error that nothing handled. */
  stray?: unknown;
  threw: boolean;
  ending: Ending;
  interruption?: Interruption;
  /** A wrapper ended the call before the file's own code ran. */
  isTurnedAway: boolean;
  passesUndefined: boolean;
  /** The action's work is still to be done, by the function that it returned. */
  returnsFunction: boolean;
  /** A member that declares a result gave one, and no empty list. */
  findsSomething: boolean;
  /** A value was exactly at a limit that the code compares it with. */
  isOnBoundary: boolean;
  /** A `catch` of the code ran. */
  hasHandled: boolean;
  /** A crash that the code itself caught, which a test should not rely on. */
  swallowedCrash: boolean;
  /** Its result, or what it sent to a mock, shows that its input made no sense. */
  madeNonsense: boolean;
  /** The action's goals with their distances and counts, in the order in which it came to them. */
  approached: { goal: number; distance: number; count: number }[];
  covered: number[];
  infecting: number[];
  lastStatement: number | undefined;
  ticks: number;
  runs: StepRun[];
  uses: TestCase['uses'];
  world: World;
  seams: Set<string>;
  /** A seam turned out to need a stub, so another execution will go further. */
  learned: boolean;
  /** Probed code ran on after the last step. */
  leftWork: boolean;
  hints: Hint[];
  /** Only with `learn`. */
  doubts?: ReadonlyMap<number, Doubt>;
  checks: Check[];
}
