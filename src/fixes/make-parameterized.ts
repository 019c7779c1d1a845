import { ts } from 'ts-morph';
import { literalOf } from '../analysis/syntax/literals';
import { UserError } from '../model/errors';
import { applyEdits, type TextEdit } from '../model/location';
import { isStubMethod } from '../model/words/vocabulary';
import { isLoadedByNode } from '../project/runner/runner-names';
import { printObject, quote } from '../render/values/syntax';
import { alreadyDone, type Fix, type FixContext } from './context';
import { Draft } from './editing/draft';
import { calledName, findAll, isInvocation, rootOf, stepAround, stepsOf } from './editing/syntax';
import { targetNode, testAround, titlesOf, type Block } from './editing/tests';
import { firstSound } from './editing/verify';

/** A column of the table, and the value or the declaration in the test that it takes the place of. */
interface Column {
  name: string;
  value: ts.Expression;
  replaces: ts.Node;
  isInput: boolean;
}

function isPrimitive(node: ts.Node): boolean {
  return literalOf(node) !== undefined || ts.isBigIntLiteral(node) || /^(true|false|null)$/.test(node.getText());
}

function isConstant(node: ts.Node): boolean {
  if (ts.isArrayLiteralExpression(node)) return node.elements.every(isConstant);
  if (!ts.isObjectLiteralExpression(node)) return isPrimitive(node);
  return node.properties.every((each) => ts.isPropertyAssignment(each) && isConstant(each.initializer));
}

function columnsOf({ checker }: FixContext, draft: Draft, { callback }: Block): Column[] {
  const scope = draft.scopeAt(callback.body);
  const declared = stepsOf(callback)
    .filter(ts.isVariableStatement)
    .flatMap((statement): Column[] => {
      const [{ name, initializer: value }, ...others] = statement.declarationList.declarations as unknown as [
        ts.VariableDeclaration,
      ];
      const isColumn =
        value &&
        isConstant(value) &&
        ts.isIdentifier(name) &&
        others.length === 0 &&
        statement.declarationList.flags & ts.NodeFlags.Const;
      return isColumn ? [{ name: name.text, value, replaces: statement, isInput: true }] : [];
    });
  const passed = findAll(callback.body, isInvocation).flatMap((call) => {
    const root = rootOf(call.expression)?.text ?? '';
    const asserts = /^(expect|assert)$/.test(root) && calledName(call) !== 'expect';
    const stubs = isStubMethod(calledName(call) ?? '');
    if (!asserts && !stubs && /^(vi|jest|sinon|mock|expect|require)$/.test(root)) return [];
    const parameters = checker.getResolvedSignature(call)?.parameters;
    return (call.arguments ?? []).flatMap((value, index): Column[] => {
      const inputName = stubs ? 'stubbed' : (parameters?.[index]?.name ?? 'input');
      const wish = asserts ? 'expected' : inputName;
      return isConstant(value) ? [{ name: scope.declare(wish), value, replaces: value, isInput: !asserts }] : [];
    });
  });
  return [...declared, ...passed].sort((a, b) => Number(b.isInput) - Number(a.isInput) || a.value.pos - b.value.pos);
}

/** Mocha and node:test have no tables, so there the test goes into a loop. */
function tableCode(
  { project }: FixContext,
  { call, callback }: Block,
  columns: Column[],
  rows: string,
  title: string,
): string {
  const statement = stepAround(call);
  const offset = statement.getStart();
  const edit = (start: number, end: number, text: string): TextEdit => ({
    start: start - offset,
    end: end - offset,
    text,
  });
  const replace = (node: ts.Node, text: string): TextEdit => edit(node.getStart(), node.end, text);
  const uses = columns.map(({ name, value, replaces }) => replace(replaces, replaces === value ? name : ''));
  const names = `{ ${columns.map(({ name }) => name).join(', ')} }`;
  const shown = columns.filter(({ value, isInput }) => isInput && isPrimitive(value));
  const suffix = (fill: (name: string) => string): string =>
    shown.length > 0 ? ` (${shown.map(({ name }) => fill(name)).join(', ')})` : '';
  if (isLoadedByNode(project.runner)) {
    const template = `\`${title.replace(/[`\\$]/g, '\\$&')}${suffix((name) => `\${${name}}`)}\``;
    return `for (const ${names} of ${rows}) {\n${applyEdits(statement.getText(), [replace(call.arguments[0]!, template), ...uses])}\n}`;
  }
  return applyEdits(statement.getText(), [
    edit(call.expression.end, call.expression.end, `.each(${rows})`),
    replace(call.arguments[0]!, quote(title.replaceAll('%', '%%') + suffix((name) => `$${name}`))),
    edit(callback.parameters.pos, callback.parameters.pos, names),
    ...uses,
  ]);
}

/** Moves a test's literal inputs and expectations into the first row of a table. */
export const makeParameterized: Fix = async (context) => {
  const test = testAround(targetNode(context));
  if (!test) throw new UserError('There is no test here.', 'Put the cursor on the first line of one.');
  if (ts.isCallExpression(test.call.expression) || test.call.expression.getText().includes('.each'))
    return alreadyDone('This test is already a table.');
  const [title] = test.call.arguments;
  if (test.callback.parameters.length > 0 || !title || !ts.isStringLiteralLike(title)) {
    throw new UserError(
      'Only a test with a plain title and without parameters can become a table.',
      'Change it by hand.',
    );
  }
  const attempt = (suffix: string): Draft => {
    const draft = new Draft(context);
    const columns = columnsOf(context, draft, test);
    if (columns.length === 0)
      throw new UserError('This test has no literal values to put in a table.', 'Change it by hand.');
    const rows = `[${printObject(columns.map(({ name, value }) => [name, value.getText()]))}]${suffix}`;
    draft.replace(stepAround(test.call), tableCode(context, test, columns, rows, title.text));
    return draft;
  };
  const files = await firstSound(context, ['', ' as const'].map(attempt));
  return {
    files,
    summary: 'The test is now a table; add a row for each further case.',
    test: [...titlesOf(test).slice(0, -1), `${title.text}\${}`],
  };
};
