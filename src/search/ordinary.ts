import { childrenOfExpected, type Expected, type Scenario } from '../model/scenario';
import type { Execution } from '../runtime/explore/execution';
import { candidateOf, observe, type Candidate } from './oracle/observe';
import { byOrdinariness } from './ordinariness';
import type { Search } from './search';
import type { Suite } from './suite';
import { succeeds } from './oracle/test-case';
import { fuller } from './whole';

const MOST_TRIES = 40;

/** For each member, the successful test that runs most of its code. A reader takes that one for the ordinary case. */
export function ordinaryTests(candidates: readonly Candidate[], search: Search): Set<Candidate> {
  const best = new Map<string, Candidate>();
  const successful = candidates.filter(({ execution, main }) => succeeds(execution) && main.length > 0);
  for (const candidate of successful.toSorted((a, b) => byOrdinariness(search, a, b) || b.cost - a.cost))
    best.set(candidate.member, candidate);
  return new Set(best.values());
}

function missingIn(expected: Expected): number {
  const own = Number(expected.kind === 'literal' && expected.value === undefined);
  return childrenOfExpected(expected).reduce((sum, child) => sum + missingIn(child), own);
}

/** How often `undefined` stands in what the action returns or sends. */
function gapsIn({ checks }: Execution): number {
  const outputs = checks.filter(({ observation: { at } }) => at === 'result' || at === 'calls');
  return outputs.reduce((sum, { expected }) => sum + missingIn(expected), 0);
}

async function withoutGaps(
  search: Search,
  suite: Suite,
  candidate: Candidate,
  wanted: ReadonlySet<number>,
): Promise<Scenario> {
  const { goals, mutants } = suite.shareOf(candidate, wanted);
  let [scenario, gaps, tries] = [candidate.scenario, gapsIn(candidate.execution), 0];
  for (let before = Infinity; gaps > 0 && gaps < before;) {
    before = gaps;
    for (const other of fuller(search, scenario)) {
      if (tries++ > MOST_TRIES) return scenario;
      const execution = (await search.tryOut(other, search.plainFiller)) && (await observe(search, other, false));
      if (!execution || gapsIn(execution) >= gaps || !(await suite.serves(other, candidate.execution, goals, mutants)))
        continue;
      [scenario, gaps] = [other, gapsIn(execution)];
      break;
    }
  }
  return scenario;
}

/** Gives each ordinary test the inputs that the code only hands on, so that a mix-up of them would show. */
export async function completeOrdinaryTests(search: Search, suite: Suite, wanted: ReadonlySet<number>): Promise<void> {
  for (const before of search.isPast(1) ? [] : ordinaryTests(suite.candidates, search)) {
    const scenario = await withoutGaps(search, suite, before, wanted);
    const after = scenario === before.scenario ? undefined : await candidateOf(search, scenario, before.purpose);
    if (after?.main.length) suite.candidates = suite.candidates.map((each) => (each === before ? after : each));
  }
}
