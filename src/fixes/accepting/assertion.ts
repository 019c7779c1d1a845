import { ts } from 'ts-morph';
import { isCast } from '../../analysis/syntax/casts';
import { comparisonOf, type Comparison } from '../../model/test/assertion';
import { contains } from '../editing/syntax';

/** An assertion of any library, in its parts. */
export interface Assertion {
  whole: ts.Expression;
  /** The names along its chain, such as `expect`, `not` and `toBe`. */
  words: string[];
  /** The last of them. */
  matcher: ts.MemberName;
  comparison: Comparison | undefined;
  subject: ts.Expression;
  /** The arguments after the subject. */
  args: ts.Expression[];
  /** The list that holds them. */
  list: ts.NodeArray<ts.Expression> | undefined;
}

function isLink(node: ts.Node): node is ts.CallExpression | ts.PropertyAccessExpression {
  return ts.isCallExpression(node) || ts.isPropertyAccessExpression(node);
}

function linksOf(node: ts.Expression): ts.Expression[] {
  return isLink(node) ? [...linksOf(node.expression), node] : [node];
}

/** The assertion whose chain starts at, or runs through, this node. */
export function assertionAt(node: ts.Node): Assertion | undefined {
  const { parent } = node;
  if (parent && isLink(parent) && parent.expression === node) return assertionAt(parent);
  if (!isLink(node)) return isCast(parent ?? node) ? assertionAt(parent) : undefined;
  const links = linksOf(node);
  const names = links.flatMap((link) =>
    ts.isPropertyAccessExpression(link) ? link.name : [link].filter(ts.isIdentifier),
  );
  const words = names.map(({ text }) => text);
  const should = links.filter(ts.isPropertyAccessExpression).find(({ name }) => name.text === 'should');
  const first = links.find(ts.isCallExpression);
  const subject = should?.expression ?? first?.arguments[0];
  if (!subject || (!should && !words.some((word) => /^(expect|assert)/.test(word)))) return undefined;
  const list = ts.isCallExpression(node) ? node.arguments : undefined;
  const args = (list ?? []).filter((each) => each !== subject);
  return { whole: node, words, matcher: names.at(-1)!, comparison: comparisonOf(words), subject, args, list };
}

/** Whether the node is part of what an assertion expects, and so goes to no code under test. */
export function isExpectation(node: ts.Node): boolean {
  const call = ts.findAncestor(
    node,
    (each) => ts.isCallExpression(each) && assertionAt(each)?.comparison !== undefined,
  );
  return call !== undefined && assertionAt(call)!.args.some((each) => contains(each, node));
}
