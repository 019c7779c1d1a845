import { isBuiltInPart, isOptionalKey, type ObjectShape, type Shapes } from '../../model/subject/shape';
import { RESULT } from '../../model/test/module-mock';
import type { ObjectValue, Value } from '../../model/test/value';
import { keyOfMember, symbolIn } from '../../model/words/names';
import type { WorldRecord, Callable, Ticker } from './world-record';

/** Reads of doubles past this many tick, which ends a loop over one in a file that has no probes. */
const MOST_PLAIN_READS = 50_000;

/** Makes objects that note what the code reads and writes, and gain a missing member when it is first read. */
export class WatchedObjects {
  private readCount = 0;

  constructor(
    private readonly world: WorldRecord,
    private readonly shapes: Shapes,
    private readonly probes: Ticker,
  ) {}

  make(value: ObjectValue, name: string): object {
    const shape = this.shapes[value.shape] as ObjectShape;
    const target = (shape.isCallable ? function () {} : {}) as Record<string, unknown>;
    const owners = [name, shape.name ?? ''];
    const define = (key: string, entry: Value): void => {
      const live = this.world.build(entry, key, owners);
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
    this.world.readKeys.set(value, read);
    const notice = (key: string | symbol): void => {
      if (++this.readCount > MOST_PLAIN_READS) this.probes.tick(1);
      if (typeof key !== 'string' || read.has(key)) return;
      read.add(key);
      if (key in target || key === 'then') return;
      const isMeant = value.absent?.includes(key);
      const entry = isMeant ? undefined : this.world.filler?.entry(value, key);
      if (entry) {
        value.entries.push({ key, value: entry });
        return define(key, entry);
      }
      if (shape.role === 'collaborator' && shape.index !== undefined) this.world.gaps++;
      if (isMeant) return;
      if (this.isRequired(value, key)) this.world.incomplete = true;
      else if (this.world.filler) value.absent = [...(value.absent ?? []), key];
    };
    const noteWritten = (key: string): void =>
      void this.world.writtenKeys.set(value, (this.world.writtenKeys.get(value) ?? new Set<string>()).add(key));
    const invoke = (args: unknown[]): unknown => (notice(RESULT), (target[RESULT] as Callable)(...args));
    const watched = new Proxy(target, {
      apply: (_target, _self, args) => invoke(args),
      construct: (_target, args) => invoke(args) as object,
      set: (_target, key, given) => {
        if (typeof key === 'string') {
          if (isBuiltInPart(shape) && this.world.isAnswer(value)) notice(key);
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
    this.world.objects.set(watched, { value, target });
    return watched;
  }

  /**
   * Reads from a copy such as `{ ...order }` go unseen, so partial data first gets each required member that the code
   * mentions.
   */
  private noticeCopy(value: ObjectValue, notice: (key: string) => void): void {
    const shape = this.shapes[value.shape] as ObjectShape;
    if (!isBuiltInPart(shape)) return;
    const lacking = shape.members.filter(
      ({ name, optional }) => !optional && !value.entries.some(({ key }) => key === name),
    );
    this.world.offContract ||= lacking.length > 0;
    if (this.world.filler && shape.role === 'data')
      for (const { name } of lacking.filter(({ used }) => used)) notice(name);
  }

  private isRequired(value: ObjectValue, key: string): boolean {
    const shape = this.shapes[value.shape] as ObjectShape;
    return isBuiltInPart(shape) && isOptionalKey(shape, key) === false;
  }
}
