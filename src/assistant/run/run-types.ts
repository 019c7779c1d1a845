import type { FileCoverageData } from 'istanbul-lib-coverage';
import type { Location } from '../../model/location';
import type { LastAssertion } from '../../model/test/assertion';
import type { Recommendation } from '../../model/trace/recommendation';
import type { FlowNode } from '../../model/trace/trace';
import type { TestError, TestResult } from '../../runners/runner';

export type { FileCoverageData, FlowNode, Location, Recommendation, TestError };
export { learnMore } from '../../model/trace/recommendation';
export type { RecommendationKind } from '../../model/trace/recommendation-kinds';
export { CALLS_PER_TEST, stubbedCalls, visitFlow } from '../../model/trace/trace';
export type { CallOutcome, Change, StubbedCall, TrackedObject } from '../../model/trace/trace';
export { showCall, showOutcome } from '../../model/trace/text';
export { partsOf, showValue, type Recorded } from '../../model/trace/recorded';

export interface RunRequest {
  /** Absolute paths of test files, or of folders to search for them. */
  files: string[];
  /** Runs the test or suite with these titles, suites first. A runner cannot tell it from one whose title goes on. */
  test?: string[];
  /** Runs the tests whose titles, joined by spaces, contain this text. */
  title?: string;
  /** Blocks the outside world. */
  isolate?: boolean;
  /** Nobody may have read the tests yet, so their heap is capped and Node's permission model stands under the guard. */
  invented?: boolean;
  /** Measures coverage, for the whole run and for each test. */
  coverage?: boolean;
  /** Call sites (`FlowNode.site`) whose receiver and arguments are recorded before and after the call. */
  track?: Location[];
  /** How far ahead the real clock seems to the project's code. */
  clockShiftMs?: number;
  /** The run checks a fix, which is using the compiler, so the calls are not looked up in the source. */
  isTrial?: boolean;
  /** The run judges a change of the source: a mock without a stub is taken as meant, and no advice is turned off. */
  judgesChange?: boolean;
  /** Unsaved text of open files, by absolute path. */
  overlays?: Record<string, string>;
}

/** Istanbul's format, by absolute path. */
export type Coverage = Record<string, FileCoverageData>;

export interface TracedTest extends TestResult {
  flow: FlowNode[];
  /** How many calls came after the first `CALLS_PER_TEST` and were not kept. */
  omittedCalls: number;
  /** In a trial: how many assertions the test began, and the last of them. */
  assertions?: number;
  lastActual?: LastAssertion;
  coverage?: Coverage;
}

export interface RunResult {
  tests: TracedTest[];
  /** What went wrong outside any test, such as a file that did not load. */
  errors: TestError[];
  recommendations: Recommendation[];
  coverage?: Coverage;
}
