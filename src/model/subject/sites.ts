/** The global through which probed code reaches the search's runtime. */
export const SEARCH_GLOBAL = '__utaSearch';

/** Something for a test to reach. */
export interface Goal {
  /**
   * `branch` is a branch as istanbul counts them. `condition` is one outcome of one operand of a decision,
   * and `boundary` is one side of an ordering comparison's limit: equal operands, or the nearest with the other outcome.
   */
  kind: 'statement' | 'branch' | 'condition' | 'boundary';
  offset: number;
  line: number;
  column: number;
  /** When it is reached, in words: `id is negative`. */
  phrase?: string;
  /** The name of the function whose first statement it is. */
  opens?: string;
  /** True for the test of a loop, which says little about why a test ends as it does. */
  inLoopHead?: boolean;
  /** A `return` or `throw` of a function that lies in no other. */
  isExit?: boolean;
  /** Such an exit that an `if` leads to. */
  isGuard?: boolean;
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
  /** A comparison that names a length, a size or a count. */
  measuresLength?: true;
  goals: number[];
  mutants: number[];
  /** Of a `case`, the goal of its switch's `default`. */
  fallback?: number;
  /** Of a look-up in a table: for each mutant, the key that it changes and the key whose value that gets. */
  entries?: [key: string, other: string][];
}

export interface SiteTable {
  goals: Goal[];
  mutants: Mutant[];
  sites: ProbeSite[];
}

/** The replacement of a statement that a mutant leaves out. */
export const REMOVED = ';';

/** In place of a mutant's index, for the code as it is written. */
export const NO_MUTANT = -1;
