import { types } from 'node:util';
import { allows, streams, type Creator, type Member, type ObjectShape, type Shapes } from '../../model/subject/shape';
import type { Reference } from '../../model/test/reference';
import { isForbidden, type CallValue, type Value } from '../../model/test/value';
import { inheritedValue, isObject } from '../reflection';
import { assembled, jarOf, type WatchedStore } from './assemblies';
import type { Modules } from './modules';
import { opened } from './openings';
import { PlainMocks } from './plain-mocks';
import { WatchedObjects } from './watched-objects';
import { WorldRecord, type Callable, type Filler, type Ticker } from './world-record';

/** Whether the preconditions allow this use of a member or, with no member, this call of a function or class. */
export type Admits = (target: unknown, member: string | undefined, args: readonly unknown[]) => boolean;

/** The scenario cannot be built, as when a value refers to one that is gone. */
export class Unbuildable extends Error {}

/** `new Map([['a']])` runs, but does not compile. */
function isMapOfNoPairs({ module, name }: Reference, [entries]: Value[]): boolean {
  const isPair = (entry: Value): boolean => entry.kind === 'array' && entry.items.length === 2;
  return module === undefined && name === 'Map' && entries?.kind === 'array' && !entries.items.every(isPair);
}

async function* streamOf(items: unknown[]): AsyncGenerator<unknown> {
  yield* items;
}

/** The live values of one execution. Doubles are plain objects and functions. */
export class World extends WorldRecord {
  readonly values = new Map<number, unknown>();
  readonly ids = new Map<unknown, number>();
  /** The instances that a library's functions built, such as the condition of a query, and how. */
  readonly built = new Map<unknown, { callee: Reference; args: unknown[]; isRepeatable(): boolean }>();
  admits: Admits | undefined;
  /** Gives the object behind a framework's reactive stand-in, which a test would compare in its place. */
  unwrap: (value: unknown) => unknown = (value) => value;
  /** Whether the test stubs this function, and so cannot call it to build a value. */
  isStubbed: (callee: Reference) => boolean = () => false;
  /** A value was built that its type forbids. */
  hasForbidden = false;
  /** A value is not what its type promises, and the code checks for that. */
  hasDoubted = false;
  /** A value with an asynchronous factory was invented on the way, so only another run can have it. */
  needsAnotherRun = false;
  /** The cookie jars that the code was given, by their ids. */
  readonly jars = new Map<number, WatchedStore>();
  private readonly awaited = new Map<Value, unknown>();
  private readonly watchedObjects: WatchedObjects;
  private readonly plainMocks: PlainMocks;
  private readonly returned = new Map<Value, unknown>();
  private readonly lists = new Map<unknown[], unknown[]>();
  private readonly begun = new Set<Value>();

  constructor(
    private readonly shapes: Shapes,
    private readonly modules: Modules,
    public filler: Filler | undefined,
    probes: Ticker,
  ) {
    super();
    this.watchedObjects = new WatchedObjects(this, shapes, probes);
    this.plainMocks = new PlainMocks(this, shapes, probes);
  }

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

  callingFrom(statement: number, call: () => unknown): unknown {
    return this.plainMocks.callingFrom(statement, call);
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

  /** An earlier step's result. Unbuildable if that is null or undefined where the type needs a value. */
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
        return this.watchedObjects.make(value, name);
      case 'mock':
        return this.plainMocks.make(
          value,
          name,
          owners.length > 0 || name ? owners : [this.shapes[value.slot]!.name ?? ''],
        );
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
    if (value.defers) return this.failingObservable(value.callee, args[0]);
    if (!value.assembles) return this.invoke(value.callee, value.constructs, args, value);
    if (value.assembles !== 'cookies') return assembled(value.assembles, this.resolve(value.callee), args[0]);
    const jar = jarOf(this.resolve(value.callee), args[0]);
    this.jars.set(value.id!, jar);
    return jar.live;
  }

  /** What `throwError` gives, whose argument differs between the versions of RxJS. */
  private failingObservable(throwError: Reference, error: unknown): unknown {
    const fail = (subscriber: { error(error: unknown): void }): void => {
      this.hasFailedStub = true;
      subscriber.error(error);
    };
    return this.invoke({ ...throwError, exported: 'Observable', name: 'Observable' }, true, [fail]);
  }

  /** A class such as a DTO or an entity promises fields that only a framework fills. */
  private isHalfBuilt(live: unknown, { members, variant }: ObjectShape): boolean {
    if (variant) return false;
    const isPromised = ({ kind, optional, shape }: Member): boolean =>
      kind === 'property' && !optional && !allows(this.shapes, shape, undefined);
    return members.some((member) => isPromised(member) && inheritedValue(live, member.name) === undefined);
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

  /** A stub returns the very same object each time, as a mock library's does. */
  once(value: Value): unknown {
    if (this.returned.has(value)) return this.returned.get(value);
    // Building the answer has called the stub again.
    if (this.begun.has(value)) throw new Unbuildable();
    this.begun.add(value);
    this.returned.set(value, this.build(value));
    return this.returned.get(value);
  }
}
