import { ts } from 'ts-morph';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { textOf, unwrapped } from '../../../analysis/syntax/expressions';
import { literalOf } from '../../../analysis/syntax/literals';
import type { Token } from '../model/container';

/** `forwardRef(() => X)` and its like stand for `X`. */
export function withoutDelay(node: ts.Node): ts.Node {
  const isCall = ts.isCallExpression(node) || ts.isNewExpression(node);
  const [thunk] =
    isCall && /^(forwardRef|delay|LazyServiceIdentif\w+)$/.test(node.expression.getText())
      ? (node.arguments ?? [])
      : [];
  return thunk && ts.isArrowFunction(thunk) ? thunk.body : node;
}

export function listToken(tokens: readonly (Token | undefined)[], open: string, close: string): Token | undefined {
  if (!tokens.every((token) => token !== undefined)) return undefined;
  return [open, ...tokens.flatMap((token, index) => (index === 0 ? token : [', ', ...token])), close];
}

/** The expression as a test can write it; undefined when it names something that is not exported. */
export function tokenOf(builder: ShapeBuilder, expression: ts.Node): Token | undefined {
  const node = unwrapped(withoutDelay(expression));
  const inner = (part: ts.Node): Token | undefined => tokenOf(builder, part);
  builder.references.lookFrom(node.getSourceFile());
  if (literalOf(node)) return [node.getText()];
  if (ts.isArrayLiteralExpression(node)) return listToken(node.elements.map(inner), '[', ']');
  if (ts.isCallExpression(node)) {
    const [callee, args] = [inner(node.expression), listToken(node.arguments.map(inner), '(', ')')];
    return callee && args && [...callee, ...args];
  }
  const owner = ts.isPropertyAccessExpression(node) ? inner(node.expression) : undefined;
  if (owner) return [...owner, `.${(node as ts.PropertyAccessExpression).name.text}`];
  const symbol = builder.checker.getSymbolAtLocation(node);
  const reference = symbol && builder.references.to(symbol);
  if (reference) return [reference];
  const text = textOf(builder.checker, node);
  return text === undefined ? undefined : [JSON.stringify(text)];
}
