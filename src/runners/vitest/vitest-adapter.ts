import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type * as VitestNode from 'vitest/node';
import type { TestProject, TestSpecification, Vitest } from 'vitest/node';
import { matchesWildcards } from '../../model/words/text-patterns';
import { requireFrom } from '../../project/files/native-require';
import { isInside, normalPath } from '../../project/files/paths';
import { isAtLeast } from '../../project/runner/runner-names';
import { angularPlugin } from '../angular/angular-plugin';
import { runOwnCommand } from '../angular/own-command';
import { capsHeap, filesOf, HEAP_CAP, isScript, THREADS_BY_CORES, wantsGlobalSetup } from '../host-protocol';
import type { Adapter, HostJob, HostReply, HostSetup } from '../host-protocol';
import { JobSources } from '../job-sources';
import { permissionFlags } from '../permission-wall';
import { lostItsProcess } from '../test-error';
import { defaultToTestMode, withEnv } from '../with-env';
import { ServedSources } from './served-sources';
import { transformingAhead } from './transform-ahead';
import { modernize } from './vitest-2';
import { addedFiles, setupFileOf } from './vitest-files';
import { optionsOf } from './vitest-options';
import { outcomeOf } from './vitest-outcome';
import { addWorkerFlags } from './worker-flags';

/** What every supported Vitest has but does not declare. */
interface Internals {
  pool?: { close?(): Promise<void> };
  /** Only in Vitest 4. */
  _fsCache?: { generateCachePath(): null };
  initializeGlobalSetup(specifications: TestSpecification[]): Promise<void>;
}

function allProjects(vitest: Vitest): TestProject[] {
  return [...new Set([vitest.getRootProject(), ...vitest.projects])];
}

async function createVitest(setup: HostSetup): Promise<{ vitest: Vitest; selected: string[] }> {
  const { runner, scratch } = setup;
  const entry = pathToFileURL(requireFrom(runner.folder).resolve('vitest/node')).href;
  const api = (await import(/* webpackIgnore: true */ entry)) as typeof VitestNode;
  const { options, selected } = optionsOf(api, runner);
  const plugins = runner.isBuiltByAngular ? [await angularPlugin(setup)] : [];
  // Vitest names its temporary folder now, and cannot remove it when it is killed.
  const vitest = await withEnv({ TMPDIR: scratch, TEMP: scratch }, () =>
    api.createVitest('test', options, { cacheDir: path.join(scratch, 'vite'), plugins }),
  );
  if (!isAtLeast(runner, '3')) modernize(vitest);
  return { vitest, selected };
}

/** The project whose globs take the file, or else the innermost one that holds it. Those that are `selected` come first. */
function ownerOf(vitest: Vitest, selected: string[], file: string): TestProject {
  const isSelected = ({ name }: TestProject): number => Number(selected.some((it) => matchesWildcards(it, name)));
  const projects = vitest.projects
    .filter(({ config }) => !config.browser.enabled)
    .sort((a, b) => isSelected(b) - isSelected(a));
  const holding = projects.filter(({ config }) => isInside(config.root, file));
  const owner =
    projects.find((project) => project.matchesTestGlob(file)) ??
    holding.sort((a, b) => b.config.root.length - a.config.root.length)[0] ??
    projects[0];
  if (!owner) throw new Error('All its projects run in a browser, and only tests that run in Node are supported.');
  if (owner.config.experimental?.viteModuleRunner === false)
    throw new Error('The option experimental.viteModuleRunner is false, and only tests that Vite loads are supported.');
  return owner;
}

export class VitestAdapter implements Adapter {
  private readonly served = new ServedSources();
  private vitest!: Vitest;
  private selected: string[] = [];
  private globalSetups = new Map<TestProject, string[]>();
  private sequences = new Map<TestProject, Vitest['config']['sequence']>();

  private constructor(private readonly setup: HostSetup) {}

  static async start(setup: HostSetup): Promise<VitestAdapter> {
    Object.assign(process.env, { TEST: 'true', VITEST: 'true' });
    defaultToTestMode();
    const adapter = new VitestAdapter(setup);
    await adapter.open();
    return adapter;
  }

  async run(job: HostJob): Promise<HostReply> {
    if (!isScript(job) && job.byOwnCommand) return { outcome: await runOwnCommand(this.setup, job), configFiles: [] };
    // Vitest runs a global set-up once in its life and the teardown on closing, so such a job gets a life of its own.
    const ownLife = wantsGlobalSetup(job) && [...this.globalSetups.values()].flat().length > 0;
    if (ownLife || this.served.moved) await this.vitest.close().then(() => this.open());
    const { vitest, selected } = this;
    const files = filesOf(job).map((file) => file.replaceAll(path.sep, '/'));
    const specifications = files.map((file) => ownerOf(vitest, selected, file).createSpecification(file));
    const project = ownerOf(vitest, selected, files[0]!);
    const subject = job.probes?.subject?.replaceAll(path.sep, '/');
    const firstNeeded = [setupFileOf(project), files[0]!, ...(subject === undefined ? [] : [subject])];
    const heap = { NODE_OPTIONS: `${process.env.NODE_OPTIONS ?? ''} ${HEAP_CAP} ${THREADS_BY_CORES}` };
    const removeFlags = addWorkerFlags(
      vitest,
      this.setup.runner.version,
      permissionFlags(job.wall, this.setup.scratch),
    );
    try {
      const outcome = await withEnv({ ...(capsHeap(job) && heap), ...job.env }, async () => {
        if (ownLife) await this.runGlobalSetup(specifications);
        await this.prepare(job);
        // What is left of an earlier job would pass for the result of a file that now does not start.
        vitest.state.filesMap.clear();
        await transformingAhead(project, firstNeeded, (): Promise<unknown> =>
          vitest.runTestSpecifications(specifications),
        );
        return outcomeOf(vitest.state.getFiles(files), vitest.state.getUnhandledErrors());
      });
      // The pool of Vitest 3 goes on writing to a worker that has died, and takes this process down.
      return { outcome, configFiles: this.configFiles(), spent: ownLife || lostItsProcess(outcome) };
    } finally {
      removeFlags();
      if (ownLife) await vitest.close();
    }
  }

  private async open(): Promise<void> {
    const { vitest, selected } = await createVitest(this.setup);
    [this.vitest, this.selected] = [vitest, selected];
    this.served.attach(vitest);
    // There, a project of `test.projects` can turn the module cache back on.
    const moduleCache = (vitest as unknown as Internals)._fsCache;
    if (moduleCache) moduleCache.generateCachePath = () => null;
    this.sequences = new Map(allProjects(vitest).map((project) => [project, project.config.sequence]));
    this.globalSetups = new Map(allProjects(vitest).map((project) => [project, [project.config.globalSetup].flat()]));
    for (const project of allProjects(vitest)) {
      project.config.globalSetup = [];
      project.config.setupFiles = [setupFileOf(project), ...project.config.setupFiles];
      project.config.includeTaskLocation = true;
      // Our hooks follow one test at a time.
      project.config.maxConcurrency = 1;
    }
  }

  private async runGlobalSetup(specifications: TestSpecification[]): Promise<void> {
    for (const [project, files] of this.globalSetups) project.config.globalSetup = files;
    await (this.vitest as unknown as Internals).initializeGlobalSetup(specifications);
  }

  private async prepare(job: HostJob): Promise<void> {
    const { vitest } = this;
    const { titlePattern, shuffleSeed } = isScript(job) ? {} : job;
    if (titlePattern === undefined) vitest.resetGlobalTestNamePattern();
    // From version 5, Vitest joins titles with " > ".
    else vitest.setGlobalTestNamePattern(new RegExp(titlePattern.replaceAll(' ', '(?: > | )')));
    const shuffled = shuffleSeed !== undefined && { shuffle: true, seed: shuffleSeed };
    for (const [{ config }, own] of this.sequences) config.sequence = { ...own, setupFiles: 'list', ...shuffled };
    // The root project has a config of its own in some versions, and the seed is always read from here.
    vitest.config.sequence = vitest.getRootProject().config.sequence;

    const added = addedFiles(job, vitest.projects);
    const loadedFirst = vitest.projects.flatMap(({ config }) => [
      ...config.snapshotSerializers,
      config.diff,
      config.runner,
    ]);
    const unprobed = [...Object.keys(added), ...loadedFirst.filter((file) => typeof file === 'string')];
    this.served.serve(vitest, new JobSources({ ...job.overlays, ...added }, job.probes, unprobed));

    // Vitest 3 fixes the environment of its workers when it makes the pool.
    const internals = vitest as unknown as Internals;
    await internals.pool?.close?.();
    internals.pool = undefined;
  }

  private configFiles(): string[] {
    return allProjects(this.vitest)
      .flatMap(({ vite, config }) => [...vite.config.configFileDependencies, path.join(config.root, 'tsconfig.json')])
      .map((file) => normalPath(file));
  }
}
