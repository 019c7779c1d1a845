import { ts } from 'ts-morph';
import { dataOf, decorationsOf, sourceOf } from '../../../analysis/expressions';
import { validSamplesFor } from '../../../libraries/validators';
import { sampleNumbers, sampleStrings } from '../../../model/samples';
import type { Primitive } from '../../../model/shape';
import { partsOfRegExp } from '../../../model/text-patterns';
import { sampleOf } from './declared-route';

/**
 * Values that satisfy the class-validator rules of a property, where chance would seldom find one.
 * `known` holds the literals of the code under test, which decide its branches.
 */
export function validValues(
  checker: ts.TypeChecker,
  property: ts.Node,
  name: string,
  known: readonly Primitive[],
): Primitive[] | undefined {
  const rules = new Map(
    decorationsOf(property).map(({ name: rule, args }) => [rule, args.map((each) => sourceOf(checker, each))]),
  );
  const number = (rule: string, index = 0): number | undefined => {
    const value = dataOf(rules.get(rule)?.[index]);
    return typeof value === 'number' ? value : undefined;
  };
  const listed = rules.has('Equals') ? [dataOf(rules.get('Equals')![0])] : dataOf(rules.get('IsIn')?.[0]);
  if (Array.isArray(listed) && listed.length > 0 && !listed.includes(undefined)) return listed as Primitive[];
  const [lowest, highest] = [
    number('Min') ?? (rules.has('IsPositive') ? Math.min(1, number('Max') ?? 1) : undefined),
    number('Max') ?? (rules.has('IsNegative') ? Math.max(-1, number('Min') ?? -1) : undefined),
  ];
  if (lowest !== undefined || highest !== undefined) {
    const near = known.flatMap((value) => (typeof value === 'number' ? [value, value + 1, value - 1] : []));
    return [...sampleNumbers(name), lowest, highest, ...near].filter(
      (value) => value !== undefined && value >= (lowest ?? -Infinity) && value <= (highest ?? Infinity),
    );
  }
  const pattern = rules.get('Matches')?.[0];
  const parts = pattern && ts.isRegularExpressionLiteral(pattern) ? partsOfRegExp(pattern.text) : undefined;
  const expression = parts && new RegExp(parts.source, parts.flags.replace(/[gy]/g, ''));
  const format = [...rules.keys()].map(validSamplesFor).find(Boolean);
  const [shortest, longest] = [
    number('MinLength') ?? number('Length') ?? 0,
    number('MaxLength') ?? number('Length', 1),
  ];
  if (format) return format;
  if (!expression && shortest <= 1 && (longest ?? Infinity) > 20) return undefined;
  const fitted = sampleStrings(name).map((text) => text.padEnd(shortest, `-${text}`).slice(0, longest));
  const own = known.filter(
    (value): value is string =>
      typeof value === 'string' && value.length >= shortest && value.length <= (longest ?? Infinity),
  );
  const matching = [...fitted, ...own].filter((text) => expression?.test(text) ?? true);
  return matching.length > 0 ? matching : [sampleOf(expression!)];
}
