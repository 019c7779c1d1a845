import type { MeasuredTest, Remark } from '../model/exchange/search';
import type { Subject } from '../model/subject/subject';
import type { Reference } from '../model/test/reference';
import type { Modules } from '../runtime/explore/modules';
import type { StepDriver } from '../runtime/explore/step-driver';
import type { Search } from './search';

/** What a driver found by itself. */
export interface OwnTests {
  tests: MeasuredTest[];
  /** Why there are none, if no scenario could run. */
  obstacle?: string;
  remarks: Remark[];
}

/** Drives one subject for a whole search. */
export interface SubjectDriver extends StepDriver {
  /** Why the subject can get no tests, if it could not be started. */
  readonly obstacle?: string;
  /** For a kind that `findsOwnSteps`: tests for the goals that are not `reached`, made with the search's equipment. */
  findTests?(search: Search, subject: number, reached: ReadonlySet<number>): Promise<OwnTests>;
  /** Returns the tests that the search has no reason to find, as they reach no new code of the file. */
  addTests?(search: Search, subject: number, found: readonly MeasuredTest[]): Promise<MeasuredTest[]>;
  /** Gives a test the checks, `outcome` and `kindData` that every test of this kind has. */
  complete?(search: Search, test: MeasuredTest): Promise<MeasuredTest>;
}

/** The part of a kind that runs its subjects. It runs in the test worker. */
export interface KindDriver<Data = unknown> {
  name: string;
  /** What it will ask `modules` for, beside the subject. These are loaded through the project's runner. */
  references?(data: Data): Reference[];
  /** Runs once for each subject, before the clock is pinned. */
  start(data: Data, subject: Subject, modules: Modules): SubjectDriver | Promise<SubjectDriver>;
}
