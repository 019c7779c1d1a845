import type { Watcher } from '../../dom/drive/toolkit';

interface Router {
  state: { location: Record<string, string> };
}

export function watchLocation(live: unknown, variable: string, members: readonly string[]): Watcher {
  const router = live as Router;
  const start = router.state.location;
  return () =>
    members.map((member) => {
      const value = router.state.location[member]!;
      const isAsAtStart = value === start[member];
      const isElsewhere = !isAsAtStart && router.state.location.pathname !== start.pathname;
      return { of: 'location', variable, part: member, value, isAsAtStart, isElsewhere };
    });
}
