import type { Seam } from '../../model/subject/subject';
import { lastName } from '../../model/test/reference';
import { isObject } from '../reflection';
import type { Modules } from './modules';

type Owner = Record<string, unknown>;

/** Knows which live function each seam stands for. The mocks of a replaced module know that themselves. */
export class SeamIndex {
  private readonly byFunction = new Map<unknown, string>();
  private readonly byMember = new Map<string, { owner?: Owner; key: string }[]>();
  /** Functions that are only declared have no identity, and go by their names. */
  private readonly unwritten = new Map<string, string>();

  constructor(seams: readonly Seam[], modules: Modules) {
    for (const { key, callee, isInStandIn, isIndirect, role } of seams) {
      if (isInStandIn || isIndirect || role === 'context' || role === 'global') continue;
      const isExport = callee.path.length === 0;
      const name = isExport ? (callee.exported ?? callee.name) : lastName(callee);
      const owner = modules.ownerOf(callee) as Owner | undefined;
      if (callee.unwritten) this.unwritten.set(name, key).set(callee.name, key);
      else if (isExport) this.byFunction.set(modules.resolve(callee), key);
      if (isExport || isObject(owner)) this.byMember.set(name, [...(this.byMember.get(name) ?? []), { owner, key }]);
    }
  }

  ofFunction(callee: unknown, name: string): string | undefined {
    return callee === undefined ? this.unwritten.get(name) : this.byFunction.get(callee);
  }

  /** A spy on a prototype misses a double, and an instance that has the method for itself. */
  ofMethod(receiver: unknown, name: string): string | undefined {
    const candidates = this.byMember.get(name);
    if (!candidates || !isObject(receiver)) return undefined;
    const callee = (receiver as Owner)[name];
    const isSpied = (owner: Owner | undefined): boolean =>
      owner !== undefined &&
      (owner === receiver || Object.prototype.isPrototypeOf.call(owner, receiver)) &&
      owner[name] === callee;
    const found = candidates.find(({ owner }) => owner === receiver) ?? candidates.find(({ owner }) => isSpied(owner));
    return found?.key ?? this.ofFunction(callee, name);
  }
}
