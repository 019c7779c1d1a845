import { mostCommon } from '../most-common';
import type { Scope } from '../values/scope';

const FEWEST_USES = 3;
/** A construction that fits on a line reads better where it is. */
const SHORTEST = 70;

/** An expression that makes the subject, and the scope in which a test evaluates it. */
export interface Construction {
  expression: string;
  scope: Scope;
}

/** The long construction that several tests repeat, if it needs nothing but the names of the suite. */
export function repeatedConstruction(constructions: readonly Construction[], suite: Scope): string | undefined {
  const isMovable = ({ expression, scope }: Construction): boolean =>
    expression.length >= SHORTEST && !/\bawait\b/.test(expression) && !scope.addsTo(suite, expression);
  const common = mostCommon(constructions.filter(isMovable), ({ expression }) => expression);
  return common.length >= FEWEST_USES ? common[0]!.expression : undefined;
}
