import type { Report } from '../../report/report';
import type { Finding, GenerateRequest, GenerateResult } from '../generation/generation-types';
import type { Authored } from '../reports/authors';

export { INJECTION_MODES } from '../../model/subject/injection';
export type { Report, ReportItem } from '../../report/report';

/** `index` counts from 1. */
export const REPORT_FOLDER = 'uta-report';

export interface Shard {
  index: number;
  count: number;
}

export interface BulkRequest extends Pick<
  GenerateRequest,
  'skeleton' | 'mocks' | 'injection' | 'seed' | 'budgetSeconds'
> {
  /** Absolute paths of folders and source files. */
  targets: string[];
  /** The folder where `include` and `exclude` start, and whose repository a report's paths start at. */
  cwd: string;
  include?: string[];
  exclude?: string[];
  /** Only the files that git says differ from this commit. */
  changed?: string;
  shard?: Shard;
  /** How many files are worked on at once. */
  jobs?: number;
  /** Works on the files that an earlier run finished too. */
  fresh?: boolean;
  /** Keeps only the findings, failures and recommendations of this person. */
  author?: string;
  /** Also runs the tests, before and after, and writes the reports to this folder. */
  report?: string;
}

/** What became of one source. */
export interface FileOutcome extends Pick<
  GenerateResult,
  'source' | 'tests' | 'dropped' | 'measures' | 'members' | 'account' | 'findings' | 'timings'
> {
  testFile?: string;
  status: GenerateResult['status'] | 'skipped' | 'failed';
  /** The first says why a file was skipped or failed. */
  notes: string[];
  /** Set when an earlier run finished the file, and nothing that it rests on has changed since. */
  remembered?: true;
}

export interface BulkResult {
  files: FileOutcome[];
  /** The findings of all files, each once. */
  findings: Authored<Finding>[];
  /** Without a `report` in the request it has no coverage, test results or recommendations. Its paths are absolute. */
  report: Report;
  /** The report files that were written, the page first. */
  written: string[];
  /** Set when the project has no test runner yet. */
  installCommand?: string;
}
