import type { SiteTable } from '../../model/subject/sites';
import type { Finding } from '../../model/test/finding';
import type { OpenGap } from '../check/gaps';
import { dropTests } from '../preview/drop-tests';
import type { Touched } from '../verify/losses';
import { quotedTitle } from '../verify/verify-types';
import type { Case, Version } from './version';

interface Suspicion extends Touched {
  test: Case;
  finding: Finding;
  /** The tests beside it that passed. They may act alike, and assert something else. */
  innocent: Set<string>;
}

function isSameCase(a: Case, b: Case): boolean {
  return a.label === b.label || (a.given === b.given && a.path.slice(0, -1).join() === b.path.slice(0, -1).join());
}

/** The tests in which a model expected another result than the code gives. */
export class Suspicions {
  private all: Suspicion[] = [];

  constructor(
    private readonly source: string,
    private readonly sites: SiteTable,
    private readonly original: Version,
  ) {}

  get findings(): Finding[] {
    return this.all.map(({ finding }) => finding);
  }

  /** Takes in an answer. A suspicion ends only when the same expectation passes, which shows that the set-up was at fault. */
  note(version: Version): void {
    const { problems } = version.verdict;
    const faulty = problems.filter(({ file }) => file === version.file).flatMap((problem) => version.casesAt(problem));
    const passing = version.cases.filter((each) => each.runs.length > 0 && !faulty.includes(each));
    this.all = this.all.filter(
      ({ test, innocent }) =>
        !passing.some((each) => !innocent.has(each.key) && isSameCase(each, test) && each.claims === test.claims),
    );
    for (const problem of problems) {
      const [test] = problem.mismatch ? version.casesAt(problem) : [];
      if (!test || this.original.has(test) || this.all.some((known) => known.test.label === test.label)) continue;
      // A test that does not compile gives the code what it need not take.
      if (problems.some((other) => other.kind === 'type-error' && version.casesAt(other).includes(test))) continue;
      const { goals = [], mutants = [] } = this.reachOf(version, problem.test!) ?? {};
      const { line = 1, column = 1 } =
        goals.map((id) => this.sites.goals[id]!).findLast(({ kind }) => kind === 'statement') ?? {};
      const { expected, actual } = problem.mismatch!;
      const others = version.cases.filter((each) => each !== test);
      const { start, end } = test;
      const finding: Finding = {
        ...{ kind: 'suspicion', file: this.source, line, column, plausible: true },
        message: `The model expected ${expected}, and the code gives ${actual}, in ${quotedTitle(problem.test!)}.`,
        input: version.text.slice(start, end),
        reproduction: { testFile: version.file, text: dropTests({ ...version, base: '' }, others, []) },
      };
      this.all.push({ test, finding, goals, mutants, innocent: new Set(passing.map(({ key }) => key)) });
    }
  }

  /** The tests that pass since they now expect what the code gives, after they had expected something else. */
  givenIn(version: Version): Case[] {
    const failing = version.verdict.problems
      .filter(({ kind }) => kind === 'fails')
      .flatMap((each) => version.casesAt(each));
    const isNew = (each: Case): boolean => !this.original.has(each) && !failing.includes(each);
    return version.cases.filter(
      (each) => isNew(each) && this.all.some(({ test, innocent }) => !innocent.has(each.key) && isSameCase(each, test)),
    );
  }

  /** Whether a generated test for this gap would pin down what the model doubts. */
  concerns({ goal, mutant }: OpenGap): boolean {
    return this.all.some(({ goals, mutants }) =>
      goal === undefined ? mutants.includes(mutant) : goals.includes(goal),
    );
  }

  private reachOf({ verdict }: Version, titles: string[]): Touched | undefined {
    const { reach = [] } = verdict.sources.find(({ file }) => file === this.source) ?? {};
    return reach.find((each) => JSON.stringify(each.titles) === JSON.stringify(titles));
  }
}
