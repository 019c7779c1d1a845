import { nameOfStep, originOf, type TestCase } from '../../model/scenario';
import type { SearchResult } from '../../model/search-exchange';
import type { Goal } from '../../model/sites';
import type { GenerateResult } from '../generation-types';

const MOST_NAMES = 8;

function listed(names: readonly string[]): string {
  const more = names.length - MOST_NAMES;
  return names.slice(0, MOST_NAMES).join(', ') + (more > 0 ? ` and ${more} more` : '');
}

/** Counts the members, and names those whose tests all end in an error or a refusal, or that have none. */
export function membersOf(
  { members }: SearchResult,
  tests: readonly TestCase[],
): NonNullable<GenerateResult['members']> {
  const successes = tests.filter(({ succeeds }) => succeeds).map(({ scenario }) => scenario);
  // Every test of an instance runs its constructor to the end.
  const own = members.filter(({ name }) => !name.startsWith('new '));
  const lacking = own.filter(
    ({ subject, name }) =>
      !successes.some((scenario) => scenario.subject === subject && nameOfStep(originOf(scenario)) === name),
  );
  return { total: own.length, withoutSuccess: lacking.map(({ name }) => name) };
}

/** Says what the tests leave out, beyond the members that have a note of their own in `explained`. */
export function notesOnGaps(
  members: GenerateResult['members'],
  unentered: readonly Goal[],
  explained: readonly string[],
): string[] {
  const unsuccessful = [...new Set(members?.withoutSuccess)].filter((name) => !explained.includes(name));
  const uncalled = unentered
    .filter(({ opens = '' }) => ![...explained, ...unsuccessful].some((name) => [opens, `[${opens}]`].includes(name)))
    .map(({ opens, line }) => `${opens} (line ${line})`);
  return [
    ...(unsuccessful.length > 0
      ? [`No test runs to the normal end of ${listed(unsuccessful)}: no input was found that gets there.`]
      : []),
    ...(uncalled.length > 0
      ? [`No test reaches ${listed(uncalled)}: no call through the exports was found that leads there.`]
      : []),
  ];
}
