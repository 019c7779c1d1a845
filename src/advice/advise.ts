import { offer } from '../model/trace/fix-offer';
import type { Recommendation } from '../model/trace/recommendation';
import type { RecommendationKind } from '../model/trace/recommendation-kinds';
import { changedOutcome } from './changed-outcome';
import type { Evidence } from './evidence';
import { failingImport } from './failing-import';
import { fileLeftBehind } from './file-left-behind';
import { mockNotRestored } from './mock-not-restored';
import { mockableCall } from './mockable-call';
import { noAssertions } from './no-assertions';
import { openHandle } from './open-handle';
import { outsideCall } from './outside-call';
import { placeholder } from './placeholder';
import { promiseNotAwaited } from './promise-not-awaited';
import { stateLeftChanged } from './state-left-changed';
import { uncoveredCode } from './uncovered-code';
import { unstableInput } from './unstable-input';
import { unstubbedCall } from './unstubbed-call';
import { unusedStub } from './unused-stub';

/** The most pressing first. */
const ADVISERS = [
  failingImport,
  unstubbedCall,
  outsideCall,
  mockableCall,
  changedOutcome,
  promiseNotAwaited,
  noAssertions,
  mockNotRestored,
  stateLeftChanged,
  openHandle,
  fileLeftBehind,
  unusedStub,
  unstableInput,
  placeholder,
  uncoveredCode,
];

/** For one test. The next ones show once these are dealt with. */
const MOST_OF_A_KIND = 3;

/** A test gets one recommendation for each thing that it should mock, however often and for however many reasons. */
function identityOf({ kind, test, line, message, offers, file }: Recommendation): string {
  const mocked = offers.find(({ fix }) => fix === 'mock-it')?.target;
  return JSON.stringify(mocked?.call ? [mocked.testLine ?? test, mocked.call.label] : [kind, file, line, message]);
}

export function advise(evidence: Evidence, off: readonly RecommendationKind[]): Recommendation[] {
  const unique = new Map<string, Recommendation>();
  const counts = new Map<string, number>();
  for (const advice of ADVISERS.flatMap((adviser) => adviser(evidence))) {
    const identity = identityOf(advice);
    const group = JSON.stringify([advice.kind, advice.test]);
    const count = counts.get(group) ?? 0;
    if (off.includes(advice.kind) || unique.has(identity) || (advice.test && count === MOST_OF_A_KIND)) continue;
    counts.set(group, count + 1);
    unique.set(identity, { ...advice, offers: [...advice.offers, offer('turn-off', { kind: advice.kind })] });
  }
  return [...unique.values()];
}
