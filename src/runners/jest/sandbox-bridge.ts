import vm from 'node:vm';
import type { TestHooks } from '../../model/exchange/hosted';
import type { HostedJob } from '../hosted-job';

const JOB = Symbol.for('uta.jest.job');
const HOOKS = Symbol.for('uta.jest.hooks');

export interface SandboxJob extends HostedJob {
  /** Jest's own shuffling came with 29.2, so ours serves all versions. */
  shuffleSeed: number | undefined;
  /** Takes down the last file's guard. Called just before the next one goes up, as that file's timers may still run. */
  restoreBuiltins(): void;
}

export type QueuedHooks = { [Name in keyof TestHooks]: Parameters<TestHooks[Name]>[0][] };

/** The real global object, also when called from inside a test's sandbox. */
export function hostGlobal(): typeof globalThis {
  return vm.runInThisContext('globalThis');
}

export function publishJob(job: SandboxJob): void {
  Reflect.set(hostGlobal(), JOB, job);
}

export function publishedJob(): SandboxJob {
  return Reflect.get(hostGlobal(), JOB);
}

/** Preloads start before Jest has its hook functions, so this sandbox keeps their hooks until then. */
export function queuedHooks(): QueuedHooks {
  if (!(HOOKS in globalThis))
    Object.defineProperty(globalThis, HOOKS, { value: { beforeEach: [], afterEach: [], afterAll: [] } });
  return Reflect.get(globalThis, HOOKS);
}
