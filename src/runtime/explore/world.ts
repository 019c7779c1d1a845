import { types } from 'node:util';
import {
  allows,
  isBuiltInPart,
  isOptionalKey,
  streams,
  type Creator,
  type FunctionShape,
  type Member,
  type ObjectShape,
  type Shapes,
  type Signature,
} from '../../model/subject/shape';
import { RESULT } from '../../model/test/module-mock';
import type { Reference } from '../../model/test/reference';
import {
  isFailure,
  isForbidden,
  type Behavior,
  type CallValue,
  type MockValue,
  type ObjectValue,
  type Value,
} from '../../model/test/value';
import { keyOfMember, symbolIn } from '../../model/words/names';
import { inheritedValue, isObject } from '../reflection';
import { assembled, jarOf, type WatchedStore } from './assemblies';
import { answersDiffer, fits, signatureAt } from './call-sites';
import type { Modules } from './modules';
import { opened } from './openings';

const MOST_ANSWERS = 8;
/** Calls of one mock past this many weigh far more, as they mostly come from a loop that its answer keeps going. */
export const MOST_PLAIN_CALLS = 100;
const TICKS_OF_LATER_CALL = 100;
/** Reads of doubles past this many tick, which ends a loop over one in a file that has no probes. */
const MOST_PLAIN_READS = 50_000;

type Callable = (...args: unknown[]) => unknown;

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

/** Whether the preconditions allow this use of a member or, with no member, this call of a function or class. */
export type Admits = (target: unknown, member: string | undefined, args: readonly unknown[]) => boolean;

/** The scenario cannot be built, as when a value refers to one that is gone. */
export class Unbuildable extends Error {}

/** The language takes any list for an entry, and the compiler only a pair. */
function isMapOfNoPairs({ module, name }: Reference, [entries]: Value[]): boolean {
  const isPair = (entry: Value): boolean => entry.kind === 'array' && entry.items.length === 2;
  return module === undefined && name === 'Map' && entries?.kind === 'array' && !entries.items.every(isPair);
}

async function* streamOf(items: unknown[]): AsyncGenerator<unknown> {
  yield* items;
}

/** The live values of one execution. Doubles are plain objects and functions. */
export class World {
  readonly values = new Map<number, unknown>();
  readonly ids = new Map<unknown, number>();
  readonly mocks = new Map<number, MockRecord>();
  /** The keys that the code looked for in each object, whether they were there or not. */
  readonly readKeys = new Map<ObjectValue, Set<string>>();
  /** The value and the bare target behind each watched object. */
  readonly objects = new Map<unknown, { value: ObjectValue; target: object }>();
  /** The keys that the code assigned in each object. */
  readonly writtenKeys = new Map<ObjectValue, Set<string>>();
  /** The instances that a library's functions built, such as the condition of a query, and how. */
  readonly built = new Map<unknown, { callee: Reference; args: unknown[]; isRepeatable(): boolean }>();
  /** The code read a member that its type promises and the scenario lacks. */
  incomplete = false;
  /** An input is less than a caller would give: a mock without an answer, a half-built object, no request context. */
  offContract = false;
  /** How often the code found nothing under a key of a collaborator that can have any key. */
  gaps = 0;
  step = 0;
  admits: Admits | undefined;
  /** Gives the object behind a framework's reactive stand-in, which a test would compare in its place. */
  unwrap: (value: unknown) => unknown = (value) => value;
  /** What the test stubs cannot also build its values. */
  isStubbed: (callee: Reference) => boolean = () => false;
  /** A value was built that its type forbids. */
  hasForbidden = false;
  /** A value is not what its type promises, and the code checks for that. */
  hasDoubted = false;
  hasFailedStub = false;
  /** What the stub of a function that never returns, such as a redirect, threw. */
  departure: Error | undefined;
  /** Set while state is read. A query that asks a collaborator would add a call of its own to the test. */
  isBeingRead = false;
  /** A mock called back a function that gave a promise. */
  hasAsyncCallback = false;
  /** A value with an asynchronous factory was invented on the way, so only another run can have it. */
  needsAnotherRun = false;
  /** The cookie jars that the code was given, by their ids. */
  readonly jars = new Map<number, WatchedStore>();
  private readonly awaited = new Map<Value, unknown>();
  private site: number | undefined;
  private callCount = 0;
  private readCount = 0;
  private readonly returned = new Map<Value, unknown>();
  private readonly lists = new Map<unknown[], unknown[]>();
  private readonly begun = new Set<Value>();

  constructor(
    private readonly shapes: Shapes,
    private readonly modules: Modules,
    public filler: Filler | undefined,
    /** Each call to a mock ticks, which ends a retry without end in a file that has no probes. */
    private readonly probes: { tick(count: number): void; statement: number | undefined },
  ) {}

  remember(id: number | undefined, live: unknown): void {
    if (id === undefined) return;
    this.values.set(id, live);
    if (isObject(live) && !this.ids.has(live)) this.ids.set(live, id);
  }

  recall(id: number): unknown {
    if (!this.values.has(id)) throw new Unbuildable();
    return this.values.get(id);
  }

  resolve(reference: Reference): unknown {
    const live = this.modules.resolve(reference);
    if (live === undefined) throw new Unbuildable();
    return live;
  }

  /** Calls a mock on the code's behalf, as from the statement of one of its signatures. */
  callingFrom(statement: number, call: () => unknown): unknown {
    this.site = statement;
    try {
      return call();
    } finally {
      this.site = undefined;
    }
  }

  admit(...use: Parameters<Admits>): void {
    if (this.admits?.(...use) === false) throw new Unbuildable();
  }

  invoke(callee: Reference, constructs: boolean, args: unknown[], { opens, awaits }: Partial<Creator> = {}): unknown {
    const live = this.resolve(callee) as Callable;
    this.admit(live, undefined, args);
    const made: unknown = constructs
      ? Reflect.construct(live, args)
      : Reflect.apply(live, this.modules.ownerOf(callee), args);
    if (!opens) return made;
    const open = (result: unknown): unknown => {
      const content = opened(result, opens, opens.instanceOf && this.resolve(opens.instanceOf));
      if (!content) throw new Unbuildable();
      return content;
    };
    return awaits ? Promise.resolve(made).then(open) : open(made);
  }

  /** Runs the asynchronous factories of these values, inner ones first, since a value is built where nothing can wait. */
  async awaitFactories(values: readonly CallValue[], settle: (made: unknown) => Promise<unknown>): Promise<void> {
    for (const value of values.toReversed()) {
      try {
        const args = value.args.map((each) => this.build(each));
        this.awaited.set(value, await settle(this.invoke(value.callee, value.constructs, args, value)));
      } catch {
        this.awaited.set(value, undefined);
      }
    }
  }

  build(value: Value, name = '', owners: string[] = []): unknown {
    if (value.kind === 'literal') {
      if (value.isDoubted) this.hasDoubted = this.offContract = true;
      else this.hasForbidden ||= isForbidden(value);
      return value.value;
    }
    if (value.kind === 'same') return this.reused(value);
    const live = this.create(value, name, owners);
    this.remember(value.id, live);
    return live;
  }

  /** An earlier result that may be missing fits a place that needs a value only when it is there. */
  private reused({ of, slot }: Value & { kind: 'same' }): unknown {
    const live = this.recall(of);
    if ((live === undefined || live === null) && !allows(this.shapes, slot, live)) throw new Unbuildable();
    return live;
  }

  private create(value: Exclude<Value, { kind: 'literal' | 'same' }>, name: string, owners: string[]): unknown {
    switch (value.kind) {
      case 'reference':
        return this.resolve(value.reference);
      case 'regexp':
        return new RegExp(value.source, value.flags);
      case 'function':
        return new Function(...value.parameters.map((each) => each.name), `return ${value.body};`);
      case 'array': {
        const items = value.items.map((item) => this.build(item, name));
        this.lists.set(items, [...items]);
        return streams(this.shapes, value) ? streamOf(items) : items;
      }
      case 'object':
        return this.object(value, name);
      case 'mock':
        return this.mock(value, name, owners.length > 0 || name ? owners : [this.shapes[value.slot]!.name ?? '']);
      case 'call':
        return this.instance(value);
    }
  }

  private instance(value: CallValue): unknown {
    const { callee, args, prepare, shape } = value;
    const build = (values: Value[]): unknown[] => values.map((each) => this.build(each));
    try {
      if (this.isStubbed(callee) || isMapOfNoPairs(callee, args)) throw new Unbuildable();
      const live = this.made(value) as Record<string, unknown>;
      if (types.isDate(live) && Number.isNaN(live.getTime())) throw new Unbuildable();
      for (const { member, signature, args: inputs } of prepare ?? []) {
        const built = build(inputs);
        this.admit(live, member, built);
        if (signature) (live[member] as Callable)(...built);
        else live[member] = built[0];
      }
      this.offContract ||= shape !== undefined && this.isHalfBuilt(live, this.shapes[shape] as ObjectShape);
      return live;
    } catch {
      this.incomplete = true;
      throw new Unbuildable();
    }
  }

  private made(value: CallValue): unknown {
    if (value.awaits) {
      this.needsAnotherRun ||= !this.awaited.has(value);
      if (!this.awaited.get(value)) throw new Unbuildable();
      return this.awaited.get(value);
    }
    const args = value.args.map((each) => this.build(each));
    const given = value.defers ? args.map((argument) => () => ((this.hasFailedStub = true), argument)) : args;
    if (!value.assembles) return this.invoke(value.callee, value.constructs, given, value);
    if (value.assembles !== 'cookies') return assembled(value.assembles, this.resolve(value.callee), args[0]);
    const jar = jarOf(this.resolve(value.callee), args[0]);
    this.jars.set(value.id!, jar);
    return jar.live;
  }

  /** A class such as a DTO or an entity promises fields that only a framework fills. */
  private isHalfBuilt(live: unknown, { members, variant }: ObjectShape): boolean {
    if (variant) return false;
    const isPromised = ({ kind, optional, shape }: Member): boolean =>
      kind === 'property' && !optional && !allows(this.shapes, shape, undefined);
    return members.some((member) => isPromised(member) && inheritedValue(live, member.name) === undefined);
  }

  private object(value: ObjectValue, name: string): object {
    const shape = this.shapes[value.shape] as ObjectShape;
    const target = (shape.isCallable ? function () {} : {}) as Record<string, unknown>;
    const owners = [name, shape.name ?? ''];
    const define = (key: string, entry: Value): void => {
      const live = this.build(entry, key, owners);
      // Assigning is far quicker, but `__proto__` and a function's `name` would not take it.
      if (key in target || symbolIn(key))
        Object.defineProperty(target, keyOfMember(key), {
          value: live,
          enumerable: true,
          writable: true,
          configurable: true,
        });
      else target[key] = live;
    };
    for (const entry of value.entries) define(entry.key, entry.value);
    const read = new Set<string>();
    this.readKeys.set(value, read);
    const notice = (key: string | symbol): void => {
      if (++this.readCount > MOST_PLAIN_READS) this.probes.tick(1);
      if (typeof key !== 'string' || read.has(key)) return;
      read.add(key);
      if (key in target || key === 'then') return;
      const isMeant = value.absent?.includes(key);
      const entry = isMeant ? undefined : this.filler?.entry(value, key);
      if (entry) {
        value.entries.push({ key, value: entry });
        return define(key, entry);
      }
      if (shape.role === 'collaborator' && shape.index !== undefined) this.gaps++;
      if (isMeant) return;
      if (this.isRequired(value, key)) this.incomplete = true;
      else if (this.filler) value.absent = [...(value.absent ?? []), key];
    };
    const noteWritten = (key: string): void =>
      void this.writtenKeys.set(value, (this.writtenKeys.get(value) ?? new Set<string>()).add(key));
    const invoke = (args: unknown[]): unknown => (notice(RESULT), (target[RESULT] as Callable)(...args));
    const watched = new Proxy(target, {
      apply: (_target, _self, args) => invoke(args),
      construct: (_target, args) => invoke(args) as object,
      set: (_target, key, given) => {
        if (typeof key === 'string') {
          if (isBuiltInPart(shape) && this.isAnswer(value)) notice(key);
          if (target[key] !== given) noteWritten(key);
        }
        return Reflect.set(target, key, given);
      },
      deleteProperty: (_target, key) => {
        if (typeof key === 'string' && target[key] !== undefined) noteWritten(key);
        return Reflect.deleteProperty(target, key);
      },
      get: (_target, key, receiver) => (notice(key), Reflect.get(target, key, receiver)),
      ownKeys: () => (this.noticeCopy(value, notice), Reflect.ownKeys(target)),
      has: (_target, key) => (notice(key), key in target),
    });
    this.objects.set(watched, { value, target });
    return watched;
  }

  /** What is read from a copy goes unseen, so data that is built in part gets what the code mentions before it is copied. */
  private noticeCopy(value: ObjectValue, notice: (key: string) => void): void {
    const shape = this.shapes[value.shape] as ObjectShape;
    if (!isBuiltInPart(shape)) return;
    const lacking = shape.members.filter(
      ({ name, optional }) => !optional && !value.entries.some(({ key }) => key === name),
    );
    this.offContract ||= lacking.length > 0;
    if (this.filler && shape.role === 'data') for (const { name } of lacking.filter(({ used }) => used)) notice(name);
  }

  /** Whether the code changed an object or a list that it was given, or something inside it. */
  isChanged(live: unknown): boolean {
    const { value, target } = this.objects.get(live) ?? {};
    if (value) return this.writtenKeys.has(value) || Object.values(target!).some((part) => this.isChanged(part));
    const [now, given] = [live as unknown[], this.lists.get(live as unknown[])];
    return (
      given !== undefined &&
      (given.length !== now.length || given.some((item, at) => item !== now[at] || this.isChanged(item)))
    );
  }

  isAnswer(value: Value): boolean {
    return this.returned.has(value);
  }

  private isRequired(value: ObjectValue, key: string): boolean {
    const shape = this.shapes[value.shape] as ObjectShape;
    return isBuiltInPart(shape) && isOptionalKey(shape, key) === false;
  }

  private mock(value: MockValue, name: string, owners: string[]): Callable {
    const record: MockRecord = { value, name, owners, calls: [], steps: [], statements: [], lastCall: 0 };
    this.mocks.set(value.id!, record);
    const respond = (self: unknown, args: unknown[]): unknown => {
      const [usual] = value.behaviors;
      // Nothing is asserted of the calls for a request's context or a setting, so a query may make one more.
      if (this.isBeingRead && usual?.does === 'return' && (this.shapes[value.shape] as FunctionShape).onlyReturns)
        return this.once(usual.value);
      this.incomplete ||= this.isBeingRead;
      if (this.isBeingRead) return undefined;
      this.probes.tick(record.calls.length > MOST_PLAIN_CALLS ? TICKS_OF_LATER_CALL : 1);
      const turn = record.calls.push(args) - 1;
      record.steps.push(this.step);
      record.lastCall = ++this.callCount;
      record.statements.push(this.site ?? this.probes.statement);
      const behavior = this.behaviorFor(record, turn, args);
      if (behavior) return this.behave(value, behavior, self, args);
      const shape = this.shapes[value.shape]!;
      this.incomplete ||= shape.kind === 'function' && shape.signatures.some(({ neverReturns }) => neverReturns);
      this.offContract ||=
        shape.kind !== 'function' || shape.signatures.some(({ returns }) => this.shapes[returns]!.kind !== 'void');
      return undefined;
    };
    return function (this: unknown, ...args: unknown[]): unknown {
      return respond(this, args);
    };
  }

  /** Where the calls of one mock expect different things, as the queries of a transaction do, each gets its own answer. */
  private behaviorFor({ value, name }: MockRecord, turn: number, args: unknown[]): Behavior | undefined {
    const { shapes, filler } = this;
    const { behaviors } = value;
    const signature = signatureAt(shapes, value, this.site ?? this.probes.statement);
    const planned = behaviors[Math.min(turn, behaviors.length - 1)];
    const isChoosy = signature !== undefined && planned?.does !== 'look-up' && answersDiffer(shapes, value);
    const isUnfit = planned !== undefined && isChoosy && !fits(shapes, planned, signature);
    const isNext = isChoosy && turn === behaviors.length && turn < MOST_ANSWERS;
    const invented =
      !planned || isNext || (isUnfit && turn < behaviors.length)
        ? filler?.behavior(value, name, args, signature)
        : undefined;
    if (invented) behaviors[Math.min(turn, behaviors.length)] = invented;
    else this.incomplete ||= isUnfit;
    return invented ?? planned;
  }

  /** A stub returns the very same object each time, as a mock library's does. */
  once(value: Value): unknown {
    if (this.returned.has(value)) return this.returned.get(value);
    // Building the answer has called the stub again.
    if (this.begun.has(value)) throw new Unbuildable();
    this.begun.add(value);
    this.returned.set(value, this.build(value));
    return this.returned.get(value);
  }

  private behave(mock: MockValue, behavior: Behavior, self: unknown, args: unknown[]): unknown {
    this.hasFailedStub ||= isFailure(behavior);
    switch (behavior.does) {
      case 'return':
        return this.once(behavior.value);
      case 'resolve':
        return Promise.resolve(this.once(behavior.value));
      case 'throw':
        throw this.once(behavior.value);
      case 'reject':
        return Promise.reject(this.once(behavior.value));
      case 'return-this':
        return self;
      case 'leave':
        throw (this.departure = new Error(behavior.takes ? `${behavior.says} ${String(args[0])}` : behavior.says));
      case 'stay-pending':
        return new Promise(() => {});
      case 'delegate':
        return Reflect.apply(this.once(behavior.value) as Callable, self, args);
      case 'look-up':
        return this.lookUp(mock, behavior.value as ObjectValue, String(args[0]));
      case 'call-back': {
        const callback = args.findLast((argument) => typeof argument === 'function');
        this.incomplete ||= typeof callback !== 'function';
        this.offContract ||= typeof callback === 'function' && callback.length > behavior.args.length;
        const result = (callback as Callable)(...behavior.args.map((argument) => this.once(argument)));
        this.hasAsyncCallback ||= types.isPromise(result);
        return result;
      }
    }
  }

  private lookUp(mock: MockValue, table: ObjectValue, key: string): unknown {
    this.readKeys.set(table, (this.readKeys.get(table) ?? new Set<string>()).add(key));
    let entry = table.entries.find((each) => each.key === key);
    if (!entry && this.filler) table.entries.push((entry = { key, value: this.filler.lookUp(mock, key) }));
    return entry && this.once(entry.value);
  }
}
