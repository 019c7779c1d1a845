import type { ChosenCall } from '../../model/exchange/examples';
import type { Location } from '../../model/location';
import type { InjectionMode } from '../../model/subject/injection';
import type { Finding } from '../../model/test/finding';
import type { Timing } from '../../model/timing';

export { INJECTIONS } from '../../model/subject/injection';
export type { Finding, InjectionMode, Location, Timing };

/** A test file to run, whose calls of the source become the baselines. */
export interface RunToLearnFrom {
  file: string;
  /** The titles of the one test or suite to run. */
  test?: string[];
  /** The one call to make a test of, in place of tests for all the source. */
  call?: ChosenCall;
  /** Blocks the outside world. */
  isolate?: boolean;
}

export interface GenerateRequest {
  /** The absolute path of the source file. */
  file: string;
  /** `Class`, `Class.method` or `function`. With neither this nor `offset`, every export gets tests. */
  subject?: string;
  /** A cursor position in the file, which picks the method, class or function around it. */
  offset?: number;
  /** The test file, when it is not to be where the project keeps its tests. */
  out?: string;
  skeleton?: boolean;
  mocks?: 'native' | 'sinon';
  /** How doubles get in, in place of the setting. */
  injection?: InjectionMode;
  seed?: number;
  budgetSeconds?: number;
  /** Unsaved text of open files, by absolute path. */
  overlays?: Record<string, string>;
  from?: RunToLearnFrom;
  /** Also gives the `cases` of the result. */
  explains?: boolean;
  /** Also gives the `timings` of the result. */
  timings?: boolean;
  /** False returns the text and leaves the disk alone. */
  write: boolean;
}

export interface Share {
  covered: number;
  total: number;
}

/** What became of one function, method or component. `needless` is one that other tests run already. */
export interface MemberAccount {
  name: string;
  outcome: 'tested' | 'needless' | 'untested';
  /** Of one that is untested: what was seen, as a clause. */
  cause?: string;
}

/** A generated test as a change from an ordinary example, in the notation of code. An example itself has only effects. */
export interface CaseFact {
  titles: string[];
  /** How the example that it comes from differs from the ordinary one. */
  given: string[];
  change: string[];
  effect: string[];
}

export interface GenerateResult {
  source: string;
  testFile: string;
  status: 'created' | 'extended' | 'unchanged';
  /** The test file's text that the new tests were merged into, if there was one. */
  previousText?: string;
  /** The whole new text of the test file. */
  text: string;
  /** A new module that the tests import. Whoever writes `text` must write it too. */
  fixture?: { file: string; text: string };
  /** The titles of the tests that were added, suites first. */
  tests: string[][];
  /** On request, one for each of `tests`. */
  cases?: CaseFact[];
  /** Tests left out because they failed, wavered or did not compile. */
  dropped: number;
  /** Absent for a skeleton. Mutants are counted only when no earlier tests reach the source. */
  measures?: { branches: Share; lines: Share; mutants: Share; unreached: (Location & { condition: string })[] };
  /** How many members tests were wanted for, and those of them without a test that runs to their normal end. */
  members?: { total: number; withoutSuccess: string[] };
  /** Each member that tests were wanted for. Absent for a skeleton. */
  account?: MemberAccount[];
  /** Where tests were picked: for each of `tests`, the goals that it reaches and the mutants that it kills. */
  reach?: { goals: number[]; kills: number[] }[];
  /** For a search for one line that failed, the condition that could not be met. */
  unmet?: string;
  /** When the project has no test runner yet, the command that installs Vitest. */
  installCommand?: string;
  /** On request, what each phase cost. */
  timings?: Timing[];
  findings: Finding[];
  /** What else the user should know, such as a method that got no test and why. */
  notes: string[];
}

/** Whether a source that needs tests got none, which is a failure and not "nothing to add". */
export function gotNoTests({
  status,
  account,
  dropped,
}: Pick<GenerateResult, 'status' | 'account' | 'dropped'>): boolean {
  return status === 'unchanged' && (account?.some(({ outcome }) => outcome === 'untested') ?? dropped > 0);
}
