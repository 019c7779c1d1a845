import { ts } from 'ts-morph';
import { withoutCasts } from '../analysis/casts';
import { literalOf } from '../analysis/signatures';
import { UserError } from '../model/errors';
import { childrenOfExpected, type Expected } from '../model/scenario';
import { showValue } from '../model/trace-value';
import { ExpectedPrinter } from '../render/expected-printer';
import { quote } from '../render/syntax';
import type { Fix } from './context';
import { Draft } from './editing/draft';
import { awaitedTyping, expectedOf } from './editing/recorded';
import { calledName, findAll, gist, lineOf, stepAround } from './editing/syntax';
import { changedSinceRun, targetNode, targetTest } from './editing/tests';
import { firstSound, type Proof } from './editing/verify';

const COMPARES =
  /^(toBe|toEqual|toStrictEqual|toBeCloseTo|toMatchObject|equals?|eql?|(deep|strict|deepStrict)Equal|include)$/;
const COMPARES_PART = /^(toMatchObject|include|objectContaining|match)$/;
const THROWS = /^(toThrow(Error)?|throws?|rejects)$/;
const CALLED_WITH = /^(toHaveBeen(Last)?Called(ExactlyOnce)?With|toBeCalledWith|called(Once)?With(Exactly)?)$/;
const COUNTS = /^(toHaveLength|lengthOf)$/;
const NAMES_VALUE = /^(toBe(Null|Undefined|Defined|NaN)|notEqual)$/;

/** Changes only the literals that differ, so that the rest of what the user wrote stays. */
function update(draft: Draft, wrapped: ts.Expression, now: Expected, inPart = false): void {
  const node = withoutCasts(wrapped);
  const text = (): string => new ExpectedPrinter(draft.dialect, String).value(now);
  if (ts.isCallExpression(node) && COMPARES_PART.test(calledName(node) ?? '') && node.arguments[0])
    return update(draft, node.arguments[0], now, true);
  if (ts.isArrayLiteralExpression(node) && now.kind === 'array' && now.items.length === node.elements.length) {
    return node.elements.forEach((element, index) => update(draft, element, now.items[index]!, inPart));
  }
  if (ts.isObjectLiteralExpression(node) && now.kind === 'object') {
    const entries = new Map(now.entries);
    const keys = node.properties.map(({ name }) => name?.getText().replace(/['"]/g, '') ?? '');
    if (keys.every((key) => entries.has(key)) && (inPart || keys.length === entries.size)) {
      return node.properties.forEach(
        (each, index) =>
          ts.isPropertyAssignment(each) && update(draft, each.initializer, entries.get(keys[index]!)!, inPart),
      );
    }
  }
  const isSame =
    now.kind === 'literal' && literalOf(node)
      ? Object.is(literalOf(node)!.value, now.value)
      : gist(node.getText()) === gist(text());
  const isWritten = !ts.isIdentifier(node) && !ts.isPropertyAccessExpression(node) && !ts.isCallExpression(node);
  if (!isSame && (isWritten || node.getText() === 'undefined')) draft.replace(node, text());
}

function updateError(draft: Draft, args: ts.Expression[], now: Expected): void {
  if (now.kind !== 'error') return;
  const message = args.flatMap((each) =>
    findAll(each, (node) => ts.isStringLiteralLike(node) || ts.isRegularExpressionLiteral(node)),
  )[0];
  const className = args.map((each) => (ts.isNewExpression(each) ? each.expression : each)).find(ts.isIdentifier);
  if (message) draft.replace(message, quote(now.message));
  if (className && /Error$/.test(className.text) && className.text !== now.className)
    draft.replace(className, now.className);
}

/** Updates what a failed assertion expects. Variables are never changed, since a stub may return the same one. */
export const acceptNewValue: Fix = async (context) => {
  const { checker, target } = context;
  const step = stepAround(targetNode(context), targetTest(context).callback);
  const matcher = findAll(step, ts.isCallExpression)[0];
  if (!matcher || target.actual === undefined) throw changedSinceRun('The assertion');
  const name = calledName(matcher) ?? '';
  const subject = findAll(matcher, ts.isCallExpression).find((call) => calledName(call) === 'expect');
  const [actual, ...args] = [...(subject?.arguments.slice(0, 1) ?? []), ...matcher.arguments];
  const now = expectedOf(
    target.actual,
    CALLED_WITH.test(name) || !actual ? { checker, type: undefined } : awaitedTyping(checker, actual),
  );
  const items = childrenOfExpected(now);

  const inPlace = new Draft(context);
  const whole = new Draft(context);
  const printer = new ExpectedPrinter(whole.dialect, String);
  if (THROWS.test(name)) updateError(inPlace, args, now);
  else if (COUNTS.test(name) && args[0])
    update(inPlace, args[0], {
      kind: 'literal',
      value: typeof target.actual === 'string' ? target.actual.length : items.length,
    });
  else if (CALLED_WITH.test(name) && args.length > 0) {
    if (args.length === items.length) args.forEach((argument, index) => update(inPlace, argument, items[index]!));
    whole.replace(
      matcher,
      `${matcher.expression.getText()}(${[...(subject ? [] : [actual!.getText()]), ...items.map((item) => printer.value(item))].join(', ')})`,
    );
  } else if (COMPARES.test(name) || NAMES_VALUE.test(name)) {
    const isNegated = /\.not\./.test(matcher.expression.getText()) || name === 'notEqual';
    if (args[0] && !isNegated) update(inPlace, args[0], now, COMPARES_PART.test(name));
    const [assertion] = printer.assert(
      /\.resolves\./.test(matcher.getText()) ? `await ${actual!.getText()}` : actual!.getText(),
      now,
    );
    whole.replace(ts.isAwaitExpression(matcher.parent) ? matcher.parent : matcher, assertion!.slice(0, -1));
  }
  const attempts: Draft[] = [];
  for (const draft of [inPlace, whole]) if ((await draft.edits()).length > 0) attempts.push(draft);
  for (const draft of attempts) draft.unmark(step);
  if (attempts.length === 0)
    throw new UserError(
      `${name} holds no literal to update.`,
      `Change it by hand; the value is now ${showValue(target.actual)}.`,
    );

  const passesNow: Proof = async (texts) => {
    const { tests } = await context.trial({ texts, test: target.test });
    const added = Object.values(texts)[0]!.split('\n').length - context.file.text.split('\n').length;
    const lastLine = lineOf(step) + step.getText().split('\n').length - 1 + added;
    const error = tests
      .flatMap(({ errors }) => errors)
      .find(({ location }) => location && location.line >= lineOf(step) && location.line <= lastLine);
    return (
      error &&
      `the assertion would still fail, so the value may differ from run to run (${error.message.split('\n')[0]})`
    );
  };
  return {
    files: await firstSound(context, attempts, passesNow),
    summary: `The test now expects ${showValue(target.actual)}.`,
  };
};
