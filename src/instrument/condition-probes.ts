import type { BinaryExpression, LogicalExpression, Node } from '@babel/types';
import { SEARCH_GLOBAL as PROBE } from '../model/subject/sites';
import { isPredicate } from '../model/words/vocabulary';
import { describeCondition, describePresence } from './describe-condition';
import { unwrapped } from './expressions';
import type { SiteBuilder } from './site-builder';
import type { Path } from './walk';

const COMPARISON_MUTANTS: Record<string, string[]> = {
  '<': ['<=', '>='],
  '<=': ['<', '>'],
  '>': ['>=', '<='],
  '>=': ['>', '<'],
  '===': ['!=='],
  '!==': ['==='],
  '==': ['!='],
  '!=': ['=='],
  instanceof: [],
  in: [],
};
const ARITHMETIC_MUTANTS: Record<string, string> = { '+': '-', '-': '+', '*': '/', '/': '*', '%': '*' };

function isComparison(node: Node): boolean {
  return node.type === 'BinaryExpression' && node.operator in COMPARISON_MUTANTS && node.left.type !== 'PrivateName';
}

function isInLoopHead(path: Path): boolean {
  let at = path;
  while (at.parent?.node.type.endsWith('Expression')) at = at.parent;
  return at.key === 'test' && /^(For|While|DoWhile)Statement$/.test(at.parent!.node.type);
}

/** Whether only the truth of this expression matters where it stands. */
function isTested(path: Path): boolean {
  const parent = path.parent!;
  if (path.key === 'test') return parent.node.type !== 'SwitchCase';
  if (parent.node.type === 'UnaryExpression') return parent.node.operator === '!';
  if (parent.node.type === 'ParenthesizedExpression') return isTested(parent);
  if (parent.node.type !== 'LogicalExpression' || parent.node.operator === '??') return false;
  return path.key === 'left' || isTested(parent);
}

/** A call that answers yes or no, and whose answer is handed on. Tests should see both answers. */
function isAnswer({ node, parent }: Path): boolean {
  const isHandedOn = /^(ReturnStatement|ArrowFunctionExpression|ObjectProperty|LogicalExpression)$/.test(
    parent!.node.type,
  );
  const callee = node.type === 'CallExpression' ? node.callee : undefined;
  return (
    isHandedOn &&
    callee?.type === 'MemberExpression' &&
    callee.property.type === 'Identifier' &&
    isPredicate(callee.property.name)
  );
}

function isCompound(node: Node): boolean {
  const isNegation = node.type === 'UnaryExpression' && node.operator === '!';
  return (
    isNegation ||
    node.type === 'ParenthesizedExpression' ||
    (node.type === 'LogicalExpression' && node.operator !== '??')
  );
}

/** A mutant drops the operand, by giving it the value that leaves the decision to the others. A comparison has its own. */
function probeOperand(sites: SiteBuilder, path: Path, { operator }: LogicalExpression): void {
  const node = unwrapped(path.node);
  const decides =
    operator === '&&' ? path.key === 'left' || isTested(path) : operator === '||' && isTested(path.parent!);
  if (!decides || isComparison(node) || node.type.endsWith('Literal')) return;
  for (const mutant of sites.mutants(path, [String(operator === '&&')])) sites.through(path.node, 'operand', mutant);
}

/** Goals for each operand of a decision: that it is evaluated, true and false; and for `?.` and `??`, missing and present. */
export function probeCondition(sites: SiteBuilder, path: Path): void {
  const { node, parent, key } = path;
  if (!parent) return;
  const owner = parent.node;
  if (owner.type === 'LogicalExpression' && unwrapped(node).type !== 'LogicalExpression') {
    sites.source.wrap(node, `(${PROBE}.hit(${sites.goal('branch', node)}),`, ')');
    probeOperand(sites, path, owner);
  }
  const startsChain =
    key === 'object' &&
    owner.type === 'OptionalMemberExpression' &&
    owner.optional &&
    !node.type.startsWith('Optional');
  if (startsChain || (key === 'left' && owner.type === 'LogicalExpression' && owner.operator === '??')) {
    const goals = describePresence(sites.source, node).map((phrase) => sites.goal('condition', node, { phrase }));
    sites.through(node, 'present', sites.site(goals, startsChain ? sites.mutants(path, ['.', 'undefined']) : []));
  } else if (
    (isTested(path) || isAnswer(path)) &&
    !isCompound(node) &&
    !isComparison(node) &&
    !node.type.endsWith('Literal')
  ) {
    const { whenTrue, whenFalse } = describeCondition(sites.source, node);
    const goals = [whenTrue, whenFalse].map((phrase) =>
      sites.goal('condition', node, {
        phrase,
        inLoopHead: isInLoopHead(path),
        ...(path.parent!.node.type === 'ReturnStatement' && { isAnswer: true }),
      }),
    );
    sites.through(node, 'truthy', sites.site(goals, []));
  }
}

/** A decision's own probe already forces its whole test both ways, and an operand is forced only the way that hides it. */
function forcedOutcomes(path: Path): string[] {
  const owner = path.parent!.node;
  if (owner.type === 'ParenthesizedExpression') return forcedOutcomes(path.parent!);
  if (owner.type === 'LogicalExpression' && owner.operator !== '??') return [String(owner.operator === '&&')];
  if (path.key === 'test' && owner.type === 'IfStatement') return [];
  return isInLoopHead(path) ? ['false'] : ['true', 'false'];
}

function asArguments(sites: SiteBuilder, node: BinaryExpression, method: string, site: number): void {
  sites.through(node, method, site);
  sites.replaceToken(node.left.end!, node.right.start!, node.operator, ',');
}

function probeComparison(sites: SiteBuilder, path: Path, node: BinaryExpression): void {
  const { whenTrue, whenFalse, whenEqual } = describeCondition(sites.source, node);
  const inLoopHead = isInLoopHead(path);
  const goals = [whenTrue, whenFalse].map((phrase) => sites.goal('condition', node, { phrase, inLoopHead }));
  if (whenEqual) goals.push(sites.goal('boundary', node, { phrase: whenEqual, inLoopHead }));
  // Next to 0 and -1 lies only the ordinary case, as in `items.length > 0`.
  const hasLimit = ![node.left, node.right].some((side) => /^(0|-1)$/.test(sites.source.textOf(side)));
  if (whenEqual && hasLimit && !inLoopHead) goals.push(sites.goal('boundary', node));
  const swaps = COMPARISON_MUTANTS[node.operator]!;
  const mutants = sites.mutants(path, swaps.length > 0 ? [...swaps, ...forcedOutcomes(path)] : []);
  const site = sites.site(goals, mutants, node.operator);
  if (/length|size|count/i.test(sites.source.textOf(node))) sites.table.sites[site]!.measuresLength = true;
  asArguments(sites, node, 'compare', site);
}

/** `a && b` becomes `(goOn(a) ? b : held)`, so that a mutant can change the operator without a copy of `b`. */
function probeLogical(sites: SiteBuilder, path: Path, node: LogicalExpression): void {
  const swapped = node.operator === '&&' ? '||' : '&&';
  // A fallback that always wins shows whether any test has the value that it falls back from.
  const hasDefault = node.operator === '||' && unwrapped(node.right).type.endsWith('Literal') && !isTested(path);
  const forced = node.operator === '??' || hasDefault ? ['fallback'] : forcedOutcomes(path);
  const site = sites.site([], sites.mutants(path, [swapped, ...forced]), node.operator);
  sites.source.wrap(node, `(${PROBE}.goOn(${site},`, `:${PROBE}.held)`);
  sites.replaceToken(node.left.end!, node.right.start!, node.operator, ')?');
}

export function probeOperator(sites: SiteBuilder, path: Path): void {
  const { node } = path;
  if (node.type === 'BinaryExpression' && isComparison(node)) probeComparison(sites, path, node);
  else if (node.type === 'LogicalExpression') probeLogical(sites, path, node);
  else if (node.type === 'BinaryExpression' && node.operator in ARITHMETIC_MUTANTS) {
    const joinsText = [node.left, node.right].some((side) => /^(String|Template)Literal$/.test(side.type));
    const mutants = joinsText ? [] : sites.mutants(path, [ARITHMETIC_MUTANTS[node.operator]!]);
    if (mutants.length > 0) asArguments(sites, node, 'compute', sites.site([], mutants, node.operator));
  }
}
