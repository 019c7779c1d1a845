import { isUtf8 } from 'node:buffer';
import { types } from 'node:util';
import type { Seen, SeenCall, SeenObject } from '../../model/exchange/examples';
import { classNameOf, getOwnPropertyDescriptor, getPrototypeOf, isArray, isObject, isProxy, keys } from '../reflection';
import { privateFields } from '../trace/snapshot';

/** In parts of one value. `far` are the insides of instances that the source never names, as a client's sockets are. */
const MOST = { near: 2000, far: 200, items: 50, characters: 5000, history: 8 };
const UNSEEN: Seen = { kind: 'unseen' };

interface LiveCall {
  name: string;
  args: unknown[];
}

interface Place {
  isFar: boolean;
  holders: object[];
}

type Queue = (() => void)[];

/** Copies the values of a run breadth first, so that a large member does not crowd out its neighbours. */
export class Copier {
  /** A getter is running for a copy, and what it calls is no part of the run. */
  isBusy = false;
  private readonly ids = new WeakMap<object, number>();
  private readonly histories = new WeakMap<object, Record<'makers' | 'commands', LiveCall[]>>();
  private lastId = 0;
  private queues: Record<'near' | 'far', Queue> = { near: [], far: [] };

  constructor(private readonly words: ReadonlySet<string>) {}

  idOf(value: unknown): number | undefined {
    if (!isObject(value)) return undefined;
    if (!this.ids.has(value)) this.ids.set(value, ++this.lastId);
    return this.ids.get(value);
  }

  /** Notes a call that made an instance or changed it, which is how a test gets an equal one. */
  remember(instance: unknown, as: 'makers' | 'commands', call: LiveCall): void {
    if (!isObject(instance)) return;
    if (as === 'makers' && !this.histories.has(instance)) this.histories.set(instance, { makers: [], commands: [] });
    const calls = this.histories.get(instance)?.[as];
    if (calls && calls.length < MOST.history) calls.push(call);
  }

  copy(value: unknown): Seen {
    this.isBusy = true;
    this.queues = { near: [], far: [] };
    const copy = this.shell(value, { isFar: false, holders: [] });
    for (const name of ['near', 'far'] as const)
      for (let at = 0; at < MOST[name] && at < this.queues[name].length; at++) this.queues[name][at]!();
    this.isBusy = false;
    return copy;
  }

  /** The part stays unseen until its turn comes. */
  private later(place: Place, read: () => unknown, put: (part: Seen) => void): void {
    put(UNSEEN);
    this.queues[place.isFar ? 'far' : 'near'].push(() => {
      try {
        put(this.shell(read(), place));
      } catch {
        // A getter may refuse.
      }
    });
  }

  private all(values: Iterable<unknown>, place: Place): Seen[] {
    const copies: Seen[] = [];
    for (const value of values) {
      const at = copies.length;
      if (at === MOST.items) break;
      this.later(
        place,
        () => value,
        (part) => (copies[at] = part),
      );
    }
    return copies;
  }

  private shell(value: unknown, { isFar, holders }: Place): Seen {
    if (typeof value === 'function') return { kind: 'function', id: this.idOf(value)! };
    if (typeof value === 'symbol' || (typeof value === 'string' && value.length > MOST.characters)) return UNSEEN;
    if (!isObject(value)) return value as Seen;
    if (isProxy(value) || value === process.env || holders.includes(value) || types.isPromise(value)) return UNSEEN;
    const place = { isFar, holders: [...holders, value] };
    if (isArray(value) || types.isSet(value)) return { kind: 'list', items: this.all(value, place) };
    if (types.isDate(value)) return Number.isNaN(value.getTime()) ? UNSEEN : { kind: 'date', time: value.getTime() };
    if (types.isMap(value)) {
      const entries = [...value].slice(0, MOST.items).map((entry) => this.all(entry, place) as [Seen, Seen]);
      return { kind: 'map', entries };
    }
    if (types.isUint8Array(value))
      return value.length <= MOST.characters && isUtf8(value)
        ? { kind: 'text', text: Buffer.from(value).toString() }
        : UNSEEN;
    if (/^URL(SearchParams)?$/.test(classNameOf(value) ?? '')) return { kind: 'text', text: String(value) };
    return this.object(value, place);
  }

  private object(value: object, place: Place): SeenObject {
    const [className, isError] = [classNameOf(value), types.isNativeError(value)];
    const fields = new Map<string, Seen>();
    const add = (key: string, read: () => unknown): void => {
      const isFar = place.isFar || (className !== undefined && !this.words.has(key));
      this.later({ ...place, isFar }, read, (part) => fields.set(key, part));
    };
    const isData = (key: string): boolean => 'value' in getOwnPropertyDescriptor(value, key)!;
    const names = [...keys(value).filter(isData), ...this.namedGetters(value), ...(isError ? ['message'] : [])];
    for (const key of new Set(names)) add(key, () => Reflect.get(value, key));
    for (const [key, field] of privateFields(value)) add(key, () => field);
    const history = this.histories.get(value);
    const copyOf = ({ name, args }: LiveCall): SeenCall => ({ name, args: this.all(args, { ...place, isFar: true }) });
    const [makers, commands] = [history?.makers.map(copyOf), history?.commands.map(copyOf)];
    return { kind: 'object', id: this.idOf(value)!, className, isError, fields, makers, commands };
  }

  /** Only a getter that the source names is run, as the source is about to do. */
  private namedGetters(value: object | null): string[] {
    if (!value || isProxy(value)) return [];
    const own = Object.getOwnPropertyNames(value).filter(
      (key) => this.words.has(key) && key !== '__proto__' && getOwnPropertyDescriptor(value, key)!.get,
    );
    return [...own, ...this.namedGetters(getPrototypeOf(value))];
  }
}
