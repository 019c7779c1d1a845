import type { ProbePlan } from '../model/exchange/probes';
import type { Location } from '../model/location';

/** Node's permission model, as a second wall under the guard. */
export interface PermissionWall {
  /** The only folders in which files may be changed. */
  writable: string[];
}

interface Job {
  /** Text to use in place of what is on disk, by absolute path. The file need not exist and is never written. */
  overlays?: Record<string, string>;
  probes?: ProbePlan;
  /** Built CommonJS files of ours, loaded natively before the project's own set-up. Each exports `preload` (model/exchange/hosted.ts). */
  preloads?: string[];
  /** Added to the environment of the process that runs the tests, from its start. */
  env?: Record<string, string>;
  /** From `permissionWallFor`. A project that does not load under it is run without. */
  wall?: PermissionWall;
  /** Ends the job at once, however stuck its code is, and rejects with the signal's reason. */
  signal?: AbortSignal;
}

export interface TestJob extends Job {
  files: string[];
  /** A regular expression for the titles of a test and its suites, joined by spaces. */
  titlePattern?: string;
  /** Runs the tests in a shuffled order. */
  shuffleSeed?: number;
  /** The tests give the code invented input, so its heap is capped as a script's is. */
  invented?: boolean;
  /** Our compiler has found no fault in the tests or their subject, so a runner that checks types may spare itself that. */
  typesChecked?: boolean;
  /** Where the runner has an `ownCommand`: runs one file through that, with no probes and no preloads. */
  byOwnCommand?: true;
  /** Whether the project's global set-up runs. */
  globalSetup: boolean;
}

/** Runs a program of ours as one long test, so that modules load exactly as in the project's tests. */
export interface ScriptJob extends Job {
  /** A built CommonJS file of ours, loaded natively before the project's own set-up. It exports `script` (model/exchange/hosted.ts). */
  script: string;
  argument: string;
  /** The test file, which need not exist, whose place decides how modules resolve and which environment applies. */
  testFile: string;
  /** The runner's environment, in place of the one that the config and the test file choose. */
  environment?: string;
}

export interface TestError {
  message: string;
  stack?: string;
  expected?: string;
  actual?: string;
  location?: Location;
  /** Of an error outside any test: the test file that met it, where the runner knows. */
  file?: string;
}

export interface TestResult {
  file: string;
  /** The titles of the enclosing suites, then the test's own. */
  titles: string[];
  location?: Location;
  status: 'passed' | 'failed' | 'skipped';
  durationMs: number;
  errors: TestError[];
}

export interface RunOutcome {
  tests: TestResult[];
  /** What went wrong outside any test: a file that did not load, an unhandled rejection, a worker that died. */
  errors: TestError[];
}

/** The project's own test runner, kept warm in a process of its own. It takes one job at a time. */
export interface Runner {
  runTests(job: TestJob): Promise<RunOutcome>;
  runScript(job: ScriptJob): Promise<RunOutcome>;
  close(): Promise<void>;
}
