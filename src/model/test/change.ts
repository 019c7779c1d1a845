import type { Primitive } from '../subject/shape';
import type { Check, Step } from './scenario';
import type { Value } from './value';

/** One step on the way from a test's call to one of its inputs. */
export type Link =
  /** `of` is the step that takes it. */
  | { by: 'argument'; name: string; of: 'construction' | 'earlier' | 'action' }
  | { by: 'import' | 'key'; name: string }
  | { by: 'item'; index: number }
  /** What a mock gives, or fails with, at one of `turns` planned calls. */
  | { by: 'answer' | 'failure'; turn: number; turns: number };

/** The way to an input. `type` names the type of what each link leads to, where that has a name, and `label` is its member's. */
export type InputPath = (Link & { type?: string; label?: string })[];

/** What the code found out about an input, by comparing it or a method of it with `operand`. */
export interface Condition {
  /** The input itself or its length. */
  of: 'value' | 'length';
  relation: 'at' | 'below' | 'above' | 'equal' | 'start' | 'end' | 'part' | 'pattern';
  holds: boolean;
  /** It is below or above by as little as can be. */
  isNext?: boolean;
  operand: { value: Primitive } | { input: InputPath } | 'now';
}

/** One thing in which a test differs from its parent. A missing `from` or `to` is an input that is left out. `item` is the item of a list that it is a part of. */
export type Change =
  | { of: 'input'; at: InputPath; from?: Value; to?: Value; condition?: Condition; item?: Value }
  | { of: 'step'; step: Step; isAdded: boolean }
  | { of: 'variable'; name: string; to?: string }
  | { of: 'random'; to: number };

/** How a test comes from an example. Undoing `changes` gives the parent, which shows `parentChecks`. */
export interface Derivation {
  changes: Change[];
  /** How the parent itself differs from the baseline. */
  context: Change[];
  parentChecks: Check[];
  /** The baseline is a test that the file has already. */
  isOfWrittenTest?: boolean;
}

/** Equal for the same input in two tests. That of a part starts with its holder's. */
export function placeOf(path: InputPath): string {
  const nameOf = (link: Link): string | number => {
    if (link.by === 'item') return link.index;
    return 'name' in link ? link.name : link.by;
  };
  return path.map(nameOf).join('/');
}
