import type { Check, Difference } from '../model/scenario';
import type { Candidate } from './oracle/observe';
import { canBeInverted, Inversion } from './inversion';
import type { Search } from './search';

/** The latest conditions are nearest to the outcome, and a long run has many. */
const MOST_CONDITIONS = 24;

interface Cause {
  of: 'outcome' | 'detail';
  difference?: Difference;
}

/** How a test's conditions bear on it, by their goals. One that changes no check is not listed. */
export type Causes = ReadonlyMap<number, Cause>;

async function causesOfTest(search: Search, candidate: Candidate, checks: Check[]): Promise<Causes> {
  const causes = new Map<number, Cause>();
  const worded = candidate.goals.filter((goal) => search.sites.goals[goal]!.phrase !== undefined);
  for (const goal of worded.slice(-MOST_CONDITIONS)) {
    const other =
      canBeInverted(search.sites, goal) && !search.isPast(1) && (await Inversion.of(search, candidate, goal, checks));
    const difference = other && !other.endsOtherwise ? other.differenceIn(checks) : undefined;
    if (!other || other.endsOtherwise || checks.length === 0) causes.set(goal, { of: 'outcome' });
    else if (difference) causes.set(goal, { of: other.fails(checks[0]!) ? 'outcome' : 'detail', difference });
  }
  return causes;
}

/** Finds the conditions that each test depends on, by running it with one of them turned the other way. */
export async function causesOf(
  search: Search,
  chosen: ReadonlyMap<Candidate, Check[]>,
): Promise<Map<Candidate, Causes>> {
  const causes = new Map<Candidate, Causes>();
  for (const [candidate, checks] of chosen) causes.set(candidate, await causesOfTest(search, candidate, checks));
  return causes;
}
