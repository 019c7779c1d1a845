import { ts } from 'ts-morph';

/** Parentheses, `as`, `satisfies` and `!`, none of which changes a value. */
export function isCast(
  node: ts.Node,
): node is ts.ParenthesizedExpression | ts.AssertionExpression | ts.NonNullExpression {
  return (
    ts.isParenthesizedExpression(node) ||
    ts.isAssertionExpression(node) ||
    ts.isNonNullExpression(node) ||
    ts.isSatisfiesExpression(node)
  );
}

/** The expression inside parentheses and casts. */
export function withoutCasts(node: ts.Expression): ts.Expression {
  return isCast(node) ? withoutCasts(node.expression) : node;
}

/** The expression with the parentheses and casts around it. */
export function withCasts(node: ts.Expression): ts.Expression {
  return isCast(node.parent) ? withCasts(node.parent) : node;
}
