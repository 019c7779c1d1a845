import { install as installClock, type Clock } from '@sinonjs/fake-timers';
import * as matchers from '@vitest/expect';
import { afterAll, afterEach, beforeAll, beforeEach, describe, it, test } from '@vitest/runner';
import * as spies from '@vitest/spy';
import type { ModuleMocker } from './module-mocker';

function createExpect(): object {
  const { chai } = matchers;
  for (const plugin of [matchers.JestExtend, matchers.JestChaiExpect, matchers.JestAsymmetricMatchers])
    chai.use(plugin);
  const asymmetric = Reflect.get(globalThis, matchers.ASYMMETRIC_MATCHERS_OBJECT);
  const expect = Object.assign(chai.expect, asymmetric, { getState: () => ({}) });
  Reflect.set(globalThis, matchers.GLOBAL_EXPECT, expect);
  matchers.setState({}, expect);
  return expect;
}

function createVi(mocker: ModuleMocker): object {
  let clock: Clock | undefined;
  const variables = new Map<string, string | undefined>();
  const globals = new Map<string, PropertyDescriptor | undefined>();
  const setVariable = (name: string, value: string | undefined): void => {
    if (value === undefined) delete process.env[name];
    else process.env[name] = value;
  };
  const useRealTimers = (): void => {
    clock?.uninstall();
    clock = undefined;
  };
  const { fn, spyOn, clearAllMocks, resetAllMocks, restoreAllMocks } = spies;
  return {
    ...{ fn, spyOn, clearAllMocks, resetAllMocks, restoreAllMocks, useRealTimers },
    mocked: (value: unknown) => value,
    hoisted: (factory: () => unknown) => factory(),
    mock: mocker.mock.bind(mocker),
    doMock: mocker.mock.bind(mocker),
    resetModules: () => mocker.resetModules(),
    useFakeTimers(options?: object): void {
      useRealTimers();
      clock = installClock({ now: Date.now(), toNotFake: ['nextTick', 'queueMicrotask'], ...options });
    },
    advanceTimersByTimeAsync: (ms: number) => clock?.tickAsync(ms),
    stubEnv(name: string, value: string | undefined): void {
      if (!variables.has(name)) variables.set(name, process.env[name]);
      setVariable(name, value);
    },
    stubGlobal(name: string, value: unknown): void {
      if (!globals.has(name)) globals.set(name, Object.getOwnPropertyDescriptor(globalThis, name));
      Object.defineProperty(globalThis, name, { value, writable: true, configurable: true });
    },
    unstubAllGlobals(): void {
      for (const [name, original] of globals)
        if (original) Object.defineProperty(globalThis, name, original);
        else Reflect.deleteProperty(globalThis, name);
      globals.clear();
    },
    unstubAllEnvs(): void {
      variables.forEach((value, name) => setVariable(name, value));
      variables.clear();
    },
  };
}

/** Makes `require('vitest')` give as much of Vitest as generated tests use, built from Vitest's own libraries. */
export function provideVitest(mocker: ModuleMocker): object {
  const vi = createVi(mocker);
  const api = {
    afterAll,
    afterEach,
    beforeAll,
    beforeEach,
    describe,
    it,
    test,
    expect: createExpect(),
    vi,
    vitest: vi,
  };
  mocker.install(api);
  return api;
}
