import type { Primitive } from '../../../model/subject/shape';
import { WRONG_TEXT } from '../../../model/words/samples';
import { isNonsense } from '../../../runtime/explore/crashes';
import type { Hint } from '../../../runtime/explore/hints';
import type { Search } from '../../../search/search';
import type { State } from './conditions';

export const LONGEST = { text: 60, list: 12 };

function around(number: number): number[] {
  return [number, number - 1, number + 1];
}

/** The lengths on both sides of one that the code has compared this length with. */
export function lengthsFor(length: number, { seen, wanted, as }: Hint, longest: number): number[] {
  const isCompared = as === 'value' && seen === length && typeof wanted === 'number' && Number.isInteger(wanted);
  return isCompared ? around(wanted).filter((other) => other > 0 && other <= longest) : [];
}

/** What a comparison would have wanted in the place of a literal, each with its state if the value alone says too little. */
export function wantedFor(held: Primitive, hint: Hint, search: Search): [Primitive, State?][] {
  const { seen, wanted, as } = hint;
  if (as === 'value' && isNonsense(wanted)) return [];
  if (as === 'value' && seen === held && typeof wanted === 'number') return around(wanted).map((each) => [each]);
  if (as === 'value' && seen === held && Object(wanted) !== wanted) return [[wanted as Primitive]];
  if (typeof held !== 'string') return [];
  if (seen !== held)
    return lengthsFor(held.length, hint, LONGEST.text).map((size) => [
      held.padEnd(size, held).slice(0, size),
      { is: 'sized', size, unit: 'character' },
    ]);
  if (as === 'part') return [[held.includes(String(wanted)) ? WRONG_TEXT : `${String(wanted)}${held}`]];
  return as === 'pattern' ? [[WRONG_TEXT], [search.maker.primitives.matching(wanted as RegExp)]] : [];
}
