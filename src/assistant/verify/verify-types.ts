import type { Location } from '../../model/location';
import type { Report } from '../../report/report';
import type { Gap, Strength } from '../check/check-types';

export interface VerifyRequest {
  /** Absolute paths of test files, or of folders to search for them. */
  files: string[];
  /** The commit that has the earlier version, in place of `HEAD`. */
  since?: string;
  /** The file that holds the earlier version of the one test file. It is read from disk, whatever `overlays` has. */
  against?: string;
  /** Unsaved text, by absolute path. A test file need not exist on disk. */
  overlays?: Record<string, string>;
}

/** A reason to refuse a test file. A loss is placed in the source, and any other problem in the test file. */
export interface Problem extends Location {
  kind: 'type-error' | 'fails' | 'unstable' | 'outside' | 'no-assertion' | 'lost-branch' | 'lost-mutant';
  message: string;
  /** The titles of the test at fault, suites first. */
  test?: string[];
  /** Of a test that fails because the code gives another result than it expects. */
  mismatch?: { expected: string; actual: string };
  /** Of a loss: the test of the earlier version that had it. */
  earlierTest?: { file: string; line: number; titles: string[] };
}

/** What a reviewer should look at, though the file may pass the gate with it. */
export interface Warning extends Location {
  kind: 'mocks-subject' | 'repeats-formula' | 'real-clock' | 'hides-types';
  message: string;
}

export interface VerifyResult extends Strength {
  /** `earlier` says what each was compared with, and is absent where there is no earlier version. */
  files: { file: string; earlier?: string }[];
  /** The sources that the tests are about, as far as they could be measured. */
  sources: (Strength & { file: string })[];
  /** The share of branches covered and mutants killed, in percent and rounded down. Absent without `sources`. */
  score?: number;
  problems: Problem[];
  warnings: Warning[];
  /** What is open, other than the losses. */
  gaps: Gap[];
  results: Report['results'];
  notes: string[];
}

export function quotedTitle(titles: readonly string[]): string {
  return `"${titles.at(-1)}"`;
}
