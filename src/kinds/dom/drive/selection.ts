import { fingerprint } from '../../../model/test/value';
import type { Search } from '../../../search/search';
import { cloneScenario } from '../../../search/values/slots';
import { keyOfQuery } from '../model/screen';
import { actionsOf, isNameless } from '../model/view-test';
import { hasSameTopic } from './conditions';
import { draftOf, outcomeOf, type Draft } from './drafts';
import { Effects } from './effects';
import type { Exploration } from './exploration';
import {
  differences,
  holds,
  isAboutSame,
  isCalls,
  isCommand,
  isLoss,
  isMessage,
  leavesThePage,
  textOf,
  type Fact,
} from './facts';
import { literalsIn, stepOf } from './move';
import { Shortening } from './shortening';
import type { Stage } from './stage';
import { isCorrection, keyOfScenario, type Visit } from './visit';

/** Beyond this many tests, only new code or the first test of a deed earns another. */
export const ENOUGH_TESTS = 14;
/** Of the tests whose variation changes nothing that they could assert. */
const MOST_AS_PARENT = 3;

export function costOf({ scenario, conditions, moves, filling }: Visit): number {
  const unusual = moves.filter(({ move }) => move.isSpare || move.condition).length;
  const missing = conditions.filter(
    ({ state, topic }) => /^(missing|empty)$/.test(state.is) && topic.sort === 'value',
  ).length;
  // An empty cache is plainer than a second call whose key is not in it.
  const uncached = conditions.filter(({ topic }) => topic.sort === 'cached').length;
  // What is done to an item shows more than the same on an empty list, and a control with a name reads better.
  const isOnSeed = moves.length === 1 && moves[0]!.move.isOnItem && conditions[0]?.state.is === 'sized';
  const isSeeded = isOnSeed && !moves[0]!.move.condition && actionsOf(scenario)[0]!.action.does === 'call';
  const nameless = actionsOf(scenario).filter(({ action }) => isNameless(action)).length;
  const pending = conditions.filter(({ state }) => state.is === 'pending' && moves.length > 0).length;
  const sparse = conditions.filter(({ state }) => state.is === 'sparse').length;
  return (
    nameless * 0.5 +
    pending * 0.3 -
    sparse * 0.2 -
    (isSeeded ? 1.6 : 0) +
    scenario.steps.length -
    filling +
    Number(filling > 0) +
    conditions.length * 1.5 -
    uncached +
    unusual * 0.25 +
    missing * 0.1
  );
}

/** The goals that its own last change has reached. */
function gainsOf({ execution, parent }: Visit): number[] {
  const before = new Set(parent?.execution.covered);
  return execution.covered.filter((goal) => !before.has(goal));
}

/** That nothing more happens at a limit is an outcome too. */
function isRepeated({ moves }: Visit): boolean {
  return (moves.at(-1)?.times ?? 1) > 1;
}

/** Chooses the visits that become tests: for code that no other runs, and for behaviour that no other shows. */
export class Selection {
  readonly drafts: Draft[] = [];
  private visits: readonly Visit[] = [];
  private readonly outcomes = new Map<Visit, Fact[]>();
  private readonly points = new Set<string>();

  /** `open` holds the goals that tests are wanted for, and loses them as they get one. */
  constructor(
    private readonly search: Search,
    private readonly stage: Stage,
    private readonly open: Set<number>,
  ) {}

  async choose(exploration: Exploration): Promise<void> {
    const visits = (this.visits = exploration.visits);
    const { view } = this.stage.equipment;
    const shortening = new Shortening(view, (scenario) => exploration.play(scenario));
    const refused = new Set<number>();
    const addShortened = async (visit: Visit): Promise<void> => {
      const goals = visit.execution.covered.filter((goal) => this.open.has(goal));
      const point = this.pointOf(visit);
      await this.add(this.search.isPast(1) ? visit : await shortening.of(visit, goals));
      this.points.add(point ?? '');
      // A goal that has twice given no test will hardly give one by a longer way.
      for (const goal of gainsOf(visit).filter((each) => this.open.has(each))) {
        if (refused.has(goal)) this.open.delete(goal);
        refused.add(goal);
      }
    };
    const isFirstOfDeed = ({ variation, moves }: Visit): boolean =>
      !variation &&
      moves.length > 0 &&
      !this.drafts.some(({ visit }) => visit.moves.at(-1)?.move.deed === moves.at(-1)!.move.deed);
    const isForGoals = this.search.plan.wanted !== undefined;
    const hasOutcome = (visit: Visit): boolean =>
      !visit.parent || isRepeated(visit) || this.outcomeOf(visit).length > 0;
    const sorted = visits.toSorted((a, b) => costOf(a) - costOf(b));
    // A value that leaves the page as the same moves leave it anyway is not what its test would be about.
    const deedsOf = ({ moves }: Visit): string => moves.map(({ move, times }) => move.deed + times).join();
    const isIdle = (visit: Visit): boolean =>
      !visit.variation &&
      visit.conditions.length > 0 &&
      visits.some(
        (other) =>
          other.conditions.length === 0 &&
          deedsOf(other) === deedsOf(visit) &&
          differences(visit.frame, other.frame).length === 0,
      );
    for (const visit of sorted) {
      const hasRoom = this.drafts.length < ENOUGH_TESTS * (isFirstOfDeed(visit) ? 2 : 1);
      const reachesMore = visit.execution.approached.some(
        ({ goal, distance }) => distance === 0 && this.open.has(goal),
      );
      if (!reachesMore && (isForGoals || !hasRoom)) continue;
      if (visit.moves.at(-1)?.move.isPartOfForm || !hasOutcome(visit) || isIdle(visit)) continue;
      const point = reachesMore ? undefined : this.pointOf(visit);
      if (reachesMore || (point !== undefined && !this.points.has(point))) await addShortened(visit);
    }
    for (const visit of sorted)
      if (gainsOf(visit).some((goal) => goal >= 0 && this.open.has(goal))) await addShortened(visit);
  }

  async add(visit: Visit): Promise<Draft | undefined> {
    const point = this.pointOf(visit);
    const key = keyOfScenario(visit.scenario);
    if (this.drafts.some((each) => keyOfScenario(each.visit.scenario) === key))
      return void this.points.add(point ?? '');
    const draft = await draftOf(this.search, this.stage, visit);
    const isIdleUnmount = draft?.isUnchanged && actionsOf(visit.scenario).at(-1)?.action.does === 'unmount';
    // Of the values that change nothing which a test could see, one stands for all.
    const isAlike = (other: Draft): boolean =>
      hasSameTopic(other.visit.variation!.condition, visit.variation!.condition);
    const asParent = this.drafts.filter((each) => each.isAsParent);
    const isOneTooMany = draft?.isAsParent && (asParent.length >= MOST_AS_PARENT || asParent.some(isAlike));
    // What came at the limit has proved to be nothing that a test could assert.
    const isFalseLimit =
      draft?.isUnchanged && isRepeated(visit) && Boolean(visit.moves.at(-1)!.signs?.length) && draft.effects.hasSent;
    if (!draft || isIdleUnmount || isFalseLimit || isOneTooMany) return undefined;
    for (const goal of draft.run.execution.covered) this.open.delete(goal);
    this.points.add(point ?? '');
    draft.facts = this.withoutTold(draft);
    if (this.stage.equipment.view.form === 'hook') draft.facts = this.withoutUsual(draft);
    this.drafts.push(draft);
    return draft;
  }

  outcomeOf(visit: Visit): Fact[] {
    if (!this.outcomes.has(visit)) this.outcomes.set(visit, outcomeOf(this.stage.equipment.view, visit));
    return this.outcomes.get(visit)!;
  }

  /** A call from another state asserts what sets it apart from the ordinary call, if anything does. */
  private withoutUsual({ visit, facts, effects }: Draft): Fact[] {
    const deedsOf = ({ scenario }: Visit): string =>
      actionsOf(scenario)
        .map(({ member }) => member)
        .join();
    const usual = this.drafts.find(
      (other) => other.visit.conditions.length === 0 && deedsOf(other.visit) === deedsOf(visit),
    );
    const isUsual = (fact: Fact): boolean =>
      usual!.facts.some((told) => isAboutSame(told, fact) && told.value === fact.value);
    const own = usual && visit.moves.length > 0 ? facts.filter((fact) => !isUsual(fact)) : [];
    const isCopy = (fact: Fact): boolean =>
      this.stage.equipment.view.caches?.includes(effects.stubOf(fact)?.seam.trim() ?? '') === true;
    return own.every(isCopy) ? facts : own;
  }

  /** Another way to send a form asserts what it sends, and leaves what follows from that to the first. */
  private withoutTold(draft: Draft): Fact[] {
    const endOf = ({ visit }: Draft): string => fingerprint(actionsOf(visit.scenario).at(-1)?.action);
    const [main, ...rest] = draft.facts;
    if (!main || !isCalls(main) || draft.visit.moves.length === 0) return draft.facts;
    const first = this.drafts.find(
      (other) => endOf(other) === endOf(draft) && other.facts.some((fact) => isAboutSame(fact, main)),
    );
    const isTold = (fact: Fact): boolean =>
      first?.facts.some((told) => isAboutSame(told, fact) && told.value === fact.value) === true;
    return isTold(main) ? draft.facts : [main, ...rest.filter((fact) => !isTold(fact))];
  }

  /** For the first test that lets time pass, one that stops just short of it. */
  async addEarly(): Promise<void> {
    const timed = this.drafts.find(
      ({ run, isUnchanged }) => actionsOf(run.scenario).at(-1)?.action.does === 'advance' && !isUnchanged,
    );
    const last = timed && actionsOf(timed.run.scenario).at(-1)!;
    if (!timed || last?.action.does !== 'advance' || this.search.plan.wanted) return;
    const scenario = cloneScenario(timed.run.scenario);
    scenario.steps.splice(-1, 1, { ...stepOf(this.search, { does: 'advance', ms: last.action.ms - 1 }), on: last.on });
    const run = await this.stage.play(scenario);
    const facts = differences(run.frame, timed.run.frame).filter(({ key }) =>
      timed.facts.some((fact) => fact.key === key),
    );
    if (run.failure || facts.length === 0 || timed.facts.some((fact) => holds(fact, run.frame))) return;
    this.drafts.push({ ...timed, visit: { ...timed.visit, ...run }, run, facts, isUnchanged: true, kills: [] });
  }

  /** The file neither names what is varied, nor goes another way for it, nor has the words that it brings up. */
  private isOfChild({ variation, execution, parent }: Visit, outcome: readonly Fact[]): boolean {
    const { view } = this.stage.equipment;
    const { topic } = variation!.condition;
    const isNamed = view.clues.words.includes(topic.name.split(' ').at(-1)!) || /^(stored|cached)$/.test(topic.sort);
    const isSameWay = execution.covered.length === parent!.execution.covered.length;
    return (
      view.form === 'component' &&
      !isNamed &&
      isSameWay &&
      !outcome.some((fact) => isCommand(fact) || leavesThePage(fact) || view.clues.texts.includes(textOf(fact) ?? ''))
    );
  }

  /** What a reader would take a test of the visit to be about, if it is about the subject and not a child. */
  private pointOf(visit: Visit): string | undefined {
    const { view } = this.stage.equipment;
    if (!visit.parent) return visit.refusal ?? 'first render';
    const outcome = this.outcomeOf(visit);
    const action = actionsOf(visit.scenario).at(-1)?.action;
    const made = visit.moves.at(-1);
    if (made && made.times > 1)
      return visit.isOwed && (made.times > 2 || outcome.length > 0)
        ? `${made.move.deed} ${made.times} times`
        : undefined;
    const [main] = outcome;
    if (!main || made?.move.isPartOfForm) return undefined;
    if (!new Effects(view, visit).endsOnOwn) return undefined;
    const isState = visit.variation?.sort === 'state';
    const { frame } = visit.parent;
    const isEntry = visit.variation?.condition.topic.sort === 'field';
    // A wrong text is another case than no text, even if the message is the same.
    const isOtherCase = ({ visit: { moves } }: Draft): boolean =>
      isEntry && visit.isOwed && moves.at(-1)?.move.condition?.state.is === 'empty';
    const isAsserted = (fact: Fact): boolean =>
      this.drafts.some(
        (other) =>
          (action || other.visit.moves.length === 0) &&
          !isOtherCase(other) &&
          other.facts.some(({ key, value }) => key === fact.key && value === fact.value),
      );

    const message = outcome.find((fact) => isMessage(view, fact) && !holds(fact, frame) && !isAsserted(fact));
    if (isEntry && message) return message.key;
    if (visit.variation && (!visit.isOwed || isEntry || outcome.every((fact) => holds(fact, frame)))) return undefined;
    // What is not there yet would be missing whatever the code did.
    const isNotYet = visit.variation?.condition.state.is === 'pending' && outcome.every((fact) => isLoss(fact, frame));
    if (!action && (isNotYet || outcome.every(isAsserted))) return undefined;
    if (!action && visit.variation && this.isOfChild(visit, outcome)) return undefined;
    if (action?.does === 'type' && outcome.every(isAsserted)) return undefined;
    if (isNameless(action) && isAsserted(main)) return undefined;
    // Requests that are sent together mostly end alike when one of them fails.
    const isRequest = visit.variation?.condition.topic.sort === 'request';
    const otherwise = outcome.find((fact) => !holds(fact, frame) && !isCalls(fact));
    if (isState && isRequest && otherwise)
      return fingerprint([made?.move.deed, visit.variation!.condition.state, otherwise.key, otherwise.value]);
    if (isState) return fingerprint([made?.move.deed, visit.conditions.at(-1)]);
    if (!made) return main.key + main.value;
    const { deed, condition, isOption } = made.move;
    if (
      isCorrection(visit.moves.at(-2), made.move) &&
      made.signs?.length &&
      visit.moves.at(-2)!.move.deed === deed &&
      visit.conditions.length === 0
    )
      return `${deed} corrected`;
    // Going back to the option that the baseline starts with shows nothing new.
    if (isOption && (visit.conditions.length > 0 || visit.moves.at(-2)?.move.isOption)) return undefined;
    const goesAlike = (other: Visit): boolean =>
      other.parent === visit.parent &&
      other.moves.at(-1)?.move.deed === deed &&
      other.moves.at(-1)!.move.isOnItem === true &&
      other.execution.covered.length === visit.execution.covered.length &&
      this.outcomeOf(other)[0]?.key === main.key;
    if (condition?.state.is === 'unknown' && (outcome.every(isCalls) || this.visits.some(goesAlike))) return undefined;
    // Of the options that the test's own data makes, one stands for all.
    if (
      action?.does === 'selectOptions' &&
      literalsIn(visit.scenario).has(action.option) &&
      !view.clues.texts.includes(action.option)
    )
      return keyOfQuery(action.target);
    // A value that some list has means nothing to a function that leaves lists alone.
    const isOfList = 'check' in main && /^(array|object|made)$/.test(main.check.expected.kind) && !isCalls(main);
    if (condition?.state.is === 'known' && view.form === 'hook' && !isOfList) return undefined;
    if (!isCalls(main) || view.form === 'hook') return fingerprint([deed, condition?.state]);
    // A command is also worth seeing with what an earlier move has changed.
    const isChanged =
      visit.moves.length > 1 && !this.drafts.some(({ facts }) => facts.some(({ value }) => value === main.value));
    return fingerprint([deed, condition?.state, main.label, isChanged]);
  }
}
