import { randomUUID } from 'node:crypto';
import { RECORDER_OPTIONS, type RecorderOptions } from '../../model/exchange/examples';
import type { Preload } from '../../model/exchange/hosted';
import { TRACER } from '../../model/trace/site';
import { Exchange } from '../exchange';
import { installGuard } from '../guard/guard';
import { defineProperty } from '../reflection';
import { makeFunctionTextPortable } from '../trace/portable-text';
import { Recorder } from './recorder';

/** Records the calls that one test file makes to one source. */
export const preload: Preload = (hooks) => {
  const options = JSON.parse(process.env[RECORDER_OPTIONS]!) as RecorderOptions;
  const log = randomUUID();
  const exchange = new Exchange(options.folder, [log]);
  const recorder = new Recorder(options);
  defineProperty(globalThis, TRACER, { value: recorder, configurable: true });
  makeFunctionTextPortable();
  if (options.isolate) installGuard({ block: true, allow: options.allow, onAccess: () => {} });
  const save = (nextTest?: string[]): void => recorder.take(nextTest).forEach((call) => exchange.append(log, call));
  hooks.beforeEach(({ titles }) => save(titles));
  hooks.afterEach(() => save());
  hooks.afterAll(() => recorder.stop());
};
