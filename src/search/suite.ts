import type { Change } from '../model/change';
import { actionIndex, actionOf, constructionLength, originOf, type Check } from '../model/scenario';
import { isCode } from '../model/sites';
import { fingerprint } from '../model/value';
import { showsOnlyType } from './baseline/bare-results';
import { baselineOf, depthOf, isSensible, isSteady, type Case } from './case';
import { chooseChecks } from './oracle/choose-checks';
import { effectsOf, isHandedOn } from './oracle/effects';
import { findCheck, matches } from './oracle/expectations';
import { succeeds } from './oracle/test-case';
import type { Search } from './search';
import { nameOfCall } from './values/inputs';
import { changesOf } from './variations/conditions';
import { changesBetween } from './variations/differences';
import { isChoice, isPlain, turnsFlag } from './variations/plainness';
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
  /** By the action of a test of the member whose code it is. */
  private readonly reached = new Set<number>();
  private readonly keys = new Set<string>();
  private readonly covered = new Set<number>();

  constructor(
    private readonly search: Search,
    private readonly wanted: ReadonlySet<number>,
  ) {}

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
    if (this.has(each) || (!isForCoverage && this.keys.has(this.keyOf(each))) || !(await isSteady(this.search, each)))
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
      return all.some(goesOn) && (constructionLength(each.scenario) > at || showsOnlyType(each));
    };
    for (const each of baselines) {
      const isFirst =
        !this.search.plan.wanted &&
        !this.tests.some(({ member }) => member === each.member) &&
        !this.search.owners.isInherited(each.member);
      const isNeeded = isFirst || each.goals.some((goal) => this.lacks(goal, each.member));
      const refuses = (other: Case): boolean => other.mode === each.mode && other.execution.threw;
      // That a check does not throw is its whole success.
      const showsSomething = async (): Promise<boolean> =>
        (await chooseChecks(this.search, each)).length > 0 || all.some(refuses);
      if (isNeeded && !isMeans(each) && (await showsSomething())) await this.add(each);
    }
  }

  async addVariations(variations: readonly (Case & Partial<Variation>)[]): Promise<void> {
    for (const each of variations) {
      if (!isSensible(each) || !(await this.tellsSomething(each))) continue;
      const gained = each.goals.filter((goal) => this.lacks(goal, each.member));
      const shows = (other: Case): boolean =>
        other.execution.threw === each.execution.threw && gained.every((goal) => other.goals.includes(goal));
      await this.add(gained.length > 0 ? await withNeededChanges(this.search, each, shows) : each);
    }
  }

  /** Adds as few cases as run all the code that no test does, however they end and whoever's code that is. */
  async addForCoverage(cases: readonly Case[]): Promise<void> {
    const gainOf = ({ execution }: Case): number =>
      execution.covered.filter((goal) => this.wanted.has(goal) && this.isUnrun(goal)).length;
    const left = new Map<Case, number>();
    for (const each of cases.filter(gainOf)) {
      const showsEffect = each.parent ? (await effectsOf(this.search, each)).length > 0 : true;
      left.set(
        each,
        100 * Number(isSensible(each)) +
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
      await this.add(best, true);
    }
    const lacksSuccess = (each: Case): boolean =>
      !each.parent &&
      succeeds(each.execution) &&
      !this.search.owners.isInherited(each.member) &&
      actionIndex(each.scenario) >= constructionLength(each.scenario) &&
      !this.tests.some(({ member, execution }) => member === each.member && succeeds(execution));
    for (const each of this.search.plan.wanted ? [] : cases) if (lacksSuccess(each)) await this.add(each);
  }

  /** Equal for two cases that a reader would take for the same test. */
  private keyOf(each: Case): string {
    const changes = changesBetween(this.search.file, baselineOf(each).scenario, each.scenario);
    return each.mode + fingerprint(changes.map((change) => (change.of === 'input' ? [change.at, change.to] : change)));
  }

  private isUnrun(goal: number): boolean {
    return !this.covered.has(goal) && isCode(this.search.sites.goals[goal]!);
  }

  private async tellsSomething(each: Case & Partial<Variation>): Promise<boolean> {
    const { search } = this;
    const isCreation = constructionLength(each.scenario) > actionIndex(each.scenario);
    const gained = each.goals
      .filter(
        (goal) =>
          this.lacks(goal, each.member) &&
          !each.parent!.goals.includes(goal) &&
          !(isCreation && this.covered.has(goal)),
      )
      .map((goal) => search.sites.goals[goal]!)
      .filter(({ inLoopHead, kind }) => !inLoopHead && (kind !== 'boundary' || each.limit !== undefined));
    const isOption = each.sort === 'option' && !search.plan.wanted;
    if (gained.length === 0 && !isOption) return false;
    // An outcome that differs from run to run would look like an effect.
    const mayTell = gained.length > 0 || each.isListed || (await effectsOf(search, each)).length > 0;
    if (!mayTell || !(await isSteady(search, each))) return false;
    const [effects, changes] = [await effectsOf(search, each), changesOf(search, each)];
    const hasEffect = effects.length > 0 && !isHandedOn(search.file.shapes, each, effects, changes);
    if (effects.length > 0 && gained.some(isCode)) return true;
    if (!isPlain(search, each, each.sort !== undefined)) return false;
    // A limit that the code computes means nothing to a reader, unless the outcome shows it.
    const hasKnownLimit = (change: Change): boolean => {
      const operand = change.of === 'input' ? change.condition?.operand : undefined;
      return typeof operand !== 'object' || !('value' in operand) || search.file.literals.includes(operand.value);
    };
    if (
      gained.some(({ kind }) =>
        kind === 'boundary'
          ? (each.limit === 'direct' && (hasEffect || changes.every(hasKnownLimit))) ||
            (hasEffect && each.execution.threw !== each.parent!.execution.threw)
          : effects.length > 0,
      )
    )
      return true;
    if (!isOption || !this.isNewOption(each, changes)) return false;
    if (each.isListed || (hasEffect && !isCreation && changes.every(turnsFlag))) return true;
    const outcomes = effects.filter(({ observation }) => !/^(member|value)$/.test(observation.at));
    const isVerdict = outcomes.some(
      ({ expected }) => expected.kind === 'literal' && typeof expected.value === 'boolean',
    );
    const isSeen = (test: Chosen): boolean =>
      test.mode === each.mode &&
      outcomes.every(({ observation, expected }) => {
        const other = findCheck(test.execution.checks, observation);
        return other !== undefined && matches(other.expected, expected);
      });
    const isOfCreation = isCreation && effects.length > 0;
    return (
      (hasEffect || isVerdict) &&
      changes.every((change) => isChoice(search, each, change)) &&
      (isOfCreation || (outcomes.length > 0 && (isVerdict || !this.tests.some(isSeen))))
    );
  }

  /** An option gets one test in its member, and one of the construction a single test for all members. */
  private isNewOption(each: Case, changes: readonly Change[]): boolean {
    const keysOf = (some: readonly Change[]): string[] =>
      some.flatMap((change) =>
        change.of === 'input' ? [fingerprint([change.at.filter(({ by }) => by !== 'item'), change.to])] : [],
      );
    const fromBaseline = (other: Case): string[] =>
      keysOf(changesBetween(this.search.file, baselineOf(other).scenario, other.scenario));
    const [[change], [key = '']] = [changes, keysOf(changes)];
    const root =
      change?.of === 'input' && !change.at.some(({ by }) => by === 'answer') && change.to?.kind !== 'mock'
        ? change.at[0]
        : undefined;
    const of = root?.by === 'argument' ? root.of : 'action';
    if (of === 'earlier' && originOf(each.scenario) === actionOf(each.scenario)) return false;
    const rivals = this.tests.filter((test) =>
      of === 'construction' ? test.scenario.subject === each.scenario.subject : test.mode === each.mode,
    );
    return fromBaseline(each).includes(key) && !rivals.some((test) => fromBaseline(test).includes(key));
  }
}
