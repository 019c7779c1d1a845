import type { Scenario } from '../../../model/test/scenario';
import { fingerprint } from '../../../model/test/value';
import type { Search } from '../../../search/search';
import { keyOfQuery } from '../model/screen';
import type { View } from '../model/view';
import { actionsOf, type ActionStep } from '../model/view-test';
import { Baseline } from './baseline';
import { hasSameTopic, type Condition } from './conditions';
import { Effects, MINOR } from './effects';
import { differences, isCalls, isNegative, sightOf } from './facts';
import { FormFilling } from './form-filling';
import { Inputs } from './inputs';
import { followedBy, literalsIn, type Move } from './move';
import { Moves } from './moves';
import type { Control } from './page';
import { FILLING, MOST_REPETITIONS, repeated, Repetition } from './repetition';
import type { Run, Stage } from './stage';
import { Variations, type Variation } from './variations';

/** In steps. After `plateau` of them without a new goal, only the visits that are `isOwed` are still made. */
const WORK = { plateau: 130, most: 650 };
const MOST_STEPS = 13;
const MOST_REPEATED_MOVES = 5;
const TIME_SHARE = 0.5;

/** A move in a scenario. `start` is the index of its first step, after any approach, and `length` is that of one time. */
export interface Made {
  move: Move;
  start: number;
  length: number;
  times: number;
  /** Where its last time meets a limit, or it puts a form right: the keys of the facts that show this. */
  signs?: string[];
  /** It has brought up a menu, a dialog or a form. */
  opens?: boolean;
}

interface PlannedVisit {
  scenario: Scenario;
  parent?: Visit;
  /** How its values differ from the baseline's. */
  conditions: Condition[];
  /** What its last change was, unless that was a move. */
  variation?: Pick<Variation, 'sort' | 'condition'>;
  /** Its moves since the first render, or since a list was filled. */
  moves: Made[];
  /** How many of its steps only fill a list. */
  filling: number;
  /** It is tried even when no goal is open, as it may show something that the subject is there for. */
  isOwed: boolean;
  /** The goals that it may reach, if that is known. */
  aims?: number[];
  /** The lowest goes first. */
  turn: number;
}

/** A scenario that ran to its end. */
export interface Visit extends Run, PlannedVisit {
  /** How many steps of the search ago a new goal was reached on the way to it. */
  staleness: number;
}

/** All that sets a visit apart: its values, and the way in which it makes its last move. */
export function conditionsOf({ conditions, moves }: Visit): Condition[] {
  const own = moves.at(-1)?.move.condition;
  return own ? [...conditions, own] : conditions;
}

const FIRST = { conditions: [], moves: [], filling: 0, isOwed: true, turn: 0 };

/** Equal for the controls of all the items of a list. */
function keyOfControl({ member, query }: Control): string {
  return member?.family ?? keyOfQuery(query);
}

function usableControls({ session }: Run): Control[] {
  return session.page.controls.filter(({ isDisabled }) => !isDisabled);
}

/** Whether a form that was sent empty is filled in and sent again. */
export function isCorrection(before: Made | undefined, move: Move): boolean {
  return before?.move.condition?.state.is === 'empty' && move.fills !== undefined && !move.condition;
}

function hasFields(run: Run): boolean {
  return usableControls(run).some(({ use }) => use === 'type');
}

/** Goes through what can be given and done to a subject, the simplest first, and on from whatever shows something new. */
export class Exploration {
  /** The first is the ordinary render, unless the subject refuses that. */
  readonly visits: Visit[] = [];
  /** Why the first scenario failed. */
  obstacle: string | undefined;
  private readonly view: View;
  private readonly inputs: Inputs;
  private readonly moves: Moves;
  private readonly variations: Variations;
  private readonly filling: FormFilling;
  private readonly queue: PlannedVisit[] = [];
  private readonly proposed = new Set<string>();
  private readonly features = new Set<string>();
  private readonly repeatedDeeds = new Set<string>();
  private readonly checkedFields = new Set<string>();
  private lastGain = 0;

  /** `open` holds the goals that are still to reach, and loses them as they are. */
  constructor(
    private readonly search: Search,
    private readonly stage: Stage,
    private readonly subject: number,
    private readonly open: Set<number>,
  ) {
    this.view = stage.equipment.view;
    this.inputs = new Inputs(search, this.view);
    this.moves = new Moves(search, this.view, this.inputs);
    this.variations = new Variations(search, this.view, this.inputs);
    this.filling = new FormFilling(this.view, this.moves, this.variations, (scenario) => this.play(scenario));
  }

  async run(): Promise<void> {
    const baseline = new Baseline(this.search, this.view, this.inputs, this.variations, (each) => this.play(each));
    for (const run of await baseline.find(this.subject)) await this.goOnFrom({ ...FIRST, scenario: run.scenario }, run);
    this.obstacle = baseline.obstacle;
    while (this.stage.work < WORK.most && this.queue.length > 0 && !this.search.isPast(TIME_SHARE)) {
      const next = this.queue.reduce((first, each) => (each.turn < first.turn ? each : first));
      this.queue.splice(this.queue.indexOf(next), 1);
      const isPromising = (next.aims ?? [...this.open]).some((goal) => this.open.has(goal));
      if (next.isOwed || (isPromising && this.stage.work - this.lastGain < WORK.plateau))
        await this.goOnFrom(next, await this.play(next.scenario));
    }
  }

  private play(scenario: Scenario): Promise<Run> {
    return this.stage.play(scenario, { filler: this.inputs, learn: true });
  }

  private async goOnFrom(planned: PlannedVisit, run: Run): Promise<void> {
    if (run.failure) return;
    const visit = this.keep(planned, run);
    const isNew = this.noteFeatures(run);
    await this.moves.learnOptions(run, (scenario) => this.play(scenario));
    const isFilled = await this.repeat(visit);
    const last = visit.moves.at(-1);
    const isStale = visit.staleness > 0 || last?.opens === true;
    if (run.refusal || (isStale && !isNew && !last?.move.isOption)) return;
    await this.filling.learn(run);
    this.proposeVariations(visit);
    if (!isFilled) this.proposeMoves(visit);
  }

  private keep(planned: PlannedVisit, run: Run): Visit {
    const gained = run.execution.covered.filter((goal) => this.open.delete(goal));
    if (gained.length > 0) this.lastGain = this.stage.work;
    const { parent } = planned;
    // What a menu or a dialog holds is as near as what stood beside it.
    const showsForm = parent !== undefined && !hasFields(parent) && hasFields(run);
    const opens = (showsForm || new Effects(this.view, run).opensSomething) && !planned.variation;
    const last = planned.moves.at(-1);
    const corrects = last && !planned.variation && isCorrection(planned.moves.at(-2), last.move);
    const signs = corrects
      ? differences(run.frame, parent!.frame)
          .filter(isNegative)
          .map(({ key }) => key)
      : last?.signs;
    const moves = last ? planned.moves.with(-1, { ...last, opens: opens || last.opens, signs }) : [];
    const staleness = gained.length > 0 || !parent ? 0 : parent.staleness + Number(!opens);
    const visit = { ...planned, ...run, moves, staleness };
    this.visits.push(visit);
    return visit;
  }

  /**
   * Makes the visit's last move again for as long as that leads on, up to any limit. True if it fills a list, in which
   * case further moves start from the filled list, where they show more.
   */
  private async repeat(visit: Visit): Promise<boolean> {
    const made = visit.moves.at(-1);
    if (!made || !this.isWorthRepeating(visit, made)) return false;
    const { move, start, length } = made;
    this.repeatedDeeds.add(move.deed);
    const runs = new Map<number, Promise<Run>>();
    const runOf = (times: number): Promise<Run> =>
      runs.get(times) ?? runs.set(times, this.play(repeated(visit.scenario, move, times))).get(times)!;
    const keepAt = async (more: Partial<Made> & Pick<Made, 'times'>, isOwed: boolean): Promise<Visit | undefined> => {
      const run = await runOf(more.times);
      const moves = visit.moves.with(-1, { ...made, ...more });
      return run.failure ? undefined : this.keep({ ...visit, parent: visit, moves, isOwed }, run);
    };
    const twice = new Repetition(await runOf(2), start, length);
    if ((await runOf(2)).failure || !twice.leadsOn) return false;
    const thrice = new Repetition(await runOf(FILLING), start, length);
    const goesFurther = thrice.limit === undefined && thrice.leadsOn && this.mayHaveLimit(visit);
    const longest = goesFurther ? new Repetition(await runOf(MOST_REPETITIONS), start, length) : thrice;
    const { limit } = longest;
    const times = twice.fillsList && limit !== FILLING ? FILLING : 2;
    const usual = await keepAt({ times }, limit === undefined && !move.isOnItem);
    const atLimit = limit === undefined ? undefined : await keepAt({ times: limit, signs: longest.newAt(limit) }, true);
    // The probe is no part of the search for goals.
    this.lastGain = this.stage.work;
    if (atLimit) this.proposeOneMore(atLimit, move);
    if (!usual || !twice.fillsList) return false;
    this.noteFeatures(usual);
    this.proposeMoves({ ...usual, moves: [], filling: usual.scenario.steps.length - 1, staleness: 0 });
    return true;
  }

  private isWorthRepeating(visit: Visit, { move }: Made): boolean {
    const { action } = actionsOf(visit.scenario).at(-1)!;
    const isNext =
      !visit.variation && !move.condition && !move.isSpare && !move.isPartOfForm && !this.repeatedDeeds.has(move.deed);
    if (!isNext || this.repeatedDeeds.size >= MOST_REPEATED_MOVES || !/^(click|press|call)$/.test(action.does))
      return false;
    const effects = new Effects(this.view, visit);
    const isOffered = this.moves
      .after(visit)
      .some((each) => each.deed === move.deed && !each.condition === !move.condition);
    return (
      isOffered && effects.endsOnOwn && effects.list().some((fact) => !isCalls(fact) && effects.rankOf(fact) < MINOR)
    );
  }

  /** The code compares numbers, or cuts something off. */
  private mayHaveLimit({ execution }: Run): boolean {
    const isCompared = execution.hints.some(({ wanted }) => typeof wanted === 'number' && Math.abs(wanted) > 1);
    return isCompared || this.view.clues.words.some((word) => /^(slice|splice|min|max)$/.test(word));
  }

  /** What a limit has only announced so far, one more time may run into. */
  private proposeOneMore(parent: Visit, move: Move): void {
    const made = parent.moves.at(-1)!;
    const moves = parent.moves.with(-1, { ...made, times: made.times + 1, signs: [] });
    this.propose({
      ...parent,
      parent,
      scenario: repeated(parent.scenario, move, 2),
      moves,
      isOwed: false,
      aims: undefined,
    });
  }

  private noteFeatures(run: Run): boolean {
    return (
      this.featuresOf(run).filter((feature) => !this.features.has(feature) && this.features.add(feature)).length > 0
    );
  }

  /** What makes a state worth going on from: controls, what a hook returns, and what was called by which action. */
  private featuresOf(run: Run): string[] {
    const { frame, session, scenario, execution } = run;
    const last = actionsOf(scenario).at(-1)?.member;
    const called = [...execution.world.mocks.values()].filter(({ steps }) => steps.includes(scenario.steps.length - 1));
    const returned = [...frame.values()].filter((fact) => !sightOf(fact) && !isCalls(fact));
    return [
      ...usableControls(run).map(keyOfControl),
      ...called.map(({ name }) => `${name} by ${last}`),
      ...(scenario.steps.length <= 2 ? returned.map(({ key, value }) => key + value) : []),
      ...(session.nextDelay === undefined ? [] : [`timer after ${last}`]),
    ];
  }

  private turnAfter({ staleness, conditions, scenario, filling }: Visit): number {
    return staleness * 1.5 + conditions.length * 0.5 + (scenario.steps.length - 1 - filling) * 0.1;
  }

  private proposeVariations(parent: Visit): void {
    const { scenario, execution, conditions, staleness, moves, filling } = parent;
    const { tested, words } = this.view.clues;
    const last = scenario.steps.length - 1;
    const near = execution.approached.flatMap(({ goal, distance }) => (distance > 0 ? [goal] : []));
    const isFirst = !parent.parent;
    for (const { scenario: varied, condition, sort, step, isWrongText } of this.variations.of(parent)) {
      const { topic, state } = condition;
      const made = moves.findLast(({ start }) => start <= step);
      // The values of such steps are what their moves are about.
      if ((step > 0 && step <= filling) || (made && (made.times > 1 || made.move.condition))) continue;
      // Another value for the same thing is a variation of an earlier visit.
      if (parent.variation && hasSameTopic(parent.variation.condition, condition) && sort !== 'hint') continue;
      const name = topic.name.split(' ').at(-1)!;
      const isFresh = step === last || actionsOf(scenario)[step - 1]?.action.does === 'type';
      const [isTested, isNamed] = [tested.includes(name), words.includes(name)];
      const isState = sort === 'state' && isFresh && !parent.variation && staleness <= 1;
      const isOption = isFirst && isNamed && (state.is === 'given' || (state.is === 'value' && state.value === true));
      // A schema's rules are no branches of the file, so each field of a form that is sent gets one wrong text.
      const isCheck = isWrongText && moves.at(-1) === made && this.isFirstCheckOf(topic.name, parent);
      const remoteness = Number(!isFresh) + (sort === 'other' ? 2.5 - Number(isTested) - Number(isNamed) : 0);
      this.propose({
        scenario: varied,
        parent,
        conditions: [...conditions.filter((each) => !hasSameTopic(each, condition)), condition],
        variation: { sort, condition },
        moves,
        filling,
        isOwed: isState || isOption || isCheck === true,
        aims: isFirst ? undefined : near,
        turn: this.turnAfter(parent) + (isCheck ? 0.5 : remoteness),
      });
    }
  }

  private isFirstCheckOf(field: string, parent: Visit): boolean {
    const isSent = actionsOf(parent.scenario).at(-1)?.action.does !== 'type' && new Effects(this.view, parent).hasSent;
    if (!isSent || this.checkedFields.has(field)) return false;
    this.checkedFields.add(field);
    return true;
  }

  private proposeMoves(parent: Visit): void {
    const { scenario, conditions, staleness, moves, filling } = parent;
    const effects = new Effects(this.view, parent);
    const isOwn = ({ action }: ActionStep): boolean => effects.isOnOwn(action);
    // What could be done before the visit's last change has been tried already, unless that change filled a list.
    const isFilled = filling > 0 && moves.length === 0;
    const tried = new Set(parent.parent && !isFilled ? this.moves.after(parent.parent).map(({ deed }) => deed) : []);
    // The code has gone another way, and only an action can bring that to the page.
    const isHidden =
      parent.variation !== undefined &&
      staleness === 0 &&
      moves.length === 0 &&
      differences(parent.frame, parent.parent!.frame).length === 0;
    // An action should be about the very thing that the cache holds.
    const taken = literalsIn(
      scenario,
      this.view.cached?.map(({ input }) => input),
    );
    for (const move of this.moves.after(parent)) {
      const [approach, steps] = [move.approach ?? [], move.make(taken)];
      const start = scenario.steps.length + approach.length;
      const isBanned = steps.some(({ member }) => this.search.plan.banned.includes(member!));
      if (isBanned || start + steps.length - filling > MOST_STEPS) continue;
      const { action } = steps.at(-1)!;
      const isOnPage = steps.some((step) => 'target' in step.action);
      // An option, such as that of a filter, means more once the items that a user made differ.
      const isNewlyTelling = move.isOption === true && filling > 0 && moves.length === 1 && moves[0]!.move.isOnItem;
      const isOnlyChoice = moves.at(-1)?.move.isOption === true && moves.slice(0, -1).every(({ opens }) => opens);
      const mayTellOption = isOnlyChoice && move.isButton;
      const corrects = isCorrection(moves.at(-1), move);
      const isOld = isOnPage && tried.has(move.deed) && !isNewlyTelling && !mayTellOption && !corrects && !isHidden;
      const isNear = staleness <= 1 && (moves.length < 2 || isOnPage || action.does === 'advance');
      const isOwed = steps.some(isOwn) && !isOld && isNear && !(move.isSpare && (moves.length > 0 || isFilled));
      this.propose({
        scenario: followedBy(scenario, [...approach, ...steps]),
        parent,
        conditions,
        moves: [...moves, { move, start, length: steps.length, times: 1 }],
        filling,
        isOwed,
        turn: this.turnAfter(parent) + 0.7 + 2 * Number(isOld) + Number(!isOwed) + 0.2 * Number(move.isSpare === true),
      });
    }
  }

  private propose(planned: PlannedVisit): void {
    const { steps, stubs } = planned.scenario;
    const key = fingerprint([steps.map((step) => ({ ...step, on: 0 })), stubs]);
    if (this.proposed.has(key)) return;
    this.proposed.add(key);
    this.queue.push(planned);
  }
}
