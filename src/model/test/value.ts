import { COMMON, type Assembly, type Opening, type Primitive, type ShapeId, type Signature } from '../subject/shape';
import { globalReference, type Reference } from './reference';

export interface Entry {
  key: string;
  value: Value;
}

/** What a mock does when it is called. */
export type Behavior =
  | { does: 'return' | 'resolve' | 'throw' | 'reject'; value: Value }
  | { does: 'return-this' | 'stay-pending' }
  /** Throws, as the real function never returns. The message is `says`, and then its first argument if it `takes` one. */
  | { does: 'leave'; says: string; takes?: string }
  /** Returns the entry of `value`, an object, that the first argument names. */
  | { does: 'look-up'; value: Value }
  /** Leaves the call to `value`, a function. */
  | { does: 'delegate'; value: Value }
  /** Calls the last function among its arguments and returns what that returns. */
  | { does: 'call-back'; args: Value[] };

interface Identity {
  /** The declared type of the place that holds the value. */
  slot: ShapeId;
  /** Lets later values and assertions refer to this one. Unique in a scenario. */
  id?: number;
}

export interface ObjectValue extends Identity {
  kind: 'object';
  shape: ShapeId;
  entries: Entry[];
  /** Keys that the code looked for and that are meant to be missing. */
  absent?: string[];
}

export interface MockValue extends Identity {
  kind: 'mock';
  shape: ShapeId;
  /** One for each call in turn; the last also serves all later calls. With none, it returns undefined. */
  behaviors: Behavior[];
  /** It replaces an import that could run, because no input made that give the answer which some code needs. */
  isLastResort?: true;
}

export interface CallValue extends Identity {
  kind: 'call';
  callee: Reference;
  constructs: boolean;
  args: Value[];
  /** Set for an instance of a class, whose arguments follow `signature`. */
  shape?: ShapeId;
  signature?: Signature;
  /** Each argument is passed as a function that returns it. */
  defers?: true;
  awaits?: true;
  assembles?: Assembly;
  opens?: Opening;
  /** Calls and assignments that bring the new instance into some state. */
  prepare?: Preparation[];
}

export interface Preparation {
  member: string;
  /** Absent for an assignment of the one argument. */
  signature?: Signature;
  args: Value[];
}

/** An input as data: the runtime builds it, and the renderer prints it. */
export type Value =
  /** `forbidden` by its type, and passed only to see it refused, or because the code checks for it (`isDoubted`). */
  | (Identity & { kind: 'literal'; value: Primitive; forbidden?: true; isDoubted?: true })
  | (Identity & { kind: 'reference'; reference: Reference })
  | (Identity & { kind: 'regexp'; source: string; flags: string })
  | (Identity & { kind: 'array'; items: Value[]; element?: ShapeId })
  /** A small real function, whose `body` is an expression over its parameters. */
  | (Identity & { kind: 'function'; parameters: { name: string; shape: ShapeId }[]; body: string })
  /** The very value, or step result, that has the id `of`. */
  | (Identity & { kind: 'same'; of: number })
  | ObjectValue
  | MockValue
  | CallValue;

export function literal(value: Primitive, slot: ShapeId = COMMON.unknown): Value {
  return { kind: 'literal', value, slot };
}

export function isForbidden(value: Value): boolean {
  return value.kind === 'literal' && value.forbidden === true;
}

export function newGlobal(name: string, args: Value[], slot: ShapeId): CallValue {
  return { kind: 'call', callee: globalReference(name), constructs: true, args, slot };
}

export function callGlobal(dotted: string, args: Value[], slot: ShapeId): CallValue {
  const [name, ...path] = dotted.split('.');
  return { kind: 'call', callee: globalReference(name!, ...path), constructs: false, args, slot };
}

export function dateValue(time: number, slot: ShapeId): Value {
  return newGlobal('Date', [literal(new Date(time).toISOString(), COMMON.string)], slot);
}

/** Undefined for a value that is no date. */
export function timeOf(value: Value): number | undefined {
  const [text] = value.kind === 'call' && !value.callee.module && value.callee.name === 'Date' ? value.args : [];
  return text?.kind === 'literal' ? Date.parse(String(text.value)) : undefined;
}

export function errorValue(message: string, slot: ShapeId = COMMON.error): Value {
  return newGlobal('Error', [literal(message, COMMON.string)], slot);
}

function valuesOfBehavior(behavior: Behavior): Value[] {
  if ('value' in behavior) return [behavior.value];
  return 'args' in behavior ? behavior.args : [];
}

export function childrenOf(value: Value): Value[] {
  switch (value.kind) {
    case 'array':
      return value.items;
    case 'object':
      return value.entries.map((entry) => entry.value);
    case 'mock':
      return value.behaviors.flatMap(valuesOfBehavior);
    case 'call':
      return value.prepare ? [...value.args, ...value.prepare.flatMap((step) => step.args)] : value.args;
    default:
      return [];
  }
}

/** The values and everything in them, parents first. */
export function descendants(values: readonly Value[], found: Value[] = []): Value[] {
  for (const value of values) {
    found.push(value);
    descendants(childrenOf(value), found);
  }
  return found;
}

/** Text that is equal for values that would be built alike, whatever their ids. */
export function fingerprint(data: unknown): string {
  return JSON.stringify(data, (key, item: unknown) => {
    if (key === 'id' || key === 'slot' || key === 'signature' || key === 'element' || key === 'absent')
      return undefined;
    if (typeof item === 'bigint') return `${item}n`;
    return typeof item === 'number' && (!Number.isFinite(item) || Object.is(item, -0)) ? `#${1 / item}${item}` : item;
  });
}

/** Whether one is a copy of the other, whatever their ids. It builds no text, so it is far quicker than two fingerprints. */
export function areCopies(one: unknown, other: unknown): boolean {
  if (Object.is(one, other)) return true;
  if (typeof one !== 'object' || typeof other !== 'object' || !one || !other) return false;
  if (Array.isArray(one))
    return Array.isArray(other) && one.length === other.length && one.every((item, at) => areCopies(item, other[at]));
  const [own, theirs] = [one, other] as Record<string, unknown>[];
  for (const key in own) if (key !== 'id' && !areCopies(own[key], theirs![key])) return false;
  for (const key in theirs) if (key !== 'id' && !(key in own!) && theirs[key] !== undefined) return false;
  return true;
}

export function isFailure(behavior: Behavior): behavior is Behavior & { does: 'throw' | 'reject' } {
  return behavior.does === 'throw' || behavior.does === 'reject';
}

/** The length of a list or a text. */
export function sizeOf(value: Value): number | undefined {
  if (value.kind === 'array') return value.items.length;
  return value.kind === 'literal' && typeof value.value === 'string' ? value.value.length : undefined;
}

/** How many values without parts it holds: 3 for `{ id: 1, tags: ['a', 'b'] }`. */
export function leavesIn(value: Value): number {
  return descendants([value]).filter((part) => childrenOf(part).length === 0).length;
}
