import { hostGlobal } from '../guard/host';
import type { World } from './world';

const DEEPEST = 20;

/** For our own data. The sandboxes of Jest 27 and of jsdom lack this global. */
export const cloneData = hostGlobal.structuredClone;

function unwatched(value: unknown, world: World, depth: number): unknown {
  const bare = world.objects.get(value)?.target ?? value;
  if (depth > DEEPEST || typeof bare !== 'object' || bare === null) return bare;
  if (Array.isArray(bare)) return bare.map((item) => unwatched(item, world, depth + 1));
  if (Object.getPrototypeOf(bare) !== Object.prototype) return bare;
  return Object.fromEntries(Object.entries(bare).map(([key, item]) => [key, unwatched(item, world, depth + 1)]));
}

/** Inputs are watched through proxies, which `structuredClone` refuses; the printed test's plain objects it takes. */
export function letInputsBeCloned(currentWorld: () => World | undefined): void {
  const clone = globalThis.structuredClone as typeof structuredClone | undefined;
  if (!clone) return;
  globalThis.structuredClone = <Value>(value: Value, options?: Parameters<typeof structuredClone>[1]): Value => {
    try {
      return clone(value, options);
    } catch (error) {
      const world = currentWorld();
      if (!world) throw error;
      return clone(unwatched(value, world, 0) as Value, options);
    }
  };
}
