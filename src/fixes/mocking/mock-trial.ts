import { visitFlow, type FlowNode } from '../../model/trace';
import type { FixContext, TrialTest } from '../context';
import { findTest, targetTest, testsIn, type Block } from '../editing/tests';
import { breaksNothing, type Proof, type Texts } from '../editing/verify';
import type { SourceCall } from './source-call';

function firstErrorOf(tests: TrialTest[]): string | undefined {
  return tests.flatMap(({ errors }) => errors)[0]?.message.split('\n')[0];
}

function callsIn(tests: TrialTest[]): FlowNode[] {
  const calls: FlowNode[] = [];
  for (const { flow } of tests) visitFlow(flow, (node) => calls.push(node));
  return calls;
}

/** The file's other tests that pass now while the same function fails in them, as it does when it is blocked. */
export async function testsThatNeedFailure(context: FixContext, { record }: SourceCall): Promise<Block[]> {
  if (testsIn(context.file).length < 2) return [];
  const fails = ({ label, kind, outcome }: FlowNode): boolean =>
    label === record.label && kind === 'real' && (outcome.kind === 'threw' || outcome.kind === 'rejected');
  const { tests } = await context.trial({});
  const calls = tests
    .filter((test) => test.status === 'passed' && callsIn([test]).some(fails))
    .map(({ titles, location }) => findTest(context.file, { test: titles, testLine: location?.line })?.call);
  const target = targetTest(context).call;
  return testsIn(context.file).filter(({ call }) => call !== target && calls.includes(call));
}

/** Runs a test with a new stub, to see whether the stub answers the call and how the test fares. */
export class MockTrial {
  private tests: TrialTest[] = [];

  /** `affectsFile` when the mock is in force in the file's other tests too. */
  constructor(
    private readonly context: FixContext,
    private readonly call: SourceCall,
    private readonly affectsFile = false,
  ) {}

  /** Of the last run. */
  get fails(): boolean {
    return this.tests.some(({ status }) => status === 'failed');
  }

  /** Whether the last run failed for its answer, and not for another call that still needs a mock. */
  get wantsOtherAnswer(): boolean {
    const needsMock = ({ kind, outside, discarded }: FlowNode): boolean =>
      outside?.blocked === true || kind === 'missing' || (kind === 'unstubbed' && !discarded);
    const hangs = /timed out|timeout/i.test(firstErrorOf(this.tests) ?? '');
    return this.fails && !hangs && !callsIn(this.tests).some(needsMock);
  }

  /** A mock can miss, as when the code holds on to the real function. */
  readonly isHit: Proof = async (texts) => {
    const { context } = this;
    const miss = await this.missOf(texts);
    return miss ?? (this.affectsFile ? breaksNothing(context, undefined, context.target.test)(texts) : undefined);
  };

  /** The test passes, or gets as far as another call that needs a mock. */
  readonly suitsTest: Proof = async (texts) =>
    (await this.missOf(texts)) ?? (this.wantsOtherAnswer ? 'the test would fail' : undefined);

  private async missOf(texts: Texts): Promise<string | undefined> {
    const { context } = this;
    const { test } = context.target;
    const { tests, errors } = await context.trial({ texts, test });
    this.tests = tests;
    if (tests.length === 0) return `the test file would not load (${errors[0]?.message.split('\n')[0]})`;
    const { site: place, label } = this.call.record;
    const kinds = callsIn(tests)
      .filter(({ site }) => site?.file === place!.file && site.line === place!.line && site.column === place!.column)
      .map(({ kind }) => kind);
    if (kinds.includes('stubbed')) return undefined;
    if (kinds.length > 0) return `the mock would not be hit: ${label} would still be called as before`;
    // A run may never get to the call, as when an earlier one is blocked. Then the stub must at least bring no error of its own.
    const error = firstErrorOf(tests);
    const isNew = error !== undefined && error !== firstErrorOf((await context.trial({ test })).tests);
    return isNew ? `the mock could not be put in place (${error})` : undefined;
  }
}
