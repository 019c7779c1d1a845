import {
  allows,
  COMMON,
  isOptionalKey,
  parameterAt,
  type FunctionShape,
  type ObjectShape,
  type Primitive,
  type Signature,
} from '../../model/subject/shape';
import { literal, type CallValue, type MockValue, type ObjectValue, type Value } from '../../model/test/value';
import { singular } from '../../model/words/names';
import { SAMPLE_DATES } from '../../model/words/samples';
import { randomBehavior } from '../values/behaviors';
import type { LazyFiller } from '../values/filler';
import type { Primitives } from '../values/primitives';
import { cloneValue, renumber, type Slot } from '../values/slots';
import type { ValueMaker } from '../values/value-maker';

const MOST_ITEMS = 12;
const MOST_BEHAVIORS = 3;

/** Makes small changes to values, in place. */
export class ValueVarier {
  constructor(
    private readonly maker: ValueMaker,
    private readonly filler: LazyFiller,
  ) {}

  vary(slot: Slot): void {
    const { maker } = this;
    const { value } = slot;
    const isFixed = slot.within === 'built-in' && value.kind === 'array';
    if (value.kind === 'mock' && (slot.step < 0 || maker.random.chance(0.9))) return this.mock(value, slot.name);
    if (!isFixed && maker.random.chance(value.kind === 'literal' ? 0.4 : 0.15)) return slot.set(this.remade(slot));
    switch (value.kind) {
      case 'literal':
        return slot.set(this.literal(value.value, slot));
      case 'array':
        return this.array(value, slot);
      case 'object':
        return this.object(value, slot);
      case 'call':
        return value.signature ? this.instance(value, slot) : slot.set(this.remade(slot));
      default:
        return slot.set(this.remade(slot));
    }
  }

  /** Adds or drops a trailing argument. */
  resize(args: Value[], signature: Signature, isDependency = false): void {
    const next = parameterAt(signature, args.length);
    const last = parameterAt(signature, args.length - 1);
    const mayDrop = args.length > 0 && (!last || last.optional || last.rest || this.maker.file.typing === 'untyped');
    if (next && args.length < MOST_ITEMS && (!mayDrop || this.maker.random.chance(0.7)))
      args.push(this.maker.forParameter(next, 0, isDependency));
    else if (mayDrop) args.pop();
  }

  copy<Copied extends Value>(value: Copied): Copied {
    const copy = cloneValue(value);
    renumber([], [copy], () => this.maker.newId());
    return copy;
  }

  private remade(slot: Slot): Value {
    if (slot.within === 'built-in' && slot.name === 'date')
      return literal(this.maker.random.pick(SAMPLE_DATES), slot.slot);
    return slot.within === 'built-in'
      ? this.maker.identified(this.maker.ofShape(slot.slot, slot))
      : this.maker.make(slot);
  }

  private literal(value: Primitive, slot: Slot): Value {
    const { primitives, shapes, file } = this.maker;
    if (typeof value === 'string' && slot.within === 'built-in' && slot.name === 'date') {
      const moved = new Date(
        Date.parse(value) + primitives.variedNumber(0) * this.maker.random.pick([1, 1000, 3_600_000]),
      );
      return Number.isNaN(moved.getTime()) ? this.remade(slot) : literal(moved.toISOString(), slot.slot);
    }
    const varied = variedPrimitive(primitives, value);
    return varied !== value && (file.typing === 'untyped' || allows(shapes, slot.slot, varied))
      ? literal(varied, slot.slot)
      : this.remade(slot);
  }

  private array({ items, element }: Value & { kind: 'array' }, slot: Slot): void {
    const { random } = this.maker;
    if (element === undefined) return;
    const at = random.between(0, items.length);
    const fresh = (): Value =>
      this.remade({ ...slot, slot: element, name: singular(slot.name), depth: slot.depth + 1, examples: undefined });
    if (items.length > 0 && (items.length >= MOST_ITEMS || random.chance(0.3)))
      items.splice(Math.min(at, items.length - 1), 1);
    else items.splice(at, 0, items.length > 0 && random.chance(0.4) ? this.copy(random.pick(items)) : fresh());
  }

  private object(value: ObjectValue, slot: Slot): void {
    const { random, shapes, primitives } = this.maker;
    const shape = shapes[value.shape] as ObjectShape;
    const isRequired = (key: string): boolean => isOptionalKey(shape, key) === false;
    const removable = value.entries.filter(({ key }) => !isRequired(key));
    const unused = shape.members.filter(({ name }) => !value.entries.some(({ key }) => key === name));
    const candidates = [
      ...(value.absent ?? []),
      ...(value.absent ?? []),
      ...unused.filter(({ used }) => used).map(({ name }) => name),
      ...unused
        .filter(({ optional }) => optional)
        .slice(0, 6)
        .map(({ name }) => name),
    ];
    if (shape.index !== undefined) candidates.push(primitives.text('key'));
    if (removable.length > 0 && (candidates.length === 0 || random.chance(0.3))) {
      const entry = random.pick(removable);
      value.entries.splice(value.entries.indexOf(entry), 1);
      value.absent = [...(value.absent ?? []), entry.key];
    } else if (candidates.length > 0) this.addEntry(value, random.pick(candidates));
    else if (!slot.isDependency) slot.set(this.remade(slot));
  }

  addEntry(value: ObjectValue, key: string): void {
    const entry = value.entries.some((each) => each.key === key)
      ? undefined
      : this.filler.entryValue(this.maker.shapes[value.shape] as ObjectShape, key, true);
    if (!entry) return;
    value.entries.push({ key, value: entry });
    value.absent = value.absent?.filter((each) => each !== key);
  }

  private mock(mock: MockValue, name: string): void {
    const { random, shapes } = this.maker;
    const { behaviors } = mock;
    if (
      (shapes[mock.shape] as FunctionShape).customStub ||
      behaviors.some(({ does }) => does === 'look-up' || does === 'delegate' || does === 'leave')
    )
      return;
    const { signatures, onlyReturns } = shapes[mock.shape] as FunctionShape;
    const behavior = randomBehavior(this.maker, random.pick(signatures), name, !onlyReturns);
    if (onlyReturns) return void (mock.behaviors = behavior ? [behavior] : []);
    // Only the last of several behaviors can be printed as returning the owner.
    if (behavior && behaviors.length > 0 && behaviors.length < MOST_BEHAVIORS && random.chance(0.25))
      behaviors.unshift(behavior);
    else if (behavior) behaviors[random.between(0, Math.max(0, behaviors.length - 1))] = behavior;
    else if (mock.slot !== COMMON.void) behaviors.length = 0;
  }

  private instance(value: CallValue, slot: Slot): void {
    const { random, shapes } = this.maker;
    const prepare = (value.prepare ??= []);
    if (random.chance(0.3)) return this.resize(value.args, value.signature!, true);
    if (prepare.length > 0 && random.chance(0.3)) return void prepare.splice(random.between(0, prepare.length - 1), 1);
    const step =
      prepare.length < 5 ? this.maker.preparation(shapes[value.shape!] as ObjectShape, slot.depth) : undefined;
    if (step) prepare.push(step);
  }
}

function variedPrimitive(primitives: Primitives, value: Primitive): Primitive {
  if (typeof value === 'string') return primitives.variedText(value);
  if (typeof value === 'number') return primitives.variedNumber(value);
  return typeof value === 'boolean' ? !value : value;
}
