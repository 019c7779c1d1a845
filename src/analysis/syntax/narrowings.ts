import { ts } from 'ts-morph';
import type { SubjectFile } from '../../model/subject/subject';
import { isOfLanguage, isUntyped, visitAll } from '../compiler/symbols';
import type { ShapeTable } from '../shapes/shape-table';

const DEPTH = 1.5;
const MOST_NARROWINGS = 24;

/** What a type guard or a cast takes its operand for. */
function narrowingAt({ checker }: ShapeTable, node: ts.Node): [operand: ts.Expression, type: ts.Type] | undefined {
  if (ts.isAsExpression(node)) return [node.expression, checker.getTypeAtLocation(node)];
  const isAsked = ts.isCallExpression(node) && /(^|\.)(is|has|assert|instanceOf)\w*$/.test(node.expression.getText());
  if (!isAsked || isOfLanguage(checker.getSymbolAtLocation(node.expression))) return undefined;
  const signature = checker.getResolvedSignature(node);
  const guard = signature && checker.getTypePredicateOfSignature(signature);
  const operand = node.arguments[guard?.parameterIndex ?? -1];
  return operand && guard?.type ? [operand, guard.type] : undefined;
}

function present(type: ts.Type): ts.Type {
  return isUntyped(type) ? type : type.getNonNullableType();
}

/** The object types that the file takes a value of a wider type for. A guard in another file shows the search no way there. */
export function narrowingsOf(builder: ShapeTable): SubjectFile['narrowings'] {
  const { checker } = builder;
  const found = new Map<string, SubjectFile['narrowings'][number]>();
  visitAll(builder.file, (node) => {
    const [operand, narrow] = (found.size < MOST_NARROWINGS && narrowingAt(builder, node)) || [];
    const symbol = operand && ts.isIdentifier(operand) ? checker.getSymbolAtLocation(operand) : undefined;
    const wide = operand && present(symbol ? checker.getTypeOfSymbol(symbol) : checker.getTypeAtLocation(operand));
    const isObject = narrow !== undefined && (narrow.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) !== 0;
    const isMadeHere = operand !== undefined && ts.isObjectLiteralExpression(operand);
    if (!wide || !isObject || isMadeHere || wide.isUnion()) return;
    if (!isUntyped(wide) && checker.isTypeAssignableTo(wide, narrow)) return;
    const [from, to] = [builder.idOf(wide, DEPTH), builder.idOf(narrow, DEPTH)];
    found.set(`${from} ${to}`, { from, to });
  });
  return [...found.values()];
}
