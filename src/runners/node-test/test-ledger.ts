import type { TestContext } from 'node:test';
import type { TestHooks } from '../../model/exchange/hosted';
import type { Places } from '../file-process/places';
import type { RunOutcome, TestResult } from '../runner';

// Taken before a test can fake the clock.
const now = performance.now.bind(performance);

interface Entry {
  titles: string[];
  stack: string | undefined;
  /** Until it starts. */
  isWaiting: boolean;
  isConcurrent: boolean;
  status: TestResult['status'];
  durationMs: number;
  errors: unknown[];
}

/** node:test wraps what a test throws in an error of its own. */
function causeOf(error: unknown): unknown {
  const { code, cause } = Object(error) as { code?: string; cause?: unknown };
  return code === 'ERR_TEST_FAILURE' && typeof cause !== 'string' && cause !== undefined ? causeOf(cause) : error;
}

/** Keeps the results of one file, and runs our hooks around each of its tests. */
export class TestLedger {
  private readonly entries: Entry[] = [];
  private readonly outside = new Set<unknown>();
  private readonly before: Parameters<TestHooks['beforeEach']>[0][] = [];
  private readonly after: (() => unknown)[] = [];
  private readonly last: (() => unknown)[] = [];
  private readonly running = new Set<Entry>();
  private ending: Promise<unknown> = Promise.resolve();

  readonly hooks: TestHooks = {
    beforeEach: (hook) => void this.before.push(hook),
    afterEach: (hook) => void this.after.push(hook),
    afterAll: (hook) => void this.last.push(hook),
  };

  constructor(private readonly places: Places) {}

  declare(titles: string[], stack: string | undefined, isSkipped: boolean, isConcurrent: boolean): void {
    this.entries.push({
      titles,
      stack,
      isWaiting: !isSkipped,
      isConcurrent,
      status: 'skipped',
      durationMs: 0,
      errors: [],
    });
  }

  failOutside(error: unknown): void {
    this.outside.add(error);
  }

  /** The first of the file's `beforeEach` hooks. A subtest counts as a part of the test that runs it. */
  async start(context: TestContext): Promise<void> {
    await this.ending;
    const { fullName } = context;
    const own = this.entries.find(({ titles, isWaiting }) => isWaiting && titles.join(' > ') === fullName);
    const outer = [...this.running].find(({ titles }) => fullName.startsWith(`${titles.join(' > ')} > `));
    const entry = outer ?? own;
    if (!entry) return;
    const startedAt = now();
    // The signal ends with the test: after its last hook, also when one has failed.
    context.signal.addEventListener('abort', () => {
      const error = Reflect.get(context, 'error');
      // One that is expected to fail has an error, and passes.
      if (error && !Reflect.get(context, 'passed')) entry.errors.push(causeOf(error));
      if (outer) return;
      this.running.delete(entry);
      entry.durationMs = now() - startedAt;
      context.mock.reset();
      if (this.running.size === 0) this.ending = this.runAll(this.after, (failure) => entry.errors.push(failure));
    });
    if (outer) return;
    this.running.add(Object.assign(entry, { isWaiting: false, status: 'passed' }));
    for (const name of ['skip', 'todo'] as const) {
      const real = context[name].bind(context);
      context[name] = (message) => {
        entry.status = 'skipped';
        real(message);
      };
    }
    // The calls of tests that run at the same time cannot be told apart, so our hooks take them for their suite's.
    const titles = entry.isConcurrent ? entry.titles.slice(0, -1) : entry.titles;
    if (this.running.size === 1) for (const hook of this.before) hook({ file: this.places.file, titles });
  }

  async close(): Promise<RunOutcome> {
    await this.ending;
    for (const { errors } of this.running)
      errors.push(new Error('The test waits for a promise that nothing is left to settle.'));
    await this.runAll(this.last, (error) => this.failOutside(error));
    const { places, entries } = this;
    const tests = entries.map(({ titles, stack, status, durationMs, errors }): TestResult => ({
      file: places.file,
      titles,
      location: places.inFile(stack),
      status: status === 'passed' && errors.length > 0 ? 'failed' : status,
      durationMs,
      errors: status === 'skipped' ? [] : errors.map((error) => places.errorOf(error)),
    }));
    const ofTests = entries.flatMap(({ errors }) => errors);
    const others = [...this.outside].filter((error) => !ofTests.includes(error));
    return { tests, errors: others.map((error) => places.errorOf(error)) };
  }

  private runAll(hooks: (() => unknown)[], fail: (error: unknown) => void): Promise<unknown> {
    return Promise.all(hooks.map((hook) => (async () => hook())().catch(fail)));
  }
}
