import path from 'node:path';
import { messageOf } from '../../model/errors';
import { requireFrom } from '../../project/files/native-require';
import type { FileJob } from '../file-process/file-job';
import { Places } from '../file-process/places';
import type { FileAnswer } from '../file-process/serve-job';
import { shuffled } from '../file-process/shuffled';
import { isScript, wantsGlobalSetup } from '../host-protocol';
import { hostedJob, startHosted } from '../hosted-job';
import type { JobSources } from '../job-sources';
import {
  createMocha,
  loadMochaCli,
  type Mocha,
  type MochaRunner,
  type Runnable,
  type Suite,
  type MochaSetup,
} from './mocha-api';
import { MochaOutcome } from './mocha-outcome';

function shuffle(suite: Suite, seed: number): void {
  suite.tests = shuffled(suite.tests, seed);
  suite.suites = shuffled(suite.suites, seed);
  suite.suites.forEach((inner, index) => shuffle(inner, seed * 31 + index));
}

/** Starts our code, and returns what adds those of its hooks that must follow the project's. */
function startOurs({ job, file }: FileJob<MochaSetup>, { suite }: Mocha, results: MochaOutcome): () => void {
  const late: (() => void)[] = [];
  // Mocha skips the rest of the file after a hook that throws.
  const reporting = (hook: () => unknown, ofTest: boolean) =>
    async function (this: { currentTest: Runnable; timeout(ms: number): void }): Promise<void> {
      this.timeout(0);
      try {
        await hook();
      } catch (error) {
        results.fail(ofTest ? this.currentTest : undefined, error);
      }
    };
  startHosted(
    hostedJob(job),
    {
      beforeEach: (hook) =>
        suite.beforeEach(function () {
          hook({ file, titles: this.currentTest.titlePath() });
        }),
      afterEach: (hook) => late.push(() => suite.afterEach(reporting(hook, true))),
      afterAll: (hook) => late.push(() => suite.afterAll(reporting(hook, false))),
    },
    requireFrom(__dirname),
  );
  return () => late.forEach((add) => add());
}

function noteDeclarations({ suite }: Mocha, results: MochaOutcome): void {
  const prototype: Suite = Object.getPrototypeOf(suite);
  const { addTest } = prototype;
  prototype.addTest = function (test) {
    results.declare(test);
    return addTest.call(this, test);
  };
}

export async function runMochaFile(fileJob: FileJob<MochaSetup>, sources: JobSources): Promise<FileAnswer> {
  const { job, file } = fileJob;
  const { mochaFolder, options } = fileJob.options;
  const { titlePattern, shuffleSeed } = isScript(job) ? {} : job;
  const { timeout, slow, ui, retries, global } = options;
  const mocha = createMocha(mochaFolder, {
    ...(isScript(job) ? {} : { timeout, slow, ui, retries, global }),
    grep: titlePattern && new RegExp(titlePattern),
    fullTrace: true,
  });
  const { handleRequires } = loadMochaCli(mochaFolder, 'run-helpers');
  const results = new MochaOutcome(new Places(file, sources));
  const addLateHooks = startOurs(fileJob, mocha, results);
  try {
    const plugins = await handleRequires(options.require ?? []);
    mocha.rootHooks(plugins.rootHooks);
    if (wantsGlobalSetup(job)) {
      mocha.globalSetup(plugins.globalSetup);
      mocha.globalTeardown(plugins.globalTeardown);
    }
  } catch (error) {
    return { refusal: messageOf(error) };
  }
  noteDeclarations(mocha, results);
  mocha.files = [...(options.file ?? []).map((it) => path.resolve(it)), file];
  mocha.reporter(
    class {
      constructor(runner: MochaRunner) {
        results.follow(runner);
      }
    },
  );
  try {
    await mocha.loadFilesAsync();
    addLateHooks();
    if (shuffleSeed !== undefined) shuffle(mocha.suite, shuffleSeed);
    await new Promise<void>((resolve) => mocha.run(resolve));
  } catch (error) {
    results.fail(undefined, error);
  }
  return results.outcome;
}
