import type { mock } from 'node:test';
import { apply, getPrototypeOf, isObject, type AnyFunction } from '../reflection';

/** What a mock of node:test will do with a call. */
export interface NodeMock {
  isSpy: boolean;
  /** The one that it was made with. */
  original: unknown;
  /** Absent while it has no answer, or passes calls on. */
  implementation: unknown;
}

/** These mocks are proxies that do not tell their implementation, so they are noted as they are made and changed. */
const known = new WeakMap<object, NodeMock>();
let latestStubbed: object | undefined;

function follow(owner: object, name: string, note: (args: unknown[], result: unknown) => void): void {
  const real = Reflect.get(owner, name) as AnyFunction;
  Reflect.set(owner, name, function (this: unknown, ...args: unknown[]) {
    const result = apply(real, this, args);
    note(args, result);
    return result;
  });
}

function remember(made: unknown, state: NodeMock): void {
  const { mock: controls } = made as { mock: object };
  known.set(made as object, state);
  follow(controls, 'mockImplementation', ([implementation]) => {
    state.implementation = implementation;
    latestStubbed = made as object;
  });
  follow(controls, 'mockImplementationOnce', () => (latestStubbed = made as object));
  follow(controls, 'restore', () => (state.implementation = state.original));
}

/** Follows all mocks from now on, also those of a test's own `t.mock`. */
export function followNodeMocks(tracker: typeof mock): void {
  const trackers = getPrototypeOf(tracker)!;
  const functionsIn = (args: unknown[]): unknown[] => args.filter((each) => typeof each === 'function');
  follow(trackers, 'fn', (args, made) => {
    const given = functionsIn(args);
    remember(made, { isSpy: false, original: given[0], implementation: given.at(-1) });
  });
  follow(trackers, 'method', (args, made) =>
    remember(made, { isSpy: true, original: undefined, implementation: functionsIn(args.slice(2))[0] }),
  );
}

export function nodeMockOf(value: unknown): NodeMock | undefined {
  return isObject(value) ? known.get(value) : undefined;
}

/** The mock that has just been given an answer, by a method that returns nothing. */
export function takeLatestStubbed(): object | undefined {
  const stubbed = latestStubbed;
  latestStubbed = undefined;
  return stubbed;
}

export function argumentListsOf(made: object): unknown[][] {
  return (made as ReturnType<typeof mock.fn>).mock.calls.map((call) => call.arguments);
}
