import { allows, type ObjectShape, type Parameter, type Primitive, type Shapes } from '../../../model/subject/shape';
import { literal, type ObjectValue, type Value } from '../../../model/test/value';
import { wordsOf } from '../../../model/words/names';
import { isObject, ownValue } from '../../../runtime/reflection';
import { countItems } from './unlike';

const IDENTIFIES = /(^id|Id|_id|^slug)$/;

/** The answer of a database that holds nothing. */
export function emptied(shapes: Shapes, answer: Value): Value {
  if (answer.kind === 'array') return { ...answer, items: [] };
  for (const nothing of [undefined, null])
    if (allows(shapes, answer.slot, nothing)) return literal(nothing, answer.slot);
  if (answer.kind !== 'object') return answer;
  for (const { value } of answer.entries) if (value.kind === 'array') value.items = [];
  countItems(answer);
  return answer;
}

/** An answer may wrap its record, as in `{ data: { article } }`. */
function recordsIn(value: Value): ObjectValue[] {
  if (value.kind !== 'object') return [];
  const isWrapper = !value.entries.some(({ key }) => IDENTIFIES.test(key));
  return isWrapper ? value.entries.flatMap((entry) => recordsIn(entry.value)).slice(0, 1) : [value];
}

/** A server answers with the record that it was asked for, or given. */
export function withIdsOfRequest(
  shapes: Shapes,
  answer: Value,
  parameters: readonly Parameter[],
  args: unknown[],
): Value {
  const phraseOf = (name: string): string => wordsOf(name).join(' ');
  for (const { entries, shape } of recordsIn(answer)) {
    const type = wordsOf((shapes[shape] as ObjectShape).name ?? '').at(-1);
    for (const entry of entries.filter(({ key, value }) => IDENTIFIES.test(key) && value.kind === 'literal')) {
      const names = [phraseOf(entry.key), `${type} ${entry.key}`];
      const given = args
        .map((each, at) =>
          isObject(each) ? ownValue(each, entry.key) : names.includes(phraseOf(parameters[at]?.name ?? '')) && each,
        )
        .find((each) => /^(string|number)$/.test(typeof each)) as Primitive;
      if (given !== undefined && allows(shapes, entry.value.slot, given))
        entry.value = literal(given, entry.value.slot);
    }
  }
  return answer;
}
