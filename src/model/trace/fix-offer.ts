import type { Location, TextEdit } from '../location';
import type { RecommendationKind } from './recommendation-kinds';
import type { Recorded } from './recorded';
import type { Change, FlowNode } from './trace';

export const FIX_TITLES = {
  'mock-it': 'Mock it',
  'mock-it-to-fail': 'Mock it to throw or reject',
  'mock-it-to-cover': 'Mock it with a value that covers more code',
  'mock-it-as-recorded': 'Mock it with the value from this run',
  'mock-private': 'Mock it, even if it is private',
  'add-mockable-method-pattern': 'Add mockable method pattern',
  'create-custom-stub': 'Create custom stub',
  'verify-call': 'Verify call',
  'add-assertions': 'Add assertions',
  'accept-new-value': 'Accept new value',
  instantiate: 'Instantiate',
  'make-parameterized': 'Make parameterized',
  'move-stub-to-setup': 'Move stub to shared set-up',
  'move-stub-to-test': 'Move stub into the tests that use it',
  'remove-stub': 'Remove unused stub',
  'restore-mocks': 'Restore mocks after each test',
  'await-it': 'Await it',
  'use-fake-timers': 'Use fake timers',
  'pin-randomness': 'Pin Math.random',
  'restore-state': 'Restore it after each test',
  'remove-file': 'Remove the file after each test',
  'turn-off': 'Turn off this recommendation',
} as const;

export type FixName = keyof typeof FIX_TITLES;

/** A call without the calls below it. */
export type CallRecord = Omit<FlowNode, 'children'>;

export interface LoadError {
  message: string;
  /** The places of its stack, innermost first. */
  frames: Location[];
}

/** What a fix works on. It names things rather than offsets in the test file, so it stays right after edits. */
export interface FixTarget {
  /** The titles of the test, suites first. */
  test?: string[];
  /** The line on which the test started when it ran, which tells apart tests whose titles are computed. */
  testLine?: number;
  /** The test passed when it ran. */
  passed?: boolean;
  call?: CallRecord;
  /** The calls that led to `call`, nearest first. */
  stack?: CallRecord[];
  /** The calls below `call` on its way to the outside world, nearest first. */
  below?: CallRecord[];
  /** Why the test file does not load. */
  loadError?: LoadError;
  /** The arguments of every call that the same mock got in the test. */
  calls?: Recorded[][];
  /** The cursor, as an offset in the current text. */
  offset?: number;
  /** A line of the test file as it ran, by its number and its trimmed text. */
  line?: { number: number; text: string; column?: number };
  /** The value that a failed assertion was given. */
  actual?: Recorded;
  /** How many calls the mock of a failed assertion got, when it is their number that changed. */
  callCount?: number;
  /** Set when the test no longer gets as far as its assertion: how the call on `line` ends with the error in `actual`. */
  ending?: 'threw' | 'rejected';
  /** The code read the real clock or drew a random value. */
  isUnsteady?: boolean;
  /** The changes to assert, with the name of the tracked object that each belongs to. */
  changes?: (Change & { object: string })[];
  /** Replaces the narrowest pattern, when the user has edited it. */
  pattern?: string;
  /** The state or the file to restore. */
  name?: string;
  /** Where the source changes that state. */
  site?: Location;
  kind?: RecommendationKind;
}

/** A fix that can be shown at once. Its edits are computed when it is chosen. */
export interface FixOffer {
  fix: FixName;
  title: string;
  target: FixTarget;
}

export interface FileEdits {
  file: string;
  /** The text that the offsets refer to: the overlay, else what is on disk. Absent for a file that is to be created. */
  previousText?: string;
  edits: TextEdit[];
}

/** Nothing has been written. A fix that cannot be made rejects with a `UserError` that gives the reason. */
export interface FixResult {
  /** Empty when the fix is already in place. */
  files: FileEdits[];
  /** What was done, in one sentence. */
  summary: string;
  /** The part of `summary` that tells what else had to change. */
  note?: string;
  /** A value for the user to replace, by its offsets in the edited text. */
  selection?: { file: string; start: number; end: number };
  /** The test to run again, suites first. */
  test?: string[];
}

export function offer(fix: FixName, target: FixTarget, detail?: string): FixOffer {
  return { fix, title: detail ? `${FIX_TITLES[fix]}: ${detail}` : FIX_TITLES[fix], target };
}

export function recordOf(node: FlowNode): CallRecord {
  const record: Partial<FlowNode> = { ...node };
  delete record.children;
  return record as CallRecord;
}
