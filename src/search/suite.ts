import { isCode } from '../model/subject/sites';
import { actionIndex, actionOf, changesLoadedVariable, type Check } from '../model/test/scenario';
import { fingerprint } from '../model/test/value';
import { showsOnlyType } from './baseline/bare-results';
import { baselineOf, depthOf, isCreation, isSensible, isSteady, onlyPassesErrorOn, type Case } from './case';
import { chooseChecks } from './oracle/choose-checks';
import { effectsOf } from './oracle/effects';
import { succeeds } from './oracle/test-case';
import type { Search } from './search';
import { nameOfCall } from './values/inputs';
import { Admission } from './variations/admission';
import { changesBetween, changesBeyondBaseline } from './variations/differences';
import { isLost, isPlain } from './variations/plainness';
import { isNewRefusal, isRefusal } from './variations/refusals';
import type { Variation } from './variations/variations';
import { withNeededChanges } from './variations/witnesses';

/** A case that is to be a test. */
export interface Chosen extends Case {
  checks: Check[];
  kills: number[];
}

/** The tests chosen so far. A case earns its place by a goal, an entry of a table or a mutant that no other test has. */
export class Suite {
  readonly tests: Chosen[] = [];
  /** The goals that a test reaches in its action, counting only the tests of the member whose code they are in. */
  private readonly reached = new Set<number>();
  private readonly keys = new Set<string>();
  private readonly covered = new Set<number>();
  private readonly admission: Admission;

  constructor(
    private readonly search: Search,
    private readonly wanted: ReadonlySet<number>,
  ) {
    this.admission = new Admission(search, this.tests);
  }

  has(each: Case): boolean {
    return this.tests.some(({ scenario }) => scenario === each.scenario);
  }

  /** Whether a test of this member is still wanted for the goal. */
  lacks(goal: number, member: string): boolean {
    return this.wanted.has(goal) && !this.reached.has(goal) && this.search.owners.ownsGoal(member, goal);
  }

  runs(goal: number): boolean {
    return this.covered.has(goal);
  }

  async add(each: Case, isForCoverage = false): Promise<Chosen | undefined> {
    // An action that runs no code of the file tests a field, or what the class inherits.
    const isIdle = (each.goals.length === 0 && !isRefusal(each)) || this.keys.has(this.keyOf(each));
    if (this.has(each) || (isIdle && !isForCoverage) || onlyPassesErrorOn(each) || !(await isSteady(this.search, each)))
      return undefined;
    const checks = await chooseChecks(this.search, each);
    const test = { ...each, checks, kills: [] };
    this.tests.push(test);
    this.keys.add(this.keyOf(each));
    for (const goal of each.goals) if (this.search.owners.ownsGoal(each.member, goal)) this.reached.add(goal);
    for (const goal of each.execution.covered) this.covered.add(goal);
    return test;
  }

  /** `all` holds every case so far. Adds each baseline, but for one that only makes what the others go on to use, or that repeats another of its member. */
  async addBaselines(baselines: readonly Case[], all: readonly Case[]): Promise<void> {
    const isMeans = (each: Case): boolean => {
      const at = actionIndex(each.scenario);
      const goesOn = ({ scenario }: Case): boolean =>
        scenario.subject === each.scenario.subject &&
        actionIndex(scenario) > at &&
        nameOfCall(scenario.steps[at]!) === nameOfCall(actionOf(each.scenario));
      return all.some(goesOn) && (isCreation(each) || showsOnlyType(each));
    };
    for (const each of baselines) {
      const isFirst =
        !this.search.plan.wanted &&
        !this.tests.some(({ member }) => member === each.member) &&
        !this.search.owners.isInherited(each.member);
      const isNeeded = isFirst || each.goals.some((goal) => this.lacks(goal, each.member));
      const refuses = (other: Case): boolean => other.mode === each.mode && other.execution.threw;
      // `assertValid(order)` gives nothing to assert, but that it does not throw is worth a test if another input makes
      // it throw.
      const showsSomething = async (): Promise<boolean> =>
        (await chooseChecks(this.search, each)).length > 0 || all.some(refuses);
      if (isNeeded && !isMeans(each) && (await showsSomething())) await this.add(each);
    }
  }

  async addVariations(variations: readonly (Case & Partial<Variation>)[]): Promise<void> {
    for (const each of variations) {
      const gained = each.goals.filter((goal) => this.lacks(goal, each.member));
      const own = gained
        .filter((goal) => !each.parent!.goals.includes(goal) && !(isCreation(each) && this.covered.has(goal)))
        .map((goal) => this.search.sites.goals[goal]!)
        .filter(({ inLoopHead, kind }) => !inLoopHead && (kind !== 'boundary' || each.limit !== undefined));
      const isNew = !this.search.plan.wanted && isNewRefusal(each, this.tests);
      if (!isSensible(each) || showsOnlyType(each) || !(isNew || (await this.admission.admits(each, own, variations))))
        continue;
      // That a call does not throw says something only where another input makes it throw.
      const mayThrow = variations.some(({ execution }) => execution.ending === 'refused');
      if ((!mayThrow || gained.length === 0) && (await chooseChecks(this.search, each)).length === 0) continue;
      const shows = (other: Case): boolean =>
        other.execution.threw === each.execution.threw && gained.every((goal) => other.goals.includes(goal));
      await this.add(gained.length > 0 ? await withNeededChanges(this.search, each, shows) : each);
    }
  }

  /** Adds as few cases as run all the code that no test does, however they end and whoever's code that is. */
  async addForCoverage(cases: readonly Case[]): Promise<void> {
    const gainedBy = ({ execution }: Case): number[] =>
      execution.covered.filter((goal) => this.wanted.has(goal) && this.isUnrun(goal));
    const gainOf = (each: Case): number => gainedBy(each).length;
    const left = new Map<Case, number>();
    for (const each of cases.filter((other) => gainOf(other) > 0 && !onlyPassesErrorOn(other))) {
      const showsEffect = each.parent ? (await effectsOf(this.search, each)).length > 0 : true;
      left.set(
        each,
        100 * Number(isSensible(each)) +
          50 * Number(!showsOnlyType(each)) +
          2 * Number(showsEffect) +
          Number(!each.parent || isPlain(this.search, each, false)) -
          depthOf(each) / 10,
      );
    }
    for (;;) {
      const [best] = [...left.keys()]
        .filter(gainOf)
        .toSorted((a, b) => gainOf(b) + left.get(b)! - gainOf(a) - left.get(a)!);
      if (!best) break;
      left.delete(best);
      const shows = (other: Case): boolean =>
        other.execution.threw === best.execution.threw && gainedBy(best).every((goal) => other.goals.includes(goal));
      const plainest = await withNeededChanges(this.search, best, shows);
      // Loading the file again with another variable says nothing unless the outcome shows it.
      const isIdle =
        plainest.parent &&
        changesLoadedVariable(this.search.file, plainest.scenario) &&
        (await effectsOf(this.search, plainest)).length === 0;
      if (!isIdle && !isLost(this.search, plainest)) await this.add(plainest, true);
    }
    const lacksSuccess = (each: Case): boolean =>
      !each.parent &&
      succeeds(each.execution) &&
      !this.search.owners.isInherited(each.member) &&
      !isCreation(each) &&
      !this.tests.some(({ member, execution }) => member === each.member && succeeds(execution));
    for (const each of this.search.plan.wanted ? [] : cases) if (lacksSuccess(each)) await this.add(each);
  }

  /** Drops the calls of empty callbacks, and each test that shows only a type and runs nothing of its own. */
  dropHollow(): void {
    const isHollow = ({ checks, scenario, execution }: Chosen): boolean =>
      checks.length === 0
        ? actionOf(scenario).kind === 'callback' && execution.approached.length <= 1
        : showsOnlyType({ execution: { checks } });
    for (const test of this.tests.filter(isHollow)) {
      const others = this.tests.filter((other) => other !== test);
      const isSpare = test.execution.covered.every((goal) =>
        others.some(({ execution }) => execution.covered.includes(goal)),
      );
      const hasKin = others.some(({ member }) => member === test.member);
      if (hasKin && (isSpare || test.checks.length === 0)) this.tests.splice(this.tests.indexOf(test), 1);
    }
  }

  /** Equal for two cases that a reader would take for the same test. */
  private keyOf(each: Case): string {
    const { file } = this.search;
    const changes = [
      ...changesBetween(file, baselineOf(each).scenario, each.scenario),
      ...changesBeyondBaseline(file, each),
    ];
    return each.mode + fingerprint(changes.map((change) => (change.of === 'input' ? [change.at, change.to] : change)));
  }

  private isUnrun(goal: number): boolean {
    return !this.covered.has(goal) && isCode(this.search.sites.goals[goal]!);
  }
}
