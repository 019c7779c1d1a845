import path from 'node:path';
import { ts } from 'ts-morph';
import type { ImportedName, ImportStatement, TestFileOutline } from '../../model/test/test-file';
import { declarationOf, resolveAlias, specifierOf, visitAll } from '../compiler/symbols';

type Bindings = Pick<ImportStatement, 'names' | 'typeOnly' | 'typeKeyword' | 'afterLastName'>;

function homeOf(checker: ts.TypeChecker, name: ts.Identifier): ImportedName['home'] {
  const local = checker.getSymbolAtLocation(name);
  const symbol = local && resolveAlias(checker, local);
  const source = declarationOf(symbol)?.getSourceFile();
  return source && { file: path.resolve(source.fileName), exported: symbol!.name };
}

function bindingsOfImport(checker: ts.TypeChecker, { importClause: clause }: ts.ImportDeclaration): Bindings {
  const typeOnly = clause?.phaseModifier === ts.SyntaxKind.TypeKeyword;
  const names: ImportedName[] = clause?.name ? [{ exported: 'default', local: clause.name.text, typeOnly }] : [];
  const bindings = clause?.namedBindings;
  const typeKeyword: Bindings['typeKeyword'] = typeOnly
    ? [clause.getStart(), (clause.name ?? bindings!).getStart()]
    : undefined;
  if (!bindings) return { names, typeOnly, typeKeyword };
  if (ts.isNamespaceImport(bindings))
    return { names: [...names, { exported: '*', local: bindings.name.text, typeOnly }], typeOnly, typeKeyword };
  for (const element of bindings.elements) {
    const { propertyName, name, isTypeOnly } = element;
    names.push({
      exported: (propertyName ?? name).text,
      local: name.text,
      typeOnly: typeOnly || isTypeOnly,
      at: [element.getStart(), (propertyName ?? name).getStart()],
      home: homeOf(checker, name),
    });
  }
  return { names, typeOnly, typeKeyword, afterLastName: bindings.elements.at(-1)?.end };
}

function bindingsOfRequire({ name }: ts.VariableDeclaration | ts.ImportEqualsDeclaration): Bindings {
  if (ts.isIdentifier(name))
    return { names: [{ exported: 'default', local: name.text, typeOnly: false }], typeOnly: false };
  const elements = ts.isObjectBindingPattern(name) ? name.elements : [];
  return {
    names: elements.map((each) => ({
      exported: (each.propertyName ?? each.name).getText(),
      local: each.name.getText(),
      typeOnly: false,
    })),
    typeOnly: false,
  };
}

function importOf(checker: ts.TypeChecker, statement: ts.Statement): ImportStatement | undefined {
  const variable = ts.isVariableStatement(statement) ? statement.declarationList.declarations[0] : undefined;
  const assigned = ts.isImportEqualsDeclaration(statement) ? statement : variable;
  const specifier = specifierOf(
    variable?.initializer ?? (ts.isImportEqualsDeclaration(statement) ? statement.moduleReference : statement),
  );
  if (!specifier) return undefined;
  const module = declarationOf(checker.getSymbolAtLocation(specifier));
  const file = module && ts.isSourceFile(module) ? path.resolve(module.fileName) : undefined;
  return {
    specifier: specifier.text,
    file,
    ...(assigned ? bindingsOfRequire(assigned) : bindingsOfImport(checker, statement as ts.ImportDeclaration)),
  };
}

function titlesIn(node: ts.Node, suites: string[]): string[][] {
  const [title] =
    ts.isCallExpression(node) && /^(describe|suite|context|it|test)\b/.test(node.expression.getText())
      ? node.arguments
      : [];
  const own = title && ts.isStringLiteralLike(title) ? [...suites, title.text] : undefined;
  const found = own ? [own] : [];
  ts.forEachChild(node, (child) => void found.push(...titlesIn(child, own ?? suites)));
  return found;
}

function declaredNames(source: ts.SourceFile): string[] {
  const names: string[] = [];
  const visit = (node: ts.Node): void => {
    const name = (node as ts.NamedDeclaration).name;
    if (name && ts.isIdentifier(name) && !ts.isPropertyAccessExpression(node) && !ts.isObjectLiteralElement(node))
      names.push(name.text);
    if (!ts.isFunctionLike(node) && !ts.isClassLike(node)) ts.forEachChild(node, visit);
  };
  visit(source);
  return names;
}

export function outlineOf(compiler: ts.Program, file: string): TestFileOutline {
  const source = compiler.getSourceFile(file)!;
  const checker = compiler.getTypeChecker();
  const found = source.statements.map((statement) => importOf(checker, statement));
  const lastImport = source.statements[found.findLastIndex((each) => each !== undefined)];
  const lineAfter = (offset: number): number => source.text.indexOf('\n', offset) + 1 || source.end;
  const first = source.statements.find(
    (statement) => !ts.isExpressionStatement(statement) || !ts.isStringLiteral(statement.expression),
  );
  const mockedModules: string[] = [];
  visitAll(source, (node) => {
    const [specifier] =
      ts.isCallExpression(node) && /^(vi|jest)\.mock$/.test(node.expression.getText()) ? node.arguments : [];
    if (specifier && ts.isStringLiteralLike(specifier)) mockedModules.push(specifier.text);
  });
  const codeStart = first ? source.text.lastIndexOf('\n', first.getStart()) + 1 : source.end;
  return {
    imports: found.filter((each) => each !== undefined),
    importsEnd: lastImport ? lineAfter(lastImport.end) : codeStart,
    declared: declaredNames(source),
    mockedModules,
    titles: titlesIn(source, []),
  };
}
