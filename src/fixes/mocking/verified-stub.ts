import { UserError } from '../../model/errors';
import type { FileEdits, FixResult } from '../../model/fix-offer';
import { PLACEHOLDER } from '../../model/trace-offers';
import { alreadyDone, type FixContext } from '../context';
import type { Draft } from '../editing/draft';
import { targetTest } from '../editing/tests';
import { firstSound, withheld } from '../editing/verify';
import { approachesTo, type Approach } from './approaches';
import { MockTrial, testsThatNeedFailure } from './mock-trial';
import type { StubRequest } from './stub-call';

/** The first result that is not withheld. If all are, the first reason stands. */
export async function firstKept<T>(tries: (() => Promise<T>)[]): Promise<T> {
  const refusals: UserError[] = [];
  for (const attempt of tries) {
    try {
      return await attempt();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      refusals.push(error);
    }
  }
  throw refusals[0];
}

/** The test passed, and not just on the placeholders of a skeleton. */
function assertsRightly(context: FixContext): boolean {
  return context.target.passed === true && !targetTest(context).call.getText().includes(PLACEHOLDER);
}

async function stubBy(context: FixContext, asked: StubRequest, approach: Approach): Promise<FixResult> {
  const { call } = asked;
  const request = approach.affectsFile ? { ...asked, failsIn: await testsThatNeedFailure(context, call) } : asked;
  const { label, kind, reach } = call.record;
  const trial = new MockTrial(context, call, approach.affectsFile);
  // A double that the test holds and hands in is known to be the one that was called.
  const isHeld = kind === 'unstubbed' && reach?.callee.length && call.traced.passages.length === 0;
  const mustPass = request.otherStubbings !== undefined && assertsRightly(context);
  let chosen = -1;
  function* counted(): Iterable<Draft> {
    for (const draft of approach.attempts(request)) {
      chosen++;
      yield draft;
    }
  }
  const first = await firstSound(context, counted(), isHeld && !mustPass ? undefined : trial.isHit);
  if (first.length === 0) return alreadyDone(`${label} is already mocked.`);

  const breaksTest = mustPass && trial.wantsOtherAnswer;
  const others = trial.wantsOtherAnswer ? (request.otherStubbings?.() ?? []) : [];
  const suiting = others.map((stubbing) => (): Promise<FileEdits[]> => {
    const sameWay = [...approach.attempts({ ...request, stubbing })].slice(chosen, chosen + 1);
    return firstSound(context, sameWay, trial.suitsTest);
  });
  const files = await firstKept([...suiting, async () => first]);
  if (files === first && breaksTest) {
    throw withheld(
      `the test passes now and would fail with each answer tried for ${label}`,
      'Write the stub by hand, or choose "Mock it with a value that covers more code" and accept the new value.',
    );
  }
  return { files, summary: `Mocked ${label}.` };
}

/** Stubs a call in the first way that compiles and is hit, with an answer that lets the test pass if one does. */
export function stub(context: FixContext, request: StubRequest): Promise<FixResult> {
  return firstKept(approachesTo(context, request.call).map((approach) => () => stubBy(context, request, approach)));
}
