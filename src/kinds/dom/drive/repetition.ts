import type { Primitive } from '../../../model/subject/shape';
import { childrenOfExpected, type Scenario } from '../../../model/test/scenario';
import { descendants } from '../../../model/test/value';
import { differences, isCalls, isNegative, partsOfExpected, sightOf, type Fact, type Frame } from './facts';
import { followedBy, literalsIn, type Move } from './move';
import type { Run } from './stage';

/** How many items a list is given before anything else is done to it. */
export const FILLING = 3;
/** A limit past this is not looked for. */
export const MOST_REPETITIONS = 11;

/** How many items there are in the list that a fact is about. */
function sizeOf(fact: Fact | undefined): number {
  if (!fact) return 0;
  if ('check' in fact) {
    const { observation, expected } = fact.check;
    if (observation.at === 'calls') return 0;
    const [contents] = expected.kind === 'made' ? expected.args : [expected];
    return contents ? childrenOfExpected(contents).length : 0;
  }
  if (fact.sight.of === 'items') return fact.sight.value.length;
  return fact.sight.of === 'count' ? (fact.sight.member?.size ?? 0) : 0;
}

function stateChanges(after: Frame, before: Frame): Fact[] {
  const isFocus = (fact: Fact): boolean => 'sight' in fact && 'aspect' in fact.sight && fact.sight.aspect === 'focused';
  return differences(after, before).filter((fact) => !isCalls(fact) && !isFocus(fact));
}

/** The scenario that ends in a move, with that move made again until it has been made so many times. */
export function repeated(scenario: Scenario, move: Move, times: number): Scenario {
  return times > 1 ? repeated(followedBy(scenario, move.make(literalsIn(scenario))), move, times - 1) : scenario;
}

/** What came of making one move again and again. */
export class Repetition {
  /** Before the move, and after each time. */
  private readonly frames: Frame[];

  /** `start` is the index of the first step of the move, and `length` the number of its steps. */
  constructor(
    private readonly run: Run,
    private readonly start: number,
    private readonly length: number,
  ) {
    const records = run.session.records.slice(start - 1).filter((_, index) => index % length === 0);
    this.frames = records.map(({ frames }) => frames.at(-1)!);
  }

  /** Each time has led to a new state, unlike a switch or a setter. */
  get leadsOn(): boolean {
    return this.frames.every((frame, time) =>
      this.frames
        .slice(0, time)
        .every((earlier) => stateChanges(frame, earlier).some((fact) => time < 2 || !this.isEcho(fact, time))),
    );
  }

  /** Whether a change only shows the value that the move was given that time, in place of the one before. */
  private isEcho(fact: Fact, time: number): boolean {
    const first = this.start + (time - 1) * this.length;
    const args = descendants(this.run.scenario.steps.slice(first, first + this.length).flatMap((step) => step.args));
    const given = args.flatMap((value) => (value.kind === 'literal' ? [value.value] : []));
    const expected = 'check' in fact ? partsOfExpected(fact.contents ?? fact.check.expected) : [];
    const shows = (value: Primitive): boolean =>
      'check' in fact
        ? expected.some((part) => part.kind === 'literal' && part.value === value)
        : (fact.key + fact.value).includes(String(value));
    const isGone = sightOf(fact)?.of === 'count' && isNegative(fact);
    const isList = 'check' in fact ? fact.check.expected.kind === 'array' : sizeOf(fact) > 0;
    const hasGrown = sizeOf(fact) > sizeOf(this.frames[time - 1]!.get(fact.key));
    return given.length > 0 && !isList && !hasGrown && (isGone || given.some(shows));
  }

  /** It gives a list its first item, and then its second. */
  get fillsList(): boolean {
    const [before, ...later] = this.frames;
    const hasGrownTo = (size: number): boolean =>
      stateChanges(later[size - 1]!, before!).some((fact) => sizeOf(fact) === size && !sizeOf(before!.get(fact.key)));
    return later.length > 1 && hasGrownTo(1) && hasGrownTo(2);
  }

  /** The first time, from the third on, that the move has another kind of effect than the time before. */
  get limit(): number | undefined {
    const index = this.frames.findIndex((_, time) => time > 2 && this.effectOf(time) !== this.effectOf(time - 1));
    return index < 0 ? undefined : index;
  }

  /** The keys of the facts that are a new kind of effect at that time. */
  newAt(time: number): string[] {
    const usual = [...this.kindsAt(time - 1).values()];
    return [...this.kindsAt(time)].flatMap(([key, kind]) => (usual.includes(kind) ? [] : [key]));
  }

  private effectOf(time: number): string {
    return [...new Set(this.kindsAt(time).values())].sort().join('\n');
  }

  /** By the key of each fact that changed: the change, without the numbers and texts that differ each time. */
  private kindsAt(time: number): Map<string, string> {
    const [before, after] = [this.frames[time - 1]!, this.frames[time]!];
    const given = [...literalsIn(this.run.scenario)].filter((each) => typeof each === 'string' && each.length > 1);
    const longestFirst = given.map(String).toSorted((a, b) => b.length - a.length);
    const kindOf = (fact: Fact): string | undefined => {
      const sight = sightOf(fact);
      if (sight?.of === 'count' && sight.member) return `${sight.member.family} ${sight.value > 0}`;
      if (sight?.of === 'element' && sight.aspect === 'focused') return undefined;
      if (sight?.of === 'element' && sight.member) return `${sight.member.family} ${sight.aspect}`;
      const key = longestFirst.reduce((text, each) => text.replaceAll(each, ''), fact.key).replace(/\d+/g, '');
      return `${key} ${sight?.of === 'count' ? sight.value > 0 : sizeOf(fact) - sizeOf(before.get(fact.key))}`;
    };
    return new Map(
      differences(after, before).flatMap((fact) => {
        const kind = kindOf(fact);
        return kind === undefined ? [] : [[fact.key, kind]];
      }),
    );
  }
}
