import type { CallExpression, Node } from '@babel/types';
import { forEachChild } from '../../instrument/walk';
import { isStubMethod } from '../../model/words/vocabulary';

export interface Span {
  start: number;
  end: number;
}

export interface Placed extends Span {
  node: Node;
  parent: Placed | undefined;
}

export function spanOf({ start, end }: Pick<Node, 'start' | 'end'>): Span {
  return { start: start!, end: end! };
}

export function isWithin(inner: Span, outer: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** Parents first. Types are included, since they too keep an import in use. */
export function nodesIn(node: Node, parent?: Placed, found: Placed[] = []): Placed[] {
  const placed = { ...spanOf(node), node, parent };
  found.push(placed);
  forEachChild(node, (child) => nodesIn(child, placed, found));
  return found;
}

export function around({ parent }: Placed, accepts: (node: Node) => boolean): Placed | undefined {
  return parent && (accepts(parent.node) ? parent : around(parent, accepts));
}

/** The innermost block or file around it. */
export function scopeOf(placed: Placed): Placed {
  return around(placed, ({ type }) => type === 'BlockStatement' || type === 'Program')!;
}

/** The name of the function or method that a call calls. */
export function calledName(node: Node): string | undefined {
  if (node.type !== 'CallExpression') return undefined;
  const name = node.callee.type === 'MemberExpression' ? node.callee.property : node.callee;
  return name.type === 'Identifier' ? name.name : undefined;
}

/** The `a.b` of `a.b.c()`. */
export function receiverOf({ callee }: CallExpression): Node | undefined {
  return callee.type === 'MemberExpression' ? callee.object : undefined;
}

/** Such as `find.mockResolvedValue(account)`. */
export function givesAnswer(node: Node): boolean {
  return node.type === 'CallExpression' && !!receiverOf(node) && isStubMethod(calledName(node) ?? '');
}

/** The mock itself, without the calls that give it answers. */
export function mockOf(node: Node): Node {
  return givesAnswer(node) ? mockOf(receiverOf(node as CallExpression)!) : node;
}
