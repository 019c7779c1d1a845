import { ts } from 'ts-morph';
import { calleeOf, type Invocation } from '../../analysis/boundary/traced';
import { visitAll } from '../../analysis/compiler/symbols';
import { withoutCasts } from '../../analysis/syntax/casts';

export type Callback = ts.ArrowFunction | ts.FunctionExpression;

export function isCallback(node: ts.Node | undefined): node is Callback {
  return node !== undefined && (ts.isArrowFunction(node) || ts.isFunctionExpression(node));
}

/** In the order of the text, parents first. */
export function findAll<T extends ts.Node>(root: ts.Node, accepts: (node: ts.Node) => node is T): T[] {
  const found: T[] = [];
  visitAll(root, (node) => void (accepts(node) && found.push(node)));
  return found;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.getSourceFile() === inner.getSourceFile() && outer.pos <= inner.pos && inner.end <= outer.end;
}

export function nodeAt(node: ts.Node, offset: number): ts.Node {
  const child = ts.forEachChild(node, (each) => (each.getStart() <= offset && offset <= each.end ? each : undefined));
  return child ? nodeAt(child, offset) : node;
}

export function lineOf(node: ts.Node): number {
  return node.getSourceFile().getLineAndCharacterOfPosition(node.getStart()).line + 1;
}

export function nearest<T extends ts.Node>(nodes: T[], line: number | undefined): T | undefined {
  const distance = (node: T): number => (line === undefined ? 0 : Math.abs(lineOf(node) - line));
  return nodes.toSorted((a, b) => distance(a) - distance(b))[0];
}

/** The name that a chain of members and calls starts with. */
export function rootOf(wrapped: ts.Expression): ts.Identifier | undefined {
  const node = withoutCasts(wrapped);
  if (ts.isIdentifier(node)) return node;
  if (ts.isTaggedTemplateExpression(node)) return rootOf(node.tag);
  const goesOn = ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node) || ts.isCallExpression(node);
  return goesOn ? rootOf(node.expression) : undefined;
}

/** `find` for both `find()` and `people.find()`. */
export function calledName(call: Invocation): string | undefined {
  const callee = withoutCasts(calleeOf(call));
  if (ts.isElementAccessExpression(callee) && ts.isStringLiteralLike(callee.argumentExpression))
    return callee.argumentExpression.text;
  if (ts.isPropertyAccessExpression(callee)) return callee.name.text;
  return ts.isIdentifier(callee) ? callee.text : undefined;
}

export function isInvocation(node: ts.Node): node is ts.CallExpression | ts.NewExpression {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}

/** A body's statements, or the one expression that stands for them. */
export function stepsOf({ body }: Callback): ts.Node[] {
  return ts.isBlock(body) ? [...body.statements] : [body];
}

/** The innermost statement around a node beside which another can stand, or the expression body of `within`. */
export function stepAround(node: ts.Node, within?: Callback): ts.Node {
  return ts.findAncestor(
    node,
    (each) => ts.isBlock(each.parent) || ts.isSourceFile(each.parent) || each === within?.body,
  )!;
}

/** Text that is equal for code that differs only in its layout and quotes. */
export function gist(code: string): string {
  return code.replace(/\s+|;|,(?=\s*[)\]}])/g, '').replaceAll('"', "'");
}

export function holds(node: ts.Node, code: string): boolean {
  return findAll(node, ts.isCallExpression).some((call) => gist(call.getText()) === gist(code));
}

/** Identifiers that read a variable, as opposed to those that name a member or declare something. */
export function usesIn(root: ts.Node): ts.Identifier[] {
  return findAll(root, ts.isIdentifier).filter(
    (node) => (node.parent as ts.NamedDeclaration).name !== node || ts.isShorthandPropertyAssignment(node.parent),
  );
}

export function commentsIn(node: ts.Node): string[] {
  const children = ts.isJSDoc(node) ? [] : node.getChildren();
  if (children.length > 0) return children.flatMap(commentsIn);
  const { text } = node.getSourceFile();
  const ranges = [ts.getTrailingCommentRanges(text, node.pos), ts.getLeadingCommentRanges(text, node.pos)];
  return ts.isJsxText(node) ? [] : ranges.flatMap((each) => each ?? []).map(({ pos, end }) => text.slice(pos, end));
}
