import type { Gap, Strength } from '../check/check-types';
import type { CaseFact, Finding } from '../generation/generation-types';
import type { Problem, Warning } from '../verify/verify-types';

export interface FactsRequest {
  /** The absolute path of a source, or of its test file. */
  file: string;
  /** Unsaved text of open files, by absolute path. */
  overlays?: Record<string, string>;
}

/** What runs have shown about one source and its test file, for someone who is to improve that file. */
export interface Facts {
  source: string;
  testFile: string;
  /** Where there is no test file: the one that generation would write, and that the other facts are about. */
  draft?: { text: string; fixture?: { file: string; text: string } };
  /** The tests that generation finds. `isWritten` when the file, or the draft, has one with that title. */
  tests: (CaseFact & { isWritten: boolean })[];
  /** Absent when no test runs. */
  strength?: Strength & { score: number };
  gaps: Gap[];
  problems: Problem[];
  warnings: Warning[];
  findings: Finding[];
  notes: string[];
}
