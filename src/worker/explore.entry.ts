import { DRIVERS } from '../kinds/worker';
import type { OutsideAccess } from '../model/boundary/outside';
import type { ModuleHost, Script } from '../model/exchange/hosted';
import { EXCHANGE, type SearchOutcome, type SearchPlan, type SearchStart } from '../model/exchange/search';
import { valuesOf, type Scenario } from '../model/test/scenario';
import { Stopwatch } from '../model/timing';
import { Exchange } from '../runtime/exchange';
import { watchBinding } from '../runtime/explore/bound-functions';
import { describeError } from '../runtime/explore/crashes';
import { Executor } from '../runtime/explore/executor';
import { routeExports, routeMembers } from '../runtime/explore/indirect-seams';
import { Modules } from '../runtime/explore/modules';
import { SearchProbes } from '../runtime/explore/probes';
import { culpritsIn, deepError, withDeepStacks } from '../runtime/explore/stacks';
import { replaceModules } from '../runtime/explore/stand-ins';
import { drain, pause, wallClock } from '../runtime/explore/surroundings';
import { installGuard } from '../runtime/guard/guard';
import { withPatterns } from '../search/patterns/with-patterns';
import { runSearch } from '../search/run-search';
import { Search } from '../search/search';
import { renumber } from '../search/values/slots';
import { referencesOfKinds, startDrivers, withKinds } from '../search/with-kinds';

const PLAN_POLL_MS = 10;
const HEARTBEAT_MS = 100;
/** A stack costs time, and the same few packages are behind all of them. */
const MOST_STACKS = 20;

/** One search, inside the one test that the project's runner runs. */
class SearchSession {
  private readonly exchange: Exchange;
  private readonly start: SearchStart;
  private readonly probes: SearchProbes;
  private readonly packagesOutside = new Map<string, OutsideAccess['kind']>();
  private readonly modules = new Modules();
  private readonly stopwatch = new Stopwatch(
    () => this.executor?.work ?? 0,
    (phase) => this.exchange.note(EXCHANGE.phases, phase),
  );
  private stacksLeft = MOST_STACKS;
  private executor: Executor | undefined;
  private blockedOnLoad: { error: Error; kind: OutsideAccess['kind'] } | undefined;

  constructor(folder: string) {
    this.exchange = new Exchange(folder, [EXCHANGE.heartbeat, EXCHANGE.phases, EXCHANGE.found, EXCHANGE.outcome]);
    this.start = this.exchange.read(EXCHANGE.start);
    this.probes = new SearchProbes(this.start.sites);
    const onAccess = (access: OutsideAccess): void =>
      this.executor ? this.noteInScenario(this.executor, access) : this.noteOnLoad(access);
    installGuard({ block: true, allow: this.start.allow, onAccess });
    watchBinding();
  }

  async run(host: ModuleHost): Promise<void> {
    // The runner would take the stray errors of scenarios for its test's.
    for (const event of ['unhandledRejection', 'uncaughtException']) {
      process.removeAllListeners(event).on(event, (error: unknown) => {
        this.executor?.noteStray(error);
        // Node resumes the jobs that an exception cut off with an immediate, which the pinned clock swallows.
        void drain();
      });
    }
    while (!this.exchange.has(EXCHANGE.plan)) await pause(PLAN_POLL_MS);
    const plan = this.exchange.read<SearchPlan>(EXCHANGE.plan);
    this.stopwatch.enter('Importing the source');
    try {
      await withDeepStacks(() => this.load(host, plan));
    } catch (thrown) {
      const error = this.blockedOnLoad?.error ?? thrown;
      this.exchange.write(EXCHANGE.outcome, {
        reason: this.blockedOnLoad?.error.message ?? describeError(error),
        culprits: culpritsIn(String(Object(error).stack), this.start.root),
        blocked: this.blockedOnLoad?.kind,
      } satisfies SearchOutcome);
      // The runner maps the stack to the source.
      throw error;
    }
    this.exchange.write(EXCHANGE.outcome, await this.explore(host, plan));
  }

  /** A library that looks around while it loads, and copes with a refusal, is let be. */
  private noteOnLoad({ blocked, api, target, kind }: OutsideAccess): void {
    if (!blocked || this.blockedOnLoad) return;
    const error = deepError(
      kind === 'native' ? `it calls ${target} in the addon of ${api}` : `it calls ${api} on ${target}`,
    );
    error.stack = error.stack?.replace(/\n +at async [^]*/, '');
    if (!culpritsIn(String(error.stack), this.start.root).isPackageLoading) this.blockedOnLoad = { error, kind };
  }

  private noteInScenario({ seams }: Executor, access: OutsideAccess): void {
    if (seams.noteAccess(access) || this.stacksLeft-- <= 0) return;
    for (const name of culpritsIn(String(deepError('').stack), this.start.root).packages)
      this.packagesOutside.set(name, access.kind);
  }

  private async load(host: ModuleHost, { file }: SearchPlan): Promise<void> {
    for (const { name, value } of file.pinnedVariables) {
      if (value === undefined) delete process.env[name];
      else process.env[name] = value;
    }
    await replaceModules(file.moduleMocks, host, this.probes, this.modules);
    await routeExports(file.seams, host, this.probes);
    if (file.loadsFirst) await host.load(file.loadsFirst);
    await host.load(this.start.file);
    // A client connects a few promise jobs after it is made.
    await drain();
    if (this.blockedOnLoad) throw this.blockedOnLoad.error;
    host.beforeEachTest?.();
  }

  private async explore({ load }: ModuleHost, plan: SearchPlan): Promise<SearchOutcome> {
    const { exchange, probes, start, modules } = this;
    const loaded = [...probes.coverage.covered];
    await modules.loadAll(plan.file, load, [
      ...(plan.rules?.references ?? []),
      ...referencesOfKinds(DRIVERS, plan.file),
    ]);
    modules.spellOutMissingEnums(plan.file.shapes);
    routeMembers(plan.file.seams, modules, probes);
    const drivers = await startDrivers(DRIVERS, plan.file, modules);
    const seeds = exchange.readAppended<Scenario>(EXCHANGE.found);
    let lastHeartbeat = 0;
    const heartbeat = (name: string): void => {
      if (!plan.namesEachStep && wallClock() - lastHeartbeat < HEARTBEAT_MS) return;
      lastHeartbeat = wallClock();
      exchange.heartbeat(name);
    };
    this.executor = new Executor(plan.file, start.root, probes, modules, heartbeat);
    this.executor.banned = plan.banned;
    this.executor.drivers = drivers;
    const search = new Search(plan, start.sites, this.executor, this.stopwatch);
    for (const seed of seeds) renumber(seed.steps, valuesOf({ ...seed, steps: [] }), () => search.maker.newId());
    try {
      const result = await withPatterns(search, () =>
        withKinds(search, drivers, () =>
          runSearch(search, loaded, seeds, (scenario) => exchange.append(EXCHANGE.found, scenario)),
        ),
      );
      return {
        ...result,
        packagesOutside: this.packagesOutside,
        isStuckOutside: this.stacksLeft < MOST_STACKS,
        timings: this.stopwatch.stop(),
      };
    } finally {
      this.executor.surroundings.release();
      exchange.heartbeat('');
    }
  }
}

export const script: Script = (folder) => {
  const session = new SearchSession(folder);
  return (host) => session.run(host);
};
