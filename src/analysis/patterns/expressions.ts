import path from 'node:path';
import { ts } from 'ts-morph';
import type { Location } from '../../model/location';
import { COMMON } from '../../model/subject/shape';
import type { Reference } from '../../model/test/reference';
import { literal, type Value } from '../../model/test/value';
import type { References } from '../compiler/references';
import { declarationOf, resolveAlias } from '../compiler/symbols';

/** Why an expression from a comment cannot go into a test. */
export class Malformed extends Error {}

export function locationOf(file: ts.SourceFile, offset: number): Location {
  const { line, character } = file.getLineAndCharacterOfPosition(offset);
  return { file: path.resolve(file.fileName), line: line + 1, column: character + 1 };
}

/** What follows a JSDoc tag's name, line for line, without the stars of the margin. */
export function textOfTag(tag: ts.JSDocTag): string {
  const { text } = tag.getSourceFile();
  const end = Math.min(tag.end, tag.parent.end - '*/'.length);
  return text
    .slice(tag.tagName.end, end)
    .replace(/\r?\n[ \t]*\*?/g, '\n')
    .trimEnd();
}

export function tagsNamed(node: ts.Node, name: string): ts.JSDocTag[] {
  // The compiler's own `getJSDocTags` sees only the last of several comments.
  const owners = [node, ...ts.getJSDocCommentsAndTags(node).map((doc) => (ts.isJSDoc(doc) ? doc : doc.parent).parent)];
  const docs = [...new Set(owners)].flatMap((owner) => (owner as { jsDoc?: ts.JSDoc[] }).jsDoc ?? []);
  return docs.flatMap(({ tags }) => [...(tags ?? [])]).filter(({ tagName }) => tagName.text === name);
}

export function parseCode(text: string): { source: ts.SourceFile; problem?: string } {
  const source = ts.createSourceFile('comment.ts', text, ts.ScriptTarget.Latest, true);
  const [first] = (source as unknown as { parseDiagnostics: ts.Diagnostic[] }).parseDiagnostics;
  return { source, problem: first && ts.flattenDiagnosticMessageText(first.messageText, ' ') };
}

export function unparenthesized(node: ts.Expression): ts.Expression {
  return ts.isParenthesizedExpression(node) ? unparenthesized(node.expression) : node;
}

/** Whether an identifier names a variable that the expression around it does not itself declare. */
export function isFreeName(node: ts.Node): node is ts.Identifier {
  if (!ts.isIdentifier(node)) return false;
  const parent = node.parent as ts.Node & { name?: ts.Node; propertyName?: ts.Node };
  if (parent.propertyName === node || (parent.name === node && !ts.isShorthandPropertyAssignment(parent))) return false;
  const declares = (inner: ts.Node): boolean | undefined => {
    const isDeclaration = ts.isParameter(inner) || ts.isVariableDeclaration(inner) || ts.isBindingElement(inner);
    return (isDeclaration && inner.name.getText() === node.text) || ts.forEachChild(inner, declares);
  };
  return !ts.findAncestor(node, (each) => ts.isFunctionLike(each) && declares(each) === true);
}

/** An expression's text, with parts in place of the nodes that `replace` gives some for. */
export function rewritten<Part>(
  node: ts.Node,
  replace: (node: ts.Node) => (string | Part)[] | undefined,
): (string | Part)[] {
  const replacement = replace(node);
  if (replacement)
    return ts.isShorthandPropertyAssignment(node.parent) ? [`${node.getText()}: `, ...replacement] : replacement;
  if (ts.isNonNullExpression(node) || ts.isAsExpression(node)) return rewritten(node.expression, replace);
  if (ts.isTypeNode(node) && node.kind !== ts.SyntaxKind.NullKeyword) throw new Malformed('it has a type annotation');
  const { text } = node.getSourceFile();
  const parts: (string | Part)[] = [];
  let done = node.getStart();
  ts.forEachChild(node, (child) => {
    parts.push(text.slice(done, child.getStart()), ...rewritten(child, replace));
    done = child.end;
  });
  return [...parts, text.slice(done, node.end)].filter((part) => part !== '');
}

/** Finds how a test can say the names that comments use. */
export class Names {
  /** All that it has found which needs an import. */
  readonly used: Reference[] = [];

  constructor(
    readonly checker: ts.TypeChecker,
    readonly references: References,
  ) {}

  /** A global as it is, a constant as its value, or an export. */
  resolve(name: string, where: ts.Node): string | Value {
    if (name === 'undefined') return literal(undefined);
    const alias = this.checker.resolveName(name, where, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false);
    if (!alias) throw new Malformed(`it names ${name}, which is not declared`);
    const symbol = this.checker.getExportSymbolOfSymbol(resolveAlias(this.checker, alias));
    const reference = this.references.to(symbol);
    if (reference && reference.module === undefined) return name;
    if (reference) {
      this.used.push(reference);
      return { kind: 'reference', reference, slot: COMMON.unknown };
    }
    const type = declarationOf(symbol) && this.checker.getTypeOfSymbol(symbol);
    if (type?.isStringLiteral() || type?.isNumberLiteral()) return literal(type.value);
    throw new Malformed(`it names ${name}, which is not exported, so a test cannot reach it`);
  }
}
