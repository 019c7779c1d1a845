import type { Scenario } from '../../../model/test/scenario';
import type { Hint } from '../../../runtime/explore/hints';
import { Snapshots } from '../../../runtime/explore/snapshot';
import { drain, pause } from '../../../runtime/explore/surroundings';
import type { World } from '../../../runtime/explore/world';
import type { Sight } from '../model/screen';
import type { DomElement } from './dom';

type Acting = (...args: unknown[]) => Promise<void>;

/** That of `user-event`, or a plain one, which takes keys and texts as they are. */
export type User = Record<
  'click' | 'dblClick' | 'hover' | 'unhover' | 'type' | 'clear' | 'selectOptions' | 'tab',
  Acting
> &
  (Record<'paste' | 'keyboard', Acting> | { press(key: string, held: string | undefined): Promise<void> });

/** Tells what has happened so far to an object that the providers have. */
export type Watcher = (snapshots: Snapshots) => Sight[];

/** A subject on the page. */
export interface Mounted {
  /** What a component is rendered into, if a test can name that. */
  container?: Pick<DomElement, 'innerHTML'>;
  /** What a hook returns. */
  result?: { current: unknown };
  watchers: Watcher[];
  /** Renders again with another value for a prop or an argument. */
  change(place: string | number, value: unknown): void | Promise<void>;
  unmount(): void;
  /** Sets a writable member of a hook's result. */
  assign?(path: readonly (string | number)[], value: unknown): void;
  /** What the printer must know of this execution, as plain data. */
  notes?(): unknown;
}

/** What an execution has shown of code that has no probes, such as a compiled template or a library's validators. */
export interface Unprobed {
  /** A name for each branch that it ended in. */
  branches: string[];
  hints: Hint[];
}

export interface Accessibility {
  getRole(element: DomElement): string | null;
  computeAccessibleName(element: DomElement, options: object): string;
}

/** What a framework does for the search of one subject, with the project's own copies of its libraries. */
export interface Toolkit extends Accessibility {
  /** Mounts the subject as its printed test will. `built` are the arguments of the scenario's first step. */
  mount(scenario: Scenario, world: World, built: unknown[], snapshots: Snapshots): Promise<Mounted>;
  /** Does the work at once, and resolves when the framework has rendered what came of it. */
  act(work: () => unknown): Promise<void>;
  /** Lets the promise jobs run, and the renders that the framework has scheduled. */
  takeTurn(): Promise<void>;
  fireEvent(target: unknown, event: object): void;
  newUser(): User;
  /** Unmounts whatever is mounted, and empties the page. */
  cleanup(): void;
  /** Whether the element itself has a handler for clicks, or for keys. */
  listens(element: DomElement, to: 'click' | 'key'): boolean;
  /** Equal for the elements that one piece of markup made for the items of a list. Undefined outside a list. */
  familyOf(element: DomElement): string | undefined;
  /** Asked just before `cleanup`. */
  unprobed?(): Unprobed;
  /** The tests find elements by selectors, so each query needs its `locator`. */
  locates?: boolean;
  /** What the framework logs with an error that it has caught. */
  crashMessage?: RegExp;
}

/** Where the environment hides `setImmediate`, a framework schedules with a timer. */
export function takeTurn(): Promise<void> {
  return 'setImmediate' in globalThis ? drain() : pause(1);
}

/** A frame comes as soon as a timer without delay would, since a test waits for either in the same way. */
export function hurryFrames(): void {
  Object.assign(globalThis, {
    requestAnimationFrame: (callback: (time: number) => void) => setTimeout(() => callback(performance.now()), 0),
    cancelAnimationFrame: (timer: NodeJS.Timeout) => clearTimeout(timer),
  });
}
