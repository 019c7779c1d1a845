import type { FunctionShape, ObjectShape, Shapes } from '../../model/subject/shape';
import { complaintIn } from '../../model/test/failures';
import { lastName } from '../../model/test/reference';
import { entryOf, textsIn, valuesOf, type Expected, type Scenario } from '../../model/test/scenario';
import { descendants } from '../../model/test/value';
import { singular } from '../../model/words/names';
import { inWords } from './input-words';
import { withArticle } from './title-words';

/** An error of one class for all failures is known by a code, such as `NOT_FOUND`. */
export function codeOf(error: Expected, className: string): string | undefined {
  const code = entryOf(error, 'code');
  const text = code?.kind === 'literal' ? String(code.value) : '';
  const isTelling = className !== 'Error' && !inWords(className).includes(inWords(text));
  return isTelling && /^[A-Z]+(_[A-Z]+)*$/.test(text) ? text : undefined;
}

/** The text in a result such as `{ error: 'Wrong password' }`. */
export function errorTextOf(result: Expected | undefined): Expected | undefined {
  const complaint = result && complaintIn(result);
  const texts = complaint && complaint !== result ? textsIn(complaint) : [];
  return texts.length === 1 ? { kind: 'literal', value: texts[0] } : undefined;
}

/** A deleted cookie is one that is set to nothing. */
export function cookieWords(name: string, cookie: Expected, isUnchanged = false): string {
  const value = entryOf(cookie, 'value');
  const noun = /\bcookie\b/.test(inWords(name)) ? 'the cookie' : `the ${inWords(name)} cookie`;
  if (isUnchanged) return `${value ? 'keeps' : 'does not set'} ${noun}`;
  return `${value?.kind === 'literal' && value.value === '' ? 'clears' : 'sets'} ${noun}`;
}

/** For a list that ends in a domain event. */
export function eventWords(events: Expected): string | undefined {
  const last = events.kind === 'array' ? events.items.at(-1) : undefined;
  const made = last?.kind === 'made' ? lastName(last.callee) : undefined;
  const name = last?.kind === 'object' ? last.className : made;
  return name !== undefined && /(Event|[a-z]{3}ed)$/.test(name) ? `records ${withArticle(name)}` : undefined;
}

/** What a query does, for the mock that starts it or is a link of it: `insert` and `the invitation`. */
export function queryPhrase(shapes: Shapes, scenario: Scenario, id: number): [verb: string, rest: string] | undefined {
  const values = descendants(valuesOf(scenario));
  const chains = values.flatMap((value) => {
    if (value.kind === 'object') return value.entries.some((entry) => entry.value.id === id) ? [value.shape] : [];
    if (value.kind !== 'mock' || value.id !== id) return [];
    const answers = value.behaviors.flatMap((each) => ('value' in each ? [each.value.slot] : []));
    return answers.length > 0
      ? answers
      : (shapes[value.shape] as FunctionShape).signatures.map(({ returns }) => returns);
  });
  const targets = chains.flatMap((shape) => (shapes[shape] as ObjectShape).target ?? []);
  const [first] = targets;
  if (!first || targets.some(({ does }) => does !== first.does)) return undefined;
  if (targets.some(({ table }) => table !== first.table)) return [first.does, 'a row'];
  return [first.does, `the ${inWords(first.does === 'query' ? first.table : singular(first.table))}`];
}
