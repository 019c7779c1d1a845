import type { Recorded } from './recorded';
import type { Change } from './trace';

const ABSENT: Recorded = { kind: 'literal', text: 'undefined' };
const { stringify } = JSON;

function fieldsOf(value: Recorded): Map<string, Recorded> | undefined {
  return typeof value === 'object' && value?.kind === 'object' ? new Map(value.fields) : undefined;
}

export function isSameValue(a: Recorded, b: Recorded): boolean {
  return stringify(a) === stringify(b);
}

/** The fields that differ. A list, map or set changes as a whole, which is also how one would assert it. */
export function changesBetween(before: Recorded, after: Recorded, path: string[] = []): Change[] {
  const [was, now] = [fieldsOf(before), fieldsOf(after)];
  if (!was || !now) return isSameValue(before, after) ? [] : [{ path, before, after }];
  const valueIn = (fields: Map<string, Recorded>, name: string): Recorded =>
    fields.has(name) ? fields.get(name)! : ABSENT;
  return [...new Set([...was.keys(), ...now.keys()])].flatMap((name) =>
    changesBetween(valueIn(was, name), valueIn(now, name), [...path, name]),
  );
}
