import { isSeenAs, type Answer, type Seen, type SeenCall, type SeenObject } from '../../model/exchange/examples';
import {
  arityOf,
  COMMON,
  isBuiltInPart,
  isNullish,
  optionOfKind,
  optionsOf,
  parameterAt,
  type Creator,
  type Member,
  type ObjectShape,
  type Parameter,
  type Primitive,
  type ShapeId,
  type Shapes,
  type Signature,
} from '../../model/subject/shape';
import { lastName } from '../../model/test/reference';
import {
  callGlobal,
  dateValue,
  errorValue,
  literal,
  newGlobal,
  type CallValue,
  type Entry,
  type MockValue,
  type ObjectValue,
  type Preparation,
  type Value,
} from '../../model/test/value';
import { singular } from '../../model/words/names';
import { valueIn } from '../values/inputs';
import type { PlausibleMaker } from '../values/plausible';
import { SPARSE_DEPTH, type Want } from '../values/value-maker';
import { askedParts } from './requests';

const DEEPEST = 8;

/** The recorded field `total`, which a class may also keep as `_total`, `#total` or `props.total`. */
export function fieldOf({ fields }: SeenObject, name: string): { value: Seen } | undefined {
  const props = fields.get('props') ?? fields.get('_props') ?? fields.get('#props');
  const key = [name, `_${name}`, `#${name}`].find((each) => fields.has(each));
  if (key !== undefined) return { value: fields.get(key) };
  return isSeenAs(props, 'object') ? fieldOf(props, name) : undefined;
}

/** Turns what a run showed into inputs of the declared types. What the run did not show gets an ordinary value. */
export class SeenValues {
  /** What each object was made from, which has the members that the code may yet read. */
  readonly origins = new WeakMap<ObjectValue, SeenObject>();
  /** The id of the function that each mock stands for. */
  readonly callees = new WeakMap<MockValue, number>();
  private readonly shapes: Shapes;
  private isAccepted = false;

  constructor(
    private readonly maker: PlausibleMaker,
    private readonly mostItems: number,
    private readonly answers: readonly Answer[],
  ) {
    this.shapes = maker.shapes;
  }

  value(seen: Seen, want: Want): Value {
    const value = this.maker.identified(this.converted(seen, want) ?? this.maker.make(want));
    if (value.kind === 'mock' && isSeenAs(seen, 'function')) this.callees.set(value, seen.id);
    return value;
  }

  arguments(seen: readonly Seen[], signature: Signature, depth = 0, isDependency = false): Value[] {
    const given = seen.findLastIndex((each, index) => each !== undefined && parameterAt(signature, index)) + 1;
    return Array.from({ length: Math.max(given, arityOf(signature)) }, (_, index) => {
      const { shape: slot, name } = parameterAt(signature, index)!;
      return this.value(seen[index], { slot, name, depth, isDependency });
    });
  }

  /** The parts of a request that the application took. A type there may list only samples of what its validator lets pass. */
  accepted(seen: readonly Seen[], signature: Signature): Value[] {
    this.isAccepted = true;
    const values = this.arguments(seen, signature);
    this.isAccepted = false;
    return values;
  }

  /** The arguments from which a creator would make an instance with these fields. */
  argumentsFromFields(seen: SeenObject, { parameters }: Signature): Seen[] {
    const argumentFor = ({ name, shape, optional }: Parameter): Seen => {
      const object = optionOfKind(this.shapes, shape, 'object');
      const [field, only] = [fieldOf(seen, name), fieldOf(seen, 'value')];
      if (field && (name !== 'props' || !object)) return field.value;
      if (object?.role !== 'data' || object.classReference) {
        if (parameters.length === 1 && only) return only.value;
        return optional ? undefined : { kind: 'unseen' };
      }
      const fields = object.members.flatMap(({ name: key }) => {
        const member = fieldOf(seen, key);
        return member ? [[key, member.value] as const] : [];
      });
      return { kind: 'object', id: seen.id, fields: new Map(fields) };
    };
    return parameters.map(argumentFor);
  }

  /** An error of a class that the code knows, or else a plain one with the fields that the code looks for. */
  error(seen: Seen): Value {
    if (!isSeenAs(seen, 'object') || !seen.isError)
      return this.value(seen, { slot: COMMON.unknown, name: 'error', depth: 1 });
    const { classes, errorReading } = this.maker.file;
    const known = classes.find(({ reference }) => lastName(reference) === seen.className);
    const instance = known && this.instance(seen, known.shape, { slot: COMMON.error, name: 'error', depth: 1 });
    if (instance) return this.maker.identified(instance);
    const read = [...errorReading.fields, ...errorReading.marks.map((name) => ({ name, shape: COMMON.boolean }))];
    const entries = read
      .filter(({ name }) => name !== 'message' && seen.fields.get(name) !== undefined)
      .map(({ name, shape }) => ({
        key: name,
        value: this.value(seen.fields.get(name), { slot: shape, name, depth: 2 }),
      }));
    const error = errorValue(String(seen.fields.get('message')));
    const fields: Value = { kind: 'object', shape: COMMON.object, slot: COMMON.object, entries };
    return this.maker.identified(
      entries.length > 0 ? callGlobal('Object.assign', [error, fields], COMMON.error) : error,
    );
  }

  /** Undefined where the type has no room for it. */
  private converted(seen: Seen, want: Want): Value | undefined {
    const { slot, depth } = want;
    if (typeof seen !== 'object' || seen === null) return this.primitive(seen, slot);
    const shape = this.shapes[slot]!;
    if (depth > DEEPEST) return undefined;
    const isOpen = shape.kind === 'unknown';
    const type = (isOpen && shape.likely) || slot;
    const builtIns = optionsOf(this.shapes, type).flatMap((id) => {
      const option = this.shapes[id]!;
      return option.kind === 'built-in' ? option.builtIn : [];
    });
    switch (seen.kind) {
      case 'date':
        if (isOpen || builtIns.includes('Date')) return dateValue(seen.time, slot);
        return this.primitive(new Date(seen.time).toISOString(), slot);
      case 'text': {
        const args = [literal(seen.text, COMMON.string)];
        const name = builtIns.find((each) => each.startsWith('URL'));
        if (name) return newGlobal(name, args, slot);
        return builtIns.includes('Buffer') ? callGlobal('Buffer.from', args, slot) : undefined;
      }
      case 'list':
        return this.list(seen.items, type, want);
      case 'map':
        return this.map(seen.entries, type, want);
      case 'object':
        return seen.isError && (isOpen || builtIns.includes('Error'))
          ? { ...this.error(seen), slot }
          : this.object(seen, type, want);
      default:
        return undefined;
    }
  }

  /** A driver gives a large number as a text, and `null` where the type has only `undefined`. */
  private primitive(seen: Primitive, slot: ShapeId): Value | undefined {
    const { shapes } = this;
    const exact = valueIn(shapes, slot, seen);
    if (exact) return exact;
    const isSampled = (id: ShapeId): boolean => {
      const option = shapes[id]!;
      return option.kind === 'literal' && typeof option.value === typeof seen;
    };
    if (this.isAccepted && optionsOf(shapes, slot).every(isSampled)) return literal(seen, slot);
    if (typeof seen === 'string' && /^-?\d+(\.\d+)?$/.test(seen)) return valueIn(shapes, slot, Number(seen));
    if (seen !== null && seen !== undefined) return undefined;
    const other = valueIn(shapes, slot, seen === null ? undefined : null);
    return other ?? (this.maker.file.typing === 'strict' ? undefined : literal(seen, slot));
  }

  private list(seen: readonly Seen[], type: ShapeId, { slot, name, depth }: Want): Value | undefined {
    const { shapes } = this;
    const [array, set, tuple] = [
      optionOfKind(shapes, type, 'array'),
      optionOfKind(shapes, type, 'set'),
      optionOfKind(shapes, type, 'tuple'),
    ];
    if (!array && !set && !tuple && shapes[slot]!.kind !== 'unknown') return undefined;
    const element = (array ?? set)?.element ?? COMMON.unknown;
    const at = (item: Seen, itemSlot: ShapeId): Value =>
      this.value(item, { slot: itemSlot, name: singular(name), depth: depth + 1 });
    if (tuple && !array)
      return { kind: 'array', items: tuple.elements.map((each, index) => at(seen[index], each)), slot };
    const items = seen.slice(0, this.mostItems).map((item) => at(item, element));
    const list: Value = { kind: 'array', items, element, slot };
    return set && !array ? newGlobal('Set', [{ ...list, slot: COMMON.array }], slot) : list;
  }

  private map(seen: readonly [Seen, Seen][], type: ShapeId, { slot, name, depth }: Want): Value | undefined {
    const map = optionOfKind(this.shapes, type, 'map');
    const listOf = (items: Value[]): Value => ({ kind: 'array', items, slot: COMMON.array });
    const pairOf = ([key, item]: [Seen, Seen]): Value =>
      listOf([
        this.value(key, { slot: map!.key, name: 'key', depth: depth + 1 }),
        this.value(item, { slot: map!.element, name: singular(name), depth: depth + 1 }),
      ]);
    return map && newGlobal('Map', [listOf(seen.slice(0, this.mostItems).map(pairOf))], slot);
  }

  /** How well an object has a type of a union: by its class, by its tags, and then by its members. */
  private fitOf(seen: SeenObject, { name, members, creators }: ObjectShape): number {
    const ofMember = ({ name: key, shape, optional, kind }: Member): number => {
      const field = fieldOf(seen, key);
      if (!field) return optional || kind === 'method' ? 0 : -1;
      const isTag = /^(literal|constant)$/.test(this.shapes[shape]!.kind) && typeof field.value !== 'object';
      return isTag && !valueIn(this.shapes, shape, field.value as Primitive) ? -100 : 1;
    };
    const isOfClass = seen.className !== undefined && seen.className === name;
    return (
      100 * Number(isOfClass || creators.some((each) => this.makerOf(seen, each))) +
      members.reduce((sum, each) => sum + ofMember(each), 0)
    );
  }

  private object(seen: SeenObject, type: ShapeId, want: Want): Value | undefined {
    const { shapes, maker } = this;
    const options = optionsOf(shapes, type).filter((id) => shapes[id]!.kind === 'object');
    const fitOf = (id: ShapeId): number => this.fitOf(seen, shapes[id] as ObjectShape);
    const [id = shapes[want.slot]!.kind === 'unknown' ? COMMON.object : undefined] = options.toSorted(
      (a, b) => fitOf(b) - fitOf(a),
    );
    if (id === undefined) return undefined;
    const shape = shapes[id] as ObjectShape;
    // An ordinary value of the type shows whether tests use `new Order(…)` or a literal, and which members that literal
    // needs.
    const ordinary = maker.ofShape(id, { ...want, depth: Math.min(want.depth, SPARSE_DEPTH - 1) });
    if (ordinary.kind !== 'object') return this.instance(seen, id, want) ?? ordinary;
    const isData = shape.role === 'data' && (!seen.className || shape.local || !isBuiltInPart(shape));
    const isTable = shape.members.length === 0 && shape.index !== undefined;
    const isOptional = (key: string): boolean => shape.members.find(({ name }) => name === key)?.optional ?? isTable;
    const given = isData && !(want.isDependency && seen.className) ? [...seen.fields.keys()] : [];
    const entries = [...new Set([...ordinary.entries.map(({ key }) => key), ...given])].flatMap((key): Entry[] => {
      const usual = ordinary.entries.find((entry) => entry.key === key);
      const field = fieldOf(seen, key);
      if (field?.value === undefined && isOptional(key) && usual?.value.kind !== 'mock') return [];
      const isShown = field && (usual ?? !/^(function|unseen)$/.test(String(Object(field.value).kind)));
      const value = isShown ? this.member(shape, key, field.value, want) : undefined;
      return value ? [{ key, value }] : [usual ?? []].flat();
    });
    const isThere = (key: string): boolean => entries.some((entry) => entry.key === key);
    const absent = shape.members.flatMap(({ name, optional, used, kind }) =>
      optional && used && kind !== 'method' && !isThere(name) && fieldOf(seen, name)?.value === undefined ? name : [],
    );
    const value: ObjectValue = { ...ordinary, entries, absent };
    this.origins.set(value, seen);
    return value;
  }

  /** Undefined for a field that the type does not declare, which is of no use to the code and would not compile. */
  private member(shape: ObjectShape, key: string, seen: Seen, { depth }: Want): Value | undefined {
    const member = shape.members.find(({ name }) => name === key);
    const slot = member?.shape ?? shape.index;
    if (slot === undefined) return undefined;
    if (member?.kind !== 'method')
      return this.value(seen, { slot, name: key, depth: depth + 1, isDependency: shape.role === 'collaborator' });
    const mock = this.maker.forMember(shape, member, depth + 1);
    if (mock.kind === 'mock' && isSeenAs(seen, 'function')) this.callees.set(mock, seen.id);
    return mock;
  }

  private makerOf({ makers }: SeenObject, { callee, constructs }: Creator): SeenCall | undefined {
    return makers?.find(({ name }) => name === (constructs ? 'new' : lastName(callee)));
  }

  /** Made as it was in the run, or else from its fields. */
  private instance(seen: SeenObject, id: ShapeId, { slot, depth }: Want): CallValue | undefined {
    const shape = this.shapes[id] as ObjectShape;
    const creator = shape.creators.find((each) => this.makerOf(seen, each)) ?? shape.creators[0];
    if (!creator || creator.defers) return undefined;
    if (creator.assembles) {
      const parts = askedParts(
        this.shapes,
        creator.signature.parameters[0]!.shape,
        this.answers,
        creator.assembles === 'form',
      );
      return { kind: 'call', ...creator, args: this.arguments([parts], creator.signature, depth), shape: id, slot };
    }
    const made = this.makerOf(seen, creator);
    const given = made?.args ?? this.argumentsFromFields(seen, creator.signature);
    const args = this.arguments(given, creator.signature, depth + 1, !shape.isEntity && !shape.hasFactory);
    const called = (made ? (seen.commands ?? []) : []).flatMap(({ name, args: sent }): Preparation[] => {
      const member = shape.members.find((each) => each.name === name);
      const [signature] = (member && optionOfKind(this.shapes, member.shape, 'function')?.signatures) ?? [];
      return signature ? [{ member: name, signature, args: this.arguments(sent, signature, depth + 1) }] : [];
    });
    const isAssigned = ({ name, kind, writable, isUnset, shape: type }: Member): boolean =>
      kind === 'property' && writable && isUnset === true && seen.fields.has(name) && !isNullish(this.shapes[type]!);
    const assigned = shape.members.filter(isAssigned).map(({ name, shape: type }) => ({
      member: name,
      args: [this.value(seen.fields.get(name), { slot: type, name, depth: depth + 1 })],
    }));
    return { kind: 'call', ...creator, args, prepare: [...called, ...assigned], shape: id, slot };
  }
}
