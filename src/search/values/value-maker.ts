import {
  arityOf,
  COMMON,
  isBuiltInPart,
  isNullish,
  optionOfKind,
  optionsOf,
  type BuiltIn,
  type Member,
  type ObjectShape,
  type Parameter,
  type Primitive,
  type Shape,
  type ShapeId,
  type Shapes,
  type Signature,
} from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { builtInValue, plainValue } from '../../model/test/plain-value';
import {
  callGlobal,
  descendants,
  literal,
  newGlobal,
  type MockValue,
  type ObjectValue,
  type Preparation,
  type Value,
} from '../../model/test/value';
import { singular } from '../../model/words/names';
import { likelyKind, qualifiedName } from '../../model/words/samples';
import type { Primitives } from './primitives';
import { pureFunctions } from './pure-functions';
import type { Random } from './random';
import { chanceOfReal } from './real-chance';

/** From this depth on, lists are short and what may be missing mostly is. */
export const SPARSE_DEPTH = 4;
const DEEPEST = 7;
/**
 * The argument of `Order.create(props)` or `ok(order)` is the same data as its result, so it counts as hardly deeper.
 */
const HOLDER_DEPTH = 0.25;

/** What is known of the place that a value is made for. */
export interface Want {
  slot: ShapeId;
  name: string;
  depth: number;
  examples?: readonly Primitive[];
  /** True for what the subject is constructed with, where an object with methods is a collaborator. */
  isDependency?: boolean;
}

/** Makes random values of given types. Doubles start empty; the filler adds what the code asks of them. */
export class ValueMaker {
  readonly shapes: Shapes;
  private lastId = 0;

  constructor(
    readonly file: SubjectFile,
    readonly random: Random,
    readonly primitives: Primitives,
    /** Given, this maker keeps to whole, ordinary values, and takes its ids from the other. */
    private readonly varied?: ValueMaker,
  ) {
    this.shapes = file.shapes;
  }

  newId(): number {
    return this.varied?.newId() ?? ++this.lastId;
  }

  get isPlain(): boolean {
    return this.varied !== undefined;
  }

  /** Whether to stray from the ordinary, which a plain maker never does. */
  strays(chance: number): boolean {
    return !this.isPlain && this.random.chance(chance);
  }

  /** Gives an id to everything in the value that has an identity at run time. */
  identified<Made extends Value>(value: Made): Made {
    for (const part of descendants([value])) {
      if (part.kind !== 'literal' && part.kind !== 'same' && part.kind !== 'reference') part.id ??= this.newId();
    }
    return value;
  }

  make(want: Want): Value {
    const { random, file } = this;
    const shape = this.shapes[want.slot]!;
    const isDouble = shape.kind === 'function' || (shape.kind === 'object' && want.isDependency);
    if (file.typing !== 'strict' && !isDouble && this.strays(0.05))
      return literal(random.pick([null, undefined]), want.slot);
    const ignoresType = file.typing === 'untyped' && this.strays(0.1);
    return this.identified(this.ofShape(ignoresType ? COMMON.unknown : want.slot, want));
  }

  forParameter(parameter: Parameter, depth: number, isDependency = false): Value {
    return this.make({
      slot: parameter.shape,
      name: parameter.rest ? singular(parameter.name) : parameter.name,
      depth,
      examples: parameter.examples,
      isDependency,
    });
  }

  arguments({ parameters }: Signature, depth = 0, isDependency = false): Value[] {
    const { random } = this;
    let count = arityOf({ parameters });
    if (this.file.typing === 'untyped' && this.strays(0.3)) count = random.between(0, count);
    while (count < parameters.length && depth < SPARSE_DEPTH && random.chance(0.55)) count++;
    const extra =
      count === parameters.length && parameters.at(-1)?.rest
        ? Array.from({ length: random.between(0, 2) }, () => parameters.at(-1)!)
        : [];
    return [...parameters.slice(0, count), ...extra].map((parameter) =>
      this.forParameter(parameter, depth, isDependency),
    );
  }

  mock(shape: ShapeId, slot = shape): MockValue {
    const callable = optionsOf(this.shapes, shape).find((option) => this.shapes[option]!.kind === 'function');
    return { kind: 'mock', shape: callable ?? COMMON.function, slot, behaviors: [], id: this.newId() };
  }

  forMember(owner: ObjectShape, { name, shape, kind, examples }: Member, depth: number): Value {
    const callable =
      kind === 'method'
        ? optionsOf(this.shapes, shape).find((option) => this.shapes[option]!.kind === 'function')
        : undefined;
    if (callable !== undefined) return this.mock(callable, shape);
    return this.make({
      slot: shape,
      name: qualifiedName(owner.name, name),
      depth,
      examples,
      isDependency: owner.role === 'collaborator',
    });
  }

  preparation(shape: ObjectShape, depth: number): Preparation | undefined {
    const usable = shape.members.filter((member) =>
      member.kind === 'method' ? !/^(get|is|has|to|_)/.test(member.name) : member.writable && member.used,
    );
    if (usable.length === 0) return undefined;
    const fields = usable.filter(({ kind }) => kind !== 'method');
    const member = this.random.pick(fields.length > 0 && this.random.chance(0.5) ? fields : usable);
    const callable = member.kind === 'method' ? optionOfKind(this.shapes, member.shape, 'function') : undefined;
    if (!callable) return { member: member.name, args: [this.forMember(shape, member, depth + 1)] };
    const signature = this.random.pick(callable.signatures);
    return optionOfKind(this.shapes, signature.returns, 'promise')
      ? undefined
      : { member: member.name, signature, args: this.arguments(signature, depth + 1) };
  }

  ofShape(id: ShapeId, want: Want): Value {
    const { random, primitives } = this;
    const { slot, name, depth } = want;
    const shape = this.shapes[id]!;
    if (depth > DEEPEST) return plainValue(this.shapes, slot, name, DEEPEST, id);
    const narrower = this.narrowerShape(id);
    if (narrower !== undefined) return this.ofShape(narrower, { ...want, depth: depth + 0.5 });
    const inner = (element: ShapeId, innerName = singular(name)): Value =>
      this.make({ slot: element, name: innerName, depth: depth + 1 });
    const list = (item: () => Value, element?: ShapeId): Value => ({
      kind: 'array',
      items: Array.from({ length: this.lengthAt(depth) }, item),
      element,
      slot,
    });
    switch (shape.kind) {
      case 'string':
        return literal(
          this.isPlain ? primitives.plainText(name, want.examples) : primitives.text(name, want.examples),
          slot,
        );
      case 'number':
        return literal(
          this.isPlain ? primitives.plainNumber(name, want.examples) : primitives.number(name, want.examples),
          slot,
        );
      case 'bigint':
        return literal(BigInt(random.between(-2, 10)), slot);
      case 'boolean':
        return literal(random.chance(0.5), slot);
      case 'unknown':
        if (shape.likely !== undefined && !this.strays(0.15)) return this.ofShape(shape.likely, want);
        return this.isPlain
          ? this.ofShape(COMMON[likelyKind(name)], { ...want, depth: depth + 1 })
          : this.ofUnknown(want);
      case 'branded':
        return this.ofShape(shape.base, want);
      case 'union': {
        const present = shape.options.filter((option) => !isNullish(this.shapes[option]!));
        const missing = shape.options.filter((option) => !present.includes(option));
        return this.ofShape(
          random.pick(
            present.length === 0 ||
              (missing.length > 0 && (depth >= SPARSE_DEPTH ? random.chance(0.6) : this.strays(0.2)))
              ? missing
              : present,
          ),
          want,
        );
      }
      case 'array':
        return list(() => inner(shape.element), shape.element);
      case 'tuple':
        return { kind: 'array', items: shape.elements.map((element) => inner(element)), slot };
      case 'set':
        return newGlobal('Set', [{ ...list(() => inner(shape.element), shape.element), slot: COMMON.array }], slot);
      case 'map':
        return newGlobal(
          'Map',
          [
            {
              ...list(() => ({
                kind: 'array',
                items: [inner(shape.key, 'key'), inner(shape.element, 'value')],
                slot: COMMON.array,
              })),
              slot: COMMON.array,
            },
          ],
          slot,
        );
      case 'promise':
        return callGlobal(
          'Promise.resolve',
          this.shapes[shape.element]!.kind === 'void' ? [] : [inner(shape.element, name)],
          slot,
        );
      case 'built-in':
        return this.builtIn(shape.builtIn, slot);
      case 'function':
        return pureFunctions(this.shapes, slot, name, want.isDependency)[0] ?? this.mock(id, slot);
      case 'object':
        return this.object(id, shape, want);
      default:
        return plainValue(this.shapes, slot, name, depth, id);
    }
  }

  /** Half of them have some of the fields that the code looks for in an error. */
  error(slot: ShapeId = COMMON.error): Value {
    const { random } = this;
    const error = builtInValue('Error', slot, 0);
    const { fields, marks, classes } = this.file.errorReading;
    if (classes.length > 0 && random.chance(0.5)) return this.errorOfClass(random.pick(classes), slot) ?? error;
    if (fields.length + marks.length === 0 || random.chance(0.5)) return error;
    const surely = fields.length > 0 ? random.pick(fields) : undefined;
    const entries = fields
      .filter((field) => field === surely || random.chance(0.3))
      .map(({ name, shape }) => ({ key: name, value: this.ofShape(shape, { slot: shape, name, depth: 2 }) }));
    entries.unshift(...marks.map((key) => ({ key, value: literal(true, COMMON.boolean) })));
    return callGlobal(
      'Object.assign',
      [error, { kind: 'object', shape: COMMON.object, slot: COMMON.object, entries }],
      slot,
    );
  }

  /** An instance of an error class that the code asks for, with the fields that it goes on to read. */
  errorOfClass(id: ShapeId, slot: ShapeId): Value | undefined {
    const shape = this.shapes[id];
    if (shape?.kind !== 'object' || shape.creators.length === 0) return undefined;
    const creator = this.random.pick(shape.creators);
    const isRead = ({ name, writable }: Member): boolean =>
      writable && this.file.errorReading.fields.some((field) => field.name === name);
    const prepare = shape.members
      .filter((member) => isRead(member) && this.random.chance(0.5))
      .map((member) => ({ member: member.name, args: [this.forMember(shape, member, 2)] }));
    return { kind: 'call', ...creator, args: this.arguments(creator.signature, 2), prepare, shape: id, slot };
  }

  /** Now and then, a type that the code takes a value of this one for. */
  private narrowerShape(id: ShapeId): ShapeId | undefined {
    const wide = this.shapes[id]!.kind === 'unknown' ? COMMON.unknown : id;
    const known = this.file.narrowings.filter(({ from }) => from === wide);
    return known.length > 0 && this.strays(wide === COMMON.unknown ? 0.15 : 0.5)
      ? this.random.pick(known).to
      : undefined;
  }

  private lengthAt(depth: number): number {
    if (depth >= SPARSE_DEPTH) return this.random.between(0, 1);
    return this.isPlain ? 1 : this.random.pick([0, 1, 1, 1, 2, 2, 3]);
  }

  private builtIn(builtIn: BuiltIn, slot: ShapeId): Value {
    const { random } = this;
    if (builtIn === 'Error') return this.error(slot);
    if (builtIn !== 'Buffer' || random.chance(0.5))
      return builtInValue(builtIn, slot, random.early([0, 1, 2, 3, 4, 5, 6, 7]));
    const bytes = Array.from({ length: random.between(0, 8) }, () =>
      literal(random.pick([0, 0, 0, 1, 2, 255]), COMMON.number),
    );
    return callGlobal(
      'Buffer.from',
      [{ kind: 'array', items: bytes, element: COMMON.number, slot: COMMON.array }],
      slot,
    );
  }

  private ofUnknown(want: Want): Value {
    const { random, file } = this;
    const of = (id: ShapeId) => (): Value => this.ofShape(id, { ...want, depth: want.depth + 1 });
    const classes = file.classes.filter(
      ({ shape }) => (this.shapes[shape] as Shape).kind === 'object' && want.depth < 3,
    );
    return random.weighted<Value>([
      [7, of(COMMON[likelyKind(want.name)])],
      [want.examples?.length ? 4 : 0, () => literal(random.pick(want.examples!), want.slot)],
      [2, of(COMMON.string)],
      [3, of(COMMON.number)],
      [1.5, of(COMMON.boolean)],
      [2, of(COMMON.object)],
      [2, of(COMMON.array)],
      [0.7, of(COMMON.function)],
      [1.5, () => literal(random.pick([null, undefined]), want.slot)],
      [classes.length > 0 ? 2 : 0, () => of(random.pick(classes).shape)()],
      [0.7, () => this.builtIn(random.pick(['Date', 'RegExp', 'RegExp', 'Error']), want.slot)],
      [0.2, () => callGlobal('Symbol', [literal('id', COMMON.string)], want.slot)],
    ]);
  }

  protected object(id: ShapeId, shape: ObjectShape, { slot, name, depth, isDependency }: Want): Value {
    const { random } = this;
    const isNeverFaked = shape.hasFactory || shape.isEntity;
    const realChance = chanceOfReal(this.shapes, shape, { slot, isDependency, isPlain: this.isPlain });
    if (shape.creators.length > 0 && (depth < SPARSE_DEPTH || isNeverFaked) && random.chance(realChance)) {
      const isOnlyHolder = shape.isEntity || shape.variant || shape.creators[0]!.assembles || shape.creators[0]!.wraps;
      const creator = this.isPlain ? shape.creators[0]! : random.pick(shape.creators);
      const prepare = Array.from(
        {
          length:
            shape.variant || (shape.hasFactory && creator.signature.parameters.length > 0)
              ? 0
              : random.pick([0, 0, 1, 2]),
        },
        () => this.preparation(shape, depth),
      ).filter((step) => step !== undefined);
      const parameters = creator.signature.parameters.map((each) => (creator.wraps ? { ...each, name } : each));
      return {
        kind: 'call',
        ...creator,
        args: this.arguments(
          { ...creator.signature, parameters },
          depth + (isOnlyHolder ? HOLDER_DEPTH : 1),
          !isNeverFaked,
        ),
        prepare,
        shape: id,
        slot,
      };
    }
    const { entries, absent } = this.entriesFor(shape, depth);
    for (
      let count =
        shape.index === undefined || depth >= SPARSE_DEPTH || shape.members.length > 0 ? 0 : random.pick([0, 1, 1, 2]);
      count > 0;
      count--
    ) {
      const key = this.primitives.text('key');
      if (!entries.some((entry) => entry.key === key))
        entries.push({ key, value: this.make({ slot: shape.index!, name: 'value', depth: depth + 1 }) });
    }
    return { kind: 'object', shape: id, entries, slot, ...(absent && { absent }) };
  }

  protected entriesFor(shape: ObjectShape, depth: number): Pick<ObjectValue, 'entries' | 'absent'> {
    const isWanted = (member: Member): boolean =>
      member.optional
        ? member.used && depth < SPARSE_DEPTH && this.random.chance(this.isPlain ? 0.9 : 0.3)
        : !isBuiltInPart(shape);
    const wanted = shape.members.filter(isWanted);
    return { entries: wanted.map((member) => ({ key: member.name, value: this.forMember(shape, member, depth + 1) })) };
  }
}
