import type { Derivation } from './change';
import type { Rule } from './rule';
import type { Check, Scenario, StepRun } from './scenario';

/** A scenario with all that is needed to print it. */
export interface TestCase {
  scenario: Scenario;
  runs: StepRun[];
  /** The main outcome first. Empty when all that can be said is that the action does not throw. */
  checks: Check[];
  /** What it takes from its surroundings, which the test must pin. */
  uses: {
    clock: boolean;
    random: boolean;
    environment: string[];
    /** The subject's constructor already reads randomness or the environment. */
    atConstruction: boolean;
    /** The subject's constructor starts a timer. */
    timerAtConstruction?: boolean;
  };
  /** The mocks that were called while the subject was constructed. */
  calledAtConstruction: number[];
  /** The imports that it calls for real. */
  realSeams?: string[];
  /** The ids of the inputs that the code changes. */
  changedInputs?: number[];
  /** Absent for a baseline, and for a test that has a `title`. */
  derivation?: Derivation;
  /** What sets it apart, where the subject's kind words that. */
  circumstance?: string;
  /** Its action runs to a normal end: nothing fails, throws or refuses. */
  succeeds?: boolean;
  /** Set where the test states a rule that is known in advance; other titles follow from the checks and the derivation. */
  title?: string;
  /** What such a test asserts between its steps, in place of `checks`. */
  rule?: Rule;
  /** The start of its title, where the subject's kind words it. */
  outcome?: string;
  /** What the driver of the subject's kind tells its printer. */
  kindData?: object;
}
