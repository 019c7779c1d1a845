import { ts } from 'ts-morph';
import type { Primitive } from '../../model/subject/shape';

export function literalOf(node: ts.Node | undefined): { value: Primitive } | undefined {
  if (!node) return undefined;
  if (ts.isStringLiteralLike(node)) return { value: node.text };
  if (ts.isNumericLiteral(node)) return { value: Number(node.text) };
  const isNegative =
    ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken && ts.isNumericLiteral(node.operand);
  return isNegative ? { value: -Number((node.operand as ts.NumericLiteral).text) } : undefined;
}
