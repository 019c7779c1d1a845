import type { Location } from '../location';
import type { WrittenAssertion } from '../test/assertion';

/** The global through which probed code reaches the tracer. */
export const TRACER = '__uta';

/** What the source says about a probed place. */
export interface CallSite {
  at: Location;
  /** The callee as the engine would print it in an error, such as `this.people.find`. */
  text: string;
  member?: string;
  /** The declared type of the receiver, which names a double that has no class of its own. */
  typeName?: string;
  /** Set when the callee is an import: the specifier, and the name that it is exported under. */
  imported?: { from: string; name: string };
  /** The callee starts with a name that the file does not declare. */
  global?: boolean;
  constructs?: boolean;
  /** `?.` stands before the member, before the arguments, or both. */
  optional?: { receiver: boolean; call: boolean };
  /** Nothing reads the result; `void` says so on purpose. */
  discarded?: 'silently' | 'void';
  /** The first argument is a function given by name, as in `ids.map(load)`. */
  callback?: string;
  readsClock?: boolean;
  assertion?: WrittenAssertion;
  /** Set in test code. */
  inTest?: 'hook' | 'body';
}

/** Where a function is declared. It stands in the function's own text, where the tracer reads it. */
export interface Declaration {
  at: Location;
  /** The class that it is a member of. */
  owner?: Location;
  /** Set for an accessor, such as `get total`. */
  accessor?: string;
  hidden?: boolean;
  inTest?: boolean;
}

// Taken at load, so that a test which spies on them sees no calls of ours.
const { parse, stringify } = JSON;
const bytesOf = Buffer.from.bind(Buffer);

/**
 * A string literal that carries everything, so a probe needs no table in its module and works in hoisted code and import
 * cycles. Its alphabet survives every later transform unchanged.
 */
export function encodeSite(site: CallSite | Declaration | string): string {
  return `"${bytesOf(stringify(site)).toString('base64url')}"`;
}

export function decodeSite<T extends CallSite | Declaration | string>(encoded: string): T {
  return parse(bytesOf(encoded, 'base64url').toString()) as T;
}
