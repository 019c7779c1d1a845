import { isCode } from '../../model/subject/sites';
import { attempt, type Case } from '../case';
import type { Search } from '../search';
import { aligned, changesBetween } from '../variations/differences';
import { withNeededChanges } from '../variations/witnesses';

/** More than a title can name. */
const MOST_CHANGES = 3;

/** An example as the baseline with only those of its own values that take it another way. Undefined if those are many. */
export async function asVariation(search: Search, baseline: Case, example: Case): Promise<Case | undefined> {
  const { found } = await attempt(search, aligned(search, baseline.scenario, example.scenario), baseline);
  const way = example.goals.filter((goal) => isCode(search.sites.goals[goal]!));
  const shows = ({ execution, goals }: Case): boolean =>
    execution.threw === example.execution.threw && way.every((goal) => goals.includes(goal));
  const near = found && (await withNeededChanges(search, found, shows));
  return near && changesBetween(search.file, baseline.scenario, near.scenario).length <= MOST_CHANGES
    ? near
    : undefined;
}
