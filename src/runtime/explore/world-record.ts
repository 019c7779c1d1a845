import type { Signature } from '../../model/subject/shape';
import type { Behavior, MockValue, ObjectValue, Value } from '../../model/test/value';

export type Callable = (...args: unknown[]) => unknown;

/** Invents the parts of a scenario that the code turns out to need, at the moment it needs them. */
export interface Filler {
  /** The value for a key that the code reads, or undefined to leave it missing. */
  entry(object: ObjectValue, key: string): Value | undefined;
  /** `signature` is that of the very call, where it is known. */
  behavior(mock: MockValue, name: string, args: unknown[], signature?: Signature): Behavior | undefined;
  /** What a mock that looks up its first argument has for this one. */
  lookUp(mock: MockValue, key: string): Value;
  stub(seam: string): MockValue;
}

export interface MockRecord {
  value: MockValue;
  name: string;
  /** The names of the object that it is a method of, and of that object's type. */
  owners: string[];
  calls: unknown[][];
  /** The step during which each call came. */
  steps: number[];
  /** The offset of the statement that made each call. */
  statements: (number | undefined)[];
  /** The place of its last call among the calls of all mocks. */
  lastCall: number;
}

/** Each call to a mock ticks, which ends a retry without end in a file that has no probes. */
export interface Ticker {
  tick(count: number): void;
  statement: number | undefined;
}

/** What the objects and mocks of one execution note as the code uses them, and how they get their parts. */
export abstract class WorldRecord {
  readonly mocks = new Map<number, MockRecord>();
  /** The keys that the code looked for in each object, whether they were there or not. */
  readonly readKeys = new Map<ObjectValue, Set<string>>();
  /** The value and the bare target behind each watched object. */
  readonly objects = new Map<unknown, { value: ObjectValue; target: object }>();
  /** The keys that the code assigned in each object. */
  readonly writtenKeys = new Map<ObjectValue, Set<string>>();
  /** The code read a member that its type promises and the scenario lacks. */
  incomplete = false;
  /** An input is less than a caller would give: a mock without an answer, a half-built object, no request context. */
  offContract = false;
  /** How often the code found nothing under a key of a collaborator that can have any key. */
  gaps = 0;
  step = 0;
  hasFailedStub = false;
  /** What the stub of a function that never returns, such as a redirect, threw. */
  departure: Error | undefined;
  /** Set while state is read. A query that asks a collaborator would add a call of its own to the test. */
  isBeingRead = false;
  /** A mock called back a function that gave a promise. */
  hasAsyncCallback = false;

  abstract filler: Filler | undefined;
  abstract build(value: Value, name?: string, owners?: string[]): unknown;
  abstract once(value: Value): unknown;
  abstract isAnswer(value: Value): boolean;
}
