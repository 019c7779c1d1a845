import type { ts } from 'ts-morph';
import type { FixContext } from '../context';
import { Draft } from '../editing/draft';
import { calledName, stepAround } from '../editing/syntax';
import { testAround } from '../editing/tests';

/** Asserts the new number of calls. An assertion on their arguments stays, without its claim that there is only one. */
export function countingCalls(
  context: FixContext,
  matcher: ts.CallExpression,
  mock: ts.Expression,
  count: number,
): Draft {
  const draft = new Draft(context);
  const assertion = draft.dialect.mocks.expectCallCount(mock.getText(), count);
  const name = calledName(matcher) ?? '';
  if (count === 0 || !name.includes('With')) draft.replace(matcher, assertion.slice(0, -1));
  else {
    const { end } = matcher.expression;
    draft.insertBefore(stepAround(matcher, testAround(matcher)?.callback), assertion);
    draft.replaceText(end - name.length, end, name.replace(/(Exactly)?Once/, ''));
  }
  return draft;
}
