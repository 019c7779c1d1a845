import { libraryOf } from '../../libraries/libraries';
import { libraryOfOrigin, matchesAny, traitOf, type Origin } from '../../model/boundary/origin';
import type { CallSite } from '../../model/trace/site';

const known = new WeakMap<CallSite, boolean>();

function judge({ imported, global, member, text }: CallSite): boolean {
  const name = imported?.name ?? member ?? text;
  const from = global ? 'global' : 'local';
  const origin: Origin = { from: imported ? 'export' : from, module: imported?.from, name, path: [] };
  return (
    traitOf(origin, libraryOf) === 'random' || matchesAny(libraryOfOrigin(origin, libraryOf)?.entropy, [name, text])
  );
}

/** Whether the library table says that the function called here gives another result each time. */
export function drawsRandomness(site: CallSite): boolean {
  if (!known.has(site)) known.set(site, judge(site));
  return known.get(site)!;
}
