import { createHash } from 'node:crypto';
import type { OutsideAccess } from '../boundary/outside';
import type { SiteTable } from '../subject/sites';
import type { StatedRules } from '../subject/stated-rules';
import type { SubjectFile } from '../subject/subject';
import type { Finding } from '../test/finding';
import type { TestCase } from '../test/test-case';
import type { Violation } from '../test/violation';
import type { Timing } from '../timing';
import type { Examples } from './examples';

/** The files in a scratch folder through which the engine and the search talk. All but the heartbeat and the phases are V8-serialized. */
export const EXCHANGE = {
  /** A {@link SearchStart}, there before the search starts. */
  start: 'start.bin',
  /** A {@link SearchPlan}. The subject loads only once it is there, since it says which modules must not. */
  plan: 'plan.bin',
  /** A counter of four bytes, then the name of the member or test that is running. It stops when the code under test is stuck. */
  heartbeat: 'heartbeat.bin',
  /** A line for each phase of the search that has begun. */
  phases: 'phases.txt',
  /** Scenarios as they are found, each after its length, so that a restart goes on from them. */
  found: 'found.bin',
  /** A {@link SearchOutcome}. */
  outcome: 'outcome.bin',
  /** The goals that the project's own tests reach. */
  reached: 'reached.bin',
} as const;

/** Names the scratch folder to a preload. */
export const SCRATCH_VARIABLE = 'UTA_SCRATCH';

/** Starts the heartbeat while a mutant runs, so that a hang in code without probes costs that mutant and not its member. */
export const MUTANT_RUNS = 'mutant ';

/** A test's name in the heartbeat, which has no room for long titles. */
export function heartbeatNameOf(titles: readonly string[]): string {
  return createHash('sha256').update(JSON.stringify(titles)).digest('hex');
}

/** Gives a preload the guard's allow list, as JSON. */
export const ALLOW_VARIABLE = 'UTA_ALLOW';

export interface SearchStart {
  file: string;
  root: string;
  sites: SiteTable;
  /** What the guard lets through. */
  allow: string[];
}

export interface SearchPlan {
  file: SubjectFile;
  seed: number;
  /** The search ends by counting work; this only caps it. */
  budgetMs: number;
  /** The subjects to test, by index, and perhaps only one member. */
  focus: { subjects: number[]; member?: string };
  /** The stretches of the source that the focus is about. Absent for all of it. */
  ranges?: [number, number][];
  /** When set, tests are wanted only for these goals. */
  wanted?: number[];
  /** The heartbeat tells exactly which member is running, which costs a tenth of the search's time. */
  namesEachStep?: boolean;
  /** Members and mutants that hung or killed an earlier attempt. */
  banned: string[];
  /** Absent when no patterns are to be tried. */
  rules?: StatedRules;
  examples?: Examples;
}

export interface Fault {
  /** A `suspicion` is of a member that fails with every real entity. */
  kind: 'crash' | 'unhandled-rejection' | 'hang' | 'suspicion';
  message: string;
  /** The goal of the last statement that started. */
  goal: number | undefined;
  test: TestCase;
  plausible: boolean;
}

/** A fault that a kind saw in the source, and that takes no failing test to show. */
export type Remark = Pick<Finding, 'kind' | 'message' | 'line' | 'column'>;

export interface MeasuredTest extends TestCase {
  /** It shows little beside the test that it varies, so another subject's test of the same code is preferred. */
  isMarginal?: boolean;
  goals: number[];
  kills: number[];
}

export interface SearchResult {
  tests: MeasuredTest[];
  faults: Fault[];
  violations?: Violation[];
  remarks?: Remark[];
  /** The goals that are reached just by loading the module. */
  loaded: number[];
  /** The goals that any scenario reached, also those that no test was wanted for. */
  reached: number[];
  /** Tests that gave different results from run to run. */
  wavering: number;
  /** The members that tests were wanted for. */
  members: { subject: number; name: string }[];
  /** For each member that no valid scenario could call, why not. */
  obstacles: [member: string, reason: string][];
  /** The members whose recorded calls were made again with doubles, and those with one that then ended otherwise. */
  examples?: { repeated: string[]; unrepeated: string[] };
  /** The packages through which the code went outside where no call could be stubbed. */
  packagesOutside?: Map<string, OutsideAccess['kind']>;
  /** Some input led outside with no call on the way that a test could stub. */
  isStuckOutside?: boolean;
  timings?: Timing[];
  /** True when the budget ended the search, so that another run may differ. */
  cutShort: boolean;
}

/** What a stack says about who was at work, the innermost first. */
export interface Culprits {
  /** The project's files, up to the one whose top level was running. */
  files: string[];
  /** The packages that those called. */
  packages: string[];
  /** A package did it while it was itself loading. */
  isPackageLoading: boolean;
}

/** The subject threw while it was imported, or did what the guard `blocked`. */
export interface FailedLoad {
  reason: string;
  culprits: Culprits;
  blocked?: OutsideAccess['kind'];
}

export type SearchOutcome = SearchResult | FailedLoad;
