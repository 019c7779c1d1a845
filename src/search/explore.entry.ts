import { EXCHANGE, type SearchOutcome, type SearchPlan, type SearchStart } from '../model/exploration';
import type { LoadModule, Script } from '../model/hosted';
import type { OutsideAccess } from '../model/outside';
import { valuesOf, type Scenario } from '../model/scenario';
import { Exchange } from '../runtime/exchange';
import { describeError } from '../runtime/explore/crashes';
import { Executor } from '../runtime/explore/executor';
import { Modules } from '../runtime/explore/modules';
import { SearchProbes } from '../runtime/explore/probes';
import { drain, pause, wallClock } from '../runtime/explore/surroundings';
import { installGuard } from '../runtime/guard/guard';
import { LiveWiring, referencesOfWiring } from '../runtime/wiring/live-wiring';
import { Lab } from './lab';
import { withRules } from './rules/with-rules';
import { search } from './search';
import { renumber } from './slots';
import { withWiring } from './wiring/with-wiring';

const PLAN_POLL_MS = 10;
const PULSE_MS = 100;
const DEEP_STACK = 50;

/** An error whose stack goes on past the guard's frames to the code that called, but not to what awaits that code. */
function deepError(message: string): Error {
  const { stackTraceLimit } = Error;
  Error.stackTraceLimit = DEEP_STACK;
  const error = new Error(message);
  Error.stackTraceLimit = stackTraceLimit;
  error.stack = error.stack?.replace(/\n +at async [^]*/, '');
  return error;
}

/** One search, inside the one test that the project's runner runs. */
class Exploration {
  private readonly exchange: Exchange;
  private readonly start: SearchStart;
  private readonly probes: SearchProbes;
  private executor: Executor | undefined;
  private blockedOnLoad: Error | undefined;

  constructor(folder: string) {
    this.exchange = new Exchange(folder, [EXCHANGE.pulse, EXCHANGE.found, EXCHANGE.outcome]);
    this.start = this.exchange.read(EXCHANGE.start);
    this.probes = new SearchProbes(this.start.sites);
    const onAccess = (access: OutsideAccess): void => {
      if (this.executor) this.executor.seams.noteAccess(access);
      else if (access.blocked) this.blockedOnLoad ??= deepError(`it calls ${access.api} on ${access.target}`);
    };
    installGuard({ block: true, allow: this.start.allow, onAccess });
  }

  async run(load: LoadModule): Promise<void> {
    // The runner would take the stray errors of scenarios for its test's.
    for (const event of ['unhandledRejection', 'uncaughtException']) {
      process.removeAllListeners(event).on(event, (error: unknown) => {
        this.executor?.noteStray(error);
        // Node resumes the jobs that an exception cut off with an immediate, which the pinned clock swallows.
        void drain();
      });
    }
    try {
      await load(this.start.file);
      if (this.blockedOnLoad) throw this.blockedOnLoad;
    } catch (error) {
      this.exchange.write(EXCHANGE.outcome, {
        loadFailure: this.blockedOnLoad?.message ?? describeError(error),
      } satisfies SearchOutcome);
      // The runner maps the stack to the source.
      throw this.blockedOnLoad ?? error;
    }
    this.exchange.write(EXCHANGE.outcome, await this.explore(load));
  }

  private async explore(load: LoadModule): Promise<SearchOutcome> {
    const { exchange, probes, start } = this;
    const loaded = [...probes.coverage.covered];
    while (!exchange.has(EXCHANGE.plan)) await pause(PLAN_POLL_MS);
    const plan = exchange.read<SearchPlan>(EXCHANGE.plan);
    const modules = new Modules();
    await modules.loadAll(plan.file, load, [...(plan.rules?.references ?? []), ...referencesOfWiring(plan.file)]);
    const wiring = await new LiveWiring(plan.file, modules).start();
    const seeds = exchange.readAppended<Scenario>(EXCHANGE.found);

    let lastPulse = 0;
    const pulse = (name: string): void => {
      if (!plan.namesEachStep && wallClock() - lastPulse < PULSE_MS) return;
      lastPulse = wallClock();
      exchange.pulse(name);
    };
    this.executor = new Executor(plan.file, start.root, probes, modules, pulse);
    if (plan.file.subjects.some((subject) => subject.wiring)) this.executor.wiring = wiring;
    const lab = new Lab(plan, start.sites, this.executor);
    for (const seed of seeds) renumber(seed.steps, valuesOf({ ...seed, steps: [] }), () => lab.maker.newId());
    try {
      return await withRules(lab, () =>
        withWiring(lab, wiring, () =>
          search(lab, loaded, seeds, (scenario) => exchange.append(EXCHANGE.found, scenario)),
        ),
      );
    } finally {
      this.executor.surroundings.release();
      exchange.pulse('');
    }
  }
}

export const script: Script = (folder) => {
  const exploration = new Exploration(folder);
  return (load) => exploration.run(load);
};
