import { ts } from 'ts-morph';
import { declarationOf, resolveAlias } from '../../../analysis/compiler/symbols';
import { contentOf, sourceOf } from '../../../analysis/syntax/expressions';

/** What each property of an object literal stands for, whether assigned, in shorthand or written as a method. */
export function optionsIn(checker: ts.TypeChecker, expression: ts.Node | undefined): Map<string, ts.Node> {
  const object = expression && sourceOf(checker, expression);
  if (!object || !ts.isObjectLiteralExpression(object)) return new Map();
  const valueOf = (property: ts.ObjectLiteralElementLike): ts.Node => {
    const symbol = ts.isShorthandPropertyAssignment(property) && checker.getShorthandAssignmentValueSymbol(property);
    const declaration = (symbol && declarationOf(resolveAlias(checker, symbol))) || property;
    return sourceOf(checker, contentOf(declaration) ?? declaration);
  };
  return new Map(
    object.properties.flatMap((property): [string, ts.Node][] => {
      if (ts.isSpreadAssignment(property)) return [...optionsIn(checker, property.expression)];
      const { name } = property;
      return [[ts.isStringLiteral(name) ? name.text : name.getText(), valueOf(property)]];
    }),
  );
}

/** The items of an array literal, or else the one thing that was given. */
export function itemsIn(node: ts.Node | undefined): readonly ts.Node[] {
  if (!node) return [];
  return ts.isArrayLiteralExpression(node) ? node.elements : [node];
}
