import { ts } from 'ts-morph';
import { ruleOfSchemaMethod, validSamplesFor } from '../../libraries/validators';
import type { Primitive } from '../../model/subject/shape';
import { sampleNumbers, sampleStrings } from '../../model/words/samples';
import { partsOfRegExp } from '../../model/words/text-patterns';
import { dataOf, decorationsOf, propertyOf, sourceOf } from '../syntax/expressions';
import { literalOf } from '../syntax/literals';
import { sampleOf } from './pattern-sample';

/** The calls in a schema such as `z.string().email().max(80)`, under the names of the decorators that say the same. */
function schemaRulesOf(node: ts.Node, isNumber: boolean): [string, readonly ts.Expression[]][] {
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return [];
  const rule = ruleOfSchemaMethod(node.expression.name.text, isNumber);
  const earlier = schemaRulesOf(node.expression.expression, isNumber);
  return rule ? [...earlier, [rule, node.arguments]] : earlier;
}

function rulesOf(checker: ts.TypeChecker, property: ts.Node): Map<string, ts.Node[]> {
  const schema = ts.isPropertyAssignment(property) ? sourceOf(checker, property.initializer) : undefined;
  const rules = schema
    ? schemaRulesOf(schema, /\.number\(/.test(schema.getText()))
    : decorationsOf(property).map(({ name, args }) => [name, args] as const);
  return new Map(rules.map(([rule, args]) => [rule, args.map((each) => sourceOf(checker, each))]));
}

/** What a decorator for documentation or for a column shows: an example, or a format. */
function shownValues(rules: ReadonlyMap<string, ts.Node[]>): Primitive[] | undefined {
  const args = [...rules.values()].flat();
  const example = args.map((each) => literalOf(propertyOf(each, 'example'))).find(Boolean);
  if (example) return [example.value];
  const isUuid = args.some((each) => literalOf(propertyOf(each, 'type') ?? each)?.value === 'uuid');
  return isUuid ? sampleStrings('uuid') : undefined;
}

/**
 * Values that satisfy what decorators or a schema declare of a property, where chance would seldom find one.
 * `known` holds the literals of the code under test, which decide its branches.
 */
export function declaredValues(
  checker: ts.TypeChecker,
  property: ts.Node,
  name: string,
  known: readonly Primitive[],
): Primitive[] | undefined {
  const rules = rulesOf(checker, property);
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
  if (!expression && shortest <= 1 && (longest ?? Infinity) > 20) return shownValues(rules);
  const fitted = sampleStrings(name).map((text) => text.padEnd(shortest, `-${text}`).slice(0, longest));
  const own = known.filter(
    (value): value is string =>
      typeof value === 'string' && value.length >= shortest && value.length <= (longest ?? Infinity),
  );
  const matching = [...fitted, ...own].filter((text) => expression?.test(text) ?? true);
  if (matching.length > 0) return matching;
  const plainer = [...sampleStrings(name).map((text) => text.replace(/[^a-z]/gi, '')), sampleOf(expression!)]
    .map((text) => text.padEnd(shortest, text.toLowerCase()).slice(0, longest))
    .filter((text) => text.length >= shortest && expression!.test(text));
  return plainer.length > 0 ? plainer : [sampleOf(expression!)];
}
