import { type Scenario, valuesOf } from '../model/scenario';
import type { FunctionShape } from '../model/shape';
import { type Behavior, descendants, type MockValue } from '../model/value';
import type { Execution } from '../runtime/explore/executor';
import { failingBehavior } from './behaviors';
import { goalsOf } from './candidate';
import { Search } from './search';
import { cloneScenario, slotsOf } from './slots';
import type { ValueMaker } from './value-maker';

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
    return customStub || onlyReturns ? [] : [{ index, behavior: failingBehavior(maker, signatures[0]!, name) }];
  });
  return called.slice(-MOST_MOCKS).map(({ index, behavior }) => {
    const copy = cloneScenario(scenario);
    (slotsOf(shapes, copy)[index]!.value as MockValue).behaviors = [behavior];
    return copy;
  });
}

const HEALING_TRIES = 12;

function isFailure({ does }: Behavior): boolean {
  return does === 'throw' || does === 'reject';
}

/** The scenario with stubs that answer in place of those that fail, if it then still reaches the goal and ends well. */
export async function healed(search: Search, scenario: Scenario, goal: number): Promise<Scenario | undefined> {
  const mocksIn = (each: Scenario): MockValue[] => descendants(valuesOf(each)).filter((value) => value.kind === 'mock');
  if (!mocksIn(scenario).some(({ behaviors }) => behaviors.some(isFailure))) return undefined;
  for (let tries = 0; tries < HEALING_TRIES; tries++) {
    const copy = cloneScenario(scenario);
    for (const mock of mocksIn(copy)) mock.behaviors = mock.behaviors.filter((behavior) => !isFailure(behavior));
    const tried = await search.tryOut(copy, search.plainFiller);
    if (!tried || !goalsOf(tried).includes(goal)) return undefined;
    const isWell = tried.verdict === 'valid' && (tried.ending === 'normal' || tried.ending === 'refused');
    if (isWell && (await search.confirm(copy, tried))) return copy;
  }
  return undefined;
}
