import { ts } from 'ts-morph';
import type { Recorded } from '../../model/trace/recorded';
import { ExpectedPrinter } from '../../render/values/expected-printer';
import type { FixContext } from '../context';
import { Draft } from '../editing/draft';
import { namesDeclaredBy } from '../editing/locals';
import { expectedOf } from '../editing/recorded';
import { contains, findAll, isInvocation, stepAround, stepsOf, usesIn } from '../editing/syntax';
import type { Block } from '../editing/tests';

function namesSetBy(step: ts.Node): string[] {
  const assignments = findAll(step, ts.isBinaryExpression).filter(
    ({ operatorToken }) => operatorToken.kind === ts.SyntaxKind.EqualsToken,
  );
  return [...namesDeclaredBy(step), ...assignments.map(({ left }) => left.getText())];
}

/** Expects the error of the call at `node`. The statements that need its result become comments, which `note` names. */
export function expectingError(
  context: FixContext,
  test: Block,
  node: ts.Node,
  error: Recorded,
): { draft: Draft; note?: string } | undefined {
  const steps = stepsOf(test.callback);
  const step = steps.find((each) => contains(each, node));
  const call = ts.findAncestor(node, isInvocation);
  const isOwn = call && ts.findAncestor(call, ts.isFunctionLike) === test.callback;
  if (!step || !isOwn || stepAround(call, test.callback) !== step) return undefined;
  const names = namesSetBy(step);
  const obsolete = steps.slice(steps.indexOf(step) + 1).filter((each) => {
    const needsResult = usesIn(each).some(({ text }) => names.includes(text));
    if (needsResult) names.push(...namesSetBy(each));
    return needsResult;
  });
  const draft = new Draft(context);
  const described = new ExpectedPrinter(draft.dialect, String).error(
    expectedOf(error, { checker: context.checker, type: undefined }),
  );
  const isRejection = context.target.ending === 'rejected';
  const statement = draft.dialect.assertions[isRejection ? 'rejects' : 'throws'](call.getText(), described);
  if (isRejection) draft.makeAsync(test.callback);
  draft.replace(step, ts.isStatement(step) ? statement : statement.slice(0, -1));
  obsolete.forEach((each, index) =>
    draft.commentOut(
      each.getStart(),
      each.end,
      index === 0 ? 'The call above now fails, so it has no result.' : undefined,
    ),
  );
  const named = obsolete.map((each) => each.getText().replace(/\n[^]*/, ' …'));
  return { draft, note: named.length > 0 ? `Kept as comments: ${named.join(' ')}` : undefined };
}
