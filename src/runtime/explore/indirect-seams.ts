import type { ModuleHost } from '../../model/exchange/hosted';
import type { Seam } from '../../model/subject/subject';
import { lastName } from '../../model/test/reference';
import { isObject } from '../reflection';
import type { Modules } from './modules';
import type { SearchProbes } from './probes';

type Fields = Record<string, unknown>;

function isExport({ callee }: Seam): boolean {
  return callee.module !== undefined && callee.path.length === 0;
}

/** Has the runner put routed functions in the place of exports that files without probes call. It must precede their import. */
export async function routeExports(seams: readonly Seam[], host: ModuleHost, probes: SearchProbes): Promise<void> {
  const exports = seams.filter((seam) => seam.isIndirect && isExport(seam));
  for (const module of new Set(exports.map(({ callee }) => callee.module!))) {
    const make = (original: unknown): Fields => {
      const copy: Fields = { ...(original as Fields), ...(host.format === 'commonjs' && { __esModule: true }) };
      for (const { key, callee } of exports.filter((each) => each.callee.module === module))
        copy[callee.exported!] = probes.routed(key, (original as Fields)[callee.exported!]);
      return copy;
    };
    await host.replace?.(module, make, true);
  }
}

/** The same for globals and the methods of exported objects, which are replaced where they stand. */
export function routeMembers(seams: readonly Seam[], modules: Modules, probes: SearchProbes): void {
  for (const { key, callee } of seams.filter((seam) => seam.isIndirect && !isExport(seam))) {
    const owner = callee.path.length === 0 ? globalThis : modules.ownerOf(callee);
    if (isObject(owner)) Reflect.set(owner, lastName(callee), probes.routed(key, modules.resolve(callee)));
  }
}
