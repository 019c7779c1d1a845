import type { Dialect } from '../../../render/dialects/dialect';
import { sinonName } from '../../../render/dialects/mock-dialect';
import { pinJestClock } from '../../../render/dialects/runner-dialect';

/** Pins the date alone, since a server needs real timers. */
export function pinDate({ imports }: Dialect, date: string): string {
  const { name } = imports.project.runner;
  if (name === 'node:test' && imports.project.conventions.mocks === 'native')
    return `${imports.fromRunner('mock')}.timers.enable({ apis: ['Date'], now: ${date} });`;
  if (name === 'jest')
    return pinJestClock(imports, date, ['nextTick', 'queueMicrotask', 'setImmediate', 'setTimeout', 'clearTimeout']);
  return `${name === 'vitest' ? imports.fromRunner('vi') : sinonName(imports)}.useFakeTimers({ now: ${date}, toFake: ['Date'] });`;
}
