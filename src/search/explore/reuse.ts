import {
  allows,
  awaitedShape,
  COMMON,
  isNullish,
  optionsOf,
  type ObjectShape,
  type Shape,
  type ShapeId,
  type Shapes,
} from '../../model/subject/shape';
import { resultShapeOf, type Scenario } from '../../model/test/scenario';
import type { Value } from '../../model/test/value';
import type { Slot } from '../values/slots';
import type { ValueMaker } from '../values/value-maker';
import type { ValueVarier } from './vary-value';

/** Instances of one generic type count as alike, whatever their type arguments; mere namesakes do not. */
function isAlike(one: Shape, two: Shape): boolean {
  const size = ({ members, unresolved }: ObjectShape): number => members.length + unresolved.length;
  if (one.kind !== 'object' || two.kind !== 'object' || one.name === undefined) return one === two;
  return one.name === two.name && size(one) === size(two);
}

export function overlaps(shapes: Shapes, slot: ShapeId, other: ShapeId): boolean {
  const fits = (option: ShapeId): boolean =>
    !isNullish(shapes[option]!) && optionsOf(shapes, slot).some((each) => isAlike(shapes[each]!, shapes[option]!));
  return slot === COMMON.unknown || optionsOf(shapes, other).some(fits);
}

function fitsIn(shapes: Shapes, slot: ShapeId, value: Value): boolean {
  if (value.kind === 'literal') return allows(shapes, slot, value.value);
  return value.kind !== 'same' && overlaps(shapes, slot, 'shape' in value ? (value.shape ?? value.slot) : value.slot);
}

/** Whether the printed test will have declared `other` by the time it needs `target`. */
function precedes(other: Slot, target: Slot, slots: readonly Slot[]): boolean {
  if (other.value.id === undefined || other.within !== 'step' || target.within !== 'step') return false;
  const isEarlierArgument =
    other.step === target.step && other.depth + target.depth === 0 && slots.indexOf(other) < slots.indexOf(target);
  return other.step < target.step || isEarlierArgument;
}

/** Puts an earlier value or result, or a copy of any other value, in a slot: what was added can then be found or removed. */
export function reuse(
  target: Slot,
  slots: readonly Slot[],
  scenario: Scenario,
  maker: ValueMaker,
  varier: ValueVarier,
): void {
  const { random, shapes, file } = maker;
  const isStub = ({ step, depth }: Slot): boolean => step < 0 && depth === 0;
  if (isStub(target)) return;
  const same = (of: number) => (): void => target.set({ kind: 'same', of, slot: target.slot });
  const fromValues = slots.flatMap((other) => {
    if (other === target || isStub(other) || !fitsIn(shapes, target.slot, other.value)) return [];
    const copy = (): void => target.set({ ...varier.copy(other.value), slot: target.slot });
    const choices = precedes(other, target, slots) ? [same(other.value.id!), same(other.value.id!), copy] : [copy];
    return other.name === target.name ? [...choices, ...choices, ...choices] : choices;
  });
  const fromResults = scenario.steps.slice(0, target.within === 'step' ? target.step : 0).flatMap((step) => {
    const returns = resultShapeOf(step) ?? COMMON.void;
    const fits =
      returns !== COMMON.void &&
      (file.typing === 'untyped' || overlaps(shapes, target.slot, awaitedShape(shapes, returns)));
    return fits ? [same(step.id), same(step.id)] : [];
  });
  const choices = [...fromValues, ...fromResults];
  if (choices.length > 0) random.pick(choices)();
}
