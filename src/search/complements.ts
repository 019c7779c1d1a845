import type { MeasuredTest, SearchResult } from '../model/exchange/search';
import { isCode } from '../model/subject/sites';
import { actionIndex } from '../model/test/scenario';
import { memberOf } from './code-owners';
import type { Search } from './search';

export function complements({ file }: Search, { scenario }: MeasuredTest): boolean {
  return file.subjects[scenario.subject]!.kind?.complements !== undefined;
}

/** Leaves a subject that complements another with the tests which add something, each with its member's baseline. */
export function withoutRepeated(search: Search, found: SearchResult): SearchResult {
  if (!found.tests.some((test) => complements(search, test))) return found;
  const isSpare = (test: MeasuredTest): boolean => complements(search, test) || test.isMarginal === true;
  const first = found.tests.filter((test) => !isSpare(test));
  const [goals, kills] = [new Set(first.flatMap((test) => test.goals)), new Set(first.flatMap((test) => test.kills))];
  const candidates = found.tests.filter((test) =>
    complements(search, test) ? actionIndex(test.scenario) > 0 && test.checks.length > 0 : isSpare(test),
  );
  const adding = candidates.filter((test) => {
    // What takes several calls or changes to show is no case that a reader would miss.
    const changes = [...(test.derivation?.changes ?? []), ...(test.derivation?.context ?? [])];
    const isPlain = !test.isMarginal && changes.length <= 1 && changes.every((change) => change.of !== 'step');
    const adds =
      test.goals.some((goal) => !goals.has(goal) && isCode(search.sites.goals[goal]!)) ||
      (isPlain && test.kills.some((mutant) => !kills.has(mutant)));
    if (adds) for (const goal of test.goals) goals.add(goal);
    if (adds) for (const mutant of test.kills) kills.add(mutant);
    return adds;
  });
  const members = new Set(adding.map(({ scenario }) => memberOf(scenario)));
  const kept = candidates.filter(
    (test) => adding.includes(test) || (!test.derivation && !test.isMarginal && members.has(memberOf(test.scenario))),
  );
  return {
    ...found,
    tests: found.tests.filter((test) => !isSpare(test) || kept.includes(test)),
    members: found.members.filter(
      ({ subject, name }) => !search.file.subjects[subject]!.kind?.complements || members.has(`${subject} ${name}`),
    ),
  };
}
