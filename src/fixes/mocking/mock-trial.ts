import { visitFlow, type FlowNode } from '../../model/trace/trace';
import type { FixContext, DraftTest } from '../context';
import { counterparts, firstLineOf, testOf } from '../editing/harm';
import { findTest, targetTest, testsIn, type Block } from '../editing/tests';
import type { Demands, Proof } from '../editing/verify';
import type { SourceCall } from './source-call';

function callsIn(tests: DraftTest[]): FlowNode[] {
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

/** Looks at the runs of a test with a new stub, to see whether the stub answers the call and how the test fares. */
export class MockTrial {
  /** The test as it is now, and in the last run. */
  before: DraftTest | undefined;
  after: DraftTest | undefined;

  constructor(
    private readonly context: FixContext,
    private readonly call: SourceCall,
  ) {}

  /** Whether the test itself may fail is for the fix to say. */
  get demands(): Demands {
    return { proof: this.isHit, mayFail: (test) => test === this.before };
  }

  /** Whether the last run got past the call, as far as another one that needs a mock. */
  get needsNextMock(): boolean {
    const calls = callsIn(this.after ? [this.after] : []);
    const own = calls.find((node) => this.isOwn(node));
    const needsMock = ({ kind, outside, discarded, id }: FlowNode): boolean =>
      outside?.blocked === true || kind === 'missing' || (kind === 'unstubbed' && !discarded && id > (own?.id ?? -1));
    return calls.some(needsMock) || /timed out|timeout/i.test(firstLineOf(this.after?.errors ?? []) ?? '');
  }

  private isOwn({ site }: FlowNode): boolean {
    const place = this.call.record.site!;
    return site?.file === place.file && site.line === place.line && site.column === place.column;
  }

  /** A mock can miss, as when the code holds on to the real function. */
  private readonly isHit: Proof = async ({ after }) => {
    const before = await this.context.trial({});
    this.before = testOf(before, this.context.target);
    this.after = this.before && counterparts(before, after).get(this.before);
    if (!this.after) return `the test would not run (${firstLineOf(after.errors)})`;
    const kinds = callsIn([this.after]).flatMap((node) => (this.isOwn(node) ? node.kind : []));
    if (kinds.includes('stubbed')) return undefined;
    if (kinds.length > 0) return `the mock would not be hit: ${this.call.record.label} would still be called as before`;
    // A run may never get to the call, as when an earlier one is blocked. Then the stub must at least bring no error of its own.
    const error = firstLineOf(this.after.errors);
    const isNew = error !== undefined && error !== firstLineOf(this.before!.errors);
    return isNew ? `the mock could not be put in place (${error})` : undefined;
  };
}
