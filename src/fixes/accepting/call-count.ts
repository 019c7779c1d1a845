import type { Draft } from '../editing/draft';
import { stepAround } from '../editing/syntax';
import { testAround } from '../editing/tests';
import type { Assertion } from './assertion';
import type { Comparer, Difference } from './literals';

/** Asserts the new number of calls. An assertion on their arguments stays, without its claim that there is only one. */
export function countingCalls(comparer: Comparer, assertion: Assertion, count: number): Difference[] {
  const { whole, matcher, subject, args, comparison } = assertion;
  if (comparison === 'calls' && args[0] && /(Times|Count)$/.test(matcher.text))
    return comparer.differences(args[0], count);
  const apply = (draft: Draft): void => {
    const statement = draft.dialect.mocks.expectCallCount(subject.getText(), count);
    if (count === 0 || comparison === 'calls') return draft.replace(whole, statement.slice(0, -1));
    draft.insertBefore(stepAround(whole, testAround(whole)?.callback), statement);
    draft.replaceText(matcher.getStart(), matcher.end, matcher.text.replace(/(Exactly)?Once/, ''));
  };
  return [{ kind: 'edit', at: whole, apply }];
}
