import { syncBuiltinESMExports } from 'node:module';
import { RETIRE_GUARD } from '../../model/boundary/outside';

const MODULES = 'fs fs/promises net tls http https http2 dgram dns dns/promises child_process worker_threads';

function functionsOf(owner: object): [string, PropertyDescriptor][] {
  return Object.entries(Object.getOwnPropertyDescriptors(owner)).filter(([, { value }]) => typeof value === 'function');
}

/**
 * Jest gives every sandbox the same built-in modules, so one file's guard would also stand before the next file.
 * Returns what makes their functions those of this moment again.
 */
export function snapshotBuiltins(): () => void {
  const modules = MODULES.split(' ').map((name) => process.getBuiltinModule(name)!);
  const prototypes = modules
    .flatMap(functionsOf)
    .flatMap(([name, { value }]) => (/^[A-Z]/.test(name) ? (value.prototype ?? []) : []));
  const saved = [...modules, ...prototypes].map((owner: object) => ({ owner, functions: new Map(functionsOf(owner)) }));
  return () => {
    // The guard also stands before addons and other things that the sandboxes share.
    Reflect.get(globalThis, RETIRE_GUARD)?.();
    for (const { owner, functions } of saved) {
      // What shadows an inherited method was not there before.
      const inherited = Object.getPrototypeOf(owner) ?? {};
      for (const [name] of functionsOf(owner))
        if (!functions.has(name) && name in inherited) Reflect.deleteProperty(owner, name);
      for (const [name, descriptor] of functions) Reflect.defineProperty(owner, name, descriptor);
    }
    syncBuiltinESMExports();
  };
}
