import type { Check } from '../model/scenario';
import type { SiteTable } from '../model/sites';
import { type Candidate, failsIn, tickLimitAfter } from './candidate';
import type { Search } from './search';

/** The latest conditions are nearest to the outcome, and a long run has many. */
const MOST_CONDITIONS = 24;

/** How a test's conditions bear on it, by their goals. One that changes no check is not listed. */
export type Causes = ReadonlyMap<number, 'outcome' | 'detail'>;

/** A boundary and a `switch` or `catch` have no probe that turns them the other way, and count by being reached. */
function canBeInverted({ sites }: SiteTable, goal: number): boolean {
  return sites.some(({ goals }) => goals.length > 1 && goals.slice(0, 2).includes(goal));
}

async function causesOfTest(
  search: Search,
  { scenario, execution, goals }: Candidate,
  checks: Check[],
): Promise<Causes> {
  const causes = new Map<number, 'outcome' | 'detail'>();
  const worded = goals.filter((goal) => search.sites.goals[goal]!.phrase !== undefined).slice(-MOST_CONDITIONS);
  const look = checks.map(({ observation }) => observation);
  for (const inverted of worded) {
    if (!canBeInverted(search.sites, inverted) || search.isPast(1)) {
      causes.set(inverted, 'outcome');
      continue;
    }
    const other = await search.executor.execute(scenario, { inverted, look, tickLimit: tickLimitAfter(execution) });
    const fails = (check: Check): boolean => failsIn(other, check);
    if (other.threw !== execution.threw || checks.slice(0, 1).some(fails)) causes.set(inverted, 'outcome');
    else if (checks.some(fails)) causes.set(inverted, 'detail');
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
