import { ts } from 'ts-morph';
import { withCasts, withoutCasts } from '../analysis/syntax/casts';
import { UserError } from '../model/errors';
import type { CallRecord, FixTarget } from '../model/trace/fix-offer';
import { visitFlow, type FlowNode } from '../model/trace/trace';
import { nounOf } from '../model/words/names';
import { ExpectedPrinter } from '../render/values/expected-printer';
import { access } from '../render/values/syntax';
import { alreadyDone, type Fix, type FixContext } from './context';
import { viewOf, type View } from './editing/accessors';
import { Draft } from './editing/draft';
import { awaitedTyping, expectedOf } from './editing/recorded';
import { calledName, findAll, holds, stepAround, stepsOf } from './editing/syntax';
import { callInTest, changedSinceRun, targetTest } from './editing/tests';
import { firstSound } from './editing/verify';
import { targetCall } from './mocking/source-call';

type Invocation = ts.CallExpression | ts.NewExpression;
type Changes = NonNullable<FixTarget['changes']>;

/** Runs the test as it is now, with the call tracked. */
async function trackNow(context: FixContext, call: Invocation, record: CallRecord): Promise<FlowNode | undefined> {
  const callee = withoutCasts(call.expression);
  const at = ts.isCallExpression(call) && ts.isPropertyAccessExpression(callee) ? callee.name : call;
  const { line, character } = context.file.getLineAndCharacterOfPosition(at.getStart());
  const site = { file: record.site!.file, line: line + 1, column: character + 1 };
  let found: FlowNode | undefined;
  for (const { flow } of (await context.trial({ test: context.target.test, track: [site] })).tests) {
    visitFlow(flow, (node) => void (found = node.tracked ? node : found));
  }
  return found;
}

/** The variable that holds a tracked object, and the fields that lead from it to the object. */
function holdersOf(
  scope: ts.Node,
  call: Invocation,
  record: CallRecord,
  object: string,
): { root: ts.Node; path: string[] }[] {
  if (!record.madeByTest) {
    const names = findAll(scope, ts.isIdentifier);
    const paths = object === 'this' ? (record.reach?.receiver ?? []) : [];
    return paths.flatMap(([name, ...path]) =>
      names
        .filter(({ text }) => text === name)
        .slice(-1)
        .map((root) => ({ root, path })),
    );
  }
  const callee = withoutCasts(call.expression);
  const receiver = ts.isPropertyAccessExpression(callee) ? callee.expression : undefined;
  const root = object === 'this' ? receiver : call.arguments?.[Number(object.split(' ')[1]) - 1];
  const named = root && withoutCasts(root);
  return named && /^[\w$.]+$/.test(named.getText()) ? [{ root: named, path: [] }] : [];
}

/** The call's result, in a variable that the test has or gets. */
function viewOfResult(draft: Draft, call: Invocation, { outcome }: CallRecord): View | undefined {
  if (outcome.kind !== 'returned' && outcome.kind !== 'resolved') return undefined;
  const { value } = outcome;
  const outer = withCasts(call);
  const whole = ts.isAwaitExpression(outer.parent) ? outer.parent : outer;
  const isNothing = typeof value === 'object' && value?.kind === 'literal' && value.text === 'undefined';
  if (isNothing || (outcome.kind === 'resolved' && whole === outer)) return undefined;
  const { type } = awaitedTyping(draft.context.checker, call);
  if (ts.isVariableDeclaration(whole.parent) && ts.isIdentifier(whole.parent.name))
    return { text: whole.parent.name.text, type, value };
  if (!ts.isExpressionStatement(whole.parent) && !ts.isArrowFunction(whole.parent)) return undefined;
  const text = draft.scopeAt(call).declare(nounOf(calledName(call) ?? '') ?? 'result', 'result');
  draft.replaceText(whole.getStart(), whole.getStart(), `const ${text} = `);
  return { text, type, value };
}

/** Asserts the chosen changes of a tracked call or, with none chosen, its result and all that it changes. */
export const addAssertions: Fix = async (context) => {
  const { checker, target } = context;
  const test = targetTest(context);
  const asked = targetCall(context);
  const first = [asked, ...(target.stack ?? [])].find(({ madeByTest }) => madeByTest);
  const call = first && callInTest(test, first, target);
  if (!call) throw changedSinceRun(`The call of ${asked.label}`);
  const tracked = target.changes || !asked.madeByTest ? undefined : await trackNow(context, call, asked);
  const record = tracked ?? asked;
  const changes: Changes =
    target.changes ??
    record.tracked?.flatMap(({ name, changes: own }) => own.map((change) => ({ ...change, object: name }))) ??
    [];

  const draft = new Draft(context);
  const views = changes.map(({ object, path, after }) =>
    holdersOf(test.callback, call, record, object)
      .map(({ root, path: lead }) =>
        viewOf(checker, root.getText(), checker.getTypeAtLocation(root), [...lead, ...path], after),
      )
      .find(Boolean),
  );
  const result = target.changes || !record.madeByTest ? undefined : viewOfResult(draft, call, record);
  const printer = new ExpectedPrinter(draft.dialect, String);
  const all = [result, ...views].flatMap((view) =>
    view ? printer.assert(view.text, expectedOf(view.value, { checker, type: view.type })) : [],
  );
  const hidden = changes
    .filter((_, index) => !views[index])
    .map(({ path }) => path.reduce<string>(access, '').slice(1));
  if (all.length === 0) {
    const cause =
      hidden.length > 0
        ? `No public accessor shows ${hidden.join(', ')}.`
        : `${record.label} gives no result and changes nothing that this test can see.`;
    throw new UserError(cause, 'Use "Verify call" on a call that it makes, or assert by hand.');
  }
  const assertions = [...new Set(all)].filter((assertion) => !holds(test.callback, assertion));
  if (assertions.length === 0) return alreadyDone('These assertions are already there.');
  const step = stepAround(call, test.callback);
  const steps = stepsOf(test.callback);
  const next = steps[steps.indexOf(step) + 1];
  draft.insertAfter(step, assertions.join('\n'), { blankBefore: !next });
  const files = await firstSound(context, [draft]);
  const left = hidden.length > 0 ? ` No public accessor shows ${hidden.join(', ')}.` : '';
  return {
    files,
    summary: `Added ${assertions.length === 1 ? 'an assertion' : `${assertions.length} assertions`}.${left}`,
  };
};
