import path from 'node:path';
import { startTests, type Task, type VitestRunner } from '@vitest/runner';
import { requireFrom } from '../../project/files/native-require';
import { filesOf, isScript, type Adapter, type HostJob, type HostReply, type HostSetup } from '../host-protocol';
import { hostedJob } from '../hosted-job';
import { JobSources } from '../job-sources';
import type { TestError, TestResult } from '../runner';
import { mapStack, toTestError, type RawError } from '../test-error';
import { addedFiles } from '../vitest/vitest-files';
import { startInVitest, titlesOf } from '../vitest/vitest-hooks';
import { defaultToTestMode } from '../with-env';
import { compileOnRequire } from './compile-on-require';
import { ModuleMocker } from './module-mocker';
import { provideVitest } from './vitest-api';

const STATUSES: Partial<Record<string, TestResult['status']>> = { pass: 'passed', fail: 'failed' };

function everyTask(task: Task): Task[] {
  return [task, ...(task.type === 'suite' ? task.tasks.flatMap(everyTask) : [])];
}

/** Vitest's defaults. */
function configFor(job: HostJob, root: string): VitestRunner['config'] {
  const { titlePattern, shuffleSeed } = isScript(job) ? {} : job;
  return {
    ...{ root, name: undefined, setupFiles: [], passWithNoTests: true, allowOnly: true, chaiConfig: undefined },
    ...{ maxConcurrency: 1, testTimeout: 5000, hookTimeout: 10_000, retry: 0, includeTaskLocation: false },
    ...{ tags: [], tagsFilter: undefined, strictTags: false },
    testNamePattern: titlePattern === undefined ? undefined : new RegExp(titlePattern),
    sequence: { hooks: 'stack', setupFiles: 'list', shuffle: shuffleSeed !== undefined, seed: shuffleSeed ?? 0 },
  };
}

/** Runs one generated Vitest file, or a script, in a project that has no runner yet. It is spent after one job. */
export class StandInAdapter implements Adapter {
  private readonly compiler = import('@ts-morph/common/dist/typescript.js');

  constructor(private readonly setup: HostSetup) {
    defaultToTestMode();
    process.setSourceMapsEnabled(true);
  }

  async run(job: HostJob): Promise<HostReply> {
    const [file, ...others] = filesOf(job);
    if (file === undefined || others.length > 0) throw new Error('Without a runner, only one file can be run.');
    Object.assign(process.env, job.env);
    const added = addedFiles(job, []);
    const sources = new JobSources({ ...job.overlays, ...added }, job.probes, Object.keys(added));
    const errorOf = (error: RawError): TestError =>
      toTestError(
        { ...error, message: error.message, stack: mapStack(error.stack ?? '', (it) => sources.original(it)) },
        file,
      );
    const errors: TestError[] = [];
    process.on('uncaughtException', (error) => errors.push(errorOf(Object(error))));

    const mocker = new ModuleMocker(file, this.setup.root);
    const test = { file, settleMocks: () => mocker.settle() };
    compileOnRequire((await this.compiler).default, sources, this.setup.tsconfig, test);
    const importFile = async (): Promise<void> => {
      startInVitest(provideVitest(mocker) as Parameters<typeof startInVitest>[0], hostedJob(job));
      await requireFrom(path.dirname(file))(file);
    };
    const tasks = (await startTests([file], { config: configFor(job, this.setup.root), importFile })).flatMap(
      everyTask,
    );

    const tests: TestResult[] = [];
    for (const task of tasks) {
      const { state, duration = 0, errors: thrown = [] } = task.result ?? {};
      const status = STATUSES[state ?? ''] ?? 'skipped';
      if (task.type === 'suite') errors.push(...thrown.map(errorOf));
      else tests.push({ file, titles: titlesOf(task), status, durationMs: duration, errors: thrown.map(errorOf) });
    }
    return { outcome: { tests, errors }, configFiles: [], spent: true };
  }
}
