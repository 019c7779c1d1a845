import { isBuiltin } from 'node:module';
import type { IsolationEvidence } from '../../analysis/boundary/tools';
import type { Outside } from '../../model/boundary/library';
import type { OutsideAccess } from '../../model/boundary/outside';
import { normalPath } from '../../project/files/paths';
import type { LoadFailure } from './load-failure';

function reachOf(kind: OutsideAccess['kind']): Outside {
  if (kind.startsWith('file')) return 'files';
  if (kind === 'network') return 'network';
  return kind === 'process' || kind === 'exit' ? 'processes' : 'addon';
}

/** The evidence with the packages through which the guard saw the code go outside. Undefined if it has them all. */
export function withPackagesOutside(
  evidence: IsolationEvidence,
  packages: ReadonlyMap<string, OutsideAccess['kind']>,
): IsolationEvidence | undefined {
  const fresh = [...packages].filter(([name]) => !evidence.seenOutside.has(name));
  const seenOutside = new Map([
    ...evidence.seenOutside,
    ...fresh.map(([name, kind]) => [name, reachOf(kind)] as const),
  ]);
  return fresh.length > 0 ? { ...evidence, seenOutside } : undefined;
}

/** The evidence with the next module to blame for a source that does not load. Undefined when none is left. */
export function withLoadFailure(
  evidence: IsolationEvidence,
  failure: LoadFailure,
  source: string,
): IsolationEvidence | undefined {
  const { culprits, blocked, reason } = failure.outcome;
  if (failure.isAboutSetUp) return undefined;
  const failing = (module: string): IsolationEvidence => ({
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
