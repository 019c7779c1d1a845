import { ts } from 'ts-morph';
import { withoutCasts } from '../../analysis/syntax/casts';
import { titlePattern } from '../../model/test/test-titles';
import type { Recorded } from '../../model/trace/recorded';
import { ExpectedPrinter } from '../../render/values/expected-printer';
import type { FixContext, DraftRun, DraftTest } from '../context';
import type { Draft } from '../editing/draft';
import { expectedOf } from '../editing/recorded';
import { calledName, contains, findAll, isCallback, isInvocation, rootOf, usesIn } from '../editing/syntax';
import { targetTest, titlesOf } from '../editing/tests';
import { obstacleTo, type Difference } from './literals';
import { constantAt, keyOf, valueOf, variableAt } from './written-values';

/** Where an expected value that varies comes from: the rows, and the way into a row. */
interface Column {
  /** What takes each row in turn. */
  loop: ts.Node;
  rows: readonly ts.Expression[];
  path: string[];
}

function tableOf({ checker }: FixContext, wrapped: ts.Expression): readonly ts.Expression[] | undefined {
  const node = withoutCasts(wrapped);
  const table = withoutCasts(constantAt(checker, node)?.initializer ?? node);
  return ts.isArrayLiteralExpression(table) && !table.elements.some(ts.isSpreadElement) ? table.elements : undefined;
}

/** In a table that is a template, the first line names the columns. */
function columnOfTemplate(loop: ts.Node, template: ts.TemplateLiteral, [name, ...path]: string[]): Column | undefined {
  if (!ts.isTemplateExpression(template)) return undefined;
  const names = template.head.text.split('|').map((each) => each.trim());
  const cells = template.templateSpans.filter((_, index) => names[index % names.length] === name);
  return { loop, rows: cells.map(({ expression }) => expression), path };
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
    return rows && { loop: parent.parent, rows, path };
  }
  if (!ts.isParameter(node) || !ts.isCallExpression(parent.parent)) return undefined;
  const callee = parent.parent.expression;
  if (ts.isTaggedTemplateExpression(callee)) return columnOfTemplate(parent.parent, callee.template, path);
  const looped =
    ts.isPropertyAccessExpression(callee) && callee.name.text === 'forEach' ? callee.expression : undefined;
  const given = ts.isCallExpression(callee) ? callee.arguments[0] : looped;
  const rows = given && tableOf(context, given);
  // `each` spreads a row that is an array over the parameters.
  const isSpread =
    ts.isCallExpression(callee) &&
    calledName(callee) === 'each' &&
    rows?.map(withoutCasts).every(ts.isArrayLiteralExpression);
  return (
    rows && {
      loop: parent.parent,
      rows,
      path: isSpread ? [String(node.parent.parameters.indexOf(node)), ...path] : path,
    }
  );
}

function columnOf(context: FixContext, wrapped: ts.Expression, path: string[] = []): Column | undefined {
  const node = withoutCasts(wrapped);
  if (ts.isPropertyAccessExpression(node)) return columnOf(context, node.expression, [node.name.text, ...path]);
  const declaration = variableAt(context.checker, node);
  return declaration && columnOfDeclaration(context, declaration, path);
}

function partOf(wrapped: ts.Expression | undefined, key: string): ts.Expression | undefined {
  const node = wrapped && withoutCasts(wrapped);
  if (node && ts.isArrayLiteralExpression(node)) return node.elements[Number(key)];
  const property = node && ts.isObjectLiteralExpression(node) && node.properties.find((each) => keyOf(each) === key);
  return property ? valueOf(property) : undefined;
}

/** Whether the test also hands the value to the code, as in `expect(trim(text)).toBe(text)`. */
function isAlsoInput(context: FixContext, expected: ts.Expression, column: Column): boolean {
  const body = ts.findAncestor(expected, ts.isFunctionLike) ?? expected;
  const isSameColumn = (other: Column | undefined): boolean =>
    other?.rows[0] === column.rows[0] && other?.path.every((key, index) => key === column.path[index]) === true;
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
    (use) => !ts.isPropertyAccessExpression(use.parent) && isInput(use) && isSameColumn(columnOf(context, use)),
  );
}

/** The row with which a test failed, in whichever table its expectation comes from. */
export class FailedRow {
  /** The test was one of `count` that the same code makes. Of nested tables, the outer one changes its row least often. */
  private constructor(
    private readonly context: FixContext,
    private readonly place: { index: number; count: number; turn: number },
    private readonly isOuter: boolean,
  ) {}

  static candidates(context: FixContext, { tests }: DraftRun, own: DraftTest): FailedRow[] {
    const pattern = new RegExp(`^${titlePattern(titlesOf(targetTest(context)))}$`);
    const siblings = tests.filter(
      (test) => test === own || (test.location?.line === own.location?.line && pattern.test(test.titles.join(' '))),
    );
    const place = { index: siblings.indexOf(own), count: siblings.length, turn: own.lastActual?.turn ?? 0 };
    return [false, true].map((isOuter) => new FailedRow(context, place, isOuter));
  }

  /** Undefined for a cell that is an input too: a new one would make it another test. */
  cellOf(node: ts.Expression): ts.Expression | undefined {
    const column = columnOf(this.context, node);
    return column && !isAlsoInput(this.context, node, column)
      ? column.path.reduce(partOf, this.rowOf(column))
      : undefined;
  }

  /** Gives an expected value that is also an input a column of its own, where the rows are spread over the parameters. */
  withOwnColumn(expected: ts.Expression | undefined, now: Recorded): Difference[] | undefined {
    const { context } = this;
    const column = expected && columnOf(context, expected);
    if (!column || !isAlsoInput(context, expected, column) || obstacleTo(now)) return undefined;
    const { parameters } = ts.findAncestor(expected, isCallback)!;
    const rows = column.rows.filter(ts.isArrayLiteralExpression);
    const isSpread = parameters.some(({ name }) => name.getText() === expected.getText()) && column.path.length === 1;
    const fits =
      rows.length === column.rows.length && rows.every(({ elements }) => elements.length === parameters.length);
    if (!isSpread || !fits || parameters.length < 2) return undefined;
    const apply = (draft: Draft): void => {
      const name = draft.scopeAt(expected).declare('expected');
      const value = new ExpectedPrinter(draft.dialect, String).value(
        expectedOf(now, { checker: context.checker, type: undefined }),
      );
      for (const row of rows)
        draft.insertItem(
          row.elements,
          row.elements.length,
          row === this.rowOf(column) ? value : partOf(row, column.path[0]!)!.getText(),
        );
      draft.insertItem(parameters, parameters.length, name);
      draft.replace(expected, name);
    };
    return [{ kind: 'edit', at: expected, apply }];
  }

  private rowOf({ loop, rows }: Column): ts.Expression | undefined {
    const { index, count, turn } = this.place;
    if (contains(targetTest(this.context).callback, loop)) return rows[turn % rows.length];
    return rows[this.isOuter ? Math.floor((index * rows.length) / count) : index % rows.length];
  }
}
