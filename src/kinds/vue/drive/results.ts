import { World } from '../../../runtime/explore/world';
import { classNameOf, isObject } from '../../../runtime/reflection';
import type { Libraries } from './libraries';

const DEEPEST = 3;
/** Pinia's own members of a store. */
const INTERNAL = /^[$_]/;

/** Reads what a composable returns, or a store, as plain values. */
export class ResultReader {
  /** The paths that have led to refs. */
  readonly refs = new Set<string>();

  constructor(
    private readonly libraries: Libraries,
    private readonly world: World,
  ) {}

  read(result: unknown, path: readonly string[] = []): unknown {
    const { isRef, toRaw } = this.libraries;
    if (isRef(result)) {
      this.refs.add(path.join('.'));
      return toRaw(result.value);
    }
    if (!this.isGroup(result, path.length)) return toRaw(result);
    const entries = Object.keys(result).flatMap((key) => {
      try {
        return INTERNAL.test(key) ? [] : [[key, this.read(Reflect.get(result, key), [...path, key])]];
      } catch {
        // A getter may need state that is not there yet, and then no test reads it.
        return [];
      }
    });
    return Array.isArray(result) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
  }

  private isGroup(value: unknown, depth: number): value is object {
    const { isRef, toRaw } = this.libraries;
    const raw = toRaw(value);
    if (!isObject(raw) || typeof raw === 'function' || depth >= DEEPEST || this.world.ids.has(raw)) return false;
    return (
      ((Array.isArray(raw) || !classNameOf(raw)) && Object.values(raw).some(isRef)) || (depth === 0 && '$id' in raw)
    );
  }
}
