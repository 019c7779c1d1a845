import { ts } from 'ts-morph';
import { UserError } from '../model/errors';
import { applyEdits } from '../model/location';
import { failedAtLastAssertion, isNegated } from '../model/test/assertion';
import { PLACEHOLDER } from '../model/trace/offers';
import { showValue, type Recorded } from '../model/trace/recorded';
import { capitalize } from '../model/words/names';
import { assertionAt, type Assertion } from './accepting/assertion';
import { countingCalls } from './accepting/call-count';
import { Comparer, obstacleTo, type Difference } from './accepting/literals';
import { expectingError } from './accepting/new-error';
import { anew, rewritesOf } from './accepting/rewrites';
import { FailedRow } from './accepting/table-cells';
import { alreadyDone, type Fix, type FixContext, type DraftRun, type DraftTest } from './context';
import { Draft } from './editing/draft';
import { counterparts, firstLineOf, testOf } from './editing/harm';
import { commentsIn, stepAround } from './editing/syntax';
import { changedSinceRun, targetNode, targetTest } from './editing/tests';
import { firstSound, type Proof } from './editing/verify';

/** Over a year, and no whole number of any unit, so that every part of a date is another. */
const CLOCK_SHIFT_MS = 34_567_891_234;

function leftToUser(cause: string): UserError {
  return new UserError(cause, 'Change it by hand.');
}

function waysFor(
  context: FixContext,
  assertion: Assertion,
  before: DraftRun,
  own: DraftTest,
  now: Recorded,
): Difference[][] {
  const { checker, target } = context;
  const ending = own.flow.at(-1)?.outcome.kind;
  const ignoresUndefined = /^to(?!Strict)[A-Z]/.test(assertion.matcher.text);
  return FailedRow.candidates(context, before, own).flatMap((row) => {
    const comparer = new Comparer({ checker, ignoresUndefined, cellOf: (node) => row.cellOf(node) });
    if (target.callCount !== undefined) return [countingCalls(comparer, assertion, target.callCount)];
    const ownColumn = assertion.comparison === 'equal' && row.withOwnColumn(assertion.args[0], now);
    return ownColumn
      ? [ownColumn]
      : rewritesOf(comparer, assertion, now, ending === 'returned' || ending === 'resolved');
  });
}

/** A constant that an expectation names twice is changed once. */
function draftOf(context: FixContext, differences: Difference[], step: ts.Node): Draft[] {
  const edits = differences.filter((each) => each.kind === 'edit');
  if (edits.length === 0 || differences.some(({ kind }) => kind === 'unwritable')) return [];
  const draft = new Draft(context);
  for (const edit of edits)
    if (edits.find(({ at, key }) => at === edit.at && key === edit.key) === edit) edit.apply(draft);
  draft.unmark(step);
  return [draft];
}

/** Says which part of the expectation only its author can change. */
function reasonAgainst(ways: Difference[][]): string | undefined {
  const unwritable = ways.flat().find((each) => each.kind === 'unwritable');
  if (unwritable) return `the new value ${unwritable.reason}`;
  const computed = ways.flat().flatMap((each) => (each.kind === 'computed' ? each.at.getText().split('\n')[0]! : []));
  return computed.length > 0
    ? `the expectation rests on ${[...new Set(computed)].slice(0, 3).join(', ')}, which is computed or has other uses`
    : undefined;
}

async function keepingComments({ file }: FixContext, drafts: Draft[]): Promise<Draft[]> {
  const comments = commentsIn(file).filter((comment) => !comment.includes(PLACEHOLDER));
  const texts = await Promise.all(drafts.map(async (draft) => applyEdits(file.text, await draft.edits())));
  const linesOf = (comment: string): string[] => comment.split('\n').map((line) => line.trim());
  const kept = drafts.filter((_, index) => comments.flatMap(linesOf).every((line) => texts[index]!.includes(line)));
  if (kept.length === 0) throw leftToUser('A comment inside the expectation would be lost.');
  return kept;
}

/** The test passes, or fails only further on. With the real clock, it has to do so at another time too. */
function getsPast(context: FixContext, before: DraftRun, own: DraftTest, doubt: string | undefined): Proof {
  const { ending, isUnsteady } = context.target;
  const failureIn = (trial: DraftRun): string | undefined => {
    const test = counterparts(before, trial).get(own);
    const further = (test?.assertions ?? 0) - (own.assertions ?? 0) - Number(ending !== undefined);
    const isPast = test && (test.status === 'passed' || further > 0 || (further === 0 && !failedAtLastAssertion(test)));
    return isPast ? undefined : (firstLineOf(test?.errors ?? trial.errors) ?? 'it did not run');
  };
  return async ({ after, texts }) => {
    const failure = failureIn(after);
    if (failure)
      return `the assertion would still fail (${failure}), ${doubt ? `and ${doubt}` : 'so the value may differ from run to run'}`;
    const isSteady = !isUnsteady || !failureIn(await context.trial({ texts, clockShiftMs: CLOCK_SHIFT_MS }));
    return isSteady ? undefined : 'the value comes from the real clock or from chance';
  };
}

/** Updates what a failed assertion expects. It changes no input and no stub, and nothing that is computed. */
export const acceptNewValue: Fix = async (context) => {
  const { target, file } = context;
  const { actual, callCount } = target;
  const node = targetNode(context);
  const test = targetTest(context);
  const step = stepAround(node, test.callback);
  const before = await context.trial({});
  const own = testOf(before, target);
  if (actual === undefined || !own) throw changedSinceRun('The assertion');
  const isPlaceholder = /.*/.exec(file.text.slice(step.end))![0].includes(PLACEHOLDER);
  const now = callCount === undefined ? showValue(actual) : `${callCount} as the number of calls`;
  const summary = `The test now expects ${now}.`;
  if (own.status === 'passed' && !isPlaceholder) return alreadyDone('The test passes as it is.');

  if (target.ending) {
    const obstacle = obstacleTo(actual);
    const { draft, note } = expectingError(context, test, node, actual) ?? {};
    if (obstacle || !draft)
      throw leftToUser(
        obstacle ? `The new error ${obstacle}.` : 'The call that throws is no statement of the test itself.',
      );
    const proof = getsPast(context, before, own, undefined);
    const files = await firstSound(context, await keepingComments(context, [draft]), { proof });
    return { files, summary: note ? `${summary} ${note}` : summary, note };
  }
  const assertion = assertionAt(node);
  if (!assertion) throw changedSinceRun('The assertion');
  const { comparison = 'named', words } = assertion;
  const isOpen = isPlaceholder && (comparison === 'named' || (comparison === 'equal' && isNegated(words)));
  const ways = isOpen ? [anew(assertion, actual)] : waysFor(context, assertion, before, own, actual);
  const drafts = ways.flatMap((differences) => draftOf(context, differences, step));
  const reason = reasonAgainst(ways);
  if (drafts.length === 0 && isPlaceholder && own.status === 'passed' && !reason) {
    drafts.push(new Draft(context));
    drafts[0]!.unmark(step);
  }
  if (drafts.length === 0)
    throw leftToUser(reason ? `${capitalize(reason)}.` : `${assertion.matcher.text} holds no literal to update.`);
  const proof = getsPast(context, before, own, reason);
  return { files: await firstSound(context, await keepingComments(context, drafts), { proof }), summary };
};
