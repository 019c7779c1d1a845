import { UserError } from '../../model/errors';
import { COMMON, optionOfKind, optionsOf, type ShapeId, type Shapes } from '../../model/subject/shape';
import { plainValue } from '../../model/test/plain-value';
import { callGlobal, errorValue, literal, newGlobal, type Value } from '../../model/test/value';
import { showValue, type Recorded } from '../../model/trace/recorded';
import { SECRET_NAME } from '../../model/words/secrets';
import { primitiveOf } from '../editing/recorded';

function notWhole(value: Recorded): UserError {
  return new UserError(
    `The value from this run was not recorded whole (${showValue(value, 40)}).`,
    'Use "Mock it" and edit its value.',
  );
}

function objectValue(shapes: Shapes, slot: ShapeId, recorded: Extract<Recorded, { kind: 'object' }>): Value {
  const objects = optionsOf(shapes, slot).flatMap((id) => {
    const shape = shapes[id]!;
    return shape.kind === 'object' ? { id, shape } : [];
  });
  const fields = new Map(recorded.fields.map(([key, field]) => [key.replace(/^#/, ''), field]));
  const fitting = objects.find(({ shape }) =>
    shape.members.every(({ name, kind, optional }) => optional || kind !== 'property' || fields.has(name)),
  );
  const { id, shape } = fitting ?? objects[0] ?? { id: COMMON.object, shape: undefined };
  const creator =
    recorded.className &&
    shape?.creators.find(
      ({ signature }) => signature.parameters.length > 0 && signature.parameters.every(({ name }) => fields.has(name)),
    );
  if (creator) {
    const args = creator.signature.parameters.map(({ name, shape: parameter }) =>
      recordedValue(shapes, parameter, name, fields.get(name)!),
    );
    return { kind: 'call', ...creator, args, shape: id, slot };
  }
  const slotOf = (key: string): ShapeId | undefined =>
    shape ? (shape.members.find(({ name }) => name === key)?.shape ?? shape.index) : COMMON.unknown;
  // A field that the type does not declare is of no use to the code, and would not compile.
  const entries = recorded.fields.flatMap(([key, field]) => {
    const fieldSlot = slotOf(key);
    return fieldSlot === undefined ? [] : { key, value: recordedValue(shapes, fieldSlot, key, field) };
  });
  return { kind: 'object', shape: id, entries, slot };
}

/** A recorded value as one that can be printed. Secrets and environment values give way to plain samples. */
export function recordedValue(shapes: Shapes, slot: ShapeId, name: string, recorded: Recorded): Value {
  const primitive = primitiveOf(recorded);
  if (typeof recorded === 'string' && (!primitive || SECRET_NAME.test(name)))
    return plainValue(shapes, slot, name, 0, COMMON.string);
  if (primitive) {
    const constant = optionsOf(shapes, slot)
      .map((id) => shapes[id]!)
      .find((shape) => shape.kind === 'constant' && shape.value === primitive.value);
    return constant?.kind === 'constant'
      ? { kind: 'reference', reference: constant.reference, slot }
      : literal(primitive.value, slot);
  }
  if (recorded === null || typeof recorded !== 'object') throw notWhole(recorded);
  const list = (items: Value[]): Value => ({ kind: 'array', items, slot: COMMON.array });
  if (recorded.kind === 'error') return errorValue(recorded.message, slot);
  if (recorded.kind === 'date' && recorded.time !== null)
    return newGlobal('Date', [literal(new Date(recorded.time).toISOString())], slot);
  if (recorded.kind === 'object' && recorded.fields.length === recorded.size)
    return objectValue(shapes, slot, recorded);
  if (recorded.kind === 'map' && recorded.entries.length === recorded.size) {
    const { key = COMMON.unknown, element = COMMON.unknown } = optionOfKind(shapes, slot, 'map') ?? {};
    const entries = recorded.entries.map(([k, v]) =>
      list([recordedValue(shapes, key, 'key', k), recordedValue(shapes, element, String(k), v)]),
    );
    return newGlobal('Map', [list(entries)], slot);
  }
  if (recorded.kind === 'list' && recorded.items.length === recorded.size) {
    const element = (optionOfKind(shapes, slot, 'array') ?? optionOfKind(shapes, slot, 'set'))?.element;
    const tuple = optionOfKind(shapes, slot, 'tuple')?.elements;
    const items = recorded.items.map((item, index) =>
      recordedValue(shapes, element ?? tuple?.[index] ?? COMMON.unknown, name, item),
    );
    if (recorded.className === 'Array') return { kind: 'array', items, element, slot };
    return recorded.className === 'Buffer'
      ? callGlobal('Buffer.from', [list(items)], slot)
      : newGlobal(recorded.className, [list(items)], slot);
  }
  if (recorded.kind === 'opaque' && recorded.text.startsWith('[function')) return plainValue(shapes, slot, name);
  throw notWhole(recorded);
}
