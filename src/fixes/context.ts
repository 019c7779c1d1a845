import type { FileCoverageData } from 'istanbul-lib-coverage';
import type { ts } from 'ts-morph';
import type { Program } from '../analysis/compiler/program';
import type { Location } from '../model/location';
import type { LastAssertion } from '../model/test/assertion';
import type { FixResult, FixTarget } from '../model/trace/fix-offer';
import type { FlowNode } from '../model/trace/trace';
import type { Project } from '../project/project';

export interface DraftTest {
  titles: string[];
  location?: Location;
  status: 'passed' | 'failed' | 'skipped';
  errors: { message: string; location?: Location }[];
  flow: FlowNode[];
  assertions?: number;
  lastActual?: LastAssertion;
}

export interface DraftRun {
  tests: DraftTest[];
  errors: { message: string }[];
  coverage?: Record<string, FileCoverageData>;
}

export interface TrialOptions {
  /** Text in place of the present one, by file. */
  texts?: Record<string, string>;
  /** The titles of the one test to run; without them the whole file runs. */
  test?: string[];
  track?: Location[];
  coverage?: boolean;
  clockShiftMs?: number;
}

/** What a fix works with. */
export interface FixContext {
  /** With the conventions that the test file itself follows. */
  project: Project;
  program: Program;
  /** The compiler's view from before any attempt was checked. */
  compiler: ts.Program;
  checker: ts.TypeChecker;
  /** The test file, in its current text. */
  file: ts.SourceFile;
  target: FixTarget;
  overlays: Record<string, string>;
  /** Runs the test file with the outside world blocked. */
  trial(options: TrialOptions): Promise<DraftRun>;
}

export type Fix = (context: FixContext) => Promise<FixResult>;

export function alreadyDone(summary: string): FixResult {
  return { files: [], summary };
}

/** The statements and branches of a file that a trial reached. */
export function codeReachedIn({ coverage }: DraftRun, file: string): Set<string> {
  const { s = {}, b = {} } = coverage?.[file] ?? {};
  const arms = Object.entries(b).flatMap(([id, counts]) =>
    counts.map((count, arm) => [`${id}.${arm}`, count] as const),
  );
  return new Set([...Object.entries(s), ...arms].filter(([, count]) => count > 0).map(([id]) => id));
}
