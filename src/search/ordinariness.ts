import type { Candidate } from './oracle/observe';
import type { Search } from './search';
import { successRank } from './oracle/test-case';

/** Orders tests by how well they show a member's ordinary work. Of two successes, one that returns early shows less. */
export function byOrdinariness({ sites }: Search, a: Candidate, b: Candidate): number {
  const reachOf = ({ goals, execution }: Candidate): number =>
    successRank(execution) > 0 ? goals.filter((goal) => sites.goals[goal]!.kind === 'statement').length : 0;
  return successRank(a.execution) - successRank(b.execution) || reachOf(a) - reachOf(b);
}
