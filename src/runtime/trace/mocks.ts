import { isArray, isObject, ownValue } from '../reflection';
import { argumentListsOf, nodeMockOf, takeLatestStubbed } from './node-mocks';

/** `native` is the runner's own: `vi` or `jest`, whose mocks look alike, or that of node:test. */
export type MockLibrary = 'native' | 'sinon';

interface NativeMock {
  mock: { calls: unknown[][] };
  getMockImplementation(): unknown;
}

interface SinonBehavior {
  callsThrough?: boolean;
  fakeFn?: unknown;
  isPresent(): boolean;
}

interface SinonProxy {
  args: unknown[][];
  callCount: number;
  wrappedMethod?: unknown;
  /** Only a stub has behaviors; a spy and a fake do not. */
  behaviors?: (SinonBehavior | undefined)[];
  defaultBehavior?: SinonBehavior | null;
}

/** What a mock is about to do with a call. `nothing` may still turn out to be a stub for certain arguments or one call. */
export interface Intent {
  does: 'answer' | 'pass on' | 'nothing';
  implementation?: unknown;
}

/** Each spy's implementation when it was made. Jest gives it one that calls the original, and Vitest none. */
const spies = new WeakMap<object, unknown>();

export function mockLibraryOf(value: unknown): MockLibrary | undefined {
  if (ownValue(value, '_isMockFunction') === true || nodeMockOf(value)) return 'native';
  return ownValue(value, 'isSinonProxy') === true ? 'sinon' : undefined;
}

export function rememberSpy(spy: unknown): void {
  if (mockLibraryOf(spy) !== 'native' || nodeMockOf(spy) || spies.has(spy as object)) return;
  spies.set(spy as object, (spy as NativeMock).getMockImplementation());
}

export function intentOf(mock: object): Intent {
  const ofNode = nodeMockOf(mock);
  if (ofNode?.implementation) return { does: 'answer', implementation: ofNode.implementation };
  if (ofNode) return { does: ofNode.isSpy ? 'pass on' : 'nothing' };
  if (mockLibraryOf(mock) === 'native') {
    const implementation = (mock as NativeMock).getMockImplementation();
    if (spies.has(mock) && spies.get(mock) === implementation) return { does: 'pass on' };
    return { does: implementation ? 'answer' : 'nothing', implementation };
  }
  const { behaviors, callCount, defaultBehavior, wrappedMethod } = mock as SinonProxy;
  if (!behaviors) return { does: wrappedMethod ? 'pass on' : 'answer' };
  const behavior = [behaviors[callCount], defaultBehavior].find((candidate) => candidate?.isPresent());
  if (defaultBehavior?.callsThrough && !behaviors[callCount]) return { does: 'pass on' };
  return { does: behavior ? 'answer' : 'nothing', implementation: behavior?.fakeFn };
}

/** The mock that a call such as `stub.onFirstCall().returns(1)` set up. */
export function mockBehind(result: unknown): object | undefined {
  const mock = mockLibraryOf(result) ? result : ownValue(result, 'stub');
  return isObject(mock) && mockLibraryOf(mock) ? mock : takeLatestStubbed();
}

/** The mock's live list of calls. Clearing a mock starts a new list and leaves this one as it is. */
export function callsOf(mock: object): unknown[][] {
  if (nodeMockOf(mock)) return argumentListsOf(mock);
  const calls = mockLibraryOf(mock) === 'native' ? (mock as NativeMock).mock.calls : (mock as SinonProxy).args;
  return isArray(calls) ? calls : [];
}
