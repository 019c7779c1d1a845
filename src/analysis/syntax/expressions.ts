import { ts } from 'ts-morph';
import type { Subject } from '../../model/subject/subject';
import { declarationOf, resolveAlias, specifierOf } from '../compiler/symbols';
import { isCast } from './casts';
import { literalOf } from './literals';

const MOST_HOPS = 12;

export function unwrapped(node: ts.Node): ts.Node {
  return isCast(node) || ts.isAwaitExpression(node) ? unwrapped(node.expression) : node;
}

export function isCalled(node: ts.Node): boolean {
  return ts.isCallExpression(node.parent) && node.parent.expression === node;
}

export function declarationAt(checker: ts.TypeChecker, node: ts.Node): ts.Declaration | undefined {
  const symbol = checker.getSymbolAtLocation(node);
  return symbol && declarationOf(resolveAlias(checker, symbol));
}

/** What a declaration holds: its initializer, or what is assigned to an export. */
export function contentOf(declaration: ts.Node): ts.Node | undefined {
  if (ts.isExportAssignment(declaration)) return declaration.expression;
  if (ts.isShorthandPropertyAssignment(declaration) || ts.isParameter(declaration)) return undefined;
  if (ts.isBinaryExpression(declaration)) return declaration.right;
  if (ts.isPropertyAccessExpression(declaration) && ts.isBinaryExpression(declaration.parent))
    return declaration.parent.right;
  return (declaration as { initializer?: ts.Node }).initializer;
}

/** Follows names to the expression or declaration that they stand for. */
export function sourceOf(checker: ts.TypeChecker, start: ts.Node): ts.Node {
  let node = unwrapped(start);
  for (let hops = 0; hops < MOST_HOPS && (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)); hops++) {
    const declaration = declarationAt(checker, node);
    if (!declaration) break;
    node = unwrapped(contentOf(declaration) ?? declaration);
  }
  return node;
}

/** The text that an expression is sure to be, without running it. */
export function textOf(checker: ts.TypeChecker, expression: ts.Node, depth = 0): string | undefined {
  const node = sourceOf(checker, expression);
  if (ts.isStringLiteralLike(node)) return node.text;
  const isSum = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;
  const inner = (part: ts.Node): string | undefined => textOf(checker, part, depth + 1);
  if (depth > MOST_HOPS || (!isSum && !ts.isTemplateExpression(node))) return undefined;
  const parts = ts.isBinaryExpression(node)
    ? [inner(node.left), inner(node.right)]
    : [node.head.text, ...node.templateSpans.flatMap((span) => [inner(span.expression), span.literal.text])];
  return parts.includes(undefined) ? undefined : parts.join('');
}

/** A literal as data. Of an object, the properties that are literals. */
export function dataOf(node: ts.Node | undefined): unknown {
  if (!node) return undefined;
  if (node.kind === ts.SyntaxKind.TrueKeyword || node.kind === ts.SyntaxKind.FalseKeyword)
    return node.kind === ts.SyntaxKind.TrueKeyword;
  if (ts.isArrayLiteralExpression(node)) return node.elements.map(dataOf);
  if (!ts.isObjectLiteralExpression(node)) return literalOf(node)?.value;
  const entries = node.properties
    .filter(ts.isPropertyAssignment)
    .map((each) => [each.name.getText(), dataOf(each.initializer)]);
  return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
}

export function propertyOf(object: ts.Node | undefined, name: string): ts.Expression | undefined {
  const properties = object && ts.isObjectLiteralExpression(object) ? object.properties : undefined;
  return properties?.filter(ts.isPropertyAssignment).find((each) => each.name.getText() === name)?.initializer;
}

/** The module that the first name of an expression is imported or required from. */
export function packageOf(checker: ts.TypeChecker, node: ts.Node): string | undefined {
  if (ts.isPropertyAccessExpression(node)) return packageOf(checker, node.expression);
  if (!ts.isIdentifier(node)) return specifierOf(node)?.text;
  const declaration = checker.getSymbolAtLocation(node)?.declarations?.[0];
  if (declaration && ts.isImportEqualsDeclaration(declaration)) return specifierOf(declaration.moduleReference)?.text;
  let source: ts.Node | undefined =
    ts.findAncestor(declaration, ts.isImportDeclaration) ??
    ts.findAncestor(declaration, ts.isVariableDeclaration)?.initializer;
  if (source && ts.isPropertyAccessExpression(source)) source = source.expression;
  return source && specifierOf(source)?.text;
}

export interface Decoration {
  name: string;
  callee: ts.Expression;
  args: readonly ts.Expression[];
}

export function decorationsOf(node: ts.Node): Decoration[] {
  return (ts.canHaveDecorators(node) ? (ts.getDecorators(node) ?? []) : []).map(({ expression }) => {
    const callee = ts.isCallExpression(expression) ? expression.expression : expression;
    return {
      name: callee.getText().split('.').at(-1)!,
      callee,
      args: ts.isCallExpression(expression) ? expression.arguments : [],
    };
  });
}

export function decorationOf(node: ts.Node, name: RegExp): Decoration | undefined {
  return decorationsOf(node).find((each) => name.test(each.name));
}

export type MemberCall = ts.CallExpression & { expression: ts.PropertyAccessExpression };

export function isMemberCall(node: ts.Node): node is MemberCall {
  return ts.isCallExpression(node) && ts.isPropertyAccessExpression(node.expression);
}

export function functionOf(node: ts.Node): ts.FunctionLikeDeclaration | undefined {
  return ts.isFunctionLike(node) && 'body' in node && node.body ? node : undefined;
}

/** What the last `return` of a function gives. */
export function returnedBy({ body }: ts.FunctionLikeDeclaration): ts.Node | undefined {
  return body && ts.isBlock(body) ? body.statements.findLast(ts.isReturnStatement)?.expression : body;
}

/** The class declaration of the file that a subject stands for. */
export function classOfSubject(file: ts.SourceFile, { range: [start] }: Subject): ts.ClassDeclaration | undefined {
  return file.statements.filter(ts.isClassDeclaration).find((each) => each.getStart() <= start && start < each.end);
}

/** The items of the list that a name goes through, as the variable of a `for` or the parameter of a callback. */
export function itemsBehind(checker: ts.TypeChecker, name: ts.Node): readonly ts.Node[] {
  const holder = declarationAt(checker, name)?.parent?.parent;
  const looped = holder && ts.isForOfStatement(holder) ? holder.expression : undefined;
  const list = holder && isMemberCall(holder) ? holder.expression.expression : looped;
  const source = list && sourceOf(checker, list);
  return source && ts.isArrayLiteralExpression(source) ? source.elements : [];
}

/** `total` for both `total` and `order.total`. */
export function lastNameOf(expression: ts.Node): string | undefined {
  const node = unwrapped(expression);
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isIdentifier(node) ? node.text : undefined;
}
