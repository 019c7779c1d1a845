import { exportOf, type Reference } from '../../../model/test/reference';
import { Modules } from '../../../runtime/explore/modules';
import type { DomElement } from '../../dom/drive/dom';
import type { Accessibility, User } from '../../dom/drive/toolkit';
import { USER_EVENT } from '../../dom/model/view';
import { fromPinia, fromRouter, fromVue, TESTING_LIBRARY, type VueView } from '../model/view';

type Make<Result = unknown> = (...args: unknown[]) => Result;

export interface App {
  _instance: { subTree: object } | null;
  config: { errorHandler?: (error: unknown) => void };
  use(plugin: unknown, ...options: unknown[]): void;
  provide(key: unknown, value: unknown): void;
  mount(element: DomElement): void;
  unmount(): void;
}

export interface Router {
  currentRoute: { value: { path: string; fullPath: string } };
  push(address: unknown): Promise<unknown>;
}

/** The project's own copies. Those of a package that the subject does without are undefined. */
export interface Libraries
  extends
    Accessibility,
    Record<'h' | 'computed' | 'toRaw' | 'createPinia' | 'setActivePinia' | 'createMemoryHistory' | 'cleanup', Make> {
  Suspense: unknown;
  ref: Make<{ value: unknown }>;
  isRef(value: unknown): value is { value: unknown };
  nextTick(): Promise<void>;
  createApp: Make<App>;
  effectScope(): { run(work: () => unknown): unknown; stop(): void };
  createRouter: Make<Router>;
  render: Make<Wrapper & { container: DomElement; rerender(props: object): Promise<void> }>;
  mount: Make<Wrapper & { setProps(props: object): Promise<void> }>;
  userEvent: { setup(options: object): User };
}

interface Wrapper {
  emitted(): Record<string, unknown[][] | undefined>;
  unmount(): void;
}

const OF_VUE = ['h', 'Suspense', 'ref', 'computed', 'isRef', 'toRaw', 'nextTick', 'createApp', 'effectScope'];

export function libraryReferences({ hasPinia, routes, setUp: { library, accessibility } }: VueView): Reference[] {
  const from = (module: string | undefined, ...names: string[]): Reference[] =>
    module ? names.map((name) => exportOf(module, name)) : [];
  return [
    ...OF_VUE.map(fromVue),
    ...(hasPinia ? ['createPinia', 'setActivePinia'].map(fromPinia) : []),
    ...(routes ? ['createRouter', 'createMemoryHistory'].map(fromRouter) : []),
    ...(library === TESTING_LIBRARY ? [...from(library, 'render', 'cleanup'), USER_EVENT] : from(library, 'mount')),
    ...from(accessibility, 'getRole', 'computeAccessibleName'),
  ];
}

export function loadLibraries(view: VueView, modules: Modules): Libraries {
  return Object.fromEntries(
    libraryReferences(view).map((each) => [each.name, modules.resolve(each)]),
  ) as unknown as Libraries;
}
