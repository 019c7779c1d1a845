import path from 'node:path';
import { ts } from 'ts-morph';
import { isInside } from '../../project/files/paths';

export function resolveAlias(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
}

export function declarationOf(symbol: ts.Symbol | undefined): ts.Declaration | undefined {
  return symbol?.valueDeclaration ?? symbol?.declarations?.[0];
}

export function hasModifier(node: ts.Declaration | undefined, flags: ts.ModifierFlags): boolean {
  return node !== undefined && (ts.getCombinedModifierFlags(node) & flags) !== 0;
}

/** Private, or private by the conventions of plain JavaScript. */
export function isPrivate(symbol: ts.Symbol): boolean {
  return symbol.name.startsWith('#') || hasModifier(declarationOf(symbol), ts.ModifierFlags.Private);
}

export function isProtected(symbol: ts.Symbol): boolean {
  return hasModifier(declarationOf(symbol), ts.ModifierFlags.Protected);
}

/** A member whose key is a symbol, such as an iterator or a brand. */
export function isSymbolKeyed(symbol: ts.Symbol): boolean {
  return symbol.name.startsWith('__@');
}

/** Its name, or for a well-known symbol as its key, that in brackets: `[Symbol.iterator]`. */
export function memberNameOf(symbol: ts.Symbol): string {
  const key = /^__@(\w+)@/.exec(symbol.name)?.[1];
  return key !== undefined && typeof Reflect.get(Symbol, key) === 'symbol' ? `[Symbol.${key}]` : symbol.name;
}

export function isProjectFile(root: string, file: string): boolean {
  return isInside(root, file) && !path.relative(root, file).split(path.sep).includes('node_modules');
}

/** Whether the language itself declares it, as it does `map` and `Promise`. */
export function isOfLanguage(symbol: ts.Symbol | undefined): boolean {
  return /\/lib\.es[\w.]+\.d\.ts$/.test(declarationOf(symbol)?.getSourceFile().fileName ?? '');
}

export function rangeOf(node: ts.Node): [start: number, end: number] {
  return [node.getStart(), node.end];
}

export function visitAll(node: ts.Node, visit: (node: ts.Node) => void): void {
  visit(node);
  ts.forEachChild(node, (child) => visitAll(child, visit));
}

/** Each without its namespace. */
export function decoratorNames(node: ts.Node | undefined): string[] {
  const decorators = node && ts.canHaveDecorators(node) ? (ts.getDecorators(node) ?? []) : [];
  return decorators.map(({ expression }) =>
    (ts.isCallExpression(expression) ? expression.expression : expression).getText().replace(/.*\./, ''),
  );
}

/** The module that an import statement or a `require` call names. */
export function specifierOf(node: ts.Node): ts.StringLiteralLike | undefined {
  let specifier: ts.Node | undefined;
  if (ts.isImportDeclaration(node)) specifier = node.moduleSpecifier;
  else if (ts.isExternalModuleReference(node)) specifier = node.expression;
  else if (ts.isCallExpression(node) && ts.isIdentifier(node.expression) && node.expression.text === 'require')
    specifier = node.arguments[0];
  return specifier && ts.isStringLiteralLike(specifier) ? specifier : undefined;
}

/** The symbol whose exports are those of a file, in CommonJS too. */
export function moduleSymbolOf(checker: ts.TypeChecker, file: ts.SourceFile): ts.Symbol | undefined {
  return checker.getSymbolAtLocation(file) ?? (file as { symbol?: ts.Symbol }).symbol;
}

/** Whether a type is `any` or `unknown`, or there is none. */
export function isUntyped(type: ts.Type | undefined): boolean {
  return !type || (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) !== 0;
}

export function isValueName(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const { name, propertyName, label } = node.parent as { name?: ts.Node; propertyName?: ts.Node; label?: ts.Node };
  return ts.isShorthandPropertyAssignment(node.parent) || ![name, propertyName, label].includes(node);
}
