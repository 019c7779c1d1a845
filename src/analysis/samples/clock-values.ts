import { ts } from 'ts-morph';
import { allows, type Shapes } from '../../model/subject/shape';
import { plausibleMoments } from '../../model/words/plausible-samples';
import { PINNED_NOW } from '../../model/words/samples';
import { visitAll } from '../compiler/symbols';
import { lastNameOf, sourceOf } from '../syntax/expressions';
import { literalOf } from '../syntax/literals';

const NOW = /^(Date\.now|new Date\(\)\.(getTime|valueOf))\(\)$/;
const ORDERS = /^[<>]=?$/;
const MOST_EXAMPLES = 4;

/** The names that the code takes for a time in milliseconds: in `row.expires < now`, `now - row.sent > LIMIT` or `row.sent = now`. */
function namesOfTimes(checker: ts.TypeChecker, file: ts.SourceFile): Set<string | undefined> {
  const isNow = (node: ts.Node): boolean => {
    const source = sourceOf(checker, node);
    return ts.isCallExpression(source) && NOW.test(source.getText());
  };
  const orders = (node: ts.Node): boolean => ts.isBinaryExpression(node) && ORDERS.test(node.operatorToken.getText());
  const names = new Set<string | undefined>();
  visitAll(file, (node) => {
    if (!ts.isBinaryExpression(node)) return;
    const [{ left, right, parent }, operator] = [node, node.operatorToken.getText()];
    const isAge = operator === '-' && orders(parent) && (parent as ts.BinaryExpression).left === node;
    if ((orders(node) || operator === '=' || operator === '-') && isNow(right)) names.add(lastNameOf(left));
    if ((orders(node) || isAge) && isNow(left)) names.add(lastNameOf(right));
  });
  return names;
}

/** Gives such members times around the pinned clock as their examples, whatever they are called. */
export function addClockValues(checker: ts.TypeChecker, file: ts.SourceFile, shapes: Shapes): void {
  const names = namesOfTimes(checker, file);
  for (const member of shapes.flatMap((shape) => (shape.kind === 'object' ? shape.members : [])))
    if (names.has(member.name) && allows(shapes, member.shape, PINNED_NOW))
      member.examples ??= plausibleMoments(member.name).slice(0, MOST_EXAMPLES);
}

/** The dates that a file spells out, as in `new Date(2024, 8, 3)`. A library may compare an input with them. */
export function momentsIn(file: ts.SourceFile): number[] {
  const moments = new Set<number>();
  visitAll(file, (node) => {
    if (!ts.isNewExpression(node) || node.expression.getText() !== 'Date') return;
    const parts = (node.arguments ?? []).map((each) => literalOf(each)?.value) as [number, number];
    if (parts.length > 0 && !parts.includes(undefined!))
      moments.add(parts.length > 1 ? Date.UTC(...parts) : new Date(parts[0]).getTime());
  });
  return [...moments].filter((moment) => moment > 0);
}
