import type { Search } from '../../../search/search';
import { isSteady, type Draft } from './drafts';
import { Effects, MINOR } from './effects';
import type { Visit } from './visit';
import { differences, holds, isNegative, sightOf, type Fact } from './facts';
import { costOf, ENOUGH_TESTS, type Selection } from './selection';
import type { Run, Stage } from './stage';

/** In steps, for all the mutants of one subject. */
const MOST_WORK = 450;
/** One mutant is tried on this many, and on further ones while that has taken less work than this. */
const TRIES = { tests: { count: 2, work: 16 }, visits: { count: 3, work: 24 } };
const MOST_FACTS = 10;
/** Beyond this many tests, a mutant earns no other. */
const MOST_TESTS = ENOUGH_TESTS + 4;
const TIME_SHARE = 0.8;

function infects(mutant: number, visit: Visit | undefined): boolean {
  return visit?.execution.infecting.includes(mutant) === true;
}

/** Those in which the mutant first comes into play are the likeliest to show it. */
function infectedBy<Item>(mutant: number, items: readonly Item[], visitOf: (item: Item) => Visit): Item[] {
  const isLate = (item: Item): number => Number(infects(mutant, visitOf(item).parent));
  return items.filter((item) => infects(mutant, visitOf(item))).toSorted((a, b) => isLate(a) - isLate(b));
}

/** What is done to a filled list shows most, and shows more still after an item has been changed. */
function promiseOf({ filling, moves }: Visit): number {
  return filling === 0 ? 0 : 1 + Number(moves.length === 1 || moves.at(-1)!.move.isOption === true);
}

/** Tries each mutant on the tests, and adds the assertion or the test that it takes to notice it. */
export class MutantHunt {
  constructor(
    private readonly search: Search,
    private readonly stage: Stage,
    private readonly selection: Selection,
    private readonly visits: readonly Visit[],
  ) {}

  async run(): Promise<void> {
    const { search, stage, selection } = this;
    const end = stage.work + MOST_WORK;
    const goesOn = (): boolean => stage.work < end && !search.isPast(TIME_SHARE);
    const mutants = new Set(this.visits.flatMap(({ execution }) => execution.infecting));
    const survivors: number[] = [];
    for (const mutant of mutants) {
      if (search.sites.mutants[mutant]!.inLogging || !goesOn()) continue;
      if (!(await this.killByTest(mutant))) survivors.push(mutant);
    }
    const chosen = selection.drafts.length;
    for (const mutant of survivors)
      if (goesOn() && !(await this.killByTest(mutant, chosen)) && selection.drafts.length < MOST_TESTS)
        await this.killByVisit(mutant);
  }

  private *affordable<Item>(items: readonly Item[], { count, work }: (typeof TRIES)['tests']): Generator<Item> {
    const end = this.stage.work + work;
    for (const [index, item] of items.entries()) if (index < count || this.stage.work < end) yield item;
  }

  private async killByTest(mutant: number, from = 0): Promise<boolean> {
    const drafts = infectedBy(mutant, this.selection.drafts.slice(from), ({ visit }) => visit);
    for (const draft of this.affordable(drafts, TRIES.tests))
      if (this.notices(draft, mutant, await this.stage.play(draft.run.scenario, { mutant }))) return true;
    return false;
  }

  private async killByVisit(mutant: number): Promise<void> {
    const { view } = this.stage.equipment;
    const isSpare = (visit: Visit): boolean =>
      !this.selection.drafts.some((draft) => draft.visit === visit) &&
      new Effects(view, visit).endsOnOwn &&
      (visit.variation?.sort === 'hint' ||
        (visit.isOwed && !visit.variation && visit.moves.length === 1 && !infects(mutant, visit.parent)) ||
        this.selection.outcomeOf(visit).length > 0);
    const spare = this.visits
      .filter((visit) => infects(mutant, visit) && isSpare(visit))
      .toSorted((a, b) => promiseOf(b) - promiseOf(a) || costOf(a) - costOf(b));
    for (const visit of this.affordable(
      infectedBy(mutant, spare, (each) => each),
      TRIES.visits,
    )) {
      const mutated = await this.stage.play(visit.scenario, { mutant });
      if (!mutated.failure && differences(visit.frame, mutated.frame).length === 0) continue;
      const draft = await this.selection.add(visit);
      if (!draft || (this.notices(draft, mutant, mutated, true) && !this.repeatsAnother(draft))) return;
      this.selection.drafts.pop();
    }
  }

  /** It would notice the mutant only by a step that fails on the way, and reads as a longer copy of another test. */
  private repeatsAnother(draft: Draft): boolean {
    const deedOf = ({ visit }: Draft): string | undefined => visit.moves.at(-1)?.move.deed;
    const isIn = (fact: Fact, { facts }: Draft): boolean =>
      facts.some(({ key, value }) => key === fact.key && value === fact.value);
    return this.selection.drafts.some(
      (other) =>
        other.visit.moves.length < draft.visit.moves.length &&
        deedOf(other) === deedOf(draft) &&
        draft.facts.every((fact) => isIn(fact, other)),
    );
  }

  /** Whether the test fails on the mutated run, if need be with one more assertion, which leads a test that `isForIt`. */
  private notices(draft: Draft, mutant: number, mutated: Run, isForIt = false): boolean {
    const { run, facts, effects } = draft;
    const endsOtherwise = mutated.failure !== undefined || mutated.refusal !== run.refusal;
    if (!endsOtherwise && facts.every((fact) => holds(fact, mutated.frame))) {
      // Nobody would assert the absence of what the code never shows.
      const isSensible = (fact: Fact): boolean =>
        isSteady(fact, draft) &&
        !effects.isAboutCache(fact) &&
        (sightOf(fact)?.of !== 'state' || effects.rankOf(fact) < MINOR) &&
        (!isNegative(fact) || run.frame.has(fact.key) || this.visits.some(({ frame }) => frame.has(fact.key)));
      const telling = effects.ranked(differences(run.frame, mutated.frame)).find(isSensible);
      if (!telling || facts.length >= MOST_FACTS) return false;
      const [main] = facts;
      // A test in which nothing happens is about what the mutant would have made happen.
      const isIdle =
        main !== undefined &&
        draft.kills.length === 0 &&
        run.scenario.steps.length > 1 &&
        (draft.isUnchanged || effects.rankOf(main) >= MINOR);
      if (isIdle || isForIt) {
        draft.facts = [telling, ...(isIdle ? [] : facts)];
        draft.isUnchanged = run.scenario.steps.length > 1 && holds(telling, effects.before);
      } else facts.push(telling);
      draft.isAsParent &&= draft.facts[0] === main;
    }
    draft.kills.push(mutant);
    return true;
  }
}
