import type { Scope } from '../values/scope';

const FEWEST_USES = 3;
/** An expression that fits on a line reads better where it is. */
const SHORTEST = 60;

/** An expression of one test that a function of the suite could stand for. */
export interface Repeatable {
  expression: string;
  /** The scope in which the test evaluates it. */
  scope: Scope;
  helper: { name: string; parameters: string; body: string };
  /** What the test would pass to the helper. */
  args: string;
}

/** Gives each long expression that several tests repeat a function, if it needs nothing but the names of the suite. */
export function withHelpers(
  texts: readonly string[],
  repeatables: readonly Repeatable[],
  suite: Scope,
): { helpers: string[]; texts: string[] } {
  const movable = repeatables.filter(
    ({ helper: { body }, expression, scope }) =>
      expression.length >= SHORTEST && !/\bawait\b/.test(body) && !scope.addsTo(suite, expression),
  );
  const groups = [...new Set(movable.map(({ helper }) => helper.body))]
    .map((body) => movable.filter(({ helper }) => helper.body === body))
    .filter(({ length }) => length >= FEWEST_USES)
    .toSorted((a, b) => b.length - a.length);
  const result = { helpers: [] as string[], texts: [...texts] };
  for (const uses of groups) {
    const { name, parameters, body } = uses[0]!.helper;
    if (suite.has(name) || result.texts.some((text) => text.includes(name))) continue;
    result.helpers.push(`function ${name}(${parameters}) {\nreturn ${body};\n}`);
    for (const { expression, args } of uses)
      result.texts = result.texts.map((text) => text.replaceAll(expression, () => `${name}(${args})`));
  }
  return result;
}
