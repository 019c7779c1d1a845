import type { FixResult } from '../model/trace/fix-offer';
import { PINNED_NOW, PINNED_RANDOM } from '../model/words/samples';
import { quote } from '../render/values/syntax';
import { alreadyDone, type Fix, type FixContext } from './context';
import { Draft } from './editing/draft';
import { runAfterEach } from './editing/hooks';
import { holds } from './editing/syntax';
import { targetTest } from './editing/tests';
import { firstSound } from './editing/verify';

async function pin(
  context: FixContext,
  summary: string,
  statements: (draft: Draft) => [pin: string, release: string],
): Promise<FixResult> {
  const test = targetTest(context);
  const draft = new Draft(context);
  const [statement, release] = statements(draft);
  if (holds(test.callback, statement)) return alreadyDone(summary);
  draft.prepend(test.callback, statement);
  runAfterEach(draft, test, [release]);
  return { files: await firstSound(context, [draft]), summary };
}

/** Fake timers both pin the clock and keep a timer from outliving the test. */
export const useFakeTimers: Fix = (context) =>
  pin(context, 'The test runs on a fake clock.', ({ dialect: { runner } }) => [
    runner.pinClock(`new Date(${quote(new Date(PINNED_NOW).toISOString().replace('.000', ''))})`),
    runner.releaseClock(),
  ]);

export const pinRandomness: Fix = (context) =>
  pin(context, `Math.random gives ${PINNED_RANDOM} in this test.`, ({ dialect: { mocks } }) => [
    `${mocks.stub(mocks.spyOn('Math', 'random'), [{ does: 'return', value: String(PINNED_RANDOM) }])};`,
    mocks.restoreAll(),
  ]);
