import { childrenOfExpected, type Expected } from '../../model/test/scenario';

export function saysNothing(expected: Expected): boolean {
  return expected.kind === 'any' || (expected.kind === 'object' && expected.partial && expected.entries.length === 0);
}

/** A strict comparison minds the keys that hold `undefined`, which are not printed. */
export function withoutUndefined(expected: Expected): Expected {
  if (expected.kind === 'array') return { ...expected, items: expected.items.map(withoutUndefined) };
  if (expected.kind !== 'object') return expected;
  const kept = expected.entries.filter(([, value]) => value.kind !== 'literal' || value.value !== undefined);
  const entries = kept.map(([key, value]): [string, Expected] => [key, withoutUndefined(value)]);
  return { ...expected, entries, partial: expected.partial || kept.length < expected.entries.length };
}

export function isExact(expected: Expected): boolean {
  const isLoose =
    ['any', 'error', 'text-containing'].includes(expected.kind) || (expected.kind === 'object' && expected.partial);
  return !isLoose && childrenOfExpected(expected).every(isExact);
}
