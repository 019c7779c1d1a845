import { isNullish, optionsOf, type ObjectShape, type Shape, type Shapes } from '../../model/subject/shape';
import type { Entry, ObjectValue, Value } from '../../model/test/value';

export function objectShapeOf(shapes: Shapes, value: ObjectValue): ObjectShape {
  return shapes[value.shape] as ObjectShape;
}

/** A required member that a test leaves out on purpose is omitted, and not printed as `name: undefined`. */
export function shownEntries({ entries }: ObjectValue): Entry[] {
  return entries.filter(({ value }) => value.kind !== 'literal' || !value.isDoubted || value.value !== undefined);
}

function lacksMembers(shape: ObjectShape, value: ObjectValue): boolean {
  const isMissing = ({ name, optional }: { name: string; optional: boolean }): boolean =>
    !optional && !value.entries.some(({ key }) => key === name);
  return shape.nominal || shape.members.some(isMissing) || shape.unresolved.some(isMissing);
}

/** Whether the compiler would refuse the value as printed. What a mock returns, and a constructor's arguments, are checked apart. */
export function needsCast(shapes: Shapes, value: Value, resolve: (id: number) => Value | undefined): boolean {
  if (shapes[value.slot]!.kind === 'unknown') return false;
  const check = (inner: Value): boolean => needsCast(shapes, inner, resolve);
  switch (value.kind) {
    case 'same': {
      const original = resolve(value.of);
      return original !== undefined && check({ ...original, slot: value.slot });
    }
    case 'literal':
      if (value.forbidden) return true;
      return (
        typeof value.value !== 'object' &&
        value.value !== undefined &&
        optionsOf(shapes, value.slot).some((option) => shapes[option]!.kind === 'branded')
      );
    case 'array':
      return value.items.some(check);
    case 'object':
      return lacksMembers(objectShapeOf(shapes, value), value) || value.entries.some((entry) => check(entry.value));
    case 'call':
      return value.shape === undefined && value.args.some(check);
    default:
      return false;
  }
}

/** Whether a literal would be refused once a variable has widened its type. */
export function hasLiteralType(shapes: Shapes, value: Value): boolean {
  const isLiteral = (shape: Shape): boolean => shape.kind === 'literal' && !isNullish(shape);
  return (
    value.kind === 'literal' &&
    (value.value ?? null) !== null &&
    optionsOf(shapes, value.slot).some((option) => isLiteral(shapes[option]!))
  );
}
