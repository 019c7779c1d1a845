import type { MeasuredTest } from '../../../model/exchange/search';
import type { SubjectFile } from '../../../model/subject/subject';
import type { Check } from '../../../model/test/scenario';
import { keyOfQuery } from '../model/screen';
import type { View } from '../model/view';
import { actionsOf, type Action, type Assertion, type ViewTest } from '../model/view-test';
import { isSteady, withoutImplied, type Draft } from './drafts';
import { arrivalOf, differences, factOfSight, isNegative, sightOf, type Fact, type Frame } from './facts';
import type { StepRecord } from './session';
import { titleOf } from './titles';

/** Whether the fact holds as soon as its element is there, so that `findBy` is all the wait that it needs. */
function comesWithElement(fact: Fact, frames: readonly Frame[]): boolean {
  const sight = sightOf(fact);
  if (!sight || !('query' in sight) || (sight.of === 'count' && sight.value === 0)) return false;
  const { key } = factOfSight({ of: 'count', query: { ...sight.query, index: undefined }, value: 1 });
  return frames.slice(0, arrivalOf(fact, frames)).every((frame) => !frame.has(key));
}

/** A placeholder may have elements of the same role. */
function isOfSeveral(fact: Fact): boolean {
  const sight = sightOf(fact);
  return sight?.of === 'items' || (sight?.of === 'count' && sight.value > 1);
}

/** It was so before the action too, so it tells something only once the action is over. */
function isRestored(fact: Fact): boolean {
  const sight = sightOf(fact);
  return sight?.of === 'cached' && sight.isAsGiven;
}

/** Puts a draft's facts in the order in which they come true, each with the wait that it needs. */
class Assertions {
  readonly checks: Check[] = [];

  /** React holds back what `suspends` for a while outside `act`, so a test sees frames that the search did not. */
  constructor(
    private readonly draft: Draft,
    private readonly suspends: boolean,
  ) {}

  atEnd({ frames, isLate }: StepRecord): Assertion[] {
    const { effects } = this.draft;
    // The call itself asserts how it fails.
    const facts = this.draft.facts.filter((fact) => sightOf(fact)?.of !== 'thrown');
    // A test that ended before the last change would leave React to make it outside `act`.
    const isAwaited = facts.some((fact) => arrivalOf(fact, frames) === frames.length - 1);
    const closing = isAwaited ? [] : effects.ranked(lastChanges(frames)).filter((fact) => isSteady(fact, this.draft));
    const turnOf = (fact: Fact): number =>
      isRestored(fact) ? frames.length + 1 : arrivalOf(fact, frames) || frames.length;
    const sorted = withoutImplied([...facts, ...closing.slice(0, 1)]).toSorted(
      (a, b) => turnOf(a) - turnOf(b) || Number(comesWithElement(b, frames)) - Number(comesWithElement(a, frames)),
    );
    return sorted.map((fact, index) => {
      const isNext = index === 0 ? isLate : arrivalOf(fact, frames) > arrivalOf(sorted[index - 1]!, frames);
      const mayLag = this.suspends && isLate && 'sight' in fact && 'query' in fact.sight && !isNegative(fact);
      return this.of(fact, isNext || mayLag ? frames : undefined);
    });
  }

  before(next: Action, { frames }: StepRecord): Assertion | undefined {
    const changes = this.draft.effects.ranked(lastChanges(frames));
    const isTarget = (fact: Fact): boolean => {
      const sight = sightOf(fact);
      return sight?.of === 'count' && 'target' in next && keyOfQuery(sight.query) === keyOfQuery(next.target);
    };
    const sign = changes.find(isTarget) ?? changes.find((fact) => !isNegative(fact)) ?? changes[0];
    return sign && this.of(sign, frames);
  }

  /** With the frames of its step, it waits. */
  private of(fact: Fact, frames: readonly Frame[] | undefined): Assertion {
    const waits =
      frames &&
      (comesWithElement(fact, frames) && !(this.suspends && isOfSeveral(fact)) ? 'for-element' : 'until-true');
    return 'sight' in fact ? { sight: fact.sight, waits } : { check: this.checks.push(fact.check) - 1, waits };
  }
}

function lastChanges(frames: readonly Frame[]): Fact[] {
  return frames.length > 1 ? differences(frames.at(-1)!, frames.at(-2)!) : [];
}

export function testOf({ uses }: View, { shapes, seams }: SubjectFile, draft: Draft): MeasuredTest {
  const { scenario, execution, session, refusal } = draft.run;
  const { world } = execution;
  const assertions = new Assertions(draft, uses.suspense);
  const kindData: ViewTest = {
    pauses: actionsOf(scenario).map(({ action }, index) => assertions.before(action, session.records[index]!)),
    assertions: refusal ? [] : assertions.atEnd(session.records.at(-1)!),
    storageKeys: session.storage?.keys,
    callees: Object.fromEntries(
      seams.flatMap(({ key, callee, isInStandIn }) =>
        !isInStandIn && scenario.stubs.some(({ seam }) => seam === key) ? [[key, callee]] : [],
      ),
    ),
    seeded: [...draft.run.frame.values()].flatMap((fact) => {
      const sight = sightOf(fact);
      return sight?.of === 'cached' && sight.input
        ? [{ variable: sight.variable, key: sight.key, input: sight.input }]
        : [];
    }),
    gaps: [...session.gaps],
    error: refusal,
    thrown: Object.fromEntries(session.thrown),
    waitsForTimer: session.hasWaitedForTimer,
    lateSteps: session.records.flatMap(({ isLate }, index) => (isLate ? [index] : [])),
    notes: session.notes,
  };
  const movesClock =
    actionsOf(scenario).some(({ action }) => action.does === 'advance') ||
    draft.facts.some((fact) => sightOf(fact)?.of === 'timers');
  return {
    scenario,
    runs: execution.runs,
    checks: assertions.checks,
    // React reads the clock and draws random numbers for itself, so only the source's text tells what a test must pin.
    uses: { ...execution.uses, clock: uses.date || movesClock, random: uses.random },
    calledAtConstruction: [],
    changedInputs: [...world.values].flatMap(([id, live]) => (world.isChanged(live) ? [id] : [])),
    succeeds: !refusal,
    title: titleOf(draft, shapes),
    kindData,
    goals: execution.covered.filter((goal) => goal >= 0),
    kills: draft.kills,
    isMarginal:
      draft.isAsParent ||
      (draft.visit.variation && scenario.steps.length === 1 && draft.facts.every((fact) => 'check' in fact)),
  };
}
