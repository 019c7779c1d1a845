import { exportOf, type Reference } from '../../../model/test/reference';
import type { Modules } from '../../../runtime/explore/modules';
import { drain, pause } from '../../../runtime/explore/surroundings';
import { CREATE_ELEMENT, TESTING_LIBRARY, USER_EVENT, type TestSetUp } from '../model/view';
import type { DomElement } from './dom';

export type Component = (props: { children?: unknown }) => unknown;

export interface Rendered {
  container?: DomElement;
  result?: { current: unknown };
  rerender(next?: unknown): void;
  unmount(): void;
}

export type User = Record<
  'click' | 'dblClick' | 'hover' | 'unhover' | 'type' | 'paste' | 'clear' | 'selectOptions' | 'keyboard' | 'tab',
  (...args: unknown[]) => Promise<void>
>;

interface TestingLibrary {
  render(element: unknown, options: object): Rendered;
  renderHook(hook: () => unknown, options: object): Rendered;
  act(work: () => unknown): Promise<void>;
  fireEvent(target: unknown, event: object): void;
  cleanup(): void;
  configure(options: object): void;
}

interface Accessibility {
  getRole(element: DomElement): string | null;
  computeAccessibleName(element: DomElement, options: object): string;
}

/** The project's own copies of the libraries that its tests will use. */
export interface Toolkit extends TestingLibrary, Accessibility {
  createElement(type: unknown, props: object | null, ...children: unknown[]): unknown;
  newUser(): User;
  /** Lets the promise jobs run, and the renders that React has scheduled outside `act`. */
  takeTurn(): Promise<void>;
}

const TESTING = ['render', 'renderHook', 'act', 'fireEvent', 'cleanup', 'configure'];
const ACCESSIBILITY = ['getRole', 'computeAccessibleName'];

export function toolkitReferences({ accessibility }: TestSetUp): Reference[] {
  return [
    CREATE_ELEMENT,
    ...TESTING.map((name) => exportOf(TESTING_LIBRARY, name)),
    ...ACCESSIBILITY.map((name) => exportOf(accessibility, name)),
    USER_EVENT,
  ];
}

/** Testing Library's own wrapper waits for a timer, which the search's pinned clock would never fire. */
async function outsideAct(work: () => Promise<unknown>): Promise<unknown> {
  Reflect.set(globalThis, 'IS_REACT_ACT_ENVIRONMENT', false);
  return work().finally(() => Reflect.set(globalThis, 'IS_REACT_ACT_ENVIRONMENT', true));
}

/** It must be loaded before the clock is pinned. */
export async function loadToolkit(setUp: TestSetUp, modules: Modules): Promise<Toolkit> {
  const loaded = Object.fromEntries(toolkitReferences(setUp).map((each) => [each.name, modules.resolve(each)]));
  const library = loaded as unknown as Toolkit & { userEvent: { setup(options: object): User } };
  library.configure({ asyncWrapper: outsideAct });
  // React keeps the `setImmediate` that it finds in its first asynchronous `act`.
  await library.act(async () => {});
  // A frame comes as soon as a timer without delay would, since a test waits for either in the same way.
  Object.assign(globalThis, {
    requestAnimationFrame: (callback: (time: number) => void) => setTimeout(() => callback(performance.now()), 0),
    cancelAnimationFrame: (timer: NodeJS.Timeout) => clearTimeout(timer),
  });
  return {
    ...library,
    newUser: () => library.userEvent.setup({ delay: null, pointerEventsCheck: 0 }),
    // Where the environment hides `setImmediate`, React schedules with a timer.
    takeTurn: 'setImmediate' in globalThis ? drain : () => pause(1),
  };
}
