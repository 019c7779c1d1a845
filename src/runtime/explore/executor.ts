import { MUTANT_RUNS } from '../../model/exchange/search';
import { NO_MUTANT } from '../../model/subject/sites';
import type { SubjectFile } from '../../model/subject/subject';
import {
  actionIndex,
  changesLoadedVariable,
  constructionLength,
  isAwaitedEvent,
  nameOfStep,
  valuesOf,
  type Check,
  type Observation,
  type Scenario,
  type Step,
  type StepRun,
} from '../../model/test/scenario';
import { descendants } from '../../model/test/value';
import { isObject } from '../reflection';
import { letInputsBeCloned } from './cloning';
import { describeError, isCrash, isMalformedInput, isNonsense, isStackOverflow } from './crashes';
import { breaksItsType, endingOf, interruptionOf, findsSomething, passesUndefined } from './endings';
import type { Execution } from './execution';
import { saveGlobals } from './module-state';
import type { Modules } from './modules';
import { Observer } from './observer';
import { type SearchProbes } from './probes';
import { watchContexts } from './request-context';
import { SeamIndex } from './seam-index';
import { SeamStubs } from './seams';
import { Snapshots } from './snapshot';
import { driveStep, finishDriving, type StepDriver } from './step-driver';
import { StepRunner, type StepResult } from './steps';
import { drain, Surroundings } from './surroundings';
import { Unbuildable, World, type Admits } from './world';
import type { Filler } from './world-record';

const TICK_LIMIT = 30_000;
/** What a real wait, and this many ticks, weigh against one execution. */
const WORK = { wait: 60, ticks: 150 };

export interface ExecutionOptions {
  filler?: Filler;
  mutant?: number;
  /** `all` finds every observation. */
  look?: 'all' | readonly Observation[];
  /** Reads the state before the action instead. A query may change it, so that takes a run of its own. */
  looksBefore?: boolean;
  learn?: boolean;
  tickLimit?: number;
  /** Leaves the module's variables as the last execution did. */
  keepState?: boolean;
  /** Carries out each step through `run`, and may look at the world before and after. */
  around?: (step: Step, world: World, run: (step: Step) => Promise<StepResult>) => Promise<StepResult>;
}

/** Runs scenarios against the probed module. */
export class Executor {
  /** All the work so far, in executions. It does not depend on the machine's speed. */
  work = 0;
  /** A scenario that this refuses is unfit. */
  admits: Admits | undefined;
  /** By the index of each subject that has a kind. */
  drivers: ReadonlyMap<number, StepDriver> = new Map();
  /** The heartbeats at which earlier attempts got stuck. */
  banned: readonly string[] = [];
  readonly surroundings: Surroundings;
  readonly seams: SeamStubs;
  readonly snapshots: Snapshots;
  private readonly steps: StepRunner;
  private readonly observer: Observer;
  private readonly restoreVariables: () => void;
  private readonly restoreGlobals: (() => void) | undefined;
  private world: World | undefined;
  private readonly reachedByLoading: ReadonlySet<number>;
  private readonly hasAsyncFactories: boolean;
  private hasOtherVariables = false;
  private stray: { error: unknown } | undefined;

  /** `heartbeat` is told the name of each step before it runs. */
  constructor(
    private readonly file: SubjectFile,
    root: string,
    private readonly probes: SearchProbes,
    readonly modules: Modules,
    private readonly heartbeat: (name: string) => void,
  ) {
    this.snapshots = new Snapshots(file, modules, root);
    this.surroundings = new Surroundings(
      file.environment.map(({ name }) => name),
      file.pinnedVariables,
    );
    this.seams = new SeamStubs(file.seams, file.shapes);
    probes.index = new SeamIndex(file.seams, modules);
    watchContexts(file.seams, modules, probes, () => this.world && (this.world.offContract = true));
    this.steps = new StepRunner(file, this.surroundings);
    this.observer = new Observer(file, this.snapshots);
    this.hasAsyncFactories = file.shapes.some(
      (shape) => shape.kind === 'object' && shape.creators.some(({ awaits }) => awaits),
    );
    this.reachedByLoading = new Set(probes.coverage.covered);
    this.restoreVariables = probes.saveVariables();
    this.restoreGlobals = file.namesGlobalObject ? saveGlobals() : undefined;
    letInputsBeCloned(() => this.world);
  }

  /** An unhandled rejection or an uncaught exception. */
  noteStray(error: unknown): void {
    this.stray ??= { error };
  }

  /** Whether a `throw` of the probed file raised the error in the last execution. */
  threwOnPurpose(error: unknown): boolean {
    const { deliberate, swallowed } = this.probes;
    // One that the file has only caught and thrown again is not its own.
    return deliberate.includes(error) && !swallowed.some((each) => each.error === error && !each.isDeliberate);
  }

  async execute(scenario: Scenario, options: ExecutionOptions = {}): Promise<Execution> {
    const { probes } = this;
    const world = this.prepare(scenario, options);
    if (this.hasAsyncFactories)
      await world.awaitFactories(
        descendants(valuesOf(scenario)).flatMap((value) => (value.kind === 'call' && value.awaits ? [value] : [])),
        (made) => this.steps.awaited(made),
      );
    const action = actionIndex(scenario);
    const driver = this.drivers.get(scenario.subject);
    const { surroundings } = this;
    const { unwatched } = surroundings;
    const addWork = (executions: number): void => void (this.work += executions);
    const events = scenario.steps.filter(isAwaitedEvent);
    const runs: StepRun[] = [];
    let before: Check[] = [];
    let result: StepResult | undefined;
    let failed: { index: number; error: unknown } | undefined;
    for (const [index, step] of scenario.steps.entries()) {
      if (isAwaitedEvent(step)) {
        runs.push({ ending: 'returned', elapsedMs: 0 });
        continue;
      }
      // A wait gets no heartbeat, so that a hang during it is blamed on the step that started the timer.
      if (step.kind !== 'wait')
        this.heartbeat(probes.mutant === NO_MUTANT ? nameOfStep(step) : MUTANT_RUNS + probes.mutant);
      world.step = index;
      const started = (): void => {
        if (index !== action) return;
        if (options.looksBefore) before = this.unobserved(world, () => this.observer.lookBefore(scenario, world));
        probes.startAction();
      };
      const directly = (actual: Step): StepResult | Promise<StepResult> =>
        this.steps.run(actual, this.file.subjects[scenario.subject]!, world, index === action, started, events);
      const runPlainly = async (actual: Step): Promise<StepResult> => directly(actual);
      const run = (actual: Step): Promise<StepResult> =>
        driver
          ? driveStep(driver, actual, { scenario, world, surroundings, runPlainly, started, addWork, unwatched })
          : runPlainly(actual);
      const outcome = options.around?.(step, world, run) ?? (driver ? run(step) : directly(step));
      const current = 'run' in outcome ? outcome : await outcome;
      runs.push(current.run);
      if (index === action) result = current;
      if (index === 0 && constructionLength(scenario) > 0) this.surroundings.noteConstruction();
      if (current.failure) failed = { index, error: current.failure.error };
      // Rejects a scenario that waits after a function returned a primitive: nothing is left to observe.
      if (
        index === action &&
        index < scenario.steps.length - 1 - events.length &&
        constructionLength(scenario) === 0 &&
        current.value !== undefined &&
        !isObject(current.value)
      )
        world.incomplete = true;
      if (failed && (index < action || events.length === 0)) break;
      if (current.run.ending !== 'pending' && !failed) world.remember(step.id, current.value);
    }
    const hung = probes.ticks > probes.tickLimit;
    const isComplete = runs.length === scenario.steps.length && (!failed || failed.index === action);
    const { look } = options;
    const after =
      look && isComplete && !hung
        ? this.unobserved(world, () =>
            this.observer.look(
              look === 'all' ? this.observer.allObservations(scenario, world, result!) : look,
              scenario,
              world,
              result,
            ),
          )
        : [];
    const execution = this.summary(scenario, world, runs, options.looksBefore ? before : after, result);
    // What is still to happen must not leak into the next execution, and may yet fail.
    probes.recording = false;
    if (driver) await finishDriving(driver, world);
    await drain();
    probes.seams = undefined;
    this.seams.removeGlobals();
    this.restoreGlobals?.();
    // An endless chain of promise jobs shows only now. It would starve the runner of a test.
    const hungLater = execution.ticks <= probes.tickLimit && probes.ticks > probes.tickLimit;
    // How deep a stack gets before it overflows depends on what V8 has compiled by then.
    const overflowed = [failed?.error, this.stray?.error, ...probes.swallowed.map(({ error }) => error)].some(
      isStackOverflow,
    );
    this.work +=
      1 +
      (overflowed ? Math.min(probes.tickLimit, TICK_LIMIT) : probes.ticks) / WORK.ticks +
      this.steps.waited * WORK.wait;
    return Object.assign(
      execution,
      { learned: this.seams.learned || world.needsAnotherRun },
      {
        threw: failed !== undefined,
        leftWork: probes.ticks > execution.ticks,
        findsSomething: findsSomething(this.file.shapes, scenario, result?.value),
      },
      this.judge(world, failed, hung || hungLater, isComplete),
    );
  }

  private prepare(scenario: Scenario, options: ExecutionOptions): World {
    const { probes } = this;
    const world = new World(this.file.shapes, this.modules, options.filler, probes);
    const isCollaborator = (id: number): boolean => {
      const given = scenario.steps.slice(0, constructionLength(scenario)).flatMap((step) => step.args);
      return descendants([...given, ...scenario.stubs.map((stub) => stub.mock)]).some((value) => value.id === id);
    };
    const { admits } = this;
    if (admits && options.mutant === undefined) world.admits = (...use) => this.unobserved(world, () => admits(...use));
    if (!options.keepState) this.restoreVariables();
    this.world = world;
    this.stray = undefined;
    this.steps.waited = 0;
    this.surroundings.enter(scenario);
    probes.reset();
    const { mutant = NO_MUTANT } = options;
    probes.mutant = mutant !== NO_MUTANT && this.banned.includes(MUTANT_RUNS + mutant) ? NO_MUTANT : mutant;
    probes.recording = options.mutant === undefined;
    probes.tickLimit = options.tickLimit ?? TICK_LIMIT;
    probes.hints = options.learn ? [] : undefined;
    probes.seams = this.seams.handlerFor(scenario, world, isCollaborator);
    this.deriveVariables(scenario, world);
    return world;
  }

  /** Gives the module's constants the values that they would have if it were loaded in the scenario's environment. */
  private deriveVariables(scenario: Scenario, world: World): void {
    const { derivedVariables, coverage } = this.probes;
    const isOther = changesLoadedVariable(this.file, scenario);
    if (!isOther && !this.hasOtherVariables) return;
    this.hasOtherVariables = isOther;
    coverage.inAction = isOther;
    try {
      for (const { assign, compute, value } of derivedVariables) assign(isOther ? compute() : value);
    } catch {
      world.incomplete = true;
    }
    coverage.inAction = false;
    // Loading again is worth a test only for code that the first load did not run.
    coverage.keepOnly((goal) => !this.reachedByLoading.has(goal) && this.probes.isCode(goal));
  }

  /** Reading state is no part of the scenario: it covers and kills nothing, and gets nothing invented for it. */
  private unobserved<Result>(world: World, read: () => Result): Result {
    const { recording, mutant } = this.probes;
    const { filler } = world;
    this.probes.recording = false;
    this.probes.mutant = NO_MUTANT;
    world.filler = undefined;
    const result = read();
    Object.assign(this.probes, { recording, mutant });
    world.filler = filler;
    return result;
  }

  private summary(
    scenario: Scenario,
    world: World,
    runs: StepRun[],
    checks: Check[],
    result: StepResult | undefined,
  ): Omit<Execution, 'verdict' | 'threw' | 'learned' | 'leftWork' | 'findsSomething'> {
    const { coverage, swallowed, deliberate, lastStatement, ticks, hints } = this.probes;
    const interruption = interruptionOf(
      result?.failure ? [...swallowed, this.probes.raised(result.failure.error)] : swallowed,
      world,
    );
    const isCall = actionIndex(scenario) >= constructionLength(scenario);
    const isTurnedAway =
      this.file.subjects[scenario.subject]?.isWrapped === true &&
      isCall &&
      this.probes.recording &&
      coverage.approached.length === 0;
    return {
      interruption,
      hasHandled: swallowed.length > 0,
      ending:
        result && (!isTurnedAway || world.hasFailedStub)
          ? endingOf(scenario, result, world, interruption !== undefined)
          : 'refused',
      isTurnedAway,
      passesUndefined: passesUndefined(world),
      returnsFunction: typeof result?.value === 'function' && !world.ids.has(result.value),
      isOnBoundary: this.probes.isOnBoundary,
      swallowedCrash: swallowed.some(({ error }) => isCrash(error, deliberate)),
      madeNonsense:
        this.probes.recording &&
        (isNonsense(result?.value) ||
          breaksItsType(this.file, scenario, result?.value) ||
          [...world.built.values()].some(({ args }) => isNonsense(args)) ||
          [...world.mocks.values()].some(({ calls }) => isNonsense(calls.at(-1)))),
      approached: coverage.approached.map((goal) => ({
        goal,
        distance: coverage.distances[goal]!,
        count: coverage.counts[goal]!,
      })),
      covered: [...coverage.covered],
      infecting: [...coverage.infecting],
      lastStatement,
      ticks,
      runs,
      uses: { ...this.surroundings.uses },
      world,
      seams: this.seams.reached,
      hints: hints ?? [],
      doubts: hints && new Map(this.probes.doubts),
      checks,
    };
  }

  private judge(
    world: World,
    failed: { index: number; error: unknown } | undefined,
    hung: boolean,
    isComplete: boolean,
  ): Pick<Execution, 'verdict' | 'reason' | 'refusedAt' | 'stray'> {
    const { outsideAccess } = this.seams;
    if (outsideAccess)
      return {
        verdict: 'unfit',
        reason: `it ${outsideAccess}, and no call on the way can be stubbed`,
      };
    if (world.incomplete || failed?.error instanceof Unbuildable)
      return { verdict: 'unfit', reason: 'no input for it could be built' };
    const isRefused = isComplete && failed && this.probes.deliberate.includes(failed.error);
    if (world.hasForbidden && (!isRefused || isCrash(failed.error, this.probes.deliberate)))
      return { verdict: 'unfit', reason: 'no input for it could be built' };
    if (this.surroundings.overallocated) return { verdict: 'unfit', reason: 'it allocates too much memory' };
    if (hung) return { verdict: 'hang', reason: 'it does not end' };
    if (failed && isCrash(failed.error, this.probes.deliberate))
      return { verdict: 'crash', reason: describeError(failed.error) };
    if (failed && isComplete && isMalformedInput(failed.error) && !this.probes.deliberate.includes(failed.error))
      return { verdict: 'unfit', reason: describeError(failed.error) };
    if (this.stray)
      return { verdict: 'unhandled-rejection', reason: describeError(this.stray.error), stray: this.stray.error };
    if (!isComplete)
      return {
        verdict: 'unfit',
        reason: `its set-up ends in ${describeError(failed!.error)}`,
        refusedAt: failed!.index,
      };
    return { verdict: 'valid' };
  }
}
