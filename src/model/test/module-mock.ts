import type { Primitive } from '../subject/shape';

export type PlainData = Primitive | PlainData[] | { [key: string]: PlainData };

/** The key under which a stand-in holds what calling or constructing it gives. */
export const RESULT = '()';
/** The key under which it holds what `util.promisify` makes of it. */
export const PROMISIFIED = 'promisify()';

/** What takes the place of a module, or of something in it. */
export interface StandIn {
  /** What the source calls it. */
  name: string;
  /**
   * A `maker` is a plain function that always gives its {@link RESULT}; a `class` is an empty one, for a token.
   * An `unanswered` function is there for other files to import, and no test may depend on it.
   * A `wrapper` that cannot run gives back the argument at `handler`.
   */
  kind: 'object' | 'mock' | 'maker' | 'class' | 'data' | 'unanswered' | 'wrapper';
  handler?: number;
  members: Map<string, StandIn>;
  /** Of a mock or of data: the seam by which a test decides it. */
  seam?: string;
  /** It is given the source's handlers while that loads, and keeps its calls under this key. */
  registry?: string;
  data?: PlainData;
  /** It is called with `new`. */
  constructs?: boolean;
  /** The real one has members that the code needs too. */
  keepsOriginal?: boolean;
}

/** How the project itself mocks a module. */
export interface Habit {
  /** The test must ask for it, with `factory` as the second argument if there is one. Otherwise it is in force anyway. */
  isRequested: boolean;
  /** What the search runs against: the mock as it is in force, that of a request without a factory, this factory, or ours. */
  searchesWith: 'nothing' | 'request' | 'factory' | 'stand-in';
  /** As written, and as plain JavaScript. */
  factory?: { text: string; script: string };
}

/** A module that does not load in the tests of a file, or only in part. */
export interface ModuleMock {
  /** An absolute file or a package specifier. */
  module: string;
  reason: string;
  exports: StandIn;
  /** Its exports are one value, which is also its default export. */
  isCommonJs: boolean;
  habit?: Habit;
}

/** A variable of the environment that is read while the source loads. Without a value it is unset. */
export interface PinnedVariable {
  name: string;
  value?: string;
  /** The source itself reads it, so a test can load the source again with another value. */
  isOwn?: boolean;
}

/** The runner sets it, so a test need not. */
export const MODE_VARIABLE = 'NODE_ENV';

/** Every stand-in below one, parents first, with the keys that lead to it. */
export function standInsOf(standIn: StandIn, path: string[] = []): { standIn: StandIn; path: string[] }[] {
  return [{ standIn, path }, ...[...standIn.members].flatMap(([key, member]) => standInsOf(member, [...path, key]))];
}

/** How the runner loads what a factory returns. */
export type ModuleFormat = 'esm' | 'commonjs';

/** What a factory must return. Compiled code takes a CommonJS module for its own default export, unless it is marked. */
export function inFormat(
  { exports, isCommonJs }: ModuleMock,
  format: ModuleFormat,
): { exports: StandIn; marksEsModule: boolean } {
  const main = exports.members.get('default');
  if (format === 'esm' || exports.name !== '') return { exports, marksEsModule: false };
  if (!isCommonJs) return { exports, marksEsModule: main !== undefined || exports.keepsOriginal === true };
  const members = new Map([...exports.members, ...(main?.members ?? [])]);
  members.delete('default');
  return { exports: { ...(main ?? exports), members, keepsOriginal: exports.keepsOriginal }, marksEsModule: false };
}
