import { ts } from 'ts-morph';
import { literalOf } from '../analysis/syntax/literals';
import { patternOf } from '../model/boundary/mockable-pattern';
import { UserError } from '../model/errors';
import { awaitedShape, type Primitive } from '../model/subject/shape';
import type { FixResult } from '../model/trace/fix-offer';
import { customStubFor, findCustomStubs, type CustomStub } from '../project/settings/custom-stubs';
import type { Fix, FixContext } from './context';
import { addToSetting } from './edit-settings';
import { calledName, findAll } from './editing/syntax';
import { targetTest } from './editing/tests';
import { mockImports } from './mock-imports';
import { failingAnswer, plainAnswer, type Answer } from './mocking/answers';
import { patternFor } from './mocking/call-pattern';
import { nearbyValues } from './mocking/nearby-values';
import { recordedValue } from './mocking/recorded-value';
import { sourceCallOf, type SourceCall } from './mocking/source-call';
import { answering, type StubRequest } from './mocking/stub-call';
import { firstKept, stub } from './mocking/verified-stub';

/** Each costs a run of the test. */
const MOST_OTHER_ANSWERS = 6;
const MATCHER = /^to[A-Z]|[eE]qual$/;

export function usingCustomStub({
  file,
  exportName,
}: Pick<CustomStub, 'file' | 'exportName'>): StubRequest['stubbing'] {
  return ({ imports }) => ({
    statements: [],
    stubbing: { does: 'fake', value: `${imports.named(file, exportName)}()` },
  });
}

function recordedAnswer({ record: { outcome }, shapes, returns, name }: SourceCall): Answer | undefined {
  if (outcome.kind !== 'returned' && outcome.kind !== 'resolved') return undefined;
  const value = recordedValue(shapes, awaitedShape(shapes, returns), name, outcome.value);
  return { does: outcome.kind === 'resolved' ? 'resolve' : 'return', value };
}

/** What the test expects, and what the function that makes the call compares with. */
function decisiveLiterals(context: FixContext, { node }: SourceCall): Primitive[] {
  const matchers = findAll(targetTest(context).callback, ts.isCallExpression).filter((call) =>
    MATCHER.test(calledName(call) ?? ''),
  );
  const comparisons = findAll(ts.findAncestor(node, ts.isFunctionLike) ?? node, ts.isBinaryExpression);
  return [...matchers.flatMap((call) => [...call.arguments]), ...comparisons.map(({ right }) => right)].flatMap(
    (each) => literalOf(each)?.value ?? [],
  );
}

/** A test that passed is likely to pass with what the call did then. Otherwise another branch may be what it wants. */
function otherAnswers(context: FixContext, call: SourceCall, plain: Answer): Answer[] {
  const { outcome, declaration } = call.record;
  const failed = outcome.kind === 'threw' || outcome.kind === 'rejected';
  // What a library returns at once is a query or a client, and no data.
  const recorded = declaration || outcome.kind === 'resolved' ? recordedAnswer(call) : undefined;
  const asBefore = failed ? failingAnswer(call) : recorded;
  const nearby = nearbyValues(call, plain.value, decisiveLiterals(context, call)).map((value) => ({ ...plain, value }));
  return [...(context.target.passed && asBefore ? [asBefore] : []), ...nearby].slice(0, MOST_OTHER_ANSWERS);
}

/** The project's custom stub wins over a value made from the type, unless it breaks a test that passes. */
async function mockPlainly(context: FixContext, privateToo: boolean): Promise<FixResult> {
  const call = sourceCallOf(context);
  const stubs = findCustomStubs(context.project, context.overlays);
  const [custom] = [call.record.callee, ...(call.dependency?.names ?? [])].flatMap(
    (name) => customStubFor(stubs, name) ?? [],
  );
  const plain = plainAnswer(call);
  const madeUp = (): Answer[] => [...(custom ? [plain] : []), ...otherAnswers(context, call, plain)];
  return stub(context, {
    call,
    privateToo,
    stubbing: custom ? usingCustomStub(custom) : answering(call, plain),
    choices: { first: custom ? undefined : plain, others: () => (custom && !context.target.passed ? [] : madeUp()) },
  });
}

/** Where no mock reaches the call itself, one that it makes on its way outside is mocked. */
export const mockIt: Fix = (context) => {
  const { loadError, call, stack = [], below = [] } = context.target;
  if (loadError) return mockImports(context, loadError);
  const way = call ? [call, ...below] : [];
  const lower = below.map((next, index) => ({
    ...context.target,
    call: next,
    stack: [...way.slice(0, index + 1).toReversed(), ...stack],
    below: below.slice(index + 1),
  }));
  return firstKept([context.target, ...lower].map((target) => () => mockPlainly({ ...context, target }, false)));
};

export const mockPrivate: Fix = (context) => mockPlainly(context, true);

export const mockItToFail: Fix = (context) => {
  const call = sourceCallOf(context);
  return stub(context, { call, stubbing: answering(call, failingAnswer(call)) });
};

export const mockItAsRecorded: Fix = (context) => {
  const call = sourceCallOf(context);
  const answer = recordedAnswer(call);
  if (!answer) {
    throw new UserError(
      `${call.record.label} gave no value in this run.`,
      'Run the test without isolation, or use "Mock it".',
    );
  }
  return stub(context, { call, stubbing: answering(call, answer) });
};

export const addMockableMethodPattern: Fix = async (context) => {
  const call = sourceCallOf(context);
  const edited = context.target.pattern?.trim();
  const pattern = edited && edited !== patternOf(call.record.callee) ? edited : patternFor(call);
  if (!pattern) throw new UserError('This call has no class or module for a pattern to name.', 'Use "Mock it".');
  const { files, selection } = await mockIt(context);
  const settings = addToSetting(context.project, context.overlays, 'mockableMethods', pattern);
  return {
    files: [...files, ...settings],
    selection,
    summary: `Calls that match ${pattern} are mocked in this test and in those generated from now on.`,
  };
};
