import { Buffer as NodeBuffer } from 'node:buffer';
import { types } from 'node:util';
import { isObject, isProxy } from '../reflection';

/** A registry or a cache starts out small. Anything bigger is taken for a table that never changes. */
const MOST_ENTRIES = { object: 16, collection: 100 };
const MOST_OBJECTS = 60;
const DEEPEST = 3;

type Fields = Record<string, unknown>;

interface Saved {
  parts: unknown[];
  restore(): void;
}

function savedFields(object: Fields): Saved {
  const fields = Object.entries(Object.getOwnPropertyDescriptors(object)).filter(
    ([, { enumerable, writable }]) => enumerable && writable,
  );
  const known = new Set(Object.keys(object));
  return {
    parts: fields.map(([, { value }]) => value),
    restore() {
      for (const [key, { value }] of fields) if (object[key] !== value) Reflect.set(object, key, value);
      for (const key of Object.keys(object)) if (!known.has(key)) Reflect.deleteProperty(object, key);
    },
  };
}

function saved(object: object): Saved {
  if (types.isMap(object)) {
    const entries = [...Map.prototype.entries.call(object)];
    const isKept = ([key, value]: [unknown, unknown]): boolean => Map.prototype.get.call(object, key) === value;
    const restore = (): void => {
      if (entries.length > MOST_ENTRIES.object && object.size === entries.length && entries.every(isKept)) return;
      Map.prototype.clear.call(object);
      for (const [key, value] of entries) Map.prototype.set.call(object, key, value);
    };
    return { parts: entries.map(([, value]) => value), restore };
  }
  if (types.isSet(object)) {
    const items = [...Set.prototype.values.call(object)];
    const restore = (): void => {
      Set.prototype.clear.call(object);
      for (const item of items) Set.prototype.add.call(object, item);
    };
    return { parts: items, restore };
  }
  if (!Array.isArray(object)) return savedFields(object as Fields);
  const items: unknown[] = [...object];
  return { parts: items, restore: () => void object.splice(0, Infinity, ...items) };
}

/** Returns a function that puts back what these values of a module hold now, a few levels deep. */
export function saveContents(values: readonly unknown[]): () => void {
  const kept = new Map<object, Saved>();
  let level = values;
  for (let depth = 0; depth < DEEPEST; depth++) {
    level = level.flatMap((value) => {
      const isPlain = isObject(value) && !isProxy(value) && !ArrayBuffer.isView(value) && !Object.isFrozen(value);
      if (!isPlain || kept.has(value) || kept.size >= MOST_OBJECTS || (depth > 0 && typeof value === 'function'))
        return [];
      const state = saved(value);
      const isCollection = types.isMap(value) || types.isSet(value);
      if (state.parts.length <= MOST_ENTRIES[isCollection ? 'collection' : 'object']) kept.set(value, state);
      return state.parts.length <= MOST_ENTRIES.object ? state.parts : [];
    });
  }
  return () => kept.forEach((state) => state.restore());
}

/** Returns a function that puts back each global which has since been replaced or deleted. Our own code needs them. */
export function saveGlobals(): () => void {
  const saved = Object.entries(Object.getOwnPropertyDescriptors(globalThis)).filter(([, each]) => each.configurable);
  return () => {
    for (const [name, descriptor] of saved) {
      const now = Object.getOwnPropertyDescriptor(globalThis, name);
      if (!now || now.get !== descriptor.get || !Object.is(now.value, descriptor.value))
        Object.defineProperty(globalThis, name, descriptor);
    }
    // Node keeps some behind a setter, where no descriptor shows the change.
    if (globalThis.Buffer !== NodeBuffer) globalThis.Buffer = NodeBuffer;
  };
}
