import { optionOfKind, type ObjectShape, type Parameter, type ShapeId, type Shapes } from '../../model/subject/shape';
import { prefersDouble } from '../../model/test/doubles';
import { isRecordClass } from '../../model/test/plain-value';

/** The chance that a value of this type is a real instance, as `new Cart()` is, rather than a literal or a double. */
export function chanceOfReal(
  shapes: Shapes,
  shape: ObjectShape,
  { slot, isDependency, isPlain }: { slot: ShapeId; isDependency?: boolean; isPlain: boolean },
): number {
  const isOwn = shape.members.some((member) => member.range) && !isRecordClass(shape);
  const chanceIfDoubled = isPlain || hasUnsetFields(shape) ? 0 : 0.08;
  const isService =
    (isDependency && !shape.local && shape.members.some(({ kind }) => kind === 'method')) ||
    hasCollaborators(shapes, shape);
  const usualChance = prefersDouble(shape, isDependency) || isService || isRecordClass(shape) ? chanceIfDoubled : 0.75;
  const isNeverFaked = shape.hasFactory || shape.isEntity;
  const isAskedFor = shapes[slot]!.kind === 'unknown' && !shape.members.some(({ isUnset }) => isUnset);
  return isAskedFor || isOwn || isNeverFaked ? 1 : usualChance;
}

/** A real instance of such a class would need doubles of its own, and the test would be about them. */
function hasCollaborators(shapes: Shapes, { creators, hasFactory }: ObjectShape): boolean {
  const isCollaborator = ({ shape, optional }: Parameter): boolean => {
    const object = optional ? undefined : optionOfKind(shapes, shape, 'object');
    return object !== undefined && (object.role === 'collaborator' || (object.nominal && !object.local));
  };
  return (
    !hasFactory && creators.length > 0 && creators.every(({ signature }) => signature.parameters.some(isCollaborator))
  );
}

/** A new instance of such a class lacks fields that its type promises. */
function hasUnsetFields(shape: ObjectShape): boolean {
  return isRecordClass(shape) && shape.members.some(({ optional }) => !optional);
}
