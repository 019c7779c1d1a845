import { randomUUID } from 'node:crypto';
import { closeSync, openSync, writeSync } from 'node:fs';
import path from 'node:path';
import { serialize } from 'node:v8';
import type { Preload } from '../../model/exchange/hosted';
import { TRACE_OPTIONS, type TraceOptions, type TraceRecord } from '../../model/trace/record';
import { TRACER } from '../../model/trace/site';
import { installGuard } from '../guard/guard';
import { defineProperty } from '../reflection';
import { followNodeMocks } from './node-mocks';
import { makeFunctionTextPortable } from './portable-text';
import { Probes } from './probes';
import { Recording } from './recording';

// Taken at load, since a test may mock the file system.
const [open, write, close] = [openSync, writeSync, closeSync];

/** Tracing a whole file of call-heavy tests to the full limits would take several times as long as running it. */
const SHARE_AFTER_A_CUT = 0.1;

/** One for the process, which may run several test files. */
class Tracer {
  readonly options = JSON.parse(process.env[TRACE_OPTIONS]!) as TraceOptions;
  readonly probes = new Probes();
  private readonly file = path.join(this.options.folder, randomUUID());
  private readonly guard = installGuard({
    block: this.options.isolate,
    allow: this.options.allow,
    onAccess: (access) => this.probes.recording?.outside(access),
  });

  constructor() {
    defineProperty(globalThis, TRACER, { value: this.probes, configurable: true });
    makeFunctionTextPortable();
  }

  /** Written test by test, so that a process which dies loses only the test that it was in. */
  save(record: Omit<TraceRecord, 'hits'>): void {
    const bytes = serialize({ ...record, hits: this.probes.takeHits() });
    const length = Buffer.alloc(4);
    length.writeUInt32LE(bytes.length);
    this.guard.suspended(() => {
      const descriptor = open(this.file, 'a');
      write(descriptor, Buffer.concat([length, bytes]));
      close(descriptor);
    });
  }

  /** Code that runs between tests counts towards the coverage of the whole run. */
  saveHits(): void {
    if (this.probes.hasHits) this.save({ flow: [], omittedCalls: 0, assertions: 0, observations: [] });
  }

  finish(test: TraceRecord['test']): void {
    const { recording, variables } = this.probes;
    this.probes.recording = undefined;
    if (recording) this.save({ test, ...this.guard.suspended(() => recording.finish(variables)) });
  }
}

const tracer = new Tracer();

export const preload: Preload = (hooks) => {
  let running: TraceRecord['test'];
  let share = 1;
  if (hooks.mocks) followNodeMocks(hooks.mocks);
  hooks.beforeEach((test) => {
    tracer.finish(running);
    tracer.saveHits();
    running = test;
    tracer.probes.recording = new Recording(tracer.options, share);
  });
  hooks.afterEach(() => {
    if (tracer.probes.recording?.flow.following === false) share = SHARE_AFTER_A_CUT;
    tracer.finish(running);
  });
  hooks.afterAll(() => tracer.saveHits());
};
