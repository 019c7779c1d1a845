import { type Scenario, valuesOf } from '../../model/scenario';
import type { FunctionShape } from '../../model/shape';
import { type Behavior, descendants, isFailure, type MockValue } from '../../model/value';
import { converts } from '../../model/vocabulary';
import type { Ending } from '../../runtime/explore/endings';
import type { Execution } from '../../runtime/explore/execution';
import { MOST_PLAIN_CALLS } from '../../runtime/explore/world';
import { failingBehavior, randomBehavior } from '../values/behaviors';
import { goalsOf } from '../oracle/observe';
import type { Search } from '../search';
import { cloneScenario, type Slot, slotsOf } from '../values/slots';
import type { ValueMaker } from '../values/value-maker';

const MOST_MOCKS = 8;

/**
 * A copy of the scenario for each mock that it called, in which that mock fails.
 * No branch distance leads into a `catch`, so chance alone would often miss it.
 */
export function withEachStubFailing(maker: ValueMaker, scenario: Scenario, { world }: Execution): Scenario[] {
  const { shapes } = maker;
  const called = slotsOf(shapes, scenario).flatMap(({ value, name }, index) => {
    if (value.kind !== 'mock' || !world.mocks.get(value.id!)?.calls.length) return [];
    const { signatures, customStub, onlyReturns } = shapes[value.shape] as FunctionShape;
    return customStub || onlyReturns || converts(name)
      ? []
      : [{ index, behavior: failingBehavior(maker, signatures[0]!, name) }];
  });
  return called.slice(-MOST_MOCKS).map(({ index, behavior }) => {
    const copy = cloneScenario(scenario);
    (slotsOf(shapes, copy)[index]!.value as MockValue).behaviors = [behavior];
    return copy;
  });
}

/**
 * Copies of a scenario that never ended, in which the mock that it called most answers otherwise the second time.
 * A loop that polls or pages ends only so.
 */
export function withLoopsEnded(maker: ValueMaker, scenario: Scenario, { world }: Execution): Scenario[] {
  const { shapes } = maker;
  const slots = slotsOf(shapes, scenario);
  const callsOf = ({ value }: Slot): number => world.mocks.get(value.id!)?.calls.length ?? 0;
  const [busiest] = slots
    .filter((slot) => callsOf(slot) > MOST_PLAIN_CALLS)
    .toSorted((a, b) => callsOf(b) - callsOf(a));
  if (busiest?.value.kind !== 'mock') return [];
  const { signatures, customStub } = shapes[busiest.value.shape] as FunctionShape;
  const [first] = busiest.value.behaviors;
  if (customStub || !first || !/^(return|resolve|throw|reject)$/.test(first.does)) return [];
  const answer = (): Behavior | undefined => randomBehavior(maker, signatures[0]!, busiest.name, false);
  return [answer(), answer(), failingBehavior(maker, signatures[0]!, busiest.name)].flatMap((last) => {
    const copy = cloneScenario(scenario);
    const mock = slotsOf(shapes, copy)[slots.indexOf(busiest)]!.value as MockValue;
    return last && mock.behaviors.splice(1, Infinity, last) ? copy : [];
  });
}

const HEALING_TRIES = 12;

function findsNothing(behavior: Behavior): boolean {
  return 'value' in behavior && behavior.value.kind === 'literal' && behavior.value.value === null;
}

function mocksIn(scenario: Scenario): MockValue[] {
  return descendants(valuesOf(scenario)).filter((value) => value.kind === 'mock');
}

/** A copy that `forget` has taken answers from, with ordinary ones in their place, if it reaches the goal and ends so. */
async function refilled(
  search: Search,
  scenario: Scenario,
  goal: number,
  endings: readonly Ending[],
  forget: (mocks: MockValue[]) => void,
): Promise<Scenario | undefined> {
  for (let tries = 0; tries < HEALING_TRIES; tries++) {
    const copy = cloneScenario(scenario);
    forget(mocksIn(copy));
    const tried = await search.tryOut(copy, search.plainFiller);
    if (!tried || !goalsOf(tried).includes(goal)) return undefined;
    if (tried.verdict === 'valid' && endings.includes(tried.ending) && (await search.confirm(copy, tried))) return copy;
  }
  return undefined;
}

/** The scenario with stubs that answer in place of those that fail or find nothing, as far as the goal allows. */
export async function healed(search: Search, scenario: Scenario, goal: number): Promise<Scenario> {
  const hasFailure = mocksIn(scenario).some(({ behaviors }) => behaviors.some(isFailure));
  const forgetFailures = (mocks: MockValue[]): void => {
    for (const mock of mocks) mock.behaviors = mock.behaviors.filter((behavior) => !isFailure(behavior));
  };
  const answering =
    (hasFailure && (await refilled(search, scenario, goal, ['normal', 'refused'], forgetFailures))) || scenario;
  if ((await search.executor.execute(answering)).ending !== 'refused') return answering;
  for (const [index, { behaviors }] of [...mocksIn(answering).entries()].toReversed()) {
    if (!behaviors.some(findsNothing)) continue;
    const found = await refilled(
      search,
      answering,
      goal,
      ['normal'],
      (mocks) => void mocks[index]!.behaviors.splice(0),
    );
    if (found) return found;
  }
  return answering;
}
