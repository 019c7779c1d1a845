import { isCode, type Goal } from '../../model/subject/sites';
import { placeOf, type Change } from '../../model/test/change';
import { actionOf, originOf, type Check } from '../../model/test/scenario';
import { fingerprint, type Value } from '../../model/test/value';
import { baselineOf, isCreation, isSteady, type Case } from '../case';
import { effectsOf, isHandedOn } from '../oracle/effects';
import { findCheck, matches } from '../oracle/expectations';
import type { Search } from '../search';
import { primitiveOf } from '../values/inputs';
import { changesOf } from './conditions';
import { changesBetween } from './differences';
import { isChoice, isPlain } from './plainness';
import type { Variation } from './variations';

/** Options of one stub's answer that get a test, though this file does not tell them apart. */
const MOST_ANSWERS = 3;

type Offered = Case & Partial<Variation>;

function turnsFlag(change: Change): boolean {
  const isFlag = (value: Value | undefined): boolean => value?.kind === 'literal' && typeof value.value === 'boolean';
  return change.of === 'input' && isFlag(change.from) && isFlag(change.to);
}

/** Decides whether a variation tells a reader something that the tests so far do not. */
export class Admission {
  /** The members of objects that the code under test mentions. */
  private readonly mentioned: ReadonlySet<string>;

  constructor(
    private readonly search: Search,
    private readonly tests: readonly Case[],
  ) {
    const members = search.file.shapes.flatMap((shape) => (shape.kind === 'object' ? shape.members : []));
    this.mentioned = new Set(members.flatMap(({ name, used }) => (used ? [name] : [])));
  }

  /** `gained` are the goals that it is the first to reach, and `siblings` the other variations of its baseline. */
  async admits(each: Offered, gained: readonly Goal[], siblings: readonly Offered[]): Promise<boolean> {
    const { search } = this;
    const isOption =
      each.sort === 'option' && !search.plan.wanted && !isCreation(each) && !each.parent!.execution.world.hasFailedStub;
    if (gained.length === 0 && !(isOption && (each.isListed || (await effectsOf(search, each)).length > 0)))
      return false;
    // An outcome that differs from run to run would look like an effect.
    if (!(await isSteady(search, each))) return false;
    const [effects, changes] = [await effectsOf(search, each), changesOf(search, each)];
    if (effects.length > 0 && gained.some(isCode)) return true;
    if (!isPlain(search, each, each.sort !== undefined)) return false;
    if (effects.length > 0 && gained.some(({ kind }) => kind !== 'boundary')) return true;
    const hasEffect = effects.length > 0 && !isHandedOn(search.file.shapes, each, effects, changes);
    if (gained.some(({ kind }) => kind === 'boundary') && (await this.showsLimit(each, hasEffect, siblings)))
      return true;
    if (!isOption || !this.isNewOption(each, changes)) return false;
    if (each.isListed) return true;
    if (!hasEffect || !changes.every((change) => this.isMentioned(change))) return false;
    if (changes.every(turnsFlag)) return true;
    const at = (places: RegExp): Check[] => effects.filter(({ observation }) => places.test(observation.at));
    const outcomes = [at(/^(result|thrown)$/), at(/^calls$/)].find((some) => some.length > 0) ?? [];
    const endsAlike = (test: Case): boolean =>
      test.mode === each.mode &&
      outcomes.every(({ observation, expected }) => {
        const other = findCheck(test.execution.checks, observation);
        return other !== undefined && matches(other.expected, expected);
      });
    return changes.every((change) => isChoice(search, each, change)) && !this.tests.some(endsAlike);
  }

  /**
   * Whether a case at a limit is worth a test. For `age >= 18`, 18 is one if it or 17 changes the outcome. Where the
   * compared value is computed, as in `price * count > 100`, the case must decide whether the code throws.
   */
  private async showsLimit(each: Offered, hasEffect: boolean, siblings: readonly Offered[]): Promise<boolean> {
    if (each.limit !== 'direct') return hasEffect && each.execution.threw !== each.parent!.execution.threw;
    if (hasEffect) return true;
    const at = siblings.indexOf(each);
    const codeOf = ({ goals }: Case): string => goals.filter((goal) => isCode(this.search.sites.goals[goal]!)).join();
    for (const other of siblings.slice(Math.max(0, at - 2), at + 3)) {
      if (other.limit === undefined || !this.areNeighbours(each, other) || codeOf(other) === codeOf(each)) continue;
      if ((await effectsOf(this.search, { ...other, parent: each })).length > 0) return true;
    }
    return false;
  }

  /** They differ by one in a number, a length or the count of calls, or by a millisecond. */
  private areNeighbours(one: Case, other: Case): boolean {
    const { file } = this.search;
    const [change, ...more] = changesBetween(file, one.scenario, other.scenario);
    if (!change || more.length > 0) return false;
    const amounts = change.of === 'input' ? [change.from, change.to] : [];
    const [from, to] = amounts.map((value) => value && primitiveOf(file.shapes, value)?.value);
    return typeof from !== 'number' || typeof to !== 'number' || Math.abs(from - to) <= 1;
  }

  /** An option that only other files look at belongs in their tests. */
  private isMentioned(change: Change): boolean {
    if (change.of !== 'input') return false;
    const last = change.at.at(-1)!;
    const added = !change.from && change.to?.kind === 'object' ? change.to.entries.map(({ key }) => key) : [];
    return [...(last.by === 'key' ? [last.name] : []), ...added].every((name) => this.mentioned.has(name));
  }

  /**
   * Whether no test has this option yet. An option of an argument gets one test in each member, and one of the
   * constructor or of a stub's answer one for the whole subject.
   */
  private isNewOption(each: Offered, changes: readonly Change[]): boolean {
    // For an optional input that the baseline leaves out, all values count as the same option.
    const keysOf = (some: readonly Change[]): string[] =>
      some.flatMap((change) =>
        change.of === 'input'
          ? [placeOf(change.at.filter(({ by }) => by !== 'item')) + (change.from ? fingerprint(change.to) : '')]
          : [],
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
      of === 'construction' || !root ? test.scenario.subject === each.scenario.subject : test.mode === each.mode,
    );
    const taken = new Set(rivals.flatMap(fromBaseline));
    const place = change?.of === 'input' ? placeOf(change.at) : undefined;
    const changesPlace = ({ parent, scenario }: Case): boolean =>
      parent !== undefined &&
      changesBetween(this.search.file, parent.scenario, scenario).some(
        (it) => it.of === 'input' && placeOf(it.at) === place,
      );
    const hasEnough = !each.isListed && !root && rivals.filter(changesPlace).length >= MOST_ANSWERS;
    return fromBaseline(each).includes(key) && !taken.has(key) && !hasEnough;
  }
}
