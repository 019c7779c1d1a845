import path from 'node:path';
import type { OutsideAccess } from '../../model/boundary/outside';
import { matchesWildcards } from '../../model/words/text-patterns';

/** The names by which a user may allow an access. */
function namesOf({ kind, api, target }: OutsideAccess): string[] {
  if (kind === 'process') return [api, target, target.split(' ')[0]!];
  if (kind !== 'network') return [api];
  const host = target.replace(/^\w+:\/\/([^/]*).*/, '$1');
  return [api, target, host, host.replace(/:\d+$/, '')];
}

/** An entry is a function, a host with or without its port, a URL, a command, or a path and all below it. */
export function isAllowed(entries: readonly string[], access: OutsideAccess, root: string): boolean {
  return entries.some((entry) => {
    if (namesOf(access).some((name) => matchesWildcards(entry, name))) return true;
    const place = path.resolve(root, entry);
    return (
      access.kind === 'file-write' && [place, path.join(place, '*')].some((it) => matchesWildcards(it, access.target))
    );
  });
}
