import { dottedName } from '../../model/test/reference';
import {
  childrenOfExpected,
  entryOf,
  jsonDataOf,
  keyOf,
  type Check,
  type Expected,
  type Observation,
} from '../../model/test/scenario';
import { fingerprint } from '../../model/test/value';

type AnyType = (Expected & { kind: 'any' })['type'];

const LITERAL_TYPES: Partial<Record<string, AnyType>> = { string: 'String', number: 'Number' };
const TYPES: Partial<Record<Expected['kind'], AnyType>> = {
  'text-containing': 'String',
  'text-matching': 'String',
  array: 'Array',
  same: 'Anything',
};

export function findCheck(checks: readonly Check[], observation: Observation): Check | undefined {
  return checks.find((check) => keyOf(check.observation) === keyOf(observation));
}

function typeOf(expected: Expected): AnyType {
  if (expected.kind === 'any') return expected.type;
  if (expected.kind === 'literal') return LITERAL_TYPES[typeof expected.value] ?? 'Anything';
  if (expected.kind === 'made' && expected.callee.name === 'Date') return 'Date';
  if (jsonDataOf(expected)) return 'String';
  return TYPES[expected.kind] ?? 'Object';
}

const isUndefined = (expected: Expected | undefined): boolean =>
  !expected || (expected.kind === 'literal' && expected.value === undefined);

/** Whether an assertion of `expected` would pass on `actual`. */
export function matches(expected: Expected, actual: Expected): boolean {
  if (expected.kind === 'any')
    return (
      expected.type === 'Anything' ||
      expected.type === typeOf(actual) ||
      (expected.type === 'Object' && actual.kind !== 'literal')
    );
  if (expected.kind === 'literal') return actual.kind === 'literal' && Object.is(expected.value, actual.value);
  if (expected.kind === 'object' && actual.kind === 'object') {
    const hasExtra =
      !expected.partial && actual.entries.some(([key, value]) => !isUndefined(value) && !entryOf(expected, key));
    return (
      !hasExtra &&
      expected.entries.every(([key, value]) =>
        isUndefined(value)
          ? isUndefined(entryOf(actual, key))
          : matches(value, entryOf(actual, key) ?? { kind: 'literal', value: undefined }),
      )
    );
  }
  if (expected.kind !== actual.kind) return false;
  if (expected.kind !== 'array' && expected.kind !== 'made') return fingerprint(expected) === fingerprint(actual);
  const [own, other] = [childrenOfExpected(expected), childrenOfExpected(actual)];
  const isSameMaker =
    expected.kind === 'array' || (actual.kind === 'made' && dottedName(expected.callee) === dottedName(actual.callee));
  return isSameMaker && own.length === other.length && own.every((item, index) => matches(item, other[index]!));
}

/** What two observations agree on. Where they differ, only the type is kept. */
export function common(one: Expected, other: Expected): Expected {
  if (matches(one, other)) return one;
  if (one.kind === 'array' && other.kind === 'array' && one.items.length === other.items.length) {
    return { kind: 'array', items: one.items.map((item, index) => common(item, other.items[index]!)) };
  }
  if (one.kind === 'made' && other.kind === 'made' && one.variant && one.variant === other.variant)
    return { ...one, args: one.args.map((content, index) => common(content, other.args[index] ?? content)) };
  if (one.kind === 'error' && other.kind === 'error' && one.message === other.message) {
    const agrees = ([key, value]: [string, Expected]): boolean =>
      other.entries.some(([name, seen]) => name === key && matches(value, seen));
    return { ...one, entries: one.entries.filter(agrees) };
  }
  if (one.kind === 'object' && other.kind === 'object') {
    const entries = one.entries.flatMap(([key, value]): [string, Expected][] =>
      entryOf(other, key) ? [[key, common(value, entryOf(other, key)!)]] : [],
    );
    const certain = entries.filter(([, value]) => value.kind !== 'any' || value.type !== 'Anything');
    return {
      ...one,
      entries: certain,
      partial: one.partial || certain.length < Math.max(one.entries.length, other.entries.length),
    };
  }
  return { kind: 'any', type: typeOf(one) === typeOf(other) ? typeOf(one) : 'Anything' };
}

/** The checks that a second observation bears out, loosened where it differs. */
export function agreedChecks(checks: readonly Check[], others: readonly Check[]): Check[] {
  return checks.flatMap(({ observation, expected }) => {
    const other = findCheck(others, observation);
    const agreed = other && common(expected, other.expected);
    const isVoid =
      !agreed ||
      (agreed.kind === 'any' && agreed !== expected && (agreed.type === 'Anything' || observation.at !== 'result'));
    return isVoid ? [] : [{ observation, expected: agreed }];
  });
}
