import { ts } from 'ts-morph';
import { runsOnLoad, visitCode } from '../boundary/timing';
import { declarationOf, resolveAlias } from '../compiler/symbols';
import type { ShapeTable } from '../shapes/shape-table';
import { sourceOf, unwrapped } from '../syntax/expressions';

const MOST_DECLARATIONS = 40;

type Sight = Pick<ShapeTable, 'checker' | 'isLocal'>;

/** The calls that a name starts: both in `procedure.input(schema).query(handler)`. */
export function callsFrom(node: ts.Node): ts.CallExpression[] {
  const { parent } = node;
  if (ts.isCallExpression(parent) && parent.expression === node) return [parent, ...callsFrom(parent)];
  return ts.isPropertyAccessExpression(parent) && parent.expression === node ? callsFrom(parent) : [];
}

/** Whether the name starts a call that makes a function, or a router's procedure, out of a function that it is given. */
export function startsWrapping(checker: ts.TypeChecker, name: ts.Identifier): boolean {
  const isFunction = (node: ts.Node): boolean => checker.getTypeAtLocation(node).getCallSignatures().length > 0;
  const holdsFunction = (node: ts.Node): boolean =>
    isFunction(node) || (ts.isObjectLiteralExpression(node) && node.properties.some(isFunction));
  const calls = callsFrom(name);
  if (!calls.some((call) => call.arguments.some(holdsFunction))) return false;
  return runsOnLoad(name) ? !checker.getTypeAtLocation(calls.at(-1)!).getProperty('then') : isFunction(calls.at(-1)!);
}

/** Whether an expression is a call such as `withAuth(async () => …)`, which has the handler's code inside it. */
export function isWrapping(checker: ts.TypeChecker, expression: ts.Node): boolean {
  const call = unwrapped(expression);
  const isHandler = (argument: ts.Node): boolean => {
    const source = sourceOf(checker, argument);
    return ts.isFunctionLike(source) ? source.getSourceFile() === call.getSourceFile() : isWrapping(checker, argument);
  };
  const isFunction = checker.getTypeAtLocation(call).getCallSignatures().length > 0;
  return ts.isCallExpression(call) && isFunction && call.arguments.some(isHandler);
}

/** The function or variable at the top of a project's file that a name stands for. */
function topDeclarationOf(builder: Sight, name: ts.Identifier): ts.Node | undefined {
  const { checker } = builder;
  const alias = ts.isShorthandPropertyAssignment(name.parent)
    ? checker.getShorthandAssignmentValueSymbol(name.parent)
    : checker.getSymbolAtLocation(name);
  const symbol = alias && resolveAlias(checker, alias);
  const declaration = symbol?.declarations?.findLast((each) => 'body' in each && each.body) ?? declarationOf(symbol);
  if (!declaration || !builder.isLocal(symbol) || declaration.getSourceFile().isDeclarationFile) return undefined;
  const isCode =
    ts.isFunctionDeclaration(declaration) ||
    ts.isVariableDeclaration(declaration) ||
    ts.isExportAssignment(declaration);
  return isCode && ts.isSourceFile(ts.findAncestor(declaration, ts.isStatement)!.parent) ? declaration : undefined;
}

/** Some code with all that it names in its own file, and with what `isFollowed` picks in others, and so on from there. */
export function extentOf(
  builder: Sight,
  starts: readonly ts.Node[],
  isFollowed: (name: ts.Identifier) => boolean,
): ts.Node[] {
  const found = new Set(starts);
  for (const code of found)
    visitCode(code, false, (node) => {
      if (!ts.isIdentifier(node) || found.size >= starts.length + MOST_DECLARATIONS) return;
      const declaration = topDeclarationOf(builder, node);
      if (declaration && (declaration.getSourceFile() === node.getSourceFile() || isFollowed(node)))
        found.add(declaration);
    });
  return [...found];
}
