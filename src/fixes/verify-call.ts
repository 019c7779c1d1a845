import type { ts } from 'ts-morph';
import { argumentsOf } from '../analysis/boundary/traced';
import { UserError } from '../model/errors';
import type { Expected } from '../model/test/scenario';
import { ExpectedPrinter } from '../render/values/expected-printer';
import { alreadyDone, type Fix } from './context';
import { Draft } from './editing/draft';
import { expectedOf } from './editing/recorded';
import { holds, stepsOf } from './editing/syntax';
import { targetTest } from './editing/tests';
import { firstSound } from './editing/verify';
import { existingMocks } from './mocking/mock-access';
import { sourceCallOf } from './mocking/source-call';

/** Asserts the arguments of all the calls that a mock got. */
export const verifyCall: Fix = async (context) => {
  const { checker, target } = context;
  const call = sourceCallOf(context);
  const { label, args } = call.record;
  const test = targetTest(context);
  const last = stepsOf(test.callback).at(-1) ?? test.callback;
  const passed = argumentsOf(call.node);
  const typeAt = (index: number): ts.Type | undefined => passed[index] && checker.getTypeAtLocation(passed[index]);
  const expected: Expected = {
    kind: 'array',
    items: (target.calls ?? [args]).map((each) => ({
      kind: 'array',
      items: each.map((value, index) => expectedOf(value, { checker, type: typeAt(index) })),
    })),
  };
  const ways = existingMocks(context, call, last);
  if (ways.length === 0)
    throw new UserError(`The test has no name for the mock behind ${label}.`, 'Keep it in a variable and run again.');
  function* attempts(): Iterable<Draft> {
    for (const way of ways) {
      const draft = new Draft(context);
      const { mock, dialect } = way(draft);
      const assertions = new ExpectedPrinter(draft.dialect, String).assertCalls(mock, dialect, expected);
      if (assertions.every((assertion) => holds(test.callback, assertion))) return yield new Draft(context);
      draft.append(test.callback, assertions.join('\n'), { blankBefore: !/\b(expect|assert)\b/.test(last.getText()) });
      yield draft;
    }
  }
  const files = await firstSound(context, attempts());
  return files.length > 0
    ? { files, summary: `Verified the call of ${label}.` }
    : alreadyDone(`The call of ${label} is already verified.`);
};
