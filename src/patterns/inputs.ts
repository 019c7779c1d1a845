import {
  isNullish,
  optionsOf,
  type Parameter,
  type Primitive,
  type ShapeId,
  type Shapes,
} from '../model/subject/shape';
import { builtInValue, plainValue } from '../model/test/plain-value';
import { descendants, fingerprint, literal, type Value } from '../model/test/value';
import { singular } from '../model/words/names';
import { sampleNumbers, sampleStrings } from '../model/words/samples';
import type { PatternContext } from './context';
import { performs, type Operation } from './operations';

const SPARE_NUMBERS = [2, 3, 5, 7, 42];
const MOST_SEARCHED = 6;

function sampleAt(sample: Primitive, name: string, turn: number): Primitive {
  if (typeof sample === 'boolean') return turn % 2 === 0;
  if (typeof sample === 'bigint') return BigInt(turn + 1);
  if (typeof sample === 'string') return sampleStrings(name)[turn % sampleStrings(name).length];
  const numbers = [...new Set([...sampleNumbers(name).filter((each) => each !== 0), ...SPARE_NUMBERS])];
  return typeof sample === 'number' ? numbers[turn % numbers.length] : sample;
}

/** Numbers that stand side by side differ, so that code which mixes them up shows it. */
function turnAt(value: Value, turn: number, index: number): number {
  return value.kind === 'literal' && typeof value.value === 'number' ? turn + index : turn;
}

function varied(shapes: Shapes, value: Value, name: string, turn: number): Value {
  const present = optionsOf(shapes, value.slot).filter((option) => !isNullish(shapes[option]!));
  const kinds = present.map((option) => shapes[option]!.kind);
  if (present.length > 1 && kinds.every((kind) => kind === 'literal' || kind === 'constant'))
    return plainValue(shapes, value.slot, name, 0, present[turn % present.length]);
  const first = shapes[present[0] ?? value.slot]!;
  if (first.kind === 'built-in') return builtInValue(first.builtIn, value.slot, turn);
  switch (value.kind) {
    case 'literal':
      return first.kind === 'literal' || first.kind === 'template'
        ? value
        : literal(sampleAt(value.value, name, turn), value.slot);
    case 'array': {
      const item = (each: Value, at: number): Value => varied(shapes, each, singular(name), turnAt(each, turn, at));
      return { ...value, items: value.items.map(item) };
    }
    case 'object':
      return {
        ...value,
        entries: value.entries.map(({ key, value: entry }, at) => ({
          key,
          value: varied(shapes, entry, key, turnAt(entry, turn, at)),
        })),
      };
    case 'call':
      return value.signature
        ? { ...value, args: variedArguments(shapes, value.args, value.signature.parameters, turn) }
        : value;
    default:
      return value;
  }
}

function variedArguments(shapes: Shapes, args: Value[], parameters: readonly Parameter[], turn: number): Value[] {
  return args.map((value, at) => varied(shapes, value, parameters[at]?.name ?? 'value', turnAt(value, turn, at)));
}

function identified(context: PatternContext, values: Value[]): Value[] {
  for (const part of descendants(values))
    if (part.kind !== 'literal' && part.kind !== 'same' && part.kind !== 'reference') part.id = context.newId();
  return values;
}

/** A plausible value, never zero or null, that differs from turn to turn where its type allows. */
export function sample(context: PatternContext, slot: ShapeId, name: string, turn: number): Value {
  const { shapes } = context.file;
  return identified(context, [varied(shapes, plainValue(shapes, slot, name), name, turn)])[0]!;
}

export function sampleArguments(context: PatternContext, parameters: readonly Parameter[], turn: number): Value[] {
  const { shapes } = context.file;
  const plain = parameters.map(({ shape, name, rest }) => plainValue(shapes, shape, rest ? singular(name) : name));
  return identified(context, variedArguments(shapes, plain, parameters, turn));
}

/** The arguments that the search found for an operation, which get past checks that samples may not. */
export function searchedArguments(context: PatternContext, operation: Operation): Value[][] {
  return context.searched
    .flatMap(({ steps }) => steps.filter((step) => performs(step, operation)))
    .filter(({ args }) => !descendants(args).some((value) => value.kind === 'same'))
    .slice(0, MOST_SEARCHED)
    .map(({ args }) => context.copyValues(args));
}

export function distinct<Item>(items: readonly Item[], keyOf: (item: Item) => unknown = (item) => item): Item[] {
  const keys = items.map((item) => fingerprint([keyOf(item)]));
  return items.filter((_, index) => keys.indexOf(keys[index]!) === index);
}

/** Lists of `count` arguments for an operation, no two alike: three of samples, then what the search found. */
export function argumentLists(context: PatternContext, operation: Operation, count = operation.arity): Value[][] {
  const samples = [0, 1, 2].map((turn) => sampleArguments(context, operation.parameters.slice(0, count), turn));
  const found = searchedArguments(context, operation).filter((args) => args.length >= count);
  return distinct([...samples, ...found.map((args) => args.slice(0, count))]);
}

/** Whether the value is null, zero or the like, which a broken member may well give back by chance. */
export function isBlank(value: Value): boolean {
  return value.kind === 'literal' && !value.value && value.value !== false;
}
