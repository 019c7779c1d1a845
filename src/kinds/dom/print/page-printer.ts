import type { Query, Sight } from '../model/screen';
import type { Action } from '../model/view-test';

export type UserAction = Exclude<Action, { does: 'call' | 'advance' | 'rerender' | 'unmount' | 'dispatch' }>;

/** How one test finds elements, acts on them and waits. With `finds`, a statement waits for its element. */
export interface PagePrinter {
  /** The name of the user, once there is one. */
  readonly user: string;
  /** The statements that a test needs before a user can act. */
  prepareUser(): string[];
  /** A text as `act` takes it for typing. */
  keystrokes(text: string): string;
  /** `text` is the expression for what is typed. */
  act(action: UserAction, finds: boolean, text?: string): string;
  awaitElement(query: Query): string;
  /** Tries an assertion until it holds. */
  waitFor(assertion: string): string;
  assertion(sight: Sight & { of: 'count' | 'element' | 'items' }, finds: boolean): string;
  hasContent(container: string, hasAny: boolean): string;
}
