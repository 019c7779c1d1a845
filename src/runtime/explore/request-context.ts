import { AsyncLocalStorage } from 'node:async_hooks';
import type { Seam } from '../../model/subject/subject';
import { isObject } from '../reflection';
import type { Modules } from './modules';
import type { SearchProbes } from './probes';

/**
 * Lets scenarios answer for the stores that a test can name, wherever they are read. `onMissing` hears when code finds
 * any other store empty, as it is outside a request.
 */
export function watchContexts(
  seams: readonly Seam[],
  modules: Modules,
  probes: SearchProbes,
  onMissing: () => void,
): void {
  const { getStore } = AsyncLocalStorage.prototype;
  AsyncLocalStorage.prototype.getStore = function (this: AsyncLocalStorage<unknown>): unknown {
    const store: unknown = getStore.call(this);
    if (store === undefined) onMissing();
    return store;
  };
  for (const { key, callee } of seams.filter(({ role }) => role === 'context')) {
    const storage = modules.ownerOf(callee);
    if (isObject(storage))
      Object.assign(storage, {
        getStore(this: AsyncLocalStorage<unknown>): unknown {
          return probes.route(key, [], this, () => getStore.call(this));
        },
      });
  }
}
