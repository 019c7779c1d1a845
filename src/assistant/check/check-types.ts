import type { Location } from '../../model/location';
import type { Coverage, Report, Unattributed } from '../../report/report';
import type { FileChange } from '../edits/files';
import type { Share } from '../generation/generation-types';
import type { ScopeRequest } from '../update/update-types';

export interface CheckRequest extends ScopeRequest {
  /** False spares the search for the tests that would close the gaps. */
  suggest: boolean;
  /** Also measures the coverage of the sources in istanbul's form, for a report. */
  coverage?: boolean;
}

/** Code that no test runs, or a change to it that no test notices. */
export interface Gap extends Location {
  kind: 'branch' | 'mutant';
  message: string;
  /** A verified test that closes it. Its code uses the set-up that `file` has in the result's `suggestions`. */
  test?: { file: string; titles: string[]; code: string };
}

export interface Strength {
  branches: Share;
  mutants: Share;
}

export interface CheckResult extends Strength {
  sources: (Strength & { file: string })[];
  /** The share of branches covered and mutants killed, in percent and rounded down. With neither, it is 100. */
  score: number;
  gaps: Gap[];
  /** The test files with the closing tests added. Nothing has been written. */
  suggestions: FileChange[];
  results: Report['results'];
  /** The tests that fail without any mutant, and so count for nothing. */
  failures: Unattributed[];
  notes: string[];
  coverage?: Coverage;
}

export function describeStrength({ score, branches, mutants }: Strength & { score: number }): string {
  if (branches.total + mutants.total === 0) return 'No branch and no mutant to measure.';
  return `Strength ${score}%: ${branches.covered} of ${branches.total} branches covered, ${mutants.covered} of ${mutants.total} mutants killed.`;
}
