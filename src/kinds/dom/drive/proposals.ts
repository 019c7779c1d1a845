import type { Search } from '../../../search/search';
import type { View } from '../model/view';
import { actionsOf, isNameless, type ActionStep } from '../model/view-test';
import { goalsNear, type Agenda } from './agenda';
import { hasSameTopic } from './conditions';
import { Effects } from './effects';
import { differences, isOverlay } from './facts';
import { followedBy, literalsIn } from './move';
import type { Moves } from './moves';
import type { Variation, Variations } from './variations';
import { isCorrection, type Visit } from './visit';

const MOST_STEPS = 13;

/** Puts on the agenda what may follow a visit: another value, or one more move. */
export class Proposals {
  private readonly checkedFields = new Set<string>();

  constructor(
    private readonly search: Search,
    private readonly view: View,
    private readonly sources: { moves: Moves; variations: Variations },
    private readonly agenda: Agenda,
    private readonly open: ReadonlySet<number>,
  ) {}

  private turnAfter({ staleness, conditions, scenario, filling }: Visit): number {
    return staleness * 1.5 + conditions.length * 0.5 + (scenario.steps.length - 1 - filling) * 0.1;
  }

  variationsOf(parent: Visit): void {
    const { scenario, conditions, staleness, moves, filling } = parent;
    const { tested, words } = this.view.clues;
    const last = scenario.steps.length - 1;
    const near = goalsNear(parent).filter((goal) => this.open.has(goal));
    const isAimed = this.aimOf(near);
    const isFirst = !parent.parent;
    for (const variation of this.sources.variations.of(parent)) {
      const { condition, sort, step, isWrongText } = variation;
      const { topic, state } = condition;
      const made = moves.findLast(({ start }) => start <= step);
      // The values of such steps are what their moves are about.
      if ((step > 0 && step <= filling) || (made && (made.times > 1 || made.move.condition))) continue;
      // Another value for the same thing is a variation of an earlier visit.
      if (parent.variation && hasSameTopic(parent.variation.condition, condition) && sort !== 'hint') continue;
      const name = topic.name.split(' ').at(-1)!;
      const isFresh = step === last || actionsOf(scenario)[step - 1]?.action.does === 'type';
      const [isTested, isNamed] = [tested.includes(name), words.includes(name)];
      // A request that only the last variation has led to is as new as one that a move has.
      const isNewRequest =
        topic.sort === 'request' && !parent.parent?.scenario.stubs.some(({ seam }) => seam.trim() === topic.source);
      const isState = sort === 'state' && isFresh && (!parent.variation || isNewRequest) && staleness <= 1;
      // A flag may be on by default, so it is tried both ways.
      const isFlag = state.is === 'value' && typeof state.value === 'boolean';
      const isOption = isFirst && isNamed && (state.is === 'given' || isFlag);
      // A schema's rules are no branches of the file, so each field of a form that is sent gets one wrong text.
      const isCheck = isWrongText && moves.at(-1) === made && this.isFirstCheckOf(topic.name, parent);
      const isOwed = isState || isOption || isCheck === true;
      const usual = Number(!isFresh) + (sort === 'other' ? 2.5 - Number(isTested) - Number(isNamed) : 0);
      const aimed = state.is === 'sparse' ? 0.4 : 0.5;
      const forGoals = isAimed(variation) ? aimed : usual + 1;
      const remoteness = isOwed ? Math.min(usual, aimed) : forGoals;
      const others = conditions.filter((each) => !hasSameTopic(each, condition));
      this.agenda.add({
        way: { parent, conditions: [...others, condition], variation: { sort, condition }, moves, filling, isOwed },
        scenario: variation.scenario,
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

  movesAfter(parent: Visit): void {
    const { scenario, conditions, staleness, moves, filling } = parent;
    const effects = new Effects(this.view, parent);
    const isOwn = ({ action }: ActionStep): boolean => effects.isOnOwn(action);
    // What could be done before the visit's last change has been tried already, unless that change filled a list.
    const isFilled = filling > 0 && moves.length === 0;
    const tried = new Set(
      parent.parent && !isFilled ? this.sources.moves.after(parent.parent).map(({ deed }) => deed) : [],
    );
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
    for (const move of this.sources.moves.after(parent)) {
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
      // A dialog that has a cross to close it mostly has a button with a name for that too.
      const isCross = isNameless(action) && [...parent.frame.values()].some(isOverlay);
      const isOwed =
        steps.some(isOwn) && !isCross && !isOld && isNear && !(move.isSpare && (moves.length > 0 || isFilled));
      const made = { move, start, length: steps.length, times: 1 };
      this.agenda.add({
        way: { parent, conditions, moves: [...moves, made], filling, isOwed },
        scenario: () => followedBy(scenario, [...approach, ...steps]),
        turn:
          this.turnAfter(parent) +
          0.7 +
          2 * Number(isOld) +
          Number(!isOwed) +
          0.2 * Number(move.isSpare === true || isCross),
      });
    }
  }

  /** Tells whether a variation changes what the condition of an open goal names, or has compared. */
  private aimOf(near: readonly number[]): (variation: Variation) => boolean {
    const phrases = near.map((goal) => this.search.sites.goals[goal]?.phrase ?? '');
    const names = new Set(phrases.flatMap((phrase) => phrase.match(/[\w$]+/g) ?? []));
    return ({ condition, goals, members = [condition.topic.name.split(' ').at(-1)!] }) =>
      goals ? goals.some((goal) => this.open.has(goal)) : members.some((name) => names.has(name));
  }
}
