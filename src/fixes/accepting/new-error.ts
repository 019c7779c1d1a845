import { ts } from 'ts-morph';
import { ASSERTION_LINE } from '../../model/trace-offers';
import type { Recorded } from '../../model/trace-value';
import { ExpectedPrinter } from '../../render/values/expected-printer';
import type { FixContext } from '../context';
import { Draft } from '../editing/draft';
import { namesDeclaredBy } from '../editing/locals';
import { expectedOf } from '../editing/recorded';
import { contains, isInvocation, stepAround, stepsOf, usesIn } from '../editing/syntax';
import type { Block } from '../editing/tests';

/** Expects the error of the call at `node`. The assertions on its result go, and failing that all later ones. */
export function expectingError(context: FixContext, test: Block, node: ts.Node, error: Recorded): Draft[] {
  const steps = stepsOf(test.callback);
  const step = steps.find((each) => contains(each, node));
  const call = ts.findAncestor(node, isInvocation);
  if (!step || !call || !contains(step, call) || stepAround(call, test.callback) !== step) return [];
  const later = steps.slice(steps.indexOf(step) + 1);
  const onResult = later.filter((each) => usesIn(each).some(({ text }) => namesDeclaredBy(step).includes(text)));
  const assertions = later.filter((each) => ASSERTION_LINE.test(each.getText()));
  return [onResult, [...new Set([...onResult, ...assertions])]].map((obsolete) => {
    const draft = new Draft(context);
    const expected = expectedOf(error, { checker: context.checker, type: undefined });
    const described = new ExpectedPrinter(draft.dialect, String).error(expected);
    const isRejection = context.target.ending === 'rejected';
    const statement = draft.dialect.assertions[isRejection ? 'rejects' : 'throws'](call.getText(), described);
    if (isRejection) draft.makeAsync(test.callback);
    draft.replace(step, ts.isStatement(step) ? statement : statement.slice(0, -1));
    for (const each of obsolete) draft.remove(each);
    return draft;
  });
}
