import type { Location } from '../location';
import type { Reference } from '../test/reference';
import type { Claim, Note, Relation } from '../test/rule';
import type { Step } from '../test/scenario';
import type { Value } from '../test/value';
import type { Primitive } from './shape';

/** What a contract speaks of that differs from call to call. */
export type Hole =
  | { hole: 'this' | 'result' }
  | { hole: 'old'; index: number }
  | { hole: 'argument'; index: number; rest: boolean; byDefault?: Primitive };

/** A JavaScript expression from a contract. */
export type Template = (string | Value | Hole)[];

export type Condition =
  { is: Relation; actual: Template; expected: Template } | { is: 'truthy' | 'falsy'; actual: Template };

/** One `@pre`, `@post` or `@invariant` tag. */
export interface Clause {
  text: string;
  place: Location;
  whole: Template;
  /** The same taken apart: it holds when each list has a condition that holds. */
  parts: Condition[][];
  /** The expressions in `$old(…)`. */
  olds: { name: string; template: Template }[];
}

export interface Contract {
  subject: number;
  kind: 'constructor' | 'function' | 'method' | 'get' | 'set';
  name: string;
  pre: Clause[];
  post: Clause[];
}

/** An `@example` block that states at least one result. */
export interface Example {
  subject: number;
  member: string;
  steps: Step[];
  notes: Note[];
  claims: (Claim & { text: string; place: Location })[];
  /** The example's own names for the results of steps. */
  names: Record<number, string>;
  /** The id of an instance that the example uses without making it. */
  receiver?: number;
}

/** What the source and the settings say about the rules that a file's subjects should follow. */
export interface StatedRules {
  contracts: Contract[];
  invariants: { subject: number; clause: Clause }[];
  examples: Example[];
  /** The subjects that have a `[Symbol.iterator]` or `[Symbol.asyncIterator]` method which is no generator. */
  iterables: { subject: number; symbol: 'iterator' | 'asyncIterator'; offset: number }[];
  /** Names of an operation and of the one that undoes it, each perhaps after its class and a dot. */
  pairs: [string, string][];
  repeatCount: number;
  /** What contracts and examples name, beside the subjects. */
  references: Reference[];
}

export function isHole(part: Template[number]): part is Hole {
  return typeof part !== 'string' && 'hole' in part;
}
