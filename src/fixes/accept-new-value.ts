import { ts } from 'ts-morph';
import { UserError } from '../model/errors';
import { childrenOfExpected } from '../model/scenario';
import { showValue, type Recorded } from '../model/trace-value';
import { ExpectedPrinter } from '../render/values/expected-printer';
import { countingCalls } from './accepting/call-count';
import { COMPARES_PART, updateError, updateValue } from './accepting/literals';
import { expectingError } from './accepting/new-error';
import { rowRewrites } from './accepting/table-cells';
import type { Fix, FixContext } from './context';
import { Draft } from './editing/draft';
import { awaitedTyping, expectedOf } from './editing/recorded';
import { calledName, findAll, isCallback, lineOf, stepAround, stepsOf } from './editing/syntax';
import { changedSinceRun, targetNode, targetTest, titlesOf } from './editing/tests';
import { breaksNothing, firstSound, type Proof } from './editing/verify';

const COMPARES =
  /^(toBe|toEqual|toStrictEqual|toBeCloseTo|toMatchObject|equals?|eql?|(deep|strict|deepStrict)Equal|include|assertMatches)$/;
const THROWS = /^(toThrow(Error)?|throws?|rejects)$/;
const CALLED_WITH = /^(toHaveBeen(Last)?Called(ExactlyOnce)?With|toBeCalledWith|called(Once)?With(Exactly)?)$/;
const COUNTS = /^(toHaveLength|lengthOf)$/;
const NAMES_VALUE = /^(toBe(Null|Undefined|Defined|NaN|Truthy|Falsy|InstanceOf)|notEqual)$/;

/** The ways to make a failed assertion expect what it was given, the smallest change first. */
function rewrites(context: FixContext, step: ts.Node, recorded: Recorded): Draft[] {
  const { checker, target } = context;
  const matcher = findAll(step, ts.isCallExpression)[0];
  if (!matcher) throw changedSinceRun('The assertion');
  const name = calledName(matcher) ?? '';
  const subject = findAll(matcher, ts.isCallExpression).find((call) => calledName(call) === 'expect');
  const [actual, ...args] = [...(subject?.arguments.slice(0, 1) ?? []), ...matcher.arguments];
  if (!actual) return [];
  if (target.callCount !== undefined) return [countingCalls(context, matcher, actual, target.callCount)];
  const now = expectedOf(
    recorded,
    CALLED_WITH.test(name) ? { checker, type: undefined } : awaitedTyping(checker, actual),
  );
  const items = childrenOfExpected(now);
  const [expected] = args;

  const inPlace = new Draft(context);
  const whole = new Draft(context);
  const printer = new ExpectedPrinter(whole.dialect, String);
  const assertAnew = (expression: string): void =>
    whole.replace(
      ts.isAwaitExpression(matcher.parent) ? matcher.parent : matcher,
      printer.assert(expression, now)[0]!.slice(0, -1),
    );
  const isRejection = /\brejects\b/.test(matcher.expression.getText());
  if ((THROWS.test(name) || isRejection) && now.kind !== 'error') {
    const call = isCallback(actual) ? stepsOf(actual).at(-1) : actual;
    const expression = call && (ts.isExpressionStatement(call) ? call.expression : call).getText();
    if (expression) assertAnew(isRejection ? `await ${expression}` : expression);
  } else if (THROWS.test(name)) updateError(inPlace, args, now);
  else if (COUNTS.test(name) && expected)
    updateValue(inPlace, expected, {
      kind: 'literal',
      value: typeof recorded === 'string' ? recorded.length : items.length,
    });
  else if (CALLED_WITH.test(name) && args.length > 0) {
    if (args.length === items.length) args.forEach((argument, index) => updateValue(inPlace, argument, items[index]!));
    const printed = [...(subject ? [] : [actual.getText()]), ...items.map((item) => printer.value(item))];
    whole.replace(matcher, `${matcher.expression.getText()}(${printed.join(', ')})`);
  } else if (COMPARES.test(name) || NAMES_VALUE.test(name)) {
    const isNegated = /\.not\./.test(matcher.expression.getText()) || name === 'notEqual';
    // The assertion of a table serves all its rows, so only the row may change.
    const inRow = expected && !isNegated ? rowRewrites(context, expected, now, COMPARES_PART.test(name)) : undefined;
    if (inRow) return inRow;
    if (expected && !isNegated) updateValue(inPlace, expected, now, COMPARES_PART.test(name));
    assertAnew(/\.resolves\./.test(matcher.getText()) ? `await ${actual.getText()}` : actual.getText());
  }
  const hasOwnMatcher = (recorded ?? null) === null && COMPARES.test(name);
  return hasOwnMatcher ? [whole, inPlace] : [inPlace, whole];
}

/** Updates what a failed assertion expects. Variables are never changed, since a stub may return the same one. */
export const acceptNewValue: Fix = async (context) => {
  const { target, file } = context;
  const node = targetNode(context);
  const test = targetTest(context);
  const step = stepAround(node, test.callback);
  if (target.actual === undefined) throw changedSinceRun('The assertion');
  const drafts = target.ending
    ? expectingError(context, test, node, target.actual)
    : rewrites(context, step, target.actual);
  const attempts: Draft[] = [];
  for (const draft of drafts) if ((await draft.edits()).length > 0) attempts.push(draft);
  for (const draft of attempts) draft.unmark(step);
  const now = target.callCount === undefined ? showValue(target.actual) : `${target.callCount} as the number of calls`;
  if (attempts.length === 0) {
    const matcher = findAll(step, ts.isCallExpression)[0];
    throw new UserError(
      `${(matcher && calledName(matcher)) ?? 'The assertion'} holds no literal to update.`,
      `Change it by hand; the value is now ${now}.`,
    );
  }

  const passesNow: Proof = async (texts) => {
    const { tests } = await context.trial({ texts, test: target.test });
    const added = Object.values(texts)[0]!.split('\n').length - file.text.split('\n').length;
    const lastLine = lineOf(step) + step.getText().split('\n').length - 1 + Math.max(added, 0);
    const error = tests
      .filter(({ titles }) => titles.join() === target.test?.join())
      .flatMap(({ errors }) => errors)
      .find(
        ({ location }) => target.ending || (location && location.line >= lineOf(step) && location.line <= lastLine),
      );
    if (error)
      return `the assertion would still fail, so the value may differ from run to run (${error.message.split('\n')[0]})`;
    // The code of a computed test serves others too.
    const isShared = titlesOf(test).join() !== target.test?.join();
    return isShared ? breaksNothing(context, undefined, target.test)(texts) : undefined;
  };
  return { files: await firstSound(context, attempts, passesNow), summary: `The test now expects ${now}.` };
};
