import { ts } from 'ts-morph';
import { COMMON, type ShapeId } from '../model/shape';
import type { ShapeTable } from './shape-table';
import { visitAll } from './symbols';

/** The expression itself, or each use of the variable that it initialises. */
export function usesOf(result: ts.Expression): ts.Node[] {
  const { parent } = result;
  if (!ts.isVariableDeclaration(parent) || !ts.isIdentifier(parent.name)) return [result];
  const { name } = parent;
  const uses: ts.Node[] = [];
  visitAll(ts.findAncestor(parent, ts.isBlock) ?? parent, (node) => {
    const isMemberName = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
    if (ts.isIdentifier(node) && node !== name && node.text === name.text && !isMemberName) uses.push(node);
  });
  return uses;
}

function isReadAsObject({ parent }: ts.Node): boolean {
  if (ts.isVariableDeclaration(parent)) return ts.isObjectBindingPattern(parent.name);
  return (
    ts.isPropertyAccessExpression(parent) &&
    ![[], '', 0, Promise.prototype].some((other) => parent.name.text in Object(other))
  );
}

function isReadAsList({ parent }: ts.Node): boolean {
  if (!ts.isPropertyAccessExpression(parent)) return ts.isForOfStatement(parent);
  return parent.name.text in Array.prototype && !(parent.name.text in String.prototype);
}

function isCheckedForAbsence({ parent }: ts.Node): boolean {
  const isLogical = ts.isBinaryExpression(parent) && /^(&&|\|\||\?\?|[=!]==?)$/.test(parent.operatorToken.getText());
  const isChained = ts.isPropertyAccessExpression(parent) && parent.questionDotToken !== undefined;
  return (
    isLogical ||
    isChained ||
    [ts.isPrefixUnaryExpression, ts.isIfStatement, ts.isConditionalExpression].some((is) => is(parent))
  );
}

/** What a result without a type must be, by the way the code goes on to use it. */
export function shapeByUse(builder: ShapeTable, result: ts.Expression): ShapeId {
  const uses = usesOf(result);
  const asList = uses.some(isReadAsList) ? COMMON.array : undefined;
  const shape = uses.some(isReadAsObject) ? COMMON.object : asList;
  if (shape === undefined) return COMMON.unknown;
  return uses.some(isCheckedForAbsence) ? builder.add({ kind: 'union', options: [shape, COMMON.null] }) : shape;
}
