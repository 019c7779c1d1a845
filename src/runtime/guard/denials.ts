import type { OutsideAccess } from '../../model/boundary/outside';
import { Callers } from './callers';
import type { Gatekeeper } from './gate';
import { hasPermissionModel, hostGlobal } from './host';

/**
 * Reports what got past the gates and was denied by Node's permission model, so that no test comes to expect the denial.
 * Code may swallow that error, and Node has no event for it, but it assigns `resource` to each one.
 */
export function watchDenials(keeper: Gatekeeper, report: (access: OutsideAccess) => void): void {
  if (!hasPermissionModel) return;
  function set(this: { code?: unknown; permission?: unknown }, value: unknown): void {
    Reflect.defineProperty(this, 'resource', { value, writable: true, enumerable: true, configurable: true });
    if (this.code !== 'ERR_ACCESS_DENIED' || !this.permission || new Callers(set as () => void).isCompiler) return;
    const kind = this.permission === 'FileSystemWrite' ? 'file-write' : 'native';
    report({ kind, api: `Node's ${String(this.permission)}`, target: String(value), blocked: true });
  }
  keeper.replace(hostGlobal.Error.prototype, 'resource', { set, configurable: true });
}
