import type { AssignmentExpression, ExpressionStatement, Node } from '@babel/types';
import { parseProgram } from '../../instrument/parse';
import { applyEdits } from '../../model/location';
import { findTests } from '../find-tests';
import { hunksBetween, linesOf } from '../line-diff';

interface Span {
  start: number;
  end: number;
}

interface Placed {
  node: Node;
  parent: Node | undefined;
  /** The innermost block or file around it. */
  scope: Node;
}

const HOOK = /^(before|after)(Each|All)?$/;

function spanOf(node: Node): Span {
  return { start: node.start!, end: node.end! };
}

function isWithin(inner: Span, outer: Span): boolean {
  return outer.start <= inner.start && inner.end <= outer.end;
}

/** Types are included, since they too keep an import in use. */
function nodesIn(node: Node, parent?: Node, scope = node): Placed[] {
  const children = Object.values(node)
    .flat()
    .filter((value): value is Node => typeof Object(value).type === 'string');
  const inner = node.type === 'BlockStatement' ? node : scope;
  return [{ node, parent, scope }, ...children.flatMap((child) => nodesIn(child, node, inner))];
}

function declaredName(node: Node): Node | undefined {
  if (node.type === 'ImportSpecifier' || node.type === 'ImportDefaultSpecifier') return node.local;
  if (node.type === 'ImportNamespaceSpecifier') return node.local;
  if (node.type === 'VariableDeclaration') return node.declarations.length === 1 ? node.declarations[0]!.id : undefined;
  return node.type.endsWith('Declaration') && 'id' in node ? (node.id ?? undefined) : undefined;
}

/** The name of the variable that a statement does nothing but assign to. */
function assignedName(node: Node): string | undefined {
  const assignment =
    node.type === 'ExpressionStatement' && node.expression.type === 'AssignmentExpression' && node.expression;
  return assignment && assignment.left.type === 'Identifier' ? assignment.left.name : undefined;
}

/** A call, such as one that puts up a spy, may matter to tests that never read its result. */
function needlessPartOf(statement: Node): Span {
  const { right } = (statement as ExpressionStatement).expression as AssignmentExpression;
  const hasEffect = /^(Call|New|Await)Expression$/.test(right.type);
  return hasEffect ? { start: statement.start!, end: right.start! } : spanOf(statement);
}

function mentions({ node, parent }: Placed, name: string): boolean {
  if ((node.type !== 'Identifier' && node.type !== 'JSXIdentifier') || node.name !== name) return false;
  const { key, property, computed, shorthand } = Object(parent) as Record<string, unknown>;
  return (key !== node && property !== node) || computed === true || shorthand === true;
}

function isEmptyHook(node: Node): boolean {
  if (node.type !== 'ExpressionStatement' || node.expression.type !== 'CallExpression') return false;
  const { callee, arguments: given } = node.expression;
  const body = given[0] && 'body' in given[0] ? given[0].body : undefined;
  const isHook = callee.type === 'Identifier' && HOOK.test(callee.name);
  return isHook && Object(body).type === 'BlockStatement' && Object(body).body.length === 0;
}

/** A text that is cut down step by step, and loses nothing that its base holds. */
class Pruning {
  private readonly nodes: Placed[];
  private readonly addedLines: Set<number>;

  constructor(
    private readonly file: string,
    private readonly base: string,
    private readonly text: string,
  ) {
    this.nodes = nodesIn(parseProgram(text, file));
    const hunks = hunksBetween(linesOf(text), linesOf(base));
    this.addedLines = new Set(
      hunks.flatMap(({ start, end }) => Array.from({ length: end - start }, (_, i) => start + i + 1)),
    );
  }

  /** What was added and no longer serves any test. Removing it can leave more such. */
  get leftovers(): Span[] {
    const { file, text, nodes } = this;
    const written = findTests(text, file);
    const emptySuites = written.filter((suite) => !written.some((test) => !test.isSuite && isWithin(test, suite)));
    const isEmpty = ({ node }: Placed): boolean =>
      isEmptyHook(node) ||
      (node.type === 'ExpressionStatement' && emptySuites.some(({ start }) => start === node.start));
    const empty = nodes.find((placed) => isEmpty(placed) && this.isAdded(placed.node));
    if (empty) return [spanOf(empty.node)];
    for (const placed of nodes) {
      const unused = this.ifUnused(placed);
      if (unused) return unused;
    }
    return [];
  }

  private isAdded({ loc, start, end }: Node): boolean {
    return this.addedLines.has(loc!.start.line) && !this.base.includes(this.text.slice(start!, end!));
  }

  /** A declaration that nothing reads, with the assignments to it. */
  private ifUnused({ node, parent, scope }: Placed): Span[] | undefined {
    const id = declaredName(node);
    if (id?.type !== 'Identifier' || !parent || (parent !== scope && parent.type !== 'ImportDeclaration'))
      return undefined;
    const isImport = parent.type === 'ImportDeclaration';
    const isOld = isImport ? this.base.split(/[^\w$]+/).includes(id.name) : !this.isAdded(node);
    const isInTest = (): boolean =>
      findTests(this.text, this.file).some((test) => !test.isSuite && isWithin(spanOf(node), test));
    if (isOld) return undefined;
    const inScope = this.nodes.filter((each) => isWithin(spanOf(each.node), spanOf(scope)));
    const assignments = inScope.filter((each) => assignedName(each.node) === id.name).map((each) => each.node);
    const isOwn = (use: Node): boolean =>
      isWithin(spanOf(use), spanOf(node)) || assignments.some(({ start }) => start === use.start);
    if (inScope.some((each) => mentions(each, id.name) && !isOwn(each.node)) || isInTest()) return undefined;
    return isImport
      ? [this.importSpan(node, parent.specifiers, parent)]
      : [spanOf(node), ...assignments.map(needlessPartOf)];
  }

  private importSpan(specifier: Node, all: readonly Node[], statement: Node): Span {
    if (all.length === 1) return spanOf(statement);
    const { start, end } = spanOf(specifier);
    const isOnlyNamed = specifier.type === 'ImportSpecifier' && all.length === 2 && all[0]!.type !== specifier.type;
    if (isOnlyNamed) return { start: all[0]!.end!, end: this.text.indexOf('}', end) + 1 };
    const comma = /^\s*, ?/.exec(this.text.slice(end));
    if (comma) return { start, end: end + comma[0].length };
    return { start: this.text.lastIndexOf(',', start), end };
  }
}

/** Takes whole lines where the span has them to itself, and then one of the blank lines around. */
function without(text: string, { start, end }: Span): string {
  const [before, after] = [text.slice(0, start), text.slice(end)];
  const indent = before.slice(before.lastIndexOf('\n') + 1);
  const rest = /^;?[ \t]*(\r?\n|$)/.exec(after)?.[0];
  if (indent.trim() !== '' || rest === undefined) return applyEdits(text, [{ start, end, text: '' }]);
  const [above, below] = [before.slice(0, before.length - indent.length), after.slice(rest.length)];
  if (/^\s*(\}|$)/.test(below)) return above.replace(/(?<=\n)\r?\n$/, '') + below;
  const opensGroup = above === '' || /(\{|\n)\r?\n$/.test(above.slice(-4));
  return above + (opensGroup ? below.replace(/^\r?\n/, '') : below);
}

function withoutAll(text: string, spans: readonly Span[]): string {
  return spans.toSorted((a, b) => b.start - a.start).reduce(without, text);
}

/** Removes added tests from `text`, and the suites, set-up, builders and imports that were added for them alone. */
export function dropTests(file: string, base: string, text: string, tests: readonly Span[]): string {
  let rest = text;
  for (let spans = tests; spans.length > 0; spans = new Pruning(file, base, rest).leftovers)
    rest = withoutAll(rest, spans);
  return rest;
}
