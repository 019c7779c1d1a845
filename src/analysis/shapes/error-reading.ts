import { ts } from 'ts-morph';
import type { Primitive, ShapeId } from '../../model/subject/shape';
import type { ErrorReading } from '../../model/subject/subject';
import { resolveAlias, visitAll } from '../compiler/symbols';
import { withoutCasts } from '../syntax/casts';
import { isCalled } from '../syntax/expressions';
import { isMemberCall } from '../syntax/expressions';
import { literalOf } from '../syntax/literals';
import { untypedBy } from './shape-by-use';
import type { ShapeTable } from './shape-table';

const ERROR_NAME = /^(e|ex|err|error|exception|[a-z]\w*Err(or)?)$/;
const OF_EVERY_ERROR = /^(message|stack|constructor|toString)$/;
const HANDLES_ERRORS = /(^|\.)(catch|catchError)$/;

/** The names under which a file receives what it catches. */
function caughtNames(file: ts.SourceFile): Set<string> {
  const names = new Set<string>();
  visitAll(file, (node) => {
    const [handler] = ts.isCallExpression(node) && HANDLES_ERRORS.test(node.expression.getText()) ? node.arguments : [];
    // An observer has its handler as `error`, or second.
    const [, second] =
      isMemberCall(node) && node.expression.name.text === 'subscribe' && ts.isFunctionLike(node.arguments[0])
        ? node.arguments
        : [];
    const observing =
      ts.isPropertyAssignment(node) && node.name.getText() === 'error' ? node.initializer : (handler ?? second);
    const parameter = observing && ts.isFunctionLike(observing) ? observing.parameters[0] : undefined;
    const typed = ts.isParameter(node) && /ErrorResponse$/.test(node.type?.getText() ?? '') ? node : parameter;
    const caught = ts.isCatchClause(node) ? node.variableDeclaration : typed;
    if (caught) names.add(caught.name.getText());
  });
  return names;
}

function isAssigned(node: ts.Node): boolean {
  const { parent } = node;
  if (ts.isPropertyAccessExpression(parent)) return isAssigned(parent);
  return (
    ts.isBinaryExpression(parent) && parent.left === node && /^(\?\?|\|\|)?=$/.test(parent.operatorToken.getText())
  );
}

/** The type that a guard such as `isAxiosError(error)` proves. */
function typeProvedBy(checker: ts.TypeChecker, call: ts.CallExpression): ts.Type | undefined {
  const signature = checker.getResolvedSignature(call);
  return signature && checker.getTypePredicateOfSignature(signature)?.type;
}

function classOf(builder: ShapeTable, alias: ts.Symbol | undefined): ShapeId[] {
  const symbol = alias && resolveAlias(builder.checker, alias);
  return symbol && symbol.flags & ts.SymbolFlags.Class
    ? [builder.idOf(builder.checker.getDeclaredTypeOfSymbol(symbol), 1)]
    : [];
}

/** What the file tells a field of this name from, as 404 in `error.status === 404`. */
function literalsComparedWith(file: ts.SourceFile, field: string): Primitive[] {
  const isIt = (node: ts.Node): boolean => node.getText().split('.').at(-1) === field;
  const others: ts.Node[] = [];
  visitAll(file, (node) => {
    if (ts.isCaseClause(node) && isIt(node.parent.parent.expression)) others.push(node.expression);
    if (ts.isBinaryExpression(node) && /^[=!]==?$/.test(node.operatorToken.getText()) && isIt(node.left))
      others.push(node.right);
  });
  return [...new Set(others.flatMap((node) => literalOf(node)?.value ?? []))];
}

/** A caught error has no type, so only the code that reads it says what it may hold. */
export function errorReadingOf(builder: ShapeTable): ErrorReading {
  const caught = caughtNames(builder.file);
  const isError = (expression: ts.Expression): boolean => {
    const node = withoutCasts(expression);
    return ts.isIdentifier(node) && (ERROR_NAME.test(node.text) || caught.has(node.text));
  };
  const reads = new Map<string, ts.Expression[]>();
  const marks = new Set<string>();
  const tested: ts.Expression[] = [];
  const proved: (ts.Symbol | undefined)[] = [];
  visitAll(builder.file, (node) => {
    if (ts.isBindingElement(node) && ts.isIdentifier(node.name) && caught.has(node.parent.getText())) {
      const key = (node.propertyName ?? node.name).getText();
      if (!OF_EVERY_ERROR.test(key)) reads.set(key, [...(reads.get(key) ?? []), node.name]);
    }
    if (ts.isCallExpression(node) && node.arguments.some(isError)) {
      const type = typeProvedBy(builder.checker, node);
      // A guard looks for a flag of its own name, if the type has one. Otherwise it takes an instance.
      const mark = type?.getProperty(node.expression.getText().split('.').at(-1)!);
      if (mark) marks.add(mark.name);
      else if (type) proved.push(type.getSymbol());
    }
    if (
      ts.isBinaryExpression(node) &&
      node.operatorToken.kind === ts.SyntaxKind.InstanceOfKeyword &&
      isError(node.left)
    )
      tested.push(node.right);
    if (
      ts.isPropertyAccessExpression(node) &&
      isError(node.expression) &&
      !OF_EVERY_ERROR.test(node.name.text) &&
      !isCalled(node)
    )
      reads.set(node.name.text, [...(reads.get(node.name.text) ?? []), node]);
  });
  const symbols = [...tested.map((name) => builder.checker.getSymbolAtLocation(name)), ...proved];
  return {
    fields: [...reads].map(([name, uses]) => ({
      name,
      shape: untypedBy(builder, uses),
      compared: literalsComparedWith(builder.file, name),
    })),
    classes: [...new Set(symbols.flatMap((symbol) => classOf(builder, symbol)))],
    marks: [...marks],
    writes: [...reads.values()].flat().some(isAssigned),
    doubtsClass: tested.some((name) => name.getText() === 'Error'),
  };
}
