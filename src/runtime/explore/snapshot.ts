import os from 'node:os';
import { isDeepStrictEqual, types } from 'node:util';
import { allows, type ObjectShape, type Primitive } from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { globalReference, type Reference } from '../../model/test/reference';
import type { Expected } from '../../model/test/scenario';
import { fingerprint } from '../../model/test/value';
import { wordsOf } from '../../model/words/names';
import { namesMessage } from '../../model/words/vocabulary';
import { classNameOf, isObject, ownValue } from '../reflection';
import { isExact, saysNothing, withoutUndefined } from './exactness';
import type { Modules } from './modules';
import { Remaker } from './remaking';
import { hidesState } from './variants';
import type { World } from './world';

const LIMITS = {
  depth: 5,
  sentDepth: 8,
  queryDepth: 4,
  items: 24,
  keys: 16,
  instanceKeys: 8,
  errorKeys: 4,
  tableKeys: 3,
  text: 500,
  jsonAsText: 60,
  nodes: 150,
};
const STANDARD_ERROR = /^(Type|Range|Syntax|URI)?Error$/;
const OF_EVERY_ERROR = /^(name|message|stack|cause|_.*)$/;
const SHORTEST_SECRET = 8;

const literal = (value: Primitive): Expected => ({ kind: 'literal', value });
const made = (name: string, ...args: Expected[]): Expected => ({
  kind: 'made',
  callee: globalReference(name),
  constructs: true,
  args,
});

export interface KnownClass {
  reference: Reference;
  shape: ObjectShape;
  live: new (...args: unknown[]) => object;
}

/** Reduces live values to what a test can assert. Only the public getters of the project's own classes run. */
export class Snapshots {
  readonly classes = new Map<unknown, KnownClass>();
  /** Text that belongs to this machine and must never reach a test. */
  private readonly private: string[];
  private readonly imported = new Map<unknown, Reference>();
  private readonly remaker: Remaker;
  /** A getter may lead back to its owner. */
  private readonly querying = new Set<object>();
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
    // An object that the code changed equals itself whatever was done to it, so its values are asserted.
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
    return types.isNativeError(value) || value instanceof Error
      ? this.error(value, world, depth)
      : (this.remade(value, world, depth) ?? this.object(value, world, depth));
  }

  private remade(value: object, world: World, depth: number): Expected | undefined {
    const reference = this.remaker.variants.constantFor(value);
    if (reference) return { kind: 'reference', reference };
    const isPlain = Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype) === null;
    const remake = isPlain ? undefined : quietly(world, () => this.remaker.remake(value));
    if (!remake) return undefined;
    const args = remake.args.map((argument) => this.inner(argument, world, depth + 1));
    // Only a Result takes a matcher for its content.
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

  private error(error: Error, world: World, depth: number): Expected {
    const known = this.classOf(error);
    const className = error.constructor.name;
    // Each version of Node words this error differently.
    if (className === 'SyntaxError' && /\bJSON\b/.test(error.message))
      return { kind: 'error', message: '', entries: [], className, classReference: globalReference(className) };
    const data = isObject(error.message) ? this.inner(error.message, world, depth + 1) : undefined;
    if (data)
      return {
        kind: 'error',
        message: '',
        entries: [['message', data], ...this.carriedBy(error, world, depth)],
        className,
        classReference: known?.reference,
      };
    const message = this.text(String(error.message));
    const part = message.kind === 'text-containing' ? message.text : '';
    const text = message.kind === 'literal' ? String(message.value) : part;
    const isBare = Object.keys(error).length === 0 && !('cause' in error);
    if (message.kind === 'literal' && !known && isBare && STANDARD_ERROR.test(className))
      return made(className, message);
    if (message.kind === 'literal' && known && quietly(world, () => isRemadeBy(known, error, this.file)))
      return { kind: 'made', callee: known.reference, constructs: true, args: [message] };
    return {
      kind: 'error',
      ...this.payload(error, message.kind === 'literal' && !text.includes('\n') ? text : undefined, text, world, depth),
      className,
      classReference: known?.reference ?? (STANDARD_ERROR.test(className) ? globalReference(className) : undefined),
    };
  }

  /** What tells an error from others: its message, unless data says the same better, and the data that it carries. */
  private payload(
    error: Error,
    plain: string | undefined,
    start: string,
    world: World,
    depth: number,
  ): { message: string; entries: [string, Expected][] } {
    const isNamed = typeof error.name === 'string' && error.name !== 'Error';
    // A report of many lines is a library's, whose wording and data change with its version.
    if (plain === undefined && isNamed && !STANDARD_ERROR.test(error.name))
      return { message: '', entries: [['name', literal(error.name)]] };
    const entries = this.carriedBy(error, world, depth);
    if (entries.length === 0 || plain === undefined) return { message: start, entries: [] };
    const isOfClass = wordsOf(plain).join('') === error.constructor.name.toLowerCase();
    const textOf = ([, value]: [string, Expected]): string =>
      value.kind === 'literal' && typeof value.value === 'string' ? value.value : '';
    // A code that starts the message says the same, and outlives its rewording.
    const code = entries.find((entry) => /code$/i.test(entry[0]) && textOf(entry) && plain.startsWith(textOf(entry)));
    const isRepeated = code !== undefined || fingerprint(entries).includes(JSON.stringify(plain));
    const isProse = (entry: [string, Expected]): boolean =>
      code !== undefined && entry !== code && textOf(entry).includes(' ') && plain.includes(textOf(entry));
    return { message: isOfClass || isRepeated ? '' : plain, entries: entries.filter((entry) => !isProse(entry)) };
  }

  private carriedBy(error: Error, world: World, depth: number): [string, Expected][] {
    return Object.keys(error)
      .filter((key) => !OF_EVERY_ERROR.test(key))
      .map((key): [string, unknown] => [key, ownValue(error, key)])
      .filter(([, value]) =>
        isObject(value)
          ? isPlainData(value) || (Array.isArray(value) && value.length > 0)
          : value !== undefined && value !== null && value !== '',
      )
      .map(([key, value]): [string, Expected] => [key, this.inner(value, world, depth + 1)])
      .filter(([, value]) => isExact(value))
      .slice(0, LIMITS.errorKeys);
  }

  /** What the getters of an entity or a Result show. */
  private queried(value: object, shape: ObjectShape, world: World, depth: number): [string, Expected][] {
    const getters = shape.members.filter(({ kind, name }) => kind === 'accessor' && !name.startsWith('_'));
    const isRead = depth < LIMITS.queryDepth && (shape.isEntity || shape.variant) && !this.querying.has(value);
    this.querying.add(value);
    const entries = (isRead ? getters : []).flatMap(({ name }): [string, Expected][] => {
      const answer = quietly(world, () => (value as Record<string, unknown>)[name]);
      const expected = answer === undefined ? undefined : this.inner(answer, world, depth + 1);
      return expected && !saysNothing(expected) ? [[name, expected]] : [];
    });
    this.querying.delete(value);
    return entries;
  }

  /** What is stored of an entity must be seen, also where its getters show little of it. */
  private unqueried(entity: object, shown: [string, Expected][], world: World, depth: number): [string, Expected][] {
    const props = ownValue(entity, 'props');
    const keys = isObject(props) && isPlainData(props) ? Object.keys(props) : [];
    const hidden = keys.filter((key) => !shown.some(([name]) => name === key || name === 'props'));
    return hidden.length * 2 > keys.length ? [['props', this.inner(props, world, depth + 1)]] : [];
  }

  private object(value: object, world: World, depth: number): Expected {
    const prototype = Object.getPrototypeOf(value) as object | null;
    const isPlain = prototype === null || Object.getPrototypeOf(prototype) === null;
    const known = this.classOf(value);
    const all = Object.keys(value);
    const isShown = (key: string): boolean => {
      const descriptor = Object.getOwnPropertyDescriptor(value, key)!;
      // When and for which request an event was made is the same business in all events.
      if (!('value' in descriptor) || (key === 'metadata' && known && namesMessage(known.reference.name))) return false;
      const declared = known ? [...known.shape.members, ...(this.isSent ? known.shape.unresolved : [])] : [];
      const isPublic = declared.some(({ name }) => name === key) && !key.startsWith('_');
      const isSmall =
        !isObject(descriptor.value) ||
        world.ids.has(descriptor.value) ||
        (known?.shape.isEntity && typeof descriptor.value !== 'function') ||
        ((this.isSent || known?.shape.local) &&
          (isPlainData(descriptor.value) || types.isDate(descriptor.value) || Array.isArray(descriptor.value))) ||
        (depth === 0 && Array.isArray(descriptor.value) && !descriptor.value.some(isObject));
      return isPlain || (isPublic && isSmall && descriptor.value !== undefined);
    };
    const keys = all.filter(isShown).slice(0, isPlain ? LIMITS.keys : LIMITS.instanceKeys);
    const fields = keys.map((key): [string, Expected] => [
      key,
      this.inner((value as Record<string, unknown>)[key], world, depth + 1),
    ]);
    const queried = known?.shape.local ? this.queried(value, known.shape, world, depth) : [];
    const entries = withoutMirrored(fields, queried.slice(0, LIMITS.instanceKeys - keys.length));
    if (known?.shape.local && depth > 0 && namesMessage(known.reference.name))
      entries.unshift(['constructor', { kind: 'reference', reference: known.reference }]);
    if (known?.shape.isEntity && this.isSent) entries.push(...this.unqueried(value, entries, world, depth));
    const partial = !isPlain || keys.length < all.length || Object.getOwnPropertySymbols(value).length > 0;
    return {
      kind: 'object',
      entries,
      partial,
      ...(!isPlain && {
        className: (prototype.constructor as { name?: string } | undefined)?.name,
        classReference: known?.reference,
      }),
    };
  }
}

/** An instance's fields and getters, less a field such as `props` of which the getters show everything. */
function withoutMirrored(fields: [string, Expected][], getters: [string, Expected][]): [string, Expected][] {
  const shown = new Set(getters.map(([, value]) => fingerprint(value)));
  const isMirrored = (field: Expected): boolean =>
    field.kind === 'object' && shown.size > 0 && field.entries.every(([, value]) => shown.has(fingerprint(value)));
  return [...fields.filter(([, field]) => !isMirrored(field)), ...getters];
}

/** Undefined if it throws, or asks a collaborator. */
function quietly<Result>(world: World, read: () => Result): Result | undefined {
  const { incomplete, offContract } = world;
  try {
    world.incomplete = false;
    const result = read();
    return world.incomplete ? undefined : result;
  } catch {
    return undefined;
  } finally {
    Object.assign(world, { incomplete, offContract });
  }
}

/** An object literal with something in it and no methods, such as the input of a command. */
function isPlainData(value: object): boolean {
  const fields =
    classNameOf(value) || types.isProxy(value) ? [] : Object.values(Object.getOwnPropertyDescriptors(value));
  return fields.length > 0 && fields.every((field) => 'value' in field && typeof field.value !== 'function');
}

/** The first sentence of a long text, or else its first words. */
function startOf(text: string): string {
  return /^.{15,90}?[.:!?](?=\s)/.exec(text)?.[0] ?? /^[^]{30,70}(?=\s)/.exec(text)?.[0] ?? text.slice(0, 60);
}

function isRemadeBy({ live, shape }: KnownClass, error: Error, { shapes }: SubjectFile): boolean {
  try {
    const remade = new live(error.message) as Error;
    const takesMessage = shape.creators.every(
      ({ signature }) =>
        signature.parameters.filter(({ optional }) => !optional).length <= 1 &&
        signature.parameters[0] !== undefined &&
        allows(shapes, signature.parameters[0].shape, ''),
    );
    // A runner compares an error with a tag of its own as a plain object, stack and all.
    const isTagged = Symbol.toStringTag in error;
    return (
      takesMessage && !isTagged && remade.message === error.message && isDeepStrictEqual({ ...remade }, { ...error })
    );
  } catch {
    return false;
  }
}
