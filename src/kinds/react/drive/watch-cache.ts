import { isDeepStrictEqual } from 'node:util';
import { fingerprint } from '../../../model/test/value';
import { World } from '../../../runtime/explore/world';
import { classNameOf, isObject } from '../../../runtime/reflection';
import type { Watcher } from '../../dom/drive/toolkit';
import type { Sight } from '../../dom/model/screen';
import type { CachedEntry } from '../../dom/model/view';

type Key = readonly unknown[];

interface Filters {
  queryKey?: Key;
  exact?: boolean;
}

interface QueryClient {
  getQueryData(key: Key): unknown;
  setQueryData(key: Key, ...rest: unknown[]): unknown;
  getQueriesData(filters?: Filters): unknown;
  setQueriesData(filters?: Filters, ...rest: unknown[]): unknown;
  invalidateQueries(filters?: Filters, ...rest: unknown[]): unknown;
  getQueryCache(): { findAll(filters: Filters): { getObserversCount(): number }[] };
}

interface Entry {
  key: Key;
  was: unknown;
  input?: string;
  hasChanged: boolean;
}

/** Without the test's own objects in it, so that an assertion spells out what they hold. */
function copyOf(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copyOf);
  if (!isObject(value) || typeof value === 'function' || classNameOf(value)) return value;
  return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, copyOf(inner)]));
}

/**
 * Tells what actions do to the queries that nothing shows; the others show on the page. A key may be made of an
 * action's arguments, so an entry is put in only when the code first names its key, which the printed test then knows.
 * `given` holds the entries' values by the names of their inputs.
 */
export function watchCache(
  live: unknown,
  variable: string,
  cached: readonly CachedEntry[],
  given: Record<string, unknown>,
  world: World,
): Watcher {
  const client = live as QueryClient;
  // The project's own client is still watched for the last execution.
  const real = Object.getPrototypeOf(client) as QueryClient;
  const entries = new Map<string, Entry>();
  const stale = new Set<string>();
  const found = (filters: Filters): { getObserversCount(): number }[] => client.getQueryCache().findAll(filters);
  const isUnseen = (filters: Filters): boolean =>
    world.step > 0 && found(filters).every((query) => query.getObserversCount() === 0);

  const seed = ({ queryKey: key, exact }: Filters = {}): void => {
    if (!key || world.step === 0 || found({ queryKey: key, exact }).length > 0) return;
    const isFree = ({ input }: CachedEntry): boolean => ![...entries.values()].some((each) => each.input === input);
    const [{ input } = {}] = cached
      .filter(({ words }) => words.every((word) => key.includes(word)))
      .toSorted((a, b) => b.words.length - a.words.length)
      .slice(0, 1)
      .filter(isFree);
    if (input === undefined || given[input] === undefined) return;
    real.setQueryData.call(client, key, given[input]);
    entries.set(JSON.stringify(key), { key, was: copyOf(given[input]), input, hasChanged: false });
  };

  const watched: Omit<QueryClient, 'getQueryCache'> = {
    getQueryData(key) {
      seed({ queryKey: key, exact: true });
      return real.getQueryData.call(client, key);
    },
    getQueriesData(filters) {
      seed(filters);
      return real.getQueriesData.call(client, filters);
    },
    setQueriesData(filters, ...rest) {
      seed(filters);
      return real.setQueriesData.call(client, filters, ...rest);
    },
    setQueryData(key, ...rest) {
      if (typeof rest[0] === 'function') seed({ queryKey: key, exact: true });
      const known = entries.get(JSON.stringify(key)) ?? { key, was: undefined, hasChanged: false };
      const written = real.setQueryData.call(client, key, ...rest);
      const hasChanged = known.hasChanged || !isDeepStrictEqual(copyOf(written), known.was);
      if (isUnseen({ queryKey: key, exact: true })) entries.set(JSON.stringify(key), { ...known, hasChanged });
      return written;
    },
    invalidateQueries(filters, ...rest) {
      const queryKey = filters?.queryKey;
      const isWithin = ({ key }: Entry): boolean =>
        isDeepStrictEqual([...key.slice(0, queryKey!.length)], [...queryKey!]);
      if (queryKey && isUnseen({ queryKey }))
        stale.add(JSON.stringify([...entries.values()].find(isWithin)?.key ?? queryKey));
      return real.invalidateQueries.call(client, filters, ...rest);
    },
  };
  Object.assign(client, watched);

  return (snapshots) => [
    ...[...stale].map((value): Sight => ({ of: 'stale', variable, value })),
    ...[...entries].flatMap(([json, { key, was, input, hasChanged }]): Sight[] => {
      const now = copyOf(real.getQueryData.call(client, key));
      if (now === undefined && input === undefined) return [];
      const [data, before] = [snapshots.of(now, world), snapshots.of(was, world)];
      const value = fingerprint(data);
      return [
        {
          of: 'cached',
          variable,
          key: json,
          value,
          data,
          was: before,
          input,
          hasChanged,
          isAsGiven: value === fingerprint(before),
        },
      ];
    }),
  ];
}
