import type { Expected } from '../../../model/test/scenario';
import type { Snapshots } from '../../../runtime/explore/snapshot';
import type { World } from '../../../runtime/explore/world';
import { isJson } from '../../../search/values/json-text';
import type { Sight, StorageArea } from '../model/screen';
import { STORAGE_AREAS, UNREADABLE, type StoredItem } from '../model/view';
import { domWindow, type DomStorage } from './dom';

/**
 * The storage of one execution. A key may be made of props, so an item is put in only when the code first names its key,
 * which the printed test then knows.
 */
export class WatchedStorage {
  /** The key of each item that the code has asked for, by the name of its input. */
  readonly keys: Record<string, string> = {};
  private readonly changed = new Map<
    string,
    { area: StorageArea; key: string; storage: DomStorage; first: string | null }
  >();
  private readonly restorers: (() => void)[] = [];

  /** `given` holds the items' values by the names of their inputs. */
  constructor(
    private readonly items: readonly StoredItem[],
    private readonly given: Record<string, unknown>,
  ) {}

  start(): void {
    for (const area of STORAGE_AREAS) {
      const storage = domWindow()[area];
      storage.clear();
      const value = this.watched(area, storage);
      for (const owner of new Set<object>([domWindow(), globalThis])) {
        const original = Object.getOwnPropertyDescriptor(owner, area);
        if (original && Reflect.defineProperty(owner, area, { value, configurable: true }))
          this.restorers.push(() => Object.defineProperty(owner, area, original));
      }
    }
  }

  stop(): void {
    for (const restore of this.restorers.splice(0).reverse()) restore();
    // The file's plain functions are searched in the same environment.
    for (const area of STORAGE_AREAS) domWindow()[area].clear();
  }

  /** The items that the code has changed. */
  sights(world: World, snapshots: Snapshots): Sight[] {
    const parse = (text: string | null): Expected | undefined =>
      text !== null && /^[[{]/.test(text) && isJson(text) ? snapshots.of(JSON.parse(text), world) : undefined;
    return [...this.changed.values()].map(({ area, key, storage, first }) => {
      const value = storage.getItem(key);
      return { of: 'stored', area, key, value, parsed: parse(value), was: parse(first) };
    });
  }

  private watched(area: StorageArea, storage: DomStorage): DomStorage {
    const use = (name: string, args: unknown[]): unknown => {
      const call = (): unknown => Reflect.apply(Reflect.get(storage, name), storage, args);
      if (name !== 'clear' && !name.endsWith('Item')) return call();
      const keys = name === 'clear' ? Object.values(this.keys) : [String(args[0])];
      for (const key of keys) this.seed(area, storage, key);
      const before = keys.map((key) => storage.getItem(key));
      const result = call();
      for (const [index, key] of keys.entries())
        if (storage.getItem(key) !== before[index] && !this.changed.has(`${area} ${key}`))
          this.changed.set(`${area} ${key}`, { area, key, storage, first: before[index]! });
      return result;
    };
    return new Proxy(storage, {
      get: (_target, name): unknown => {
        const member: unknown = Reflect.get(storage, name);
        return typeof member === 'function' ? (...args: unknown[]) => use(String(name), args) : member;
      },
    });
  }

  private seed(area: StorageArea, storage: DomStorage, key: string): void {
    const fitting = this.items.filter((item) => item.area === area && new RegExp(item.pattern).test(key));
    if (fitting.some(({ input }) => this.keys[input] === key)) return;
    // The longest pattern is the one that says most.
    const item = fitting.toSorted((a, b) => b.pattern.length - a.pattern.length)[0];
    if (!item || item.input in this.keys) return;
    this.keys[item.input] = key;
    const value = this.given[item.input];
    if (value === undefined) return;
    storage.setItem(key, item.isJson && value !== UNREADABLE ? JSON.stringify(value) : String(value));
  }
}
