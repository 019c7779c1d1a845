import { ts } from 'ts-morph';
import { withoutCasts } from '../../analysis/casts';
import type { Expected } from '../../model/scenario';
import { ExpectedPrinter } from '../../render/values/expected-printer';
import type { FixContext } from '../context';
import { Draft } from '../editing/draft';
import { calledName, contains, findAll, isCallback, isInvocation, rootOf, usesIn } from '../editing/syntax';
import { propertyNamed } from '../mocking/doubles';
import { updateValue } from './literals';

/** Where an expected value that varies comes from: the rows, and the way into a row. */
interface Column {
  rows: readonly ts.Expression[];
  path: string[];
}

function tableOf({ checker }: FixContext, wrapped: ts.Expression): readonly ts.Expression[] | undefined {
  const node = withoutCasts(wrapped);
  if (ts.isArrayLiteralExpression(node)) return node.elements;
  const variable = ts.isIdentifier(node) ? checker.getSymbolAtLocation(node)?.valueDeclaration : undefined;
  const isOwn = variable && ts.isVariableDeclaration(variable) && variable.getSourceFile() === node.getSourceFile();
  const table = isOwn && variable.initializer ? withoutCasts(variable.initializer) : undefined;
  return table && ts.isArrayLiteralExpression(table) ? table.elements : undefined;
}

/** Follows a variable to the table of an `it.each`, a `forEach` or a `for…of`. */
function columnOfDeclaration(context: FixContext, node: ts.Node, path: string[]): Column | undefined {
  const { parent } = node;
  if (ts.isBindingElement(node)) {
    const pattern = node.parent;
    const key = ts.isArrayBindingPattern(pattern)
      ? pattern.elements.indexOf(node)
      : (node.propertyName ?? node.name).getText();
    return columnOfDeclaration(context, pattern.parent, [String(key), ...path]);
  }
  if (ts.isVariableDeclaration(node) && ts.isForOfStatement(parent.parent)) {
    const rows = tableOf(context, parent.parent.expression);
    return rows && { rows, path };
  }
  if (!ts.isParameter(node) || !ts.isCallExpression(parent.parent)) return undefined;
  const callee = parent.parent.expression;
  const looped =
    ts.isPropertyAccessExpression(callee) && callee.name.text === 'forEach' ? callee.expression : undefined;
  const given = ts.isCallExpression(callee) ? callee.arguments[0] : looped;
  const rows = given && tableOf(context, given);
  // `each` spreads a row that is an array over the parameters.
  const isSpread =
    ts.isCallExpression(callee) && calledName(callee) === 'each' && rows?.every(ts.isArrayLiteralExpression);
  return rows && { rows, path: isSpread ? [String(node.parent.parameters.indexOf(node)), ...path] : path };
}

function columnOf(context: FixContext, wrapped: ts.Expression, path: string[] = []): Column | undefined {
  const node = withoutCasts(wrapped);
  if (ts.isPropertyAccessExpression(node)) return columnOf(context, node.expression, [node.name.text, ...path]);
  const declaration = ts.isIdentifier(node) ? context.checker.getSymbolAtLocation(node)?.valueDeclaration : undefined;
  return declaration && columnOfDeclaration(context, declaration, path);
}

function partOf(wrapped: ts.Expression | undefined, key: string): ts.Expression | undefined {
  const node = wrapped && withoutCasts(wrapped);
  if (node && ts.isArrayLiteralExpression(node)) return node.elements[Number(key)];
  return node && ts.isObjectLiteralExpression(node) ? propertyNamed(node, key)?.initializer : undefined;
}

/** Whether the test also hands the value to the code, as in `expect(trim(text)).toBe(text)`. */
function isAlsoInput(context: FixContext, expected: ts.Expression, column: Column): boolean {
  const body = ts.findAncestor(expected, ts.isFunctionLike) ?? expected;
  const isSameColumn = (other: Column | undefined): boolean =>
    other?.rows === column.rows && other.path.join() === column.path.join();
  const isInput = (use: ts.Node): boolean => {
    const call = ts.findAncestor(
      use,
      (each) => isInvocation(each) && !!each.arguments?.some((given) => contains(given, use)),
    );
    return (
      !!call &&
      contains(body, call) &&
      !/^(expect|assert)$/.test(rootOf((call as ts.CallExpression).expression)?.text ?? '')
    );
  };
  return [...usesIn(body), ...findAll(body, ts.isPropertyAccessExpression)].some(
    (use) => isInput(use) && isSameColumn(columnOf(context, use)),
  );
}

/** Gives the expected value a column of its own, where the rows are spread over the parameters. */
function withOwnColumn(
  context: FixContext,
  expected: ts.Expression,
  cell: ts.Expression,
  column: Column,
  now: string,
): Draft[] {
  const callback = ts.findAncestor(expected, isCallback)!;
  const rows = column.rows.filter(ts.isArrayLiteralExpression);
  const isSpread =
    callback.parameters.some(({ name }) => name.getText() === expected.getText()) && column.path.length === 1;
  const fits =
    rows.length === column.rows.length && rows.every(({ elements }) => elements.length === callback.parameters.length);
  if (!isSpread || !fits || callback.parameters.length < 2) return [];
  const draft = new Draft(context);
  const name = draft.scopeAt(expected).declare('expected');
  for (const row of rows) {
    const own = partOf(row, column.path[0]!)!;
    draft.insertItem(row.elements, row.elements.length, own === cell ? now : own.getText());
  }
  draft.insertItem(callback.parameters, callback.parameters.length, name);
  draft.replace(expected, name);
  return [draft];
}

/**
 * The ways to expect a new value in one row, for the rows that best explain the test's title first. Undefined when the
 * expected value comes from no table.
 */
export function rowRewrites(
  context: FixContext,
  expected: ts.Expression,
  now: Expected,
  inPart: boolean,
): Draft[] | undefined {
  const column = columnOf(context, expected);
  if (!column) return undefined;
  const title = context.target.test?.join(' ') ?? '';
  const explained = (row: ts.Expression): number =>
    findAll(row, ts.isLiteralExpression).reduce((sum, { text }) => sum + (title.includes(text) ? text.length : 0), 0);
  const cells = column.rows
    .toSorted((a, b) => explained(b) - explained(a))
    .flatMap((row) => column.path.reduce(partOf, row) ?? []);
  const isShared = isAlsoInput(context, expected, column);
  return cells.flatMap((cell) => {
    const draft = new Draft(context);
    // A new input would make it another test.
    if (isShared)
      return withOwnColumn(context, expected, cell, column, new ExpectedPrinter(draft.dialect, String).value(now));
    updateValue(draft, cell, now, inPart);
    return [draft];
  });
}
