import type { Location } from '../location';
import type { Recorded } from '../trace/recorded';
import type { FlowNode } from '../trace/trace';

/** An assertion as it is written. */
export interface WrittenAssertion {
  /** The names along its chain, such as `expect`, `not` and `toBe`. The last is its matcher. */
  words: string[];
  /** The text of each argument that follows its subject. */
  args: string[];
  lastLine: number;
  inCatch: boolean;
}

/** The last assertion that a test began. */
export interface LastAssertion {
  site: Location;
  written?: WrittenAssertion;
  /** How often the test had made it before, as in a loop. */
  turn: number;
  /** What it was given. For a mock, the arguments of its last call. */
  value: Recorded;
  callCount?: number;
  /** The arguments of a mock's first calls. */
  calls?: Recorded[];
}

const MATCHERS = {
  equal: /^(toBe|toEqual|toStrictEqual|eq|eql|equals?|(deep|strict|deepStrict)Equal)$/,
  part: /^(toMatchObject|include|match|assertMatches|partialDeepStrictEqual)$/,
  near: /^toBeCloseTo$/,
  length: /^(toHaveLength|lengthOf|length)$/,
  property: /^(toHaveProperty|property)$/,
  error: /^(toThrow(Error)?|throws?|rejects)$/,
  arguments: /^(to(HaveBeen|Be)(Last|Nth)?Called(ExactlyOnce)?With|(last|nth)CalledWith|called(Once)?With(Exactly)?)$/,
  calls: /^(to(HaveBeen|Be)Called(Times|Once)?|called(Once|Twice)?|notCalled|callCount)$/,
  named: /^(toBe(Null|Undefined|Defined|NaN|Truthy|Falsy)|true|false|null|undefined)$/,
  snapshot: /snapshot/i,
};

/** What an assertion compares, in any of the libraries. */
export type Comparison = keyof typeof MATCHERS;

export function comparisonOf(words: readonly string[]): Comparison | undefined {
  return (Object.keys(MATCHERS) as Comparison[]).find((kind) => MATCHERS[kind].test(words.at(-1) ?? ''));
}

export function isNegated(words: readonly string[]): boolean {
  return words.some((word) => /^(not|not[A-Z]\w*Equal|notEqual|doesNot\w+)$/.test(word));
}

export interface AssertingTest {
  errors: { location?: Location }[];
  flow: FlowNode[];
  lastActual?: LastAssertion;
}

/** Otherwise that assertion passed, and what came after it failed. */
export function failedAtLastAssertion({ errors: [error], lastActual }: AssertingTest): boolean {
  if (!error || !lastActual) return false;
  const { site, written } = lastActual;
  const { file, line } = error.location ?? site;
  return file === site.file && site.line <= line && line <= (written?.lastLine ?? site.line);
}

/** An assertion about a promise, or about a function that should throw, concerns how the test's last call ended. */
export function actualOf({ lastActual, flow }: AssertingTest): Recorded | undefined {
  const value = lastActual?.value;
  if (typeof value !== 'object' || value?.kind !== 'opaque') return value;
  const words = lastActual!.written?.words ?? [];
  const isAboutEnding = comparisonOf(words) === 'error' || value.text === '[Promise]';
  const outcome = flow.at(-1)?.outcome;
  if (!isAboutEnding) return value;
  return outcome && 'value' in outcome ? outcome.value : undefined;
}

export function lengthOf(value: Recorded): number | undefined {
  if (typeof value === 'string') return value.length;
  if (typeof value !== 'object' || value === null) return undefined;
  if (value.kind === 'string') return value.length;
  return value.kind === 'list' || value.kind === 'map' ? value.size : undefined;
}

/** The value at a path such as `lines[0].total`. */
export function valueAt(value: Recorded | undefined, path: string): Recorded | undefined {
  return (path.match(/[^.[\]'"`]+/g) ?? []).reduce((owner, key) => {
    if (typeof owner !== 'object' || owner === null) return undefined;
    if (owner.kind === 'list') return key === 'length' ? owner.size : owner.items[Number(key)];
    return owner.kind === 'object' ? new Map(owner.fields).get(key) : undefined;
  }, value);
}

/** The words in which the engine reports a slip in the code, and a runner a fault in a test's set-up. */
export const ACCIDENT_TEXT =
  /Cannot (read|set) propert|Cannot (destructure|convert undefined|use 'in' operator|find module)|[\w$)\]] is not (a function|a constructor|(async )?iterable|defined)\b|before initialization|Maximum call stack|\[vitest\]|argument must be of type/;
