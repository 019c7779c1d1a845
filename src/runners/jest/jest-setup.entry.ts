import { startHosted } from '../hosted-job';
import { hostGlobal, publishedJob, queuedHooks } from './sandbox-bridge';

/** Jest's own `require`, which evaluates a file inside the sandbox. */
declare const __non_webpack_require__: (file: string) => unknown;

/** The sandbox has a copy of the environment, so a time zone set there would not reach the clock. */
function forwardTimeZone(): void {
  const real = hostGlobal().process.env;
  process.env = new Proxy(process.env, {
    set: (env, name, value) => Reflect.set(env, name, value) && (name !== 'TZ' || Reflect.set(real, name, value)),
    deleteProperty: (env, name) => Reflect.deleteProperty(env, name) && (name !== 'TZ' || delete real.TZ),
  });
}

/** A script catches the errors that nobody else does, and only the real process hears of those. */
function forwardStrayErrors(): void {
  const real = hostGlobal().process;
  for (const name of ['on', 'off', 'removeAllListeners'] as const) {
    const own = process[name];
    Reflect.set(process, name, (...args: unknown[]) => {
      const isStray = args[0] === 'uncaughtException' || args[0] === 'unhandledRejection';
      Reflect.apply(isStray ? real[name] : own, isStray ? real : process, args);
      return process;
    });
  }
}

const job = publishedJob();
const queued = queuedHooks();
if (job.script) {
  forwardTimeZone();
  forwardStrayErrors();
  // Jest 28 makes it read-only, which keeps a script from faking the clock.
  Reflect.defineProperty(globalThis, 'performance', {
    value: globalThis.performance,
    writable: true,
    configurable: true,
  });
}
job.restoreBuiltins();
startHosted(
  job,
  {
    beforeEach: (hook) => queued.beforeEach.push(hook),
    afterEach: (hook) => queued.afterEach.push(hook),
    afterAll: (hook) => queued.afterAll.push(hook),
  },
  __non_webpack_require__,
);
