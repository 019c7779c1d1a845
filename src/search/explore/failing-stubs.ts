import type { FunctionShape } from '../../model/subject/shape';
import type { Scenario } from '../../model/test/scenario';
import type { Behavior, MockValue } from '../../model/test/value';
import { converts } from '../../model/words/vocabulary';
import type { Execution } from '../../runtime/explore/execution';
import { MOST_PLAIN_CALLS } from '../../runtime/explore/plain-mocks';
import { failingBehavior, randomBehavior } from '../values/behaviors';
import { cloneScenario, slotsOf, type Slot } from '../values/slots';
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
