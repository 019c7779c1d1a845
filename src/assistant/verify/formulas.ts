import path from 'node:path';
import { ts } from 'ts-morph';
import { withoutCasts } from '../../analysis/syntax/casts';
import { contains, findAll, lineOf } from '../../fixes/editing/syntax';
import { quoted } from '../check/gaps';
import { expectationsIn } from './assertions';
import { placeOfNode } from './candidate';
import type { Warning } from './verify-types';

const ARITHMETIC = /^([-+*/%&|^]|\*\*|<<|>>>?)$/;

/** A computation without its variables, which have no `name`. A constant has no `parts`. */
interface Term {
  name?: string;
  parts: Term[];
}

function termOf(wrapped: ts.Expression): Term {
  const node = withoutCasts(wrapped);
  if (ts.isLiteralExpression(node)) return { name: `=${node.text}`, parts: [] };
  if (ts.isBinaryExpression(node) && ARITHMETIC.test(node.operatorToken.getText()))
    return { name: node.operatorToken.getText(), parts: [node.left, node.right].map(termOf) };
  if (ts.isArrowFunction(node) && !ts.isBlock(node.body)) return termOf(node.body);
  if (!ts.isCallExpression(node) || !ts.isPropertyAccessExpression(node.expression)) return { parts: [] };
  const { name, expression } = node.expression;
  // A call such as `date.getTime()` only reads a value.
  const isReading = node.arguments.length === 0 && /^(get|is|has)/.test(name.text);
  return isReading ? { parts: [] } : { name: name.text, parts: [expression, ...node.arguments].map(termOf) };
}

/** A test puts its own values where the source has variables, and may name a constant that the source spells out. */
function isAlike(source: Term, test: Term): boolean {
  if (source.parts.length === 0)
    return test.parts.length === 0 && (!source.name || !test.name || source.name === test.name);
  if (source.name !== test.name || source.parts.length !== test.parts.length) return false;
  const orders = /^[+*]$/.test(source.name!) ? [test.parts, test.parts.toReversed()] : [test.parts];
  return orders.some((parts) => source.parts.every((part, index) => isAlike(part, parts[index]!)));
}

function stepsIn({ parts }: Term): number {
  return parts.reduce((sum, part) => sum + stepsIn(part), Math.min(1, parts.length));
}

/** One step is a formula only if it is a function's whole result, or has a telling constant. `count + 1` is everywhere. */
function isFormula(node: ts.Expression, term: Term): boolean {
  if (stepsIn(term) !== 1) return stepsIn(term) > 1;
  const constants = term.parts.flatMap(({ name }) => name ?? []);
  const isResult = ts.isReturnStatement(node.parent) || ts.isArrowFunction(node.parent);
  return ts.isBinaryExpression(node) && (constants.length > 0 ? !/^=[01]$/.test(constants[0]!) : isResult);
}

function computationsIn(code: ts.Node): ts.Expression[] {
  return findAll(code, (node) => ts.isBinaryExpression(node) || ts.isCallExpression(node));
}

/** The expected values that are computed as a source computes its result, and so would share its mistake. */
export function repeatedFormulas(test: ts.SourceFile, sources: readonly ts.SourceFile[]): Warning[] {
  const formulas = sources
    .flatMap(computationsIn)
    .map((node) => ({ node, term: termOf(node) }))
    .filter(({ node, term }) => isFormula(node, term));
  const repeats = [...new Set(expectationsIn(test).flatMap(computationsIn))].flatMap((node) => {
    const term = termOf(node);
    const original = formulas.find((formula) => isAlike(formula.term, term))?.node;
    return original ? { node, original } : [];
  });
  return repeats
    .filter(({ node }) => !repeats.some((other) => other.node !== node && contains(other.node, node)))
    .sort((a, b) => a.node.pos - b.node.pos)
    .map(({ node, original }) => ({
      kind: 'repeats-formula',
      ...placeOfNode(node),
      message: `${quoted(node.getText())} repeats ${quoted(original.getText())} of ${path.basename(original.getSourceFile().fileName)}:${lineOf(original)}, and would share a mistake in it. Write the value out.`,
    }));
}
