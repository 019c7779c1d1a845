import type { Scenario } from '../model/scenario';
import type { FunctionShape } from '../model/shape';
import type { MockValue } from '../model/value';
import type { Execution } from '../runtime/explore/executor';
import { failingBehavior } from './behaviors';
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
