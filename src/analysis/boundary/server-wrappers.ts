import { libraryOf } from '../../libraries/libraries';
import { packageNameOf } from '../../model/boundary/library';
import { installedPackage } from '../../project/packages';
import { isAtLeast } from '../../project/runner/runner-names';
import type { Use } from './uses';

/** Whether a use wraps a function while its file loads, in a way that works only in a framework's server, as React's `cache` may. */
export function wrapsForServer(root: string, { traced, as, onLoad }: Use): boolean {
  const { module = '', exported = '' } = traced.passages.at(-1) ?? {};
  const wrappers = as === 'call' && onLoad ? libraryOf(module)?.serverWrappers : undefined;
  if (!wrappers || !Object.hasOwn(wrappers, exported)) return false;
  const [since, installed] = [wrappers[exported], installedPackage(root, packageNameOf(module))];
  return (
    since === undefined ||
    (installed !== undefined && !isAtLeast({ version: String(installed.manifest.version) }, since))
  );
}
