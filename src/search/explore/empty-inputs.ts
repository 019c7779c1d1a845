import type { Scenario } from '../../model/scenario';
import { allows, type Shapes } from '../../model/shape';
import { literal, type Value } from '../../model/value';
import { cloneScenario, isInAction, slotsOf, type Slot } from '../values/slots';

const MOST_SLOTS = 16;

function emptyValuesFor(shapes: Shapes, { value, slot }: Slot): Value[] {
  const literals = [undefined, null, '', 0].filter((each) => allows(shapes, slot, each));
  const list = value.kind === 'array' && value.element !== undefined ? [{ ...value, items: [] }] : [];
  return [...list, ...literals.map((each) => literal(each, slot))];
}

/**
 * Copies of a scenario that each have one input of the action, or one answer of a mock, empty or missing. Most crashes
 * need no more, and no branch leads to them, so a search that soon covers everything would miss them.
 */
export function withEachInputEmpty(shapes: Shapes, scenario: Scenario): Scenario[] {
  const slots = slotsOf(shapes, scenario);
  const isInput = (slot: Slot): boolean =>
    shapes[slot.slot]!.kind !== 'unknown' &&
    slot.value.kind !== 'mock' &&
    (slot.within === 'mock' || (slot.within === 'step' && isInAction(slot, scenario)));
  return slots
    .filter(isInput)
    .toSorted((a, b) => a.depth - b.depth)
    .slice(0, MOST_SLOTS)
    .flatMap((slot) =>
      emptyValuesFor(shapes, slot).map((value) => {
        const copy = cloneScenario(scenario);
        slotsOf(shapes, copy)[slots.indexOf(slot)]!.set(value);
        return copy;
      }),
    );
}
