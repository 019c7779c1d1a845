import os from 'node:os';
import { types } from 'node:util';
import type { Primitive } from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { globalReference, type Reference } from '../../model/test/reference';
import type { Expected } from '../../model/test/scenario';
import { classNameOf, isObject } from '../reflection';
import { describeError } from './error-snapshot';
import { isExact, withoutUndefined } from './exactness';
import type { Modules } from './modules';
import { ObjectSnapshots } from './object-snapshot';
import { Remaker } from './remaking';
import { LIMITS, literal, made, quietly, type KnownClass, type Position } from './snapshot-basics';
import { hidesState } from './variants';
import type { World } from './world';

const SHORTEST_SECRET = 8;

/** Reduces live values to what a test can assert. Only the public getters of the project's own classes run. */
export class Snapshots {
  readonly classes = new Map<unknown, KnownClass>();
  /** Text that belongs to this machine and must never reach a test. */
  private readonly private: string[];
  private readonly imported = new Map<unknown, Reference>();
  private readonly remaker: Remaker;
  private readonly objects = new ObjectSnapshots();
  private nodes = 0;
  private parts: ReadonlySet<number> = new Set();
  /** Set while the arguments of a mock are described. */
  private isSent = false;

  constructor(
    private readonly file: SubjectFile,
    modules: Modules,
    root: string,
  ) {
    this.remaker = new Remaker(file, modules);
    const inShapes = file.shapes.flatMap((shape, id) =>
      shape.kind === 'object' && shape.classReference ? [{ reference: shape.classReference, shape: id }] : [],
    );
    for (const { reference, shape } of [...inShapes, ...(file.events ?? []), ...file.classes]) {
      const live = modules.resolve(reference) as KnownClass['live'] | undefined;
      const described = file.shapes[shape]!;
      if (typeof live === 'function' && described.kind === 'object')
        this.classes.set(live.prototype, { reference, shape: described, live });
    }
    for (const reference of file.importedValues) {
      const live = modules.resolve(reference);
      const isTable = isObject(live) && !types.isProxy(live) && Object.keys(live).length > LIMITS.tableKeys;
      if (typeof live === 'function' || classNameOf(live) || isTable) this.imported.set(live, reference);
    }
    const isOwnText = (text: string): boolean =>
      file.pinnedVariables.some(({ value }) => value === text) ||
      file.literals.some((each) => typeof each === 'string' && each.includes(text));
    const values = Object.values(process.env).filter(
      (value): value is string => value !== undefined && value.length >= SHORTEST_SECRET && !/^[a-z]+$/.test(value),
    );
    this.private = [root, process.cwd(), os.homedir(), os.tmpdir(), os.hostname(), ...values].filter(
      (text) => text.length > 3 && !isOwnText(text),
    );
  }

  classOf(value: unknown): KnownClass | undefined {
    return isObject(value) && !types.isProxy(value) ? this.classes.get(Object.getPrototypeOf(value)) : undefined;
  }

  isRemade(value: unknown, world: World): boolean {
    return isObject(value) && this.remade(value, world, 0) !== undefined;
  }

  /** `own` is the id of the value itself, which is to be described and not just named, as are its `parts`. */
  of(value: unknown, world: World, own?: number, parts: ReadonlySet<number> = new Set()): Expected {
    this.nodes = 0;
    this.parts = parts;
    const id = isObject(value) ? world.ids.get(value) : undefined;
    return id !== undefined && id === own ? this.contents(value as object, world, 0) : this.inner(value, world, 0);
  }

  /** What is sent to a collaborator is told more fully: by the imports and builders that the code made it from. */
  ofSent(args: unknown[], world: World): Expected {
    this.isSent = true;
    try {
      return this.of(args, world);
    } finally {
      this.isSent = false;
    }
  }

  private asWritten(value: object, world: World, depth: number): Expected | undefined {
    const reference = this.imported.get(value);
    if (reference) return { kind: 'reference', reference };
    const built = world.built.get(value);
    const args = built?.args.map((argument) => this.inner(argument, world, depth + 1));
    const isGiven = built?.args.length === 0 || built?.args[0] !== undefined;
    return built && isGiven && args?.every(isExact) && built.isRepeatable()
      ? { kind: 'made', callee: built.callee, constructs: false, args }
      : undefined;
  }

  private inner(given: unknown, world: World, depth: number): Expected {
    const value = world.unwrap(given);
    if (typeof value === 'string') return this.json(value, world, depth) ?? this.text(value);
    if (typeof value === 'symbol') return { kind: 'any', type: 'Symbol' };
    if (!isObject(value)) return literal(value as Primitive);
    const id = this.remaker.variants.isShared(value) ? undefined : world.ids.get(value);
    // `toBe(order)` would pass whatever the code did to `order`, so a changed object is asserted by its values.
    if (id !== undefined && !world.isChanged(value) && !this.parts.has(id)) return { kind: 'same', of: id };
    const isAsWritten = this.isSent || (typeof value === 'function' && this.imported.has(value));
    return (isAsWritten && this.asWritten(value, world, depth)) || this.contents(value, world, depth);
  }

  /** A long body of a request reads better as the data that it was made from. */
  private json(text: string, world: World, depth: number): Expected | undefined {
    const data =
      this.isSent &&
      text.length > LIMITS.jsonAsText &&
      text.startsWith('{"') &&
      quietly(world, () => JSON.parse(text) as object);
    const content = data && JSON.stringify(data) === text ? this.inner(data, world, depth + 1) : undefined;
    return content && isExact(content)
      ? { kind: 'made', callee: globalReference('JSON', 'stringify'), constructs: false, args: [content] }
      : undefined;
  }

  private text(value: string): Expected {
    if (value.length > 3 && this.private.some((text) => value.includes(text))) return { kind: 'any', type: 'String' };
    return value.length > LIMITS.text ? { kind: 'text-containing', text: startOf(value) } : literal(value);
  }

  private contents(watched: object, world: World, depth: number): Expected {
    const value = world.objects.get(watched)?.target ?? watched;
    if (typeof value === 'function') return { kind: 'any', type: 'Function' };
    if (types.isProxy(value)) return { kind: 'any', type: 'Anything' };
    if (types.isPromise(value)) return { kind: 'any', type: 'Promise' };
    if (depth > (this.isSent ? LIMITS.sentDepth : LIMITS.depth) || ++this.nodes > LIMITS.nodes)
      return { kind: 'any', type: Array.isArray(value) ? 'Array' : 'Object' };
    if (ArrayBuffer.isView(value) && value.byteLength > LIMITS.text) return { kind: 'any', type: 'Object' };
    const list = (items: unknown[]): Expected =>
      items.length > LIMITS.items
        ? { kind: 'any', type: 'Array' }
        : { kind: 'array', items: items.map((item) => this.inner(item, world, depth + 1)) };
    const collection = (name: string, items: unknown[]): Expected =>
      items.length > LIMITS.items ? { kind: 'any', type: 'Object' } : made(name, list(items));
    if (Array.isArray(value))
      return Object.keys(value).length > value.length ? { kind: 'any', type: 'Array' } : list(Array.from(value));
    if (types.isDate(value))
      return Number.isNaN(value.getTime()) ? { kind: 'any', type: 'Date' } : made('Date', literal(value.toISOString()));
    if (types.isRegExp(value)) return { kind: 'regexp', source: value.source, flags: value.flags };
    // An instance of a subclass does not equal a plain one.
    const className = classNameOf(value);
    if (types.isMap(value) && className === 'Map') return collection(className, [...value]);
    if (types.isSet(value) && className === 'Set') return collection(className, [...value]);
    if (Buffer.isBuffer(value)) return this.buffer(value, list);
    if (types.isUint8Array(value) && value.length > 3 && value.every((byte) => byte === 0))
      return made('Uint8Array', literal(value.length));
    if (types.isUint8Array(value)) return collection('Uint8Array', [...value]);
    const parts = (...entries: [string, Primitive][]): Expected => ({
      kind: 'object',
      entries: entries.map(([key, part]) => [key, literal(part)]),
      partial: true,
      className,
    });
    if (className === 'Response' && value instanceof Response) return parts(['status', value.status]);
    if (className === 'Request' && value instanceof Request) return parts(['method', value.method], ['url', value.url]);
    if (value instanceof URL) return made('URL', literal(value.href));
    const part = (inside: unknown): Expected => this.inner(inside, world, depth + 1);
    const at: Position = { world, depth, isSent: this.isSent, known: this.classOf(value), part };
    return types.isNativeError(value) || value instanceof Error
      ? describeError(value, at, this.file.shapes, (text) => this.text(text))
      : (this.remade(value, world, depth) ?? this.objects.describe(value, at));
  }

  private remade(value: object, world: World, depth: number): Expected | undefined {
    const reference = this.remaker.variants.constantFor(value);
    if (reference) return { kind: 'reference', reference };
    const isPlain = Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null;
    const remake = isPlain ? undefined : quietly(world, () => this.remaker.remake(value));
    if (!remake) return undefined;
    const args = remake.args.map((argument) => this.inner(argument, world, depth + 1));
    // `ok(expect.any(String))` works, but `new Money(expect.any(Number))` would run the class's rules on the matcher.
    if (!remake.variant && !args.every(isExact)) return undefined;
    // A runner compares two iterables by their items, which for a Result are none, or make it throw.
    const isComparable = !(Symbol.iterator in value) && !hidesState(value);
    const { unwrap, ...call } = remake;
    if (unwrap && (depth === 0 || unwrap.tag) && !(isComparable && args.every(isExact)))
      return { kind: 'made', ...remake, args };
    return isComparable
      ? { kind: 'made', ...call, args: call.isStrict ? args.map(withoutUndefined) : args }
      : undefined;
  }

  private buffer(value: Buffer, list: (items: unknown[]) => Expected): Expected {
    const isText = value.length <= LIMITS.text && /^[ -~]+$/.test(value.toString('latin1'));
    if (!isText && value.length > LIMITS.items) return { kind: 'any', type: 'Object' };
    return {
      kind: 'made',
      callee: globalReference('Buffer', 'from'),
      constructs: false,
      args: [isText ? literal(value.toString()) : list([...value])],
    };
  }
}

/** The first sentence of a long text, or else its first words. */
function startOf(text: string): string {
  return /^.{15,90}?[.:!?](?=\s)/.exec(text)?.[0] ?? /^[^]{30,70}(?=\s)/.exec(text)?.[0] ?? text.slice(0, 60);
}
