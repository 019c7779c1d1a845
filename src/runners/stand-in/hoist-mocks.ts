import type { ts as TypeScript } from 'ts-morph';

/** The member of a test file's `module` that runs the factories of its mocks. */
export const SETTLE = 'settleMocks';

const HOISTED = /^(vi|vitest)\.(mock|hoisted)$/;

/**
 * Moves `vi.mock` and `vi.hoisted` above the imports, as Vitest does. A `require` cannot wait for a factory, so the
 * file awaits them all before its imports, and before each `import()`.
 */
export function hoistMocks(ts: typeof TypeScript): TypeScript.TransformerFactory<TypeScript.SourceFile> {
  const { factory } = ts;
  const callOf = (
    owner: TypeScript.Expression,
    name: string,
    ...args: TypeScript.Expression[]
  ): TypeScript.Expression =>
    factory.createCallExpression(factory.createPropertyAccessExpression(owner, name), undefined, args);
  const settling = (): TypeScript.Expression => callOf(factory.createIdentifier('module'), SETTLE);

  const isHoistedCall = (node: TypeScript.Expression | undefined): boolean => {
    if (node && ts.isAwaitExpression(node)) return isHoistedCall(node.expression);
    return node !== undefined && ts.isCallExpression(node) && HOISTED.test(node.expression.getText());
  };
  const goesFirst = (statement: TypeScript.Statement): boolean => {
    if (ts.isImportDeclaration(statement)) return statement.moduleSpecifier.getText().slice(1, -1) === 'vitest';
    if (ts.isVariableStatement(statement)) return isHoistedCall(statement.declarationList.declarations[0]?.initializer);
    return ts.isExpressionStatement(statement) && isHoistedCall(statement.expression);
  };

  return (context) => (file) => {
    const visit = (node: TypeScript.Node): TypeScript.Node =>
      ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword
        ? callOf(settling(), 'then', factory.createArrowFunction(undefined, undefined, [], undefined, undefined, node))
        : ts.visitEachChild(node, visit, context);
    const first = file.statements.filter(goesFirst);
    const rest = file.statements.filter((statement) => !first.includes(statement));
    return factory.updateSourceFile(file, [
      ...first,
      factory.createExpressionStatement(factory.createAwaitExpression(settling())),
      ...rest.map((statement) => visit(statement) as TypeScript.Statement),
    ]);
  };
}
