import type { Expected } from '../../../model/test/scenario';
import { fingerprint } from '../../../model/test/value';

const TYPES = { string: 'String', number: 'Number' } as const;

/** What two values have in common, with only a type where a text or a number differs. Undefined if more does. */
export function commonTo(one: Expected, other: Expected | undefined): Expected | undefined {
  if (fingerprint(one) === fingerprint(other)) return one;
  if (other?.kind === 'literal') {
    const type = TYPES[typeof other.value as keyof typeof TYPES];
    const isAlike =
      one.kind === 'literal' ? typeof one.value === typeof other.value : one.kind === 'any' && one.type === type;
    return type && isAlike ? { kind: 'any', type } : undefined;
  }
  if (one.kind === 'array' && other?.kind === 'array' && one.items.length === other.items.length) {
    const items = one.items.flatMap((item, at) => commonTo(item, other.items[at]) ?? []);
    return items.length === one.items.length ? { ...one, items } : undefined;
  }
  if (one.kind !== 'object' || other?.kind !== 'object' || one.entries.length !== other.entries.length)
    return undefined;
  const others = new Map(other.entries);
  const entries = one.entries.flatMap(([key, value]): [string, Expected][] => {
    const common = commonTo(value, others.get(key));
    return common ? [[key, common]] : [];
  });
  return entries.length === one.entries.length ? { ...one, entries } : undefined;
}

export function fits(loose: Expected, actual: Expected): boolean {
  return fingerprint(commonTo(loose, actual)) === fingerprint(loose);
}
