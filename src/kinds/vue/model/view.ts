import { exportOf, type Reference } from '../../../model/test/reference';
import type { TestSetUp, View } from '../../dom/model/view';

export const VUE_KIND = 'vue';
export const TESTING_LIBRARY = '@testing-library/vue';
export const TEST_UTILS = '@vue/test-utils';

/** Data that a test writes out. */
export type Json = string | number | boolean | Json[] | { [key: string]: Json };

/** What the application installs with `app.use`. */
export interface Plugin {
  reference: Reference;
  /** Set where the reference makes the plugin. */
  args?: Json[];
  options?: Json;
}

/** A place in an argument or a provided value that holds a ref. The search varies what is in it. */
export interface RefPlace {
  /** The index of the argument or the name of the input, and then that of a member. */
  path: [string | number, string?];
  maker: 'ref' | 'computed';
}

export interface Route {
  path: string;
  name?: string;
}

export interface VueSetUp extends TestSetUp {
  /** The package with which tests mount a component. */
  library: typeof TESTING_LIBRARY | typeof TEST_UTILS | undefined;
  /** The module with which Testing Library works out roles and accessible names. */
  accessibility: string | undefined;
  hasTestUtils: boolean;
}

/** What the application gives a subject. */
export interface Application {
  hasPinia: boolean;
  /** Those of a router in memory, if it needs one. */
  routes: Route[] | undefined;
  plugins: Plugin[];
  /** The components that a template names without importing them. */
  components: { name: string; reference: Reference }[];
  provided: { key: string | Reference; input: string }[];
}

export interface VueView extends View, Application {
  /** Where a composable or a store runs: by itself, in an effect scope, or in a component that is made for it. */
  home: 'none' | 'scope' | 'host';
  /** A component that awaits in its setup, and so needs a `Suspense` above it, or a function that gives a promise. */
  isAsync: boolean;
  /** A component with type parameters, which `vue-tsc` takes for a function and not for a class. */
  isGeneric: boolean;
  /** A composable that shares state at the top of its file, which each test therefore loads anew. */
  sharesState: boolean;
  /** A composable whose result a caller takes apart. */
  isDestructured: boolean;
  /** The names of its slots, by the props that hold their texts. */
  slots: Record<string, string>;
  refs: RefPlace[];
  setUp: VueSetUp;
}

/** What only a run tells the printer. */
export interface VueNotes {
  /** The paths in a composable's result that lead to refs, with dots between their keys. */
  refs: string[];
  /** The steps after which a render or a watcher was still due. */
  flushes: number[];
  teleports: boolean;
}

/** It takes every address that the subject may go to. */
export const ANY_ROUTE: Route = { path: '/:pathMatch(.*)*' };

export function fromVue(name: string): Reference {
  return exportOf('vue', name);
}

export function fromPinia(name: string): Reference {
  return exportOf('pinia', name);
}

export function fromRouter(name: string): Reference {
  return exportOf('vue-router', name);
}
