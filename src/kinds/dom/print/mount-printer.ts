import type { Check, StepRun } from '../../../model/test/scenario';
import type { Sight } from '../model/screen';
import type { ActionStep } from '../model/view-test';

/** What a test may take from the mounting of its subject. */
export type Handle = 'result' | 'container' | 'rerender' | 'unmount';

/** What a framework writes in one test. Statements that must come before a result go to the values' statements. */
export interface MountPrinter {
  /** The element that a component is rendered into. */
  readonly container: string;
  /** The variables that hold what `opening` has put in a cache, by the names of their inputs. */
  readonly seedNames?: ReadonlyMap<string, string>;
  /** The expression that mounts the subject. */
  mount(): string;
  /** The statements around that expression, which declare the handles that the test needs. */
  opening(mount: string): string[];
  /** The assertion that mounting throws. */
  refusal(mount: string, message: string): string;
  /** A function among a hook's results, or a member to assign. */
  callee(path: readonly (string | number)[]): string;
  /** What a hook returns, or a member of that. */
  reading(path: readonly (string | number)[]): string;
  /** The statements that make the call and let the framework render. */
  call(call: string, ending: StepRun['ending']): string;
  rerender(step: ActionStep, changes: string | number): string;
  unmount(): string;
  /** `advancing` is the expression that moves the clock. */
  advance(advancing: string): string;
  dispatch(target: string, event: string): string;
  /** The statements that must follow the step of this index, for what it has set off to show. */
  settling?(step: number): string[];
  /** The assertion of what a store holds. */
  state?(sight: Sight & { of: 'state' }): string;
  /** The assertions of a check, where they differ from the usual ones. */
  check?(check: Check, actual: () => string): string[] | undefined;
  /** What a test reads from a router or a query client. */
  watched(sight: Sight & { of: 'location' | 'stale' }): string;
}
