import { types } from 'node:util';
import { COMMON, type Primitive } from '../../model/subject/shape';
import { timeOf } from '../../model/test/value';
import { plausibleTexts } from '../../model/words/plausible-samples';
import { textsAskedBy, WRONG_TEXT } from '../../model/words/samples';
import { isNonsense } from '../../runtime/explore/crashes';
import type { Hint } from '../../runtime/explore/hints';
import type { Case } from '../case';
import type { Search } from '../search';
import { primitiveOf, valueIn } from '../values/inputs';
import { isJson } from '../values/json-text';
import { liveInputs, wantOf, withInput, type Move } from './move';

const MATCHES = 3;

/** The part of a text that the code saw, perhaps in another case, put right. Undefined if the text has no such part. */
function withSeenAs(text: string, seen: unknown, wanted: string): string | undefined {
  if (typeof seen !== 'string' || (seen.length < 2 && text !== seen)) return undefined;
  const at = text.toLowerCase().indexOf(seen.toLowerCase());
  return at < 0 ? undefined : text.slice(0, at) + wanted + text.slice(at + seen.length);
}

function aroundPart(seen: string, part: string, method: string | undefined, other: () => string): string[] {
  if (part === '') return [];
  if (method === 'startsWith') return [seen.startsWith(part) ? seen.slice(part.length) : part + seen];
  if (method === 'endsWith') return [seen.endsWith(part) ? seen.slice(0, -part.length) : seen + part];
  const joint = /^\w/.test(part) ? ` ${part} ` : part;
  return [seen + joint + other(), ...(seen.includes(part) ? [seen.split(part)[0]!] : [])];
}

function textsFor(search: Search, { seen, wanted, as, operator }: Hint, other: () => string): string[] {
  if (typeof seen !== 'string') return [];
  if (as === 'part') return aroundPart(seen, String(wanted), operator, other);
  if (as === 'json') return isJson(seen) ? ['not json', ...search.file.jsonTexts] : [...search.file.jsonTexts, '{}'];
  if (as === 'pattern' && types.isRegExp(wanted)) {
    const matches = search.maker.primitives.readableMatches(wanted).slice(0, MATCHES);
    const finds = /^(replace|replaceAll|split)$/.test(operator ?? '');
    if (finds) return seen.search(wanted) < 0 ? matches.slice(0, 1).map((match) => seen + match + other()) : [];
    return seen.search(wanted) < 0 ? matches : [...matches, WRONG_TEXT, '???'];
  }
  return as === 'value' && typeof wanted === 'string' ? [wanted === seen ? other() : wanted] : [];
}

/** The changes that take a comparison, a search in a text or a look-up the other way, or that answer a complaint. */
export function* textMoves(search: Search, from: Case): Generator<Move> {
  const { shapes } = search.file;
  const { scenario, execution } = from;
  const mayWantNumber = !from.parent && (execution.madeNonsense || (execution.threw && execution.ending !== 'normal'));
  const asked = [...textsAskedBy(execution.interruption?.complaint ?? ''), ...(mayWantNumber ? ['3'] : [])];
  for (const input of liveInputs(shapes, from)) {
    const held = primitiveOf(shapes, input.value)?.value;
    if ((typeof held !== 'string' && typeof held !== 'number') || timeOf(input.value) !== undefined) continue;
    const another = (): Primitive =>
      primitiveOf(
        shapes,
        search.plausible(scenario).another({ ...wantOf(input), slot: COMMON[typeof held as 'string'] }),
      )!.value;
    const offers = new Map<Primitive, Hint | undefined>(
      typeof held === 'string' ? asked.map((text) => [text, undefined]) : [],
    );
    for (const hint of execution.hints) {
      const { seen, wanted, as, operator = '' } = hint;
      if (/^[<>]/.test(operator)) continue;
      if (typeof held === 'number') {
        if (as === 'value' && seen === held && typeof wanted === 'number')
          offers.set(wanted === held ? another() : wanted, hint);
      } else if (as === 'query') {
        const key = String(wanted);
        if (held.includes('://'))
          offers.set(
            `${held}${held.includes('?') ? '&' : '?'}${key}=${encodeURIComponent(plausibleTexts(key)[0]!)}`,
            undefined,
          );
      } else if (withSeenAs(held, seen, '') !== undefined && (seen !== wanted || seen === held))
        for (const text of textsFor(search, hint, () => String(another())))
          offers.set(withSeenAs(held, seen, text), hint);
    }
    for (const [primitive, hint] of offers) {
      const value =
        primitive === held || isNonsense(primitive) ? undefined : valueIn(shapes, input.value.slot, primitive);
      const isListed =
        hint?.as === 'value' &&
        hint.wanted === primitive &&
        !/^[=!]/.test(hint.operator ?? '') &&
        search.file.literals.includes(primitive);
      const sort = primitive === '' || primitive === 0 || primitive === WRONG_TEXT ? 'edge' : 'ordinary';
      if (value)
        yield {
          scenario: withInput(shapes, scenario, input, value),
          sort: isListed ? 'option' : sort,
          isListed,
        };
    }
  }
}
