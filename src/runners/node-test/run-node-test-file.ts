import type { TestContext } from 'node:test';
import { pathToFileURL } from 'node:url';
import { messageOf } from '../../model/errors';
import { requireFrom } from '../../project/files/native-require';
import type { FileJob } from '../file-process/file-job';
import { Places } from '../file-process/places';
import type { FileAnswer } from '../file-process/serve-job';
import { isScript, wantsGlobalSetup } from '../host-protocol';
import { hostedJob, startHosted } from '../hosted-job';
import type { JobSources } from '../job-sources';
import type { RunOutcome } from '../runner';
import { Facade } from './facade';
import { FACADE_KEY, type NodeTestOptions } from './node-test-options';
import { TestLedger } from './test-ledger';

type Exports = Record<string, (() => unknown) | undefined>;

// Taken before a test can fake the clock.
const { setImmediate } = globalThis;

async function importFile(file: string): Promise<Exports> {
  const loaded = await import(/* webpackIgnore: true */ pathToFileURL(file).href);
  return { ...loaded.default, ...loaded };
}

/** An import of node:test is answered by the module hooks, and a `require` here. */
function serveFacade({ module }: Facade): void {
  Object.defineProperty(globalThis, Symbol.for(FACADE_KEY), { value: module });
  const loader = process.getBuiltinModule('node:module') as unknown as {
    _load(id: string, ...rest: unknown[]): unknown;
  };
  const load = loader._load.bind(loader);
  loader._load = (id, ...rest) => (id === 'node:test' ? module : load(id, ...rest));
}

/** Resolves when nothing is left that could keep a test going. */
function idle(): Promise<unknown> {
  return new Promise((resolve) => process.prependOnceListener('beforeExit', resolve));
}

async function runScript(places: Places): Promise<RunOutcome> {
  const { file } = places;
  const stray = new Promise((_, fail) => process.on('uncaughtException', fail));
  const errors = await importFile(file)
    .then(({ run }) => Promise.race([run!(), stray]))
    .then(
      () => [],
      (error: unknown) => [places.errorOf(error)],
    );
  const status = errors.length > 0 ? 'failed' : 'passed';
  return { tests: [{ file, titles: ['script'], status, durationMs: 0, errors }], errors: [] };
}

async function runTests(
  real: typeof import('node:test'),
  facade: Facade,
  ledger: TestLedger,
  file: string,
): Promise<void> {
  process.on('uncaughtException', (error) => ledger.failOutside(error));
  process.on('unhandledRejection', (error) => ledger.failOutside(error));
  try {
    await importFile(file);
  } catch (error) {
    return ledger.failOutside(error);
  }
  facade.release();
  await new Promise((resolve) => {
    real.after(() => void setImmediate(resolve));
    // Node runs the hooks of the file when it runs out of tests, which a top-level await may have let happen already.
    void real.describe('end', () => undefined);
  });
}

export async function runNodeTestFile(
  { job, file, options }: FileJob<NodeTestOptions>,
  sources: JobSources,
): Promise<FileAnswer> {
  // node:test takes this for the test file, and looks for the snapshots beside it.
  process.argv[1] = file;
  const real = process.getBuiltinModule('node:test');
  const places = new Places(file, sources);
  const ledger = new TestLedger(places);
  // A mutant is switched on for one test at a time.
  const isSerial = job.probes?.subject !== undefined;
  const facade = new Facade(real, ledger, isScript(job) ? { titlePattern: '(?!)' } : { ...job, isSerial });
  serveFacade(facade);
  if (!isScript(job)) real.beforeEach((context) => ledger.start(context as TestContext));
  startHosted(hostedJob(job), { ...ledger.hooks, mocks: real.mock }, requireFrom(__dirname));
  let global: Exports = {};
  try {
    if (options.globalSetup && wantsGlobalSetup(job)) global = await importFile(options.globalSetup);
    await global.globalSetup?.();
    for (const setupFile of options.setupFiles) await importFile(setupFile);
  } catch (error) {
    return { refusal: messageOf(error) };
  }
  if (isScript(job)) return runScript(places);
  await Promise.race([runTests(real, facade, ledger, file), idle()]);
  const outcome = await ledger.close();
  await global.globalTeardown?.();
  return outcome;
}
