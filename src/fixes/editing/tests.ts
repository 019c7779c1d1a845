import { ts } from 'ts-morph';
import { withoutCasts } from '../../analysis/syntax/casts';
import { UserError } from '../../model/errors';
import { titlePattern } from '../../model/test/test-titles';
import type { CallRecord, FixTarget } from '../../model/trace/fix-offer';
import type { FixContext } from '../context';
import {
  calledName,
  contains,
  findAll,
  isCallback,
  isInvocation,
  lineOf,
  nearest,
  nodeAt,
  rootOf,
  type Callback,
} from './syntax';

/** A suite, test or hook. */
export interface Block {
  call: ts.CallExpression;
  callback: Callback;
}

const TEST = /^(f?it|test|specify)$/;
const SUITE = /^(f?describe|suite|context)$/;

export function changedSinceRun(what: string): UserError {
  return new UserError(`${what} is no longer where it was when the test ran.`, 'Run the test again.');
}

function blockOf(node: ts.Node, names: RegExp): Block | undefined {
  if (!ts.isCallExpression(node) || !names.test(rootOf(node.expression)?.text ?? '')) return undefined;
  const callback = node.arguments.findLast(isCallback);
  return callback && { call: node, callback };
}

function around(node: ts.Node | undefined, names: RegExp): Block[] {
  if (!node) return [];
  const block = blockOf(node, names);
  return [...(block ? [block] : []), ...around(node.parent, names)];
}

export function testsIn(node: ts.Node): Block[] {
  return findAll(node, ts.isCallExpression).flatMap((call) => blockOf(call, TEST) ?? []);
}

export function suitesIn(node: ts.Node): Block[] {
  return findAll(node, ts.isCallExpression).flatMap((call) => blockOf(call, SUITE) ?? []);
}

export function suiteAround(node: ts.Node): Block | undefined {
  return around(node, SUITE)[0];
}

/** The suite or test that a statement is. */
export function blockAt(statement: ts.Node): (Block & { isSuite: boolean }) | undefined {
  if (!ts.isExpressionStatement(statement)) return undefined;
  const suite = blockOf(statement.expression, SUITE);
  const block = suite ?? blockOf(statement.expression, TEST);
  return block && { ...block, isSuite: suite !== undefined };
}

/** The rows of an `it.each` whose table is written out, in place or in a variable. */
export function rowsOf(
  { call: { expression } }: Block,
  checker: ts.TypeChecker,
): ts.NodeArray<ts.Expression> | undefined {
  const given = ts.isCallExpression(expression) && expression.arguments[0] && withoutCasts(expression.arguments[0]);
  const variable = given && ts.isIdentifier(given) ? checker.getSymbolAtLocation(given)?.valueDeclaration : undefined;
  const table =
    variable && ts.isVariableDeclaration(variable) ? variable.initializer && withoutCasts(variable.initializer) : given;
  return table && ts.isArrayLiteralExpression(table) ? table.elements : undefined;
}

export function testAround(node: ts.Node): Block | undefined {
  return around(node, TEST)[0];
}

export function hookAround(node: ts.Node, names = /^(before|after)(Each|All)?$/): Block | undefined {
  return around(node, names)[0];
}

/** The bodies of the suites around a node, innermost first, and then the file. */
export function scopesOf(node: ts.Node): (ts.Block | ts.SourceFile)[] {
  return [
    ...around(node, SUITE)
      .map(({ callback }) => callback.body)
      .filter(ts.isBlock),
    node.getSourceFile(),
  ];
}

export function hooksIn(scope: ts.Block | ts.SourceFile, names: RegExp): Block[] {
  return scope.statements.flatMap((each) => (ts.isExpressionStatement(each) && blockOf(each.expression, names)) || []);
}

/** The hooks that apply to a node, innermost first. */
export function hooksOf(node: ts.Node, names: RegExp): Block[] {
  return scopesOf(node).flatMap((scope) => hooksIn(scope, names));
}

export function isSuiteOrTest(statement: ts.Node): boolean {
  return findAll(statement, ts.isCallExpression).some((call) => blockOf(call, TEST) ?? blockOf(call, SUITE));
}

/** Suites first. A computed title is given as `${}`, which stands for anything. */
export function titlesOf({ call }: Block): string[] {
  return [
    ...around(call.parent, SUITE)
      .reverse()
      .map((suite) => suite.call),
    call,
  ].map(({ arguments: [title] }) => {
    if (title && ts.isStringLiteralLike(title)) return title.text;
    if (!title || !ts.isTemplateExpression(title)) return '${}';
    return [title.head, ...title.templateSpans.map((span) => span.literal)].map((part) => part.text).join('${}');
  });
}

/** Where a title is spelled out: as the test's own, or in a row of its table. */
export function writtenTitle({ call }: Block, title: string | undefined): ts.StringLiteralLike | undefined {
  return [call.arguments[0]!, ...findAll(call.expression, ts.isStringLiteralLike)]
    .filter(ts.isStringLiteralLike)
    .find(({ text }) => text === title);
}

export function findTest(file: ts.SourceFile, { test: titles = [], testLine }: FixTarget): Block | undefined {
  const wanted = titles.join(' ');
  const tests = testsIn(file);
  const exact = tests.filter((test) => titlesOf(test).join(' ') === wanted);
  const matching =
    exact.length > 0 ? exact : tests.filter((test) => new RegExp(`^${titlePattern(titlesOf(test))}$`).test(wanted));
  // Tables that take their titles from their rows all look alike, and one may end nearer than this one starts.
  const holding = matching.filter((test) => writtenTitle(test, titles.at(-1)));
  const candidates = (holding.length > 0 ? holding : matching).map((test) => test.call);
  const spans = (call: ts.Node): boolean =>
    testLine !== undefined &&
    lineOf(call) <= testLine &&
    testLine <= file.getLineAndCharacterOfPosition(call.end).line + 1;
  const call = (exact.length === 0 && candidates.find(spans)) || nearest(candidates, testLine);
  return matching.find((test) => test.call === call);
}

export function targetTest({ file, target }: FixContext): Block {
  const test = findTest(file, target);
  if (!test) throw changedSinceRun(`The test "${target.test?.at(-1) ?? ''}"`);
  return test;
}

/** The node at the target's cursor, or on the line that has the text it had in the run. */
export function targetNode({ file, target }: FixContext): ts.Node {
  const { offset, line } = target;
  if (!line) return nodeAt(file, offset ?? 0);
  const test = target.test && findTest(file, target);
  const starts = file.getLineStarts();
  const nodes = starts.flatMap((start, index) => {
    const text = file.text.slice(start, starts[index + 1]);
    if (text.trim() !== line.text) return [];
    return nodeAt(file, start + text.search(/\S/) + (line.column ?? 1) - 1);
  });
  const inReach = (node: ts.Node): boolean => !test || !testAround(node) || contains(test.call, node);
  const node = nearest(nodes.filter(inReach), line.number);
  if (!node) throw changedSinceRun(`The line "${line.text}"`);
  return node;
}

/** The calls in a piece of code that could be the recorded one. */
export function callsLike(root: ts.Node, { callee, label }: CallRecord): (ts.CallExpression | ts.NewExpression)[] {
  const name = callee.constructs ? callee.className : (callee.member ?? label.slice(label.lastIndexOf('.') + 1));
  return findAll(root, isInvocation).filter(
    (call) => calledName(call) === name && ts.isNewExpression(call) === !!callee.constructs,
  );
}

/** The recorded call in the test, which may have moved since the run. */
export function callInTest(
  test: Block,
  call: CallRecord,
  { testLine }: FixTarget,
): ts.CallExpression | ts.NewExpression | undefined {
  const moved = testLine === undefined ? 0 : lineOf(test.call) - testLine;
  return nearest(callsLike(test.callback, call), call.site && call.site.line + moved);
}
