import { isBuiltin } from 'node:module';
import type { Evidence } from '../../analysis/boundary/tools';
import type { Outside } from '../../model/library';
import type { OutsideAccess } from '../../model/outside';
import { normalPath } from '../../project/paths';
import type { LoadFailure } from './load-failure';

function reachOf(kind: OutsideAccess['kind']): Outside {
  if (kind.startsWith('file')) return 'files';
  if (kind === 'network') return 'network';
  return kind === 'process' || kind === 'exit' ? 'processes' : 'addon';
}

/** The evidence with the packages through which the guard saw the code go outside. Undefined if it has them all. */
export function withPackagesOutside(
  evidence: Evidence,
  packages: ReadonlyMap<string, OutsideAccess['kind']>,
): Evidence | undefined {
  const fresh = [...packages].filter(([name]) => !evidence.seenOutside.has(name));
  const seenOutside = new Map([
    ...evidence.seenOutside,
    ...fresh.map(([name, kind]) => [name, reachOf(kind)] as const),
  ]);
  return fresh.length > 0 ? { ...evidence, seenOutside } : undefined;
}

/** The evidence with the next module to blame for a source that does not load. Undefined when none is left. */
export function withLoadFailure(evidence: Evidence, failure: LoadFailure, source: string): Evidence | undefined {
  const { culprits, blocked, reason } = failure.outcome;
  if (failure.isAboutSetUp) return undefined;
  const failing = (module: string): Evidence => ({
    ...evidence,
    failsToLoad: new Map([...evidence.failsToLoad, [module, `cannot load in a test (${reason.split('\n')[0]})`]]),
  });
  const files = culprits.files.map((file) => normalPath(file)).toReversed();
  const file = files.find((each) => each !== source && !evidence.failsToLoad.has(each));
  if (file) return failing(file);

  const api = /^it calls (\w+)\./.exec(reason)?.[1];
  const packages = culprits.packages.length === 0 && api && isBuiltin(api) ? [api] : culprits.packages.toReversed();
  const outside = blocked && withPackagesOutside(evidence, new Map(packages.map((name) => [name, blocked])));
  const [outermost] = packages;
  const isNew = outermost !== undefined && !isBuiltin(outermost) && !evidence.failsToLoad.has(outermost);
  return outside ?? (isNew && (blocked || culprits.isPackageLoading) ? failing(outermost) : undefined);
}
