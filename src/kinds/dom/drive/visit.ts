import type { Scenario } from '../../../model/test/scenario';
import { fingerprint } from '../../../model/test/value';
import type { Condition } from './conditions';
import type { Move } from './move';
import type { Run } from './stage';
import type { Variation } from './variations';

/** A move in a scenario. `start` is the index of its first step, after any approach, and `length` is that of one time. */
export interface Made {
  move: Move;
  start: number;
  length: number;
  times: number;
  /** Where its last time meets a limit, or it puts a form right: the keys of the facts that show this. */
  signs?: string[];
  /** It has brought up a menu, a dialog or a form. */
  opens?: boolean;
}

/** How the search comes to a scenario. */
export interface Way {
  parent?: Visit;
  /** How its values differ from the baseline's. */
  conditions: Condition[];
  /** What its last change was, unless that was a move. */
  variation?: Pick<Variation, 'sort' | 'condition'>;
  /** Its moves since the first render, or since a list was filled. */
  moves: Made[];
  /** How many of its steps only fill a list. */
  filling: number;
  /** It is tried even when no goal is open, as it may show something that the subject is there for. */
  isOwed: boolean;
}

/** A scenario that ran to its end. */
export interface Visit extends Run, Way {
  /** How many steps of the search ago a new goal was reached on the way to it. */
  staleness: number;
}

/** All that sets a visit apart: its values, and the way in which it makes its last move. */
export function conditionsOf({ conditions, moves }: Visit): Condition[] {
  const own = moves.at(-1)?.move.condition;
  return own ? [...conditions, own] : conditions;
}

/** Whether a form that was sent empty is filled in and sent again. */
export function isCorrection(before: Made | undefined, move: Move): boolean {
  return before?.move.condition?.state.is === 'empty' && move.fills !== undefined && !move.condition;
}

/** Equal for scenarios that do the same, however the search came to them. */
export function keyOfScenario({ steps, stubs }: Scenario): string {
  return fingerprint([steps.map((step) => ({ ...step, on: 0 })), stubs]);
}
