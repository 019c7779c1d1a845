import { isNullish, optionsOf, type Primitive, type Shapes } from '../../model/subject/shape';
import { literal, type Value } from '../../model/test/value';

const MOST_OPTIONS = 9;
const MOST_SETTINGS = 48;

/** For each thing that a diagram leaves open, which of its options to take. The first is taken where none is set. */
export type Setting = ReadonlyMap<string, number>;

/** Notes what is left open while a test is staged, and picks as a setting says. */
export class Steering {
  readonly open = new Map<string, number>();

  constructor(private readonly setting: Setting) {}

  pick<Option>(key: string, options: readonly Option[]): Option {
    this.open.set(key, Math.min(options.length, MOST_OPTIONS));
    return options[this.setting.get(key) ?? 0] ?? options[0]!;
  }
}

/** The settings to try, those with the fewest changes first. */
export function settingsFor(open: ReadonlyMap<string, number>): Setting[] {
  const singles = [...open]
    .flatMap(([key, count]) => Array.from({ length: count - 1 }, (_, index): [string, number] => [key, index + 1]))
    .toSorted((a, b) => a[1] - b[1]);
  const pairs = singles.flatMap((one, index) =>
    singles
      .slice(0, index)
      .filter(([key]) => key !== one[0])
      .map((other) => [other, one]),
  );
  return [[], ...singles.map((single) => [single]), ...pairs]
    .slice(0, MOST_SETTINGS)
    .map((entries) => new Map(entries));
}

/** The numbers and quoted words in a path's conditions, and the numbers in the code, each with its neighbours. */
export function hintsFrom(conditions: readonly string[], literals: readonly Primitive[]): Primitive[] {
  const text = conditions.join(' ');
  const numbers = [
    ...(text.match(/-?\d+(\.\d+)?/g) ?? []).map(Number),
    ...literals.filter((each) => typeof each === 'number'),
  ];
  const words = [...text.matchAll(/(['"])(.*?)\1/g)].map((match) => match[2]);
  const blank = /\b(empty|blank|missing|invalid|no)\b/i.test(text) ? [''] : [];
  return [
    ...new Set([
      ...words,
      ...numbers.flatMap((number) => [number + 1, number, number - 1]),
      0,
      -1,
      ...blank,
      ...literals.filter(Boolean),
    ]),
  ];
}

/** The value, then others like it that may lead down another path. */
export function variationsOf(shapes: Shapes, value: Value, hints: readonly Primitive[]): Value[] {
  const options = optionsOf(shapes, value.slot).map((option) => shapes[option]!);
  const missing = options
    .filter(isNullish)
    .map((shape) => literal(shape.kind === 'literal' ? shape.value : undefined, value.slot));
  if (value.kind === 'array') return [value, { ...value, items: [] }, ...missing];
  if (value.kind === 'object') {
    const changed = value.entries.map((entry, at) =>
      variationsOf(shapes, entry.value, hints)
        .slice(1)
        .map((other): Value => ({ ...value, entries: value.entries.with(at, { ...entry, value: other }) })),
    );
    const inTurn = Array.from({ length: MOST_OPTIONS }, (_, turn) => changed.flatMap((each) => each[turn] ?? []));
    return [value, ...missing, ...inTurn.flat()];
  }
  const listed = options.flatMap((shape): Value[] => {
    if (shape.kind === 'constant') return [{ kind: 'reference', reference: shape.reference, slot: value.slot }];
    return shape.kind === 'literal' && !isNullish(shape) ? [literal(shape.value, value.slot)] : [];
  });
  if (value.kind !== 'literal' || listed.length > 0) return [value, ...missing, ...listed.slice(1)];
  const others =
    typeof value.value === 'boolean'
      ? [!value.value]
      : hints.filter((hint) => typeof hint === typeof value.value && hint !== value.value);
  return [value, ...missing, ...others.map((other) => literal(other, value.slot))];
}
