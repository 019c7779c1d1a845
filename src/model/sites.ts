/** The global through which probed code reaches the search's runtime. */
export const SEARCH_GLOBAL = '__utaSearch';

/** A local variable or a private member that a goal's phrase names, and that only a reader of the code knows. */
export interface HiddenName {
  name: string;
  isMember: boolean;
}

/** Something for a test to reach. */
export interface Goal {
  /**
   * `branch` is a branch as istanbul counts them. `condition` is one outcome of one operand of a decision,
   * and `boundary` is equal operands in an ordering comparison.
   */
  kind: 'statement' | 'branch' | 'condition' | 'boundary';
  offset: number;
  line: number;
  column: number;
  /** When it is reached, in words: `id is negative`. */
  phrase?: string;
  hidden?: HiddenName[];
  /** The name of the function whose first statement it is. */
  opens?: string;
  /** True for the test of a loop, which says little about why a test ends as it does. */
  inLoopHead?: boolean;
  /** One of the two answers that a function returns. */
  isAnswer?: boolean;
}

/** Whether a goal is code to run, and not just a way for a condition to turn out. */
export function isCode({ kind }: Goal): boolean {
  return kind === 'branch' || kind === 'statement';
}

export function deservesTest(goal: Goal): boolean {
  return isCode(goal) || goal.isAnswer === true;
}

/** A small change to the code that a good test notices. It is compiled in and switched on by its index. */
export interface Mutant {
  offset: number;
  /** Where the expression or block that it changes ends. */
  end: number;
  line: number;
  /** What takes the original's place, such as an operator. */
  replacement: string;
  /** It only changes what is logged, which no test should assert. */
  inLogging: boolean;
}

/** What one probe needs to know. Goals and mutants are indexes into their tables, and -1 where there is none. */
export interface ProbeSite {
  /** An operator, or the name of a method. */
  operator?: string;
  goals: number[];
  mutants: number[];
  /** Of a `case`, the goal of its switch's `default`. */
  fallback?: number;
}

export interface SiteTable {
  goals: Goal[];
  mutants: Mutant[];
  sites: ProbeSite[];
}

/** In place of a mutant's index, for the code as it is written. */
export const NO_MUTANT = -1;
