import { ts } from 'ts-morph';
import { declarationOf, visitAll } from '../../../analysis/compiler/symbols';
import { decorationsOf, packageOf, type Decoration } from '../../../analysis/syntax/expressions';

/** Whether a type is, or has among its options, one that Angular or RxJS declares under such a name. */
export function isFrameworkType(type: ts.Type, name: RegExp): boolean {
  const isIt = (symbol: ts.Symbol | undefined): boolean =>
    name.test(symbol?.name ?? '') &&
    /\/node_modules\/(@angular|rxjs)\//.test(declarationOf(symbol)?.getSourceFile().fileName ?? '');
  return (
    isIt(type.aliasSymbol) ||
    isIt(type.getSymbol()) ||
    (type.isUnion() && type.types.some((each) => isFrameworkType(each, name)))
  );
}

export function isSignal(type: ts.Type): boolean {
  return !type.isUnion() && isFrameworkType(type, /^(Writable|Input|Model)?Signal(WithTransform)?$/);
}

export function typeArgumentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const isReference =
    type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  return isReference ? checker.getTypeArguments(type as ts.TypeReference) : (type.aliasTypeArguments ?? []);
}

export function angularDecoration(checker: ts.TypeChecker, node: ts.Node, name: RegExp): Decoration | undefined {
  return decorationsOf(node).find(
    (each) => name.test(each.name) && packageOf(checker, each.callee) === '@angular/core',
  );
}

export function callsIn(code: readonly ts.Node[]): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  for (const each of code) visitAll(each, (node) => void (ts.isCallExpression(node) && calls.push(node)));
  return calls;
}

/** The calls of Angular's functions with such a name. */
export function angularCalls(checker: ts.TypeChecker, code: readonly ts.Node[], name: RegExp): ts.CallExpression[] {
  return callsIn(code).filter(
    ({ expression }) => name.test(expression.getText()) && packageOf(checker, expression)?.startsWith('@angular/'),
  );
}

/** A class, and then the classes of the project that it inherits from. */
export function withBases(checker: ts.TypeChecker, declaration: ts.ClassDeclaration): ts.ClassDeclaration[] {
  const [base] = checker.getTypeAtLocation(declaration).getBaseTypes() ?? [];
  const parent = declarationOf(base?.getSymbol());
  const isOwn = parent && ts.isClassDeclaration(parent) && !parent.getSourceFile().isDeclarationFile;
  return [declaration, ...(isOwn ? withBases(checker, parent) : [])];
}
