import type { MeasuredTest, SearchResult } from '../../model/exchange/search';
import type { Reference } from '../../model/test/reference';
import type { Violation } from '../../model/test/violation';
import { hypothesesFor } from '../../patterns/all-patterns';
import type { Blame, Outcome } from '../../patterns/context';
import type { Hypothesis } from '../../patterns/pattern';
import type { Search } from '../search';
import { Evaluator } from './evaluator';
import { SearchPatternContext, type PatternTest } from './pattern-context';
import { preconditionsOf } from './preconditions';
import { freezes, isRedundant } from './superseded';

/** The patterns may overrun the search's budget by this much, so that a search that uses it up does not starve them. */
const TIME_SHARE = 1.2;

/**
 * Tries a hypothesis on one instance after another, until one bears it out. A guessed rule that holds on any instance is
 * not held against the others, which may be odd ones, and neither is one that a double had a say in.
 */
async function outcomesOf(context: SearchPatternContext, hypothesis: Hypothesis): Promise<Outcome[]> {
  const rounds: Outcome[][] = [];
  for (const start of await context.starts(hypothesis.needsInstance)) {
    const round: Outcome[] = [];
    for await (const outcome of hypothesis.outcomes(start)) round.push(outcome);
    rounds.push(round);
    const isSettled = hypothesis.isStated
      ? round.some(({ trial }) => trial.status !== 'void')
      : round.every(({ trial }) => trial.status === 'held');
    if (round.length > 0 && isSettled) break;
  }
  const held = rounds.map((round) => round.filter(({ trial }) => trial.status === 'held'));
  const isExcused = ({ title, trial }: Outcome): boolean =>
    !trial.isSelfContained || held.flat().some((other) => other.title === title);
  const blamed = rounds.flat().filter((outcome) => outcome.blame && (hypothesis.isStated || !isExcused(outcome)));
  return [
    ...(hypothesis.isStated ? blamed : blamed.slice(0, 1)),
    ...(held.toSorted((a, b) => b.length - a.length)[0] ?? []),
  ];
}

function offsetOf({ subject }: SearchPatternContext, [member]: readonly string[]): number {
  const declared = [...subject.callables, ...(subject.instances?.members ?? [])].find(({ name }) => name === member);
  return (declared?.range ?? subject.range)[0];
}

async function without<Item>(items: readonly Item[], isUnwanted: (item: Item) => Promise<boolean>): Promise<Item[]> {
  const kept: Item[] = [];
  for (const item of items) if (!(await isUnwanted(item))) kept.push(item);
  return kept;
}

/** One subject's tests, with those of its patterns in and those that they supersede out. */
async function examine(
  search: Search,
  context: SearchPatternContext,
  searched: MeasuredTest[],
): Promise<{ tests: MeasuredTest[]; violations: Violation[] }> {
  const { focus, wanted } = search.plan;
  let rules: PatternTest[] = [];
  const violations: Violation[] = [];
  const blames: Blame[] = [];
  for (const hypothesis of hypothesesFor(context)) {
    if ((focus.member !== undefined && !hypothesis.members.includes(focus.member)) || search.isPast(TIME_SHARE))
      continue;
    for (const outcome of await outcomesOf(context, hypothesis)) {
      const rule = await context.testOf(outcome, hypothesis.group);
      const { blame } = outcome;
      if (!rule) continue;
      if (blame) {
        const place = blame.place ?? offsetOf(context, blame.members);
        violations.push({
          kind: hypothesis.isStated ? 'broken-contract' : 'suspicion',
          message: blame.message,
          place,
          test: rule.test,
          frozenBy: [],
        });
        blames.push(blame);
      } else if (hypothesis.isStated || !wanted || rule.test.goals.some((goal) => wanted.includes(goal)))
        rules.push(rule);
    }
  }
  for (const [index, blame] of blames.entries()) {
    const others = await without(searched, (test) => freezes(test, blame));
    violations[index]!.frozenBy = searched.filter((test) => !others.includes(test));
    if (!blame.isFrozenBy) rules = await without(rules, ({ test }) => freezes(test, blame));
  }
  const tests = await without(searched, (test) => isRedundant(context, test, rules));
  return { tests: [...tests, ...rules.map(({ test }) => test)], violations };
}

/** Runs the search within the stated preconditions, then adds what the patterns find. */
export async function withPatterns(search: Search, runSearch: () => Promise<SearchResult>): Promise<SearchResult> {
  const { rules: stated, focus } = search.plan;
  if (!stated) return runSearch();
  const evaluator = new Evaluator();
  if (stated.contracts.length > 0) {
    const { world } = await search.executor.execute({ subject: 0, steps: [], stubs: [], environment: [], random: 0 });
    search.executor.admits = preconditionsOf(search.file, stated, evaluator, (reference: Reference) =>
      world.resolve(reference),
    );
  }
  const found = await runSearch();
  search.stopwatch.enter('Trying patterns');
  const result = { ...found, tests: [] as MeasuredTest[], violations: [] as Violation[] };
  for (const index of focus.subjects) {
    const own = found.tests.filter(({ scenario }) => scenario.subject === index);
    const { tests, violations } = await examine(
      search,
      new SearchPatternContext(search, evaluator, stated, index, own),
      own,
    );
    result.tests.push(...tests);
    result.violations.push(...violations);
  }
  return { ...result, cutShort: search.cutShort };
}
