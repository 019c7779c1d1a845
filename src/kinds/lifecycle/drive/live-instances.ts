import { cloneData } from '../../../runtime/explore/cloning';
import { drain } from '../../../runtime/explore/surroundings';
import { Unbuildable, type World } from '../../../runtime/explore/world';
import type { Lifecycle, LifecycleCall } from '../model/lifecycle';

export type Instance = Record<string, (...args: unknown[]) => unknown>;

/** Calls each hook, and throws what it throws. Also throws for one that never settles, which would hold up a test. */
async function callHooks(instance: Instance, calls: readonly LifecycleCall[], world: World): Promise<void> {
  for (const { member, args } of calls) {
    const result = instance[member]!(...args.map((value) => world.build(cloneData(value))));
    const isPending = drain().then(() => true);
    if (await Promise.race([Promise.resolve(result).then(() => false), isPending])) throw new Unbuildable();
  }
}

/** The instances of one execution that are initialised and not yet torn down. */
export class LiveInstances {
  private readonly open: [Instance, LifecycleCall[]][] = [];

  /** Rejects the scenario if an initialiser fails, or the search would take that for an outcome of the constructor. */
  async initialise(instance: Instance, { initialisers, finalisers }: Lifecycle, world: World): Promise<void> {
    await callHooks(instance, initialisers, world).catch(() => Promise.reject(new Unbuildable()));
    this.open.push([instance, finalisers]);
  }

  async tearDown(world: World): Promise<void> {
    for (const [instance, finalisers] of this.open.splice(0).reverse())
      await callHooks(instance, finalisers, world).catch(() => (world.incomplete = true));
  }
}
