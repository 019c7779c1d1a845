import { ts } from 'ts-morph';
import { visitAll } from '../compiler/symbols';

/** Where the code mentions a variable or a parameter. */
export function mentionsOf(name: ts.Identifier): ts.Expression[] {
  const uses: ts.Expression[] = [];
  const scope = ts.findAncestor(
    name.parent,
    (node) => ts.isBlock(node) || ts.isFunctionLike(node) || ts.isForOfStatement(node) || ts.isCatchClause(node),
  );
  visitAll(scope ?? name.parent, (node) => {
    const isLabel =
      (node.parent as ts.NamedDeclaration).name === node && !ts.isShorthandPropertyAssignment(node.parent);
    if (ts.isIdentifier(node) && node.text === name.text && !isLabel) uses.push(node);
  });
  return uses;
}

export function isCheckedForAbsence({ parent }: ts.Node): boolean {
  const isLogical = ts.isBinaryExpression(parent) && /^(&&|\|\||\?\?|[=!]==?)$/.test(parent.operatorToken.getText());
  const isChained = ts.isPropertyAccessExpression(parent) && parent.questionDotToken !== undefined;
  return (
    isLogical ||
    isChained ||
    [ts.isPrefixUnaryExpression, ts.isIfStatement, ts.isConditionalExpression].some((is) => is(parent))
  );
}
