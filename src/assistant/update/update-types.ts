import type { Location } from '../../model/location';
import type { Finding } from '../../model/test/finding';
import type { FileChange } from '../edits/files';

export interface ScopeRequest {
  /** Absolute paths of sources or folders. A test file stands for the sources that it imports. */
  targets: string[];
  /** Narrows the work to the lines that differ from where the history left this commit. */
  since?: string;
  /** Unsaved text of open files, by absolute path. */
  overlays?: Record<string, string>;
}

export interface UpdateRequest extends ScopeRequest {
  /** Rewrites the expectations of changed results. */
  accept: boolean;
  /** False returns the texts and leaves the disk alone. */
  write: boolean;
}

/** A result that a test expects and the code no longer gives. */
export interface ChangedResult extends Location {
  /** Suites first. */
  titles: string[];
  was: string;
  now: string;
  /** `pending` waits to be accepted; `manual` cannot be rewritten, for the `reason`. */
  status: 'pending' | 'accepted' | 'manual';
  reason?: string;
  /** What else changes in the test when it is accepted. */
  note?: string;
  /** The test's own title after the change, where the old one states the old result. */
  newTitle?: string;
  /** For one that is pending: the steps that accept it, each to be merged into the text that its file has by then. */
  rewrite?: FileChange[];
}

export interface Remark extends Location {
  message: string;
  /** The test that it is about, suites first. */
  titles?: string[];
}

/** Its places are in the new texts. */
export interface UpdateResult {
  /** The sources whose tests were looked at. */
  sources: string[];
  /** Those tests, and their helpers. */
  testFiles: string[];
  files: FileChange[];
  /** The same before any test was added. */
  mended: FileChange[];
  added: { file: string; titles: string[] }[];
  repairs: Remark[];
  changes: ChangedResult[];
  /** What still fails or no longer compiles, and is no changed result. */
  failures: Remark[];
  findings: Finding[];
  notes: string[];
}

/** Whether a person still has to act before the tests pass. */
export function needsAttention({ changes, failures }: UpdateResult): boolean {
  return failures.length > 0 || changes.some(({ status }) => status !== 'accepted');
}

/** What a changed result is now, when the member or export that it was is gone. */
export const REMOVED = 'removed';

export function describeChange({ was, now }: ChangedResult): string {
  return now === REMOVED ? `${was} no longer exists` : `was ${was}, is now ${now}`;
}

/** Accepting one then accepts both, as with the tests of one removed member. */
export function sharesRewrite({ rewrite: one }: ChangedResult, { rewrite: other }: ChangedResult): boolean {
  return one !== undefined && one[0]?.text === other?.[0]?.text;
}
