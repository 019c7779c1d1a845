import { findSeeds } from '../../analysis/samples/seeds';
import { optionsOf, type Primitive, type Shapes } from '../../model/subject/shape';
import { plainValue } from '../../model/test/plain-value';
import { fingerprint, literal, type Behavior, type Value } from '../../model/test/value';
import type { SourceCall } from './source-call';

/** `seeds` are the source's literals, whose boundaries count too. `wanted` are tried first, as they are. */
interface Literals {
  seeds: Primitive[];
  wanted: Primitive[];
}

function literalsLike(value: Primitive, { seeds, wanted }: Literals): Primitive[] {
  if (typeof value === 'boolean') return [!value];
  const alike = seeds.filter((seed) => typeof seed === typeof value);
  const exact = wanted.filter((each) => typeof each === typeof value);
  if (typeof value === 'number')
    return [...exact, ...alike.flatMap((seed) => [Number(seed) - 1, Number(seed) + 1, seed]), 0];
  return typeof value === 'string' ? [...exact, ...alike.filter((seed) => String(seed).length <= 20), ''] : [];
}

function interleaved<T>(lists: T[][]): T[] {
  return lists
    .flatMap((list) => list.map((item, rank) => ({ item, rank })))
    .sort((a, b) => a.rank - b.rank)
    .map(({ item }) => item);
}

/** The values that differ from this one in one place that the code looks at, with every place getting its turn early. */
function neighboursOf(
  shapes: Shapes,
  value: Value,
  name: string,
  literals: Literals,
  isRead: (name: string) => boolean,
): Value[] {
  const inner = (part: Value, partName: string): Value[] =>
    isRead(partName) || partName === name ? neighboursOf(shapes, part, partName, literals, isRead) : [];
  const options = optionsOf(shapes, value.slot);
  const isFree = options.some((option) => /^(string|number|boolean|unknown)$/.test(shapes[option]!.kind));
  const lists: Value[][] = [
    options.length > 1 ? options.map((option) => plainValue(shapes, value.slot, name, 0, option)) : [],
  ];
  if (value.kind === 'literal' && isFree)
    lists.push(literalsLike(value.value, literals).map((each) => literal(each, value.slot)));
  if (value.kind === 'array') {
    lists.push(
      [{ ...value, items: [] }],
      ...value.items.map((item, index) =>
        inner(item, name).map((each) => ({ ...value, items: value.items.with(index, each) })),
      ),
    );
  }
  if (value.kind === 'object') {
    lists.push(
      ...value.entries.map(({ key, value: entry }, index) =>
        inner(entry, key).map((each) => ({ ...value, entries: value.entries.with(index, { key, value: each }) })),
      ),
    );
  }
  if (value.kind === 'mock') {
    lists.push(
      ...value.behaviors.map((behavior, index) =>
        ('value' in behavior ? inner(behavior.value, name) : []).map((each) => ({
          ...value,
          behaviors: value.behaviors.with(index, { ...behavior, value: each } as Behavior),
        })),
      ),
    );
  }
  if (value.kind === 'call') {
    const nameAt = (index: number): string => value.signature?.parameters[index]?.name ?? name;
    lists.push(
      ...value.args.map((argument, index) =>
        inner(argument, nameAt(index)).map((each) => ({ ...value, args: value.args.with(index, each) })),
      ),
    );
  }
  return interleaved(lists).filter((each) => fingerprint(each) !== fingerprint(value));
}

/** Other answers to a call than `value`, each once. */
export function nearbyValues(
  { shapes, name, builder }: Pick<SourceCall, 'shapes' | 'name' | 'builder'>,
  value: Value,
  wanted: Primitive[] = [],
): Value[] {
  const literals = { seeds: findSeeds(builder).literals, wanted };
  const values = neighboursOf(shapes, value, name, literals, (member) => builder.usage.mentions(member));
  return [...new Map(values.map((each) => [fingerprint(each), each])).values()];
}
