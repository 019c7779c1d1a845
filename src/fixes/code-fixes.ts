import type { FixName } from '../model/trace/fix-offer';
import { acceptNewValue } from './accept-new-value';
import { addAssertions } from './add-assertions';
import { awaitIt } from './await-it';
import type { Fix } from './context';
import { createCustomStub } from './create-custom-stub';
import { instantiate } from './instantiate';
import { makeParameterized } from './make-parameterized';
import { addMockableMethodPattern, mockIt, mockItAsRecorded, mockItToFail, mockPrivate } from './mock-it';
import { mockItToCover } from './mock-it-to-cover';
import { moveStubToSetUp, moveStubToTest } from './move-stub';
import { pinRandomness, useFakeTimers } from './pin-surroundings';
import { removeFile } from './remove-file';
import { removeStub } from './remove-stub';
import { restoreMocks } from './restore-mocks';
import { restoreState } from './restore-state';
import { verifyCall } from './verify-call';

/** The fixes that change test code. They need the compiler, so this module is loaded on first use. */
export const CODE_FIXES: Record<Exclude<FixName, 'turn-off'>, Fix> = {
  'mock-it': mockIt,
  'mock-it-to-fail': mockItToFail,
  'mock-it-to-cover': mockItToCover,
  'mock-it-as-recorded': mockItAsRecorded,
  'mock-private': mockPrivate,
  'add-mockable-method-pattern': addMockableMethodPattern,
  'create-custom-stub': createCustomStub,
  'verify-call': verifyCall,
  'add-assertions': addAssertions,
  'accept-new-value': acceptNewValue,
  instantiate,
  'make-parameterized': makeParameterized,
  'move-stub-to-setup': moveStubToSetUp,
  'move-stub-to-test': moveStubToTest,
  'remove-stub': removeStub,
  'restore-mocks': restoreMocks,
  'await-it': awaitIt,
  'use-fake-timers': useFakeTimers,
  'pin-randomness': pinRandomness,
  'restore-state': restoreState,
  'remove-file': removeFile,
};
