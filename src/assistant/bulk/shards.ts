import fs from 'node:fs';
import type { Shard } from './bulk-types';

/** What starting a runner and checking a test file cost, in bytes of source that cost as much. */
const FIXED_WEIGHT = 5000;

/** How long a source is likely to take, beside others. */
export function weightOf(file: string): number {
  return FIXED_WEIGHT + (fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0);
}

/** Deals out the heaviest first, each to the lightest shard. It looks at the sources alone, so every shard deals alike. */
export function shareOf<Item extends { file: string }>(sources: readonly Item[], { index, count }: Shard): Item[] {
  const loads = new Array<number>(Math.min(count, sources.length)).fill(0);
  const own = new Set<Item>();
  const weighed = sources.map((source) => ({ source, weight: weightOf(source.file) }));
  for (const { source, weight } of weighed.sort((a, b) => b.weight - a.weight)) {
    const lightest = loads.indexOf(Math.min(...loads));
    loads[lightest]! += weight;
    if (lightest === index - 1) own.add(source);
  }
  return sources.filter((source) => own.has(source));
}
