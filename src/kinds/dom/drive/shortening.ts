import type { Scenario } from '../../../model/test/scenario';
import { fingerprint, type Behavior, type MockValue, type Value } from '../../../model/test/value';
import { cloneScenario, cloneValue } from '../../../search/values/slots';
import type { View } from '../model/view';
import { entriesOf, type RenderStep } from '../model/view-test';
import { hasSameTopic } from './conditions';
import { outcomeOf } from './drafts';
import { differences, holds } from './facts';
import type { Run } from './stage';
import type { Made, Visit, Way } from './visit';

const TELLING_FACTS = 3;

type Shorter = Pick<Way, 'conditions' | 'moves'> & { scenario: Scenario };

function answerOf(behavior: Behavior | undefined): Value | undefined {
  return behavior && 'value' in behavior ? behavior.value : undefined;
}

/** A value without the change that once led from `before` to `after`, and with all later ones. */
function undone(now: Value | undefined, before: Value | undefined, after: Value | undefined): Value | undefined {
  if (fingerprint(before) === fingerprint(after)) return now;
  if (now?.kind === 'object' && before?.kind === 'object' && after?.kind === 'object' && before.shape === after.shape) {
    const [is, was, became] = [entriesOf(now), entriesOf(before), entriesOf(after)];
    const entries = [...new Set([...was.keys(), ...is.keys()])].flatMap((key) => {
      const value = undone(is.get(key), was.get(key), became.get(key));
      return value ? [{ key, value }] : [];
    });
    return { ...now, entries, absent: now.absent?.filter((key) => !entries.some((entry) => entry.key === key)) };
  }
  if (now?.kind === 'array' && before?.kind === 'array' && after?.kind === 'array')
    if (before.items.length === after.items.length)
      return { ...now, items: now.items.map((item, at) => undone(item, before.items[at], after.items[at])!) };
  if (now?.kind === 'mock' && before?.kind === 'mock' && after?.kind === 'mock') {
    const [is, was, became] = [now, before, after].map(({ behaviors }) => behaviors[0]);
    const isSameWay = is?.does === was?.does && is?.does === became?.does && after.behaviors.length === 1;
    const value = isSameWay ? undone(answerOf(is), answerOf(was), answerOf(became)) : undefined;
    if (value) return { ...now, behaviors: now.behaviors.with(0, { ...is, value } as Behavior) };
  }
  return before && cloneValue(before);
}

/** Without the variation that has led to an earlier visit. */
function withoutVariation({ scenario: whole, conditions, moves }: Shorter, varied: Visit): Shorter {
  const [before, after, scenario] = [varied.parent!.scenario, varied.scenario, cloneScenario(whole)];
  for (const stub of scenario.stubs) {
    const [was, became] = [before, after].map(({ stubs }) => stubs.find(({ seam }) => seam === stub.seam)?.mock);
    if (was && became) stub.mock = undone(stub.mock, was, became) as MockValue;
  }
  for (const step of scenario.steps) {
    const [was, became] = [before, after].map(({ steps }) => steps.find(({ id }) => id === step.id) as RenderStep);
    if (!was || !became) continue;
    step.args = step.args.flatMap((value, at) => undone(value, was.args[at], became.args[at]) ?? []);
    for (const flag of ['isOffline', 'matchesMedia'] as const)
      if (was[flag] !== became[flag]) delete (step as RenderStep)[flag];
  }
  return { scenario, moves, conditions: conditions.filter((each) => each !== varied.variation!.condition) };
}

/** Without the move at this index, and the steps that approach it. */
function withoutMove({ scenario: whole, conditions, moves }: Shorter, index: number): Shorter {
  const endOf = (made: Made | undefined): number => (made ? made.start + made.length : 1);
  const from = endOf(moves[index - 1]);
  const scenario = cloneScenario(whole);
  const { length } = scenario.steps.splice(from, endOf(moves[index]) - from);
  const later = moves.slice(index + 1).map((made) => ({ ...made, start: made.start - length }));
  return { scenario, conditions, moves: [...moves.slice(0, index), ...later] };
}

function variedOnTheWayTo({ parent }: Visit): Visit[] {
  return parent ? [...(parent.variation && parent.parent ? [parent] : []), ...variedOnTheWayTo(parent)] : [];
}

/** Takes from a visit the moves and values that the search only passed through, so that all in its title is needed. */
export class Shortening {
  constructor(
    private readonly view: View,
    private readonly play: (scenario: Scenario) => Promise<Run>,
  ) {}

  /** `goals` are those that its test is wanted for. */
  async of(whole: Visit, goals: readonly number[]): Promise<Visit> {
    const isPlain = whole.filling === 0 && whole.moves.every(({ times, signs }) => times === 1 && !signs);
    // That an item is in a list, or not, means nothing without the list.
    const needsList = /known/.test(whole.moves.at(-1)?.move.condition?.state.is ?? '');
    if (!whole.parent || !isPlain || needsList) return whole;
    const varied = variedOnTheWayTo(whole);
    const isOnlyOne = (each: Visit): boolean =>
      [whole, ...varied].every(
        (other) =>
          other === each || !other.variation || !hasSameTopic(other.variation.condition, each.variation!.condition),
      );
    const cuts = [
      ...varied.filter(isOnlyOne).map((each) => (from: Shorter) => withoutVariation(from, each)),
      ...[...whole.moves.keys()]
        .slice(0, -1)
        .reverse()
        .map((index) => (from: Shorter) => withoutMove(from, index)),
    ];
    let visit = whole;
    for (const cut of cuts) visit = (await this.shortened(visit, cut, goals)) ?? visit;
    return visit;
  }

  private async shortened(
    visit: Visit,
    cut: (from: Shorter) => Shorter,
    goals: readonly number[],
  ): Promise<Visit | undefined> {
    const replayed = async (from: Visit): Promise<Visit> => {
      const way = cut(from);
      return { ...from, ...way, ...(await this.play(way.scenario)) };
    };
    const outcome = outcomeOf(this.view, visit).slice(0, TELLING_FACTS);
    const shorter = await replayed(visit);
    const isAlike = !shorter.failure && outcome.every((fact) => holds(fact, shorter.frame));
    if (!isAlike || !goals.every((goal) => shorter.execution.covered.includes(goal))) return undefined;
    shorter.parent = await replayed(visit.parent!);
    const tells = ({ frame, parent }: Visit): boolean => differences(frame, parent!.frame).length > 0;
    const isChange = outcome.length === 0 || outcomeOf(this.view, shorter).some(({ key }) => key === outcome[0]!.key);
    return !shorter.parent.failure && isChange && (tells(shorter) || !tells(visit)) ? shorter : undefined;
  }
}
