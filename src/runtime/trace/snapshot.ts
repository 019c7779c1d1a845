import { types } from 'node:util';
import type { Recorded } from '../../model/trace/recorded';
import {
  apply,
  classNameOf,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  inheritedValue,
  isArray,
  isProxy,
  keys,
  nameOf,
} from '../reflection';
import { mockLibraryOf } from './mocks';

/** How much of one value is copied: levels, parts of one object, characters of one string, and parts in all. */
export interface Limits {
  depth: number;
  parts: number;
  characters: number;
  total: number;
}

export const GENEROUS: Limits = { depth: 8, parts: 100, characters: 2000, total: 500 };
export const BRIEF: Limits = { depth: 2, parts: 10, characters: 100, total: 20 };

type PrivateReader = (instance: object) => [string, unknown][];

const privateReaders = new WeakMap<object, PrivateReader>();
const getterOf = (prototype: object, key: string): (() => unknown) => getOwnPropertyDescriptor(prototype, key)!.get!;
const mapSize = getterOf(Map.prototype, 'size');
const setSize = getterOf(Set.prototype, 'size');
const typedLength = getterOf(getPrototypeOf(Uint8Array.prototype)!, 'length');
const regExpSource = getterOf(RegExp.prototype, 'source');
const regExpFlags = Object.entries({
  g: 'global',
  i: 'ignoreCase',
  m: 'multiline',
  s: 'dotAll',
  u: 'unicode',
  y: 'sticky',
}).map(([flag, key]) => ({ flag, isSet: getterOf(RegExp.prototype, key) }));
const { getTime } = Date.prototype;
const mapEntries = Map.prototype.entries;
const setValues = Set.prototype.values;

export function addPrivateReader(prototype: object, reader: PrivateReader): void {
  privateReaders.set(prototype, reader);
}

export function privateFields(instance: object): [string, unknown][] {
  const fields: [string, unknown][] = [];
  for (let level = getPrototypeOf(instance); level && !isProxy(level); level = getPrototypeOf(level)) {
    try {
      fields.push(...(privateReaders.get(level)?.(instance) ?? []));
    } catch {
      // The object is still being constructed, or only borrows the prototype.
    }
  }
  return fields;
}

const opaque = (text: string): Recorded => ({ kind: 'opaque', text });
const literal = (text: string): Recorded => ({ kind: 'literal', text });

class Copier {
  private readonly ancestors: object[] = [];
  private remaining: number;

  constructor(private readonly limits: Limits) {
    this.remaining = limits.total;
  }

  copy(value: unknown): Recorded {
    this.remaining--;
    switch (typeof value) {
      case 'boolean':
        return value;
      case 'string':
        if (value.length <= this.limits.characters) return value;
        return { kind: 'string', start: value.slice(0, this.limits.characters), length: value.length };
      case 'number':
        if (value === 0 && 1 / value < 0) return literal('-0');
        return value - value === 0 ? value : literal(`${value}`);
      case 'bigint':
        return literal(`${value}n`);
      case 'undefined':
        return literal('undefined');
      case 'symbol':
        return opaque(value.toString());
      case 'function':
        if (mockLibraryOf(value)) return opaque('[function mock]');
        return opaque(`[function${nameOf(value) ? ` ${nameOf(value)}` : ''}]`);
      default:
        return value === null ? null : this.copyObject(value as object);
    }
  }

  private copyObject(value: object): Recorded {
    if (isProxy(value)) return opaque('[proxy]');
    if (value === process.env) return opaque('[process.env]');
    if (this.ancestors.includes(value)) return opaque('[circular]');
    this.ancestors.push(value);
    try {
      return this.copyBuiltIn(value) ?? this.copyFields(value);
    } catch {
      // A module namespace throws for an export that is not yet initialised.
      return opaque('[unreadable]');
    } finally {
      this.ancestors.pop();
    }
  }

  private copyBuiltIn(value: object): Recorded | undefined {
    if (isArray(value) || types.isTypedArray(value)) {
      const size = isArray(value) ? value.length : (apply(typedLength, value, []) as number);
      const items = this.take(upTo(size), (index) => this.copyProperty(value, index));
      return { kind: 'list', className: classNameOf(value) ?? 'Array', items, size };
    }
    const className = classNameOf(value);
    if (className === undefined) return undefined;
    if (types.isDate(value))
      return { kind: 'date', time: ((time) => (time === time ? time : null))(apply(getTime, value, [])) };
    if (types.isRegExp(value)) {
      const flags = regExpFlags.filter(({ isSet }) => apply(isSet, value, [])).map(({ flag }) => flag);
      return literal(`/${apply(regExpSource, value, [])}/${flags.join('')}`);
    }
    if (types.isNativeError(value)) {
      const message = inheritedValue(value, 'message');
      return {
        kind: 'error',
        className,
        message: typeof message === 'string' ? message.slice(0, GENEROUS.characters) : '',
      };
    }
    if (types.isSet(value)) {
      const items = this.take(apply(setValues, value, []), (item) => this.copy(item));
      return { kind: 'list', className: 'Set', items, size: apply(setSize, value, []) as number };
    }
    if (types.isMap(value)) {
      const copyEntry = ([key, item]: [unknown, unknown]): [Recorded, Recorded] => [this.copy(key), this.copy(item)];
      const entries = this.take(apply(mapEntries, value, []), copyEntry);
      return { kind: 'map', entries, size: apply(mapSize, value, []) as number };
    }
    const hasHiddenContent = /^(Promise|Weak\w+|(Shared)?ArrayBuffer|DataView|String|Number|Boolean)$/.test(className);
    return hasHiddenContent ? opaque(`[${className}]`) : undefined;
  }

  private copyFields(value: object): Recorded {
    const className = classNameOf(value);
    const names = keys(value);
    const hidden = className === undefined ? [] : privateFields(value);
    const fields = [
      ...this.take(names, (name): [string, Recorded] => [name, this.copyProperty(value, name)]),
      ...this.take(hidden, ([name, item]): [string, Recorded] => [name, this.copy(item)]),
    ];
    return { kind: 'object', className, fields, size: names.length + hidden.length };
  }

  private copyProperty(object: object, key: PropertyKey): Recorded {
    const descriptor = getOwnPropertyDescriptor(object, key);
    return descriptor && !('value' in descriptor) ? opaque('[getter]') : this.copy(descriptor?.value);
  }

  private take<Part, Copy>(parts: Iterable<Part>, copyPart: (part: Part) => Copy): Copy[] {
    const copies: Copy[] = [];
    if (this.ancestors.length > this.limits.depth) return copies;
    for (const part of parts) {
      if (copies.length === this.limits.parts || this.remaining <= 0) break;
      copies.push(copyPart(part));
    }
    return copies;
  }
}

function* upTo(size: number): Iterable<number> {
  for (let index = 0; index < size; index++) yield index;
}

/** Copies a value without running any of its code. What lies beyond the limits is left out, and its size says so. */
export function snapshot(value: unknown, limits: Limits = GENEROUS): Recorded {
  return new Copier(limits).copy(value);
}
