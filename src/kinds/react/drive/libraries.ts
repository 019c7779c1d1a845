import { exportOf, type Reference } from '../../../model/test/reference';
import type { Modules } from '../../../runtime/explore/modules';
import type { DomElement } from '../../dom/drive/dom';
import { hurryFrames, takeTurn, type Accessibility, type User } from '../../dom/drive/toolkit';
import { USER_EVENT } from '../../dom/model/view';
import { CREATE_ELEMENT, TESTING_LIBRARY, type ReactSetUp } from '../model/view';

export type Component = (props: { children?: unknown }) => unknown;

export interface Rendered {
  container?: DomElement;
  result?: { current: unknown };
  rerender(next?: unknown): void;
  unmount(): void;
}

interface TestingLibrary {
  render(element: unknown, options: object): Rendered;
  renderHook(hook: () => unknown, options: object): Rendered;
  act(work: () => unknown): Promise<void>;
  fireEvent(target: unknown, event: object): void;
  cleanup(): void;
  configure(options: object): void;
}

/** The project's own copies of the libraries that its tests will use. */
export interface Libraries extends TestingLibrary, Accessibility {
  createElement(type: unknown, props: object | null, ...children: unknown[]): unknown;
  newUser(): User;
  /** Lets the promise jobs run, and the renders that React has scheduled outside `act`. */
  takeTurn(): Promise<void>;
}

const TESTING = ['render', 'renderHook', 'act', 'fireEvent', 'cleanup', 'configure'];
const ACCESSIBILITY = ['getRole', 'computeAccessibleName'];

export function libraryReferences({ accessibility }: ReactSetUp): Reference[] {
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
export async function loadLibraries(setUp: ReactSetUp, modules: Modules): Promise<Libraries> {
  const loaded = Object.fromEntries(libraryReferences(setUp).map((each) => [each.name, modules.resolve(each)]));
  const library = loaded as unknown as Libraries & { userEvent: { setup(options: object): User } };
  library.configure({ asyncWrapper: outsideAct });
  // React keeps the `setImmediate` that it finds in its first asynchronous `act`.
  await library.act(async () => {});
  hurryFrames();
  return {
    ...library,
    newUser: () => library.userEvent.setup({ delay: null, pointerEventsCheck: 0 }),
    takeTurn,
  };
}
