import type { Watcher } from '../../dom/drive/toolkit';
import type { Watched } from '../../dom/model/code';

interface Router {
  state: { location: Record<string, string> };
}

interface QueryClient {
  invalidateQueries(filters?: { queryKey?: unknown }, ...rest: unknown[]): unknown;
  getQueryCache(): { findAll(filters: object): unknown[] };
}

function watchLocation(router: Router, variable: string, members: readonly string[]): Watcher {
  const start = router.state.location;
  return () =>
    members.map((member) => {
      const value = router.state.location[member]!;
      const isAsAtStart = value === start[member];
      const isElsewhere = !isAsAtStart && router.state.location.pathname !== start.pathname;
      return { of: 'location', variable, part: member, value, isAsAtStart, isElsewhere };
    });
}

/** A query that the page has is fetched again, which shows there. */
function watchQueries(client: QueryClient, variable: string, isActing: () => boolean): Watcher {
  const keys = new Set<string>();
  const { invalidateQueries } = client;
  client.invalidateQueries = (filters, ...rest): unknown => {
    const queryKey = filters?.queryKey;
    if (isActing() && queryKey && client.getQueryCache().findAll({ queryKey }).length === 0)
      keys.add(JSON.stringify(queryKey));
    return invalidateQueries.call(client, filters, ...rest);
  };
  return () => [...keys].map((value) => ({ of: 'stale', variable, value }));
}

/** `isActing` tells whether the first render is over. */
export function watcherOf(live: unknown, variable: string, watched: Watched, isActing: () => boolean): Watcher {
  return watched.for === 'location'
    ? watchLocation(live as Router, variable, watched.members)
    : watchQueries(live as QueryClient, variable, isActing);
}
