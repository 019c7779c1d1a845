import type { Outcome, PatternContext } from './context';
import type { TrialBuilder } from './trial-builder';

/** One rule, or a few that belong together, that a subject seems to be under. */
export interface Hypothesis {
  /** The title of the `describe` block. */
  group: string;
  members: string[];
  /** True when the user or the language states the rule, false when it is guessed from names. */
  isStated: boolean;
  /** Whether `start` is to hold a new instance of the subject. */
  needsInstance: boolean;
  outcomes(start: TrialBuilder): AsyncIterable<Outcome>;
}

/** Recognises where a pattern applies. It runs nothing. */
export type Pattern = (context: PatternContext) => Hypothesis[];
