import { childrenOfExpected, type Expected } from '../../../model/test/scenario';
import { fingerprint } from '../../../model/test/value';
import { quoted } from '../model/screen';
import { wordsOfValue } from './action-words';
import type { Draft } from './drafts';
import { sightOf, type Fact, type Frame } from './facts';

export const MOST_NAMES = 3;

export function shortValue(expected: Expected): string | undefined {
  return expected.kind === 'literal' ? wordsOfValue(expected.value) : undefined;
}

export function listed(names: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(names);
}

/** An item of a list. */
interface Item {
  name: string | undefined;
  whole: string;
}

export function listedOr(items: readonly Item[] | undefined, otherwise: string): string {
  const names = (items ?? []).flatMap(({ name }) => name ?? []);
  return names.length > 0 && names.length === items!.length && names.length <= MOST_NAMES ? listed(names) : otherwise;
}

/** An object goes by what it is called, or else by its first member. */
function nameOfItem(item: Expected): string | undefined {
  const called =
    item.kind === 'object' ? item.entries.find(([key]) => /^(name|title|label|text|message)$/.test(key)) : undefined;
  return shortValue(called?.[1] ?? childrenOfExpected(item)[0] ?? item);
}

function itemsIn(data: Expected | undefined): Item[] | undefined {
  if (data?.kind === 'object' && !data.partial)
    return data.entries.map(([key, value]) => ({ name: quoted(key), whole: fingerprint([key, value]) }));
  if (data?.kind !== 'array') return undefined;
  return data.items.map((item) => ({
    name: nameOfItem(item),
    whole: fingerprint(item),
  }));
}

export function itemsOf(fact: Fact | undefined): Item[] | undefined {
  if (!fact || 'check' in fact) return itemsIn(fact?.contents ?? fact?.check.expected);
  const { sight } = fact;
  if (sight.of === 'items') return sight.value.map((text) => ({ name: quoted(text), whole: text }));
  return sight.of === 'stored' ? itemsIn(sight.parsed) : undefined;
}

/** What held before the last step or, where that repeats a move, before the first time. */
export function frameBefore({ visit, run }: Draft): Frame | undefined {
  const made = visit.moves.at(-1);
  return made ? run.session.records.at(made.times > 1 ? made.start - 1 : -2)!.frames.at(-1) : undefined;
}

/** What the last move has done to a list, where a few words can tell. */
export function changeOfList(fact: Fact, draft: Draft, list: string): string | undefined {
  const [before, sight, now] = [frameBefore(draft), sightOf(fact), itemsOf(fact)];
  const isNewObject = 'check' in fact && fact.check.expected.kind === 'object' && !itemsOf(before?.get(fact.key));
  if (!before || !now || isNewObject) return undefined;
  const then = itemsOf(before.get(fact.key)) ?? itemsIn(sight?.of === 'stored' ? sight.was : undefined) ?? [];
  if (now.length === 0) return `empties ${list}`;
  if ([...now, ...then].some(({ name }) => name === undefined)) return undefined;
  const notIn = (items: Item[], others: Item[]): string[] =>
    items.filter(({ name }) => !others.some((other) => other.name === name)).map(({ name }) => name!);
  const [added, removed] = [notIn(now, then), notIn(then, now)];
  const changed = now.filter(({ whole }) => !then.some((other) => other.whole === whole)).map(({ name }) => name!);
  if (Math.max(added.length, removed.length, changed.length) > MOST_NAMES) return undefined;
  if (added.length > 0 && removed.length > 0) return `replaces ${listed(removed)} with ${listed(added)} in ${list}`;
  if (added.length > 0) return `adds ${listed(added)} to ${list}`;
  if (removed.length > 0) return `removes ${listed(removed)} from ${list}`;
  if (changed.length > 0) return `changes ${listed(changed)} in ${list}`;
  if (now.length === then.length + 1) return `adds ${now.at(-1)!.name} to ${list} again`;
  return now.length === then.length ? `reorders ${list}` : undefined;
}
