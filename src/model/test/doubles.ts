import { isBuiltInPart, isOptionalKey, type Member, type ObjectShape, type Shapes } from '../subject/shape';
import { childrenOf, descendants, type Entry, type ObjectValue, type Value } from './value';

const FEWEST_DATA_IN_RECORD = 3;

/** Whether a test had better hand in a double than an instance. `isDependency`: the subject is constructed with it. */
export function prefersDouble({ role, members, isEntity }: ObjectShape, isDependency = false): boolean {
  const isCalled = ({ kind, used, isLink }: Member): boolean => (kind === 'method' && used) || isLink === true;
  return role === 'collaborator' || (isDependency && !isEntity && members.some(isCalled));
}

/** Whether the entry is a method that every instance has, so that an unused mock of it changes nothing. */
export function isSharedMethod(shape: ObjectShape, { key, value }: Entry): boolean {
  return value.kind === 'mock' && !isOptionalKey(shape, key);
}

/** Whether the entry is a collaborator of methods alone that every instance has, as `prisma.user` or `deps.mailer` is. */
export function isInnerDouble(
  shapes: Shapes,
  shape: ObjectShape,
  entry: Entry,
): entry is Entry & { value: ObjectValue } {
  const { key, value } = entry;
  if (value.kind !== 'object') return false;
  const inner = shapes[value.shape] as ObjectShape;
  const isAlwaysThere = isOptionalKey(shape, key) === false || (isBuiltInPart(shape) && !isOptionalKey(shape, key));
  const isDouble =
    inner.role === 'collaborator' || (isBuiltInPart(shape) && (value.entries.length > 0 || inner.members.length === 0));
  return isAlwaysThere && isDouble && value.entries.every((each) => isSharedMethod(inner, each));
}

/** The entries that differ from test to test, and so stay out of a double that the tests share. */
export function dataOf(shapes: Shapes, { shape: id, entries }: ObjectValue): Entry[] {
  const shape = shapes[id] as ObjectShape;
  return entries.filter((entry) => !isSharedMethod(shape, entry) && !isInnerDouble(shapes, shape, entry));
}

/** An object that has methods but is mostly data, as a request or an entity is. Tests vary copies of it, and share no double. */
export function isRecordWithMethods(shapes: Shapes, value: Value): value is ObjectValue {
  if (value.kind !== 'object' || !descendants([value]).some(({ kind }) => kind === 'mock')) return false;
  const data = descendants(dataOf(shapes, value).map((entry) => entry.value));
  return data.filter((part) => childrenOf(part).length === 0).length >= FEWEST_DATA_IN_RECORD;
}
