import { isNullish, optionsOf, type ObjectShape, type Primitive, type Shapes } from '../../../model/subject/shape';
import { plainValue } from '../../../model/test/plain-value';
import { literal, type ObjectValue, type Value } from '../../../model/test/value';
import { singular } from '../../../model/words/names';
import { plausibleMoments, plausibleNumbers, plausibleTexts } from '../../../model/words/plausible-samples';
import { qualifiedName } from '../../../model/words/samples';
import { CHOSEN_ITEM } from './lists';

const DAY = /^\d{4}-\d\d-\d\d$/;
/** The total of items with such a member may be their sum. */
const PRICED = /price|amount|cost|quantity/i;

function sampleAt(samples: readonly Primitive[], first: Primitive, turn: number): Primitive {
  const others = samples.includes(first) ? samples.filter((each) => each !== first) : samples.slice(1);
  return others[(turn - 1) % others.length];
}

function primitiveAt(held: Primitive, name: string, turn: number): Primitive {
  // A list has each flag both ways. One that is ordinarily off is so in the chosen item, which can then be acted on.
  if (typeof held === 'boolean') return held ? turn !== CHOSEN_ITEM : turn === CHOSEN_ITEM + 1;
  if (typeof held === 'number') return sampleAt(plausibleNumbers(name), held, turn);
  if (typeof held !== 'string') return held;
  const other = String(sampleAt(plausibleTexts(name), held, turn));
  return DAY.test(held) ? other.replace(/(?<=\d)T\d.*/, '') : other;
}

/** The value that takes an ordinary one's place at a later turn: in a further item of a list, or a repeated action. */
export function unlike(shapes: Shapes, value: Value, name: string, turn: number): Value {
  if (turn === 0) return value;
  const { slot } = value;
  switch (value.kind) {
    case 'object': {
      const owner = (shapes[value.shape] as ObjectShape).name;
      const entries = value.entries.map(({ key, value: inner }) => ({
        key,
        value: unlike(shapes, inner, qualifiedName(owner, key), turn),
      }));
      return { ...value, entries };
    }
    case 'array': {
      const { length } = value.items;
      return {
        ...value,
        items: value.items.map((item, at) => unlike(shapes, item, singular(name), turn * length + at)),
      };
    }
    case 'call':
      return value.callee.name === 'Date'
        ? {
            ...value,
            args: [literal(new Date(plausibleMoments(name)[turn % plausibleMoments(name).length]!).toISOString())],
          }
        : value;
    case 'literal':
    case 'reference': {
      if (value.kind === 'literal' && (value.value ?? null) === null) return value;
      const options = optionsOf(shapes, slot).filter((option) => !isNullish(shapes[option]!));
      if (options.every((option) => /^(literal|constant)$/.test(shapes[option]!.kind)))
        return plainValue(shapes, slot, name, 0, options[turn % options.length]);
      const isFree = value.kind === 'literal' && !options.some((option) => shapes[option]!.kind === 'template');
      return isFree ? literal(primitiveAt(value.value, name, turn), slot) : value;
    }
    default:
      return value;
  }
}

/** Has the numbers that stand beside an object's only list describe that as the first and only page. */
export function countItems({ entries }: ObjectValue): void {
  const [list, ...others] = entries.flatMap(({ value }) => (value.kind === 'array' ? [value] : []));
  if (!list || others.length > 0) return;
  const isPriced = list.items.some(
    (item) => item.kind === 'object' && item.entries.some(({ key }) => PRICED.test(key)),
  );
  const isPage =
    entries.some(({ key }) => /^(data|results|page|limit)$/.test(key)) || (entries.length === 2 && !isPriced);
  for (const entry of entries) {
    const { key, value } = entry;
    if (value.kind !== 'literal' || typeof value.value !== 'number') continue;
    if (/^(total_?)?count$/i.test(key) || (isPage && /^total$/i.test(key)))
      entry.value = literal(list.items.length, value.slot);
    if (isPage && key === 'offset') entry.value = literal(0, value.slot);
  }
}
