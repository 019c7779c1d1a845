import { AsyncLocalStorage } from 'node:async_hooks';
import path from 'node:path';
import { IS_GUARDED } from '../../model/boundary/outside';
import { requireFrom } from '../../project/files/native-require';
import { isAtLeast } from '../../project/runner/runner-names';
import { filesOf, isScript, wantsGlobalSetup } from '../host-protocol';
import type { Adapter, HostJob, HostReply, HostSetup } from '../host-protocol';
import { environmentDocblock, hostedJob } from '../hosted-job';
import { JobSources } from '../job-sources';
import { overlayFs } from '../overlay-fs';
import { defaultToTestMode } from '../with-env';
import { snapshotBuiltins } from './builtins-snapshot';
import { loadJest, type Argv, type GlobalConfig, type JestApi, type ProjectConfig, type Test } from './jest-api';
import { argvOf, globalConfigFor, ownerOf, projectConfigFor } from './jest-config';
import { JestOutcome } from './jest-outcome';
import { scriptText } from './jest-script';
import { publishJob } from './sandbox-bridge';

/** Runs one job in this very process, which has loaded Jest while it waited, and is then spent. */
export class JestAdapter implements Adapter {
  private sources = new JobSources();
  private readonly jest: JestApi;
  private argv!: Argv;
  private config!: Awaited<ReturnType<JestApi['readConfigs']>>;

  private constructor(private readonly setup: HostSetup) {
    overlayFs(() => this.sources);
    this.jest = loadJest(setup.runner.folder);
    const { Resolver } = this.jest;
    for (const name of ['findNodeModule', 'findNodeModuleAsync'] as const) {
      const find = Resolver[name]?.bind(Resolver);
      if (!find) continue;
      Resolver[name] = (specifier, options) =>
        this.sources.resolveUnwritten(specifier, options.basedir) ?? find(specifier, options);
    }
  }

  static async start(setup: HostSetup): Promise<JestAdapter> {
    defaultToTestMode();
    const adapter = new JestAdapter(setup);
    const { cwd } = setup.runner;
    adapter.argv = await argvOf(adapter.jest, setup.runner);
    adapter.config = await adapter.jest.readConfigs(adapter.argv, adapter.argv.projects ?? [cwd]);
    const transformers = adapter.config.configs.flatMap(({ transform }) => transform.map(([, file]) => file));
    // Loading these takes as long as the rest of a job. Any other is left to Jest, since it may be an ES module.
    for (const file of transformers) if (/[\\/](ts-jest|babel-jest)[\\/]/.test(file)) requireFrom(cwd)(file);
    return adapter;
  }

  async run(job: HostJob): Promise<HostReply> {
    Object.assign(process.env, job.env);
    const owners = new Map(
      filesOf(job).map((file) => [file, ownerOf(this.jest, this.config.configs, this.argv, file)]),
    );
    const projects = [...new Set(owners.values())];
    const tests: Test[] = [];
    for (const project of projects) {
      const options = { maxWorkers: 1, watch: false, watchman: false, console };
      const context = await this.jest.Runtime.createContext(projectConfigFor(job, project, this.setup.runner), options);
      for (const [file, owner] of owners) if (owner === project) tests.push({ path: file, context });
    }
    const globalConfig = globalConfigFor(job, this.config.globalConfig);

    if (wantsGlobalSetup(job)) await this.runGlobalHook('globalSetup', globalConfig, projects);
    const script = isScript(job) && { [job.testFile]: this.scriptText(job, job.testFile, projects[0]!) };
    const sources = new JobSources({ ...job.overlays, ...script }, job.probes, [
      ...Object.keys(script),
      ...projects.flatMap(filesOutsideSandbox),
    ]);
    const shuffleSeed = isScript(job) ? undefined : job.shuffleSeed;
    publishJob({ ...hostedJob(job), shuffleSeed, restoreBuiltins: snapshotBuiltins() });
    const run = (): Promise<JestOutcome> => this.runTests(tests, globalConfig, sources);
    const tearsDown = wantsGlobalSetup(job) && [...projects, globalConfig].some((config) => config.globalTeardown);
    const { outcome } = await (tearsDown ? beforeUnguardedWork(run) : run());
    if (tearsDown) await this.runGlobalHook('globalTeardown', globalConfig, projects);
    return { outcome, configFiles: [], spent: true };
  }

  private async runTests(tests: Test[], globalConfig: GlobalConfig, sources: JobSources): Promise<JestOutcome> {
    const results = new JestOutcome(sources, this.jest.format);
    const runner = new this.jest.TestRunner(globalConfig, {});
    runner.on('test-file-success', ([test, result]) => results.addFile(test.path, result));
    runner.on('test-file-failure', ([test, failure]) => results.addFailure(failure, test.path));
    // Jest takes this listener away while a file's tests run, and gives such errors to the test.
    process.on('uncaughtException', (error) => results.addFailure(Object(error)));
    this.sources = sources;
    // Jest 27 takes three callbacks there, and sends its events in their absence.
    const callbacks = isAtLeast(this.setup.runner, '28') ? [] : [undefined, undefined, undefined];
    await runner.runTests(tests, { isInterrupted: () => false }, ...callbacks, { serial: true });
    this.sources = new JobSources();
    return results;
  }

  private async runGlobalHook(
    name: 'globalSetup' | 'globalTeardown',
    globalConfig: GlobalConfig,
    projects: ProjectConfig[],
  ): Promise<void> {
    for (const file of new Set([...projects, globalConfig].map((config) => config[name]))) {
      if (!file) continue;
      const project = projects.find((config) => config[name] === file) ?? projects[0]!;
      const transformer = await this.jest.createScriptTransformer(project);
      await transformer.requireAndTranspileModule(file, async (hook) => hook(globalConfig, project));
    }
  }

  private scriptText(job: HostJob, testFile: string, { extensionsToTreatAsEsm, resetMocks }: ProjectConfig): string {
    const isEsm = this.jest.Resolver.unstable_shouldLoadAsEsm(testFile, extensionsToTreatAsEsm);
    return `${environmentDocblock(job, testFile)}\n${scriptText(isEsm, resetMocks === true)}`;
  }
}

/** Runs tests whose guard afterwards stands only before what they have left running, such as a timer. */
async function beforeUnguardedWork<Result>(runTests: () => Promise<Result>): Promise<Result> {
  const startedByTests = new AsyncLocalStorage<true>();
  const result = await startedByTests.run(true, runTests);
  Reflect.set(globalThis, IS_GUARDED, () => startedByTests.getStore() === true);
  return result;
}

/** The project's own files that Jest loads in this process rather than in a test's sandbox, where the probes are. */
function filesOutsideSandbox(config: ProjectConfig): string[] {
  const named = [...Object.values(config), ...config.transform.map(([, file]) => file)];
  return named.filter((value): value is string => typeof value === 'string' && path.isAbsolute(value));
}
