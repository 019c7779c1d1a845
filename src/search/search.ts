import type { SearchPlan } from '../model/exchange/search';
import type { SiteTable } from '../model/subject/sites';
import type { SubjectFile } from '../model/subject/subject';
import type { Scenario } from '../model/test/scenario';
import type { Stopwatch } from '../model/timing';
import type { Execution } from '../runtime/explore/execution';
import type { ExecutionOptions, Executor } from '../runtime/explore/executor';
import { wallClock } from '../runtime/explore/surroundings';
import { CodeOwners } from './code-owners';
import { HintApplier } from './explore/apply-hint';
import { costOf, penaltyOf } from './explore/cost';
import { guideFrom, type VariationGuide } from './explore/variation-guide';
import { ScenarioVarier } from './explore/vary-scenario';
import { ValueVarier } from './explore/vary-value';
import { Callbacks } from './values/callbacks';
import { LazyFiller } from './values/filler';
import { PlausibleMaker } from './values/plausible';
import { Primitives } from './values/primitives';
import { prune } from './values/prune';
import { Random } from './values/random';
import { ScenarioMaker } from './values/scenario-maker';
import { ValueMaker } from './values/value-maker';

/** A valid scenario that is worth keeping. It is never changed; variations are copies. */
export interface ScoredScenario {
  scenario: Scenario;
  cost: number;
  guide?: VariationGuide;
}

/** The equipment that every phase of the search shares. */
export class Search {
  readonly file: SubjectFile;
  readonly random: Random;
  readonly maker: ValueMaker;
  readonly scenarios: ScenarioMaker;
  /** Makes scenarios of whole, ordinary values, which are the likeliest to run to the end. */
  readonly plainScenarios: ScenarioMaker;
  readonly plainMaker: ValueMaker;
  readonly plainFiller: LazyFiller;
  readonly owners: CodeOwners;
  readonly callbacks: Callbacks;
  /** Hears of each run that is not valid. */
  readonly faultListeners: ((scenario: Scenario, execution: Execution) => void)[] = [];
  /** True once the budget has ended a phase. */
  cutShort = false;
  private readonly filler: LazyFiller;
  private readonly varier: ScenarioVarier;
  private readonly sorts: boolean;
  private readonly start = wallClock();

  constructor(
    readonly plan: SearchPlan,
    readonly sites: SiteTable,
    readonly executor: Executor,
    readonly stopwatch: Stopwatch,
  ) {
    this.file = plan.file;
    this.sorts = sites.sites.some(({ operator }) => operator === 'sort' || operator === 'toSorted');
    this.random = new Random(plan.seed);
    this.maker = new ValueMaker(plan.file, this.random, new Primitives(plan.file, this.random));
    this.filler = new LazyFiller(this.maker);
    this.scenarios = new ScenarioMaker(plan, this.maker);
    this.plainMaker = new ValueMaker(plan.file, this.random, this.maker.primitives, this.maker);
    this.plainFiller = new LazyFiller(this.plainMaker, this.filler.owners);
    this.plainScenarios = new ScenarioMaker(plan, this.plainMaker);
    this.owners = new CodeOwners(this.scenarios.targets, sites);
    this.callbacks = new Callbacks(plan.file, sites);
    const values = new ValueVarier(this.maker, this.filler);
    this.varier = new ScenarioVarier(
      this.maker,
      this.scenarios,
      values,
      new HintApplier(this.maker, values, executor.snapshots),
      this.filler,
    );
  }

  /** Makes ordinary values that differ from all in the scenario. */
  plausible(scenario?: Scenario): PlausibleMaker {
    return new PlausibleMaker(this.maker, scenario, this.sorts);
  }

  plausibleScenarios(scenario?: Scenario): ScenarioMaker {
    return new ScenarioMaker(this.plan, this.plausible(scenario));
  }

  noteFault(scenario: Scenario, execution: Execution): void {
    for (const listener of this.faultListeners) listener(scenario, execution);
  }

  /** Whether this share of the time budget is used up. */
  isPast(share: number): boolean {
    const isPast = wallClock() - this.start > this.plan.budgetMs * share;
    this.cutShort ||= isPast;
    return isPast;
  }

  /** Runs a new scenario and completes it with what the code asks for. One whose set-up throws is cut off there. */
  async tryOut(
    scenario: Scenario,
    filler = this.filler,
    options: ExecutionOptions = {},
  ): Promise<Execution | undefined> {
    if (!this.scenarios.isWanted(scenario)) return void this.executor.work++;
    const execution = await this.executor.execute(scenario, { ...options, filler });
    if (execution.learned) return this.tryOut(scenario, filler, options);
    const missing = this.file.seams.find(
      ({ key, role }) => role === 'global' && execution.reason === `ReferenceError: ${key} is not defined`,
    );
    if (missing && !scenario.stubs.some(({ seam }) => seam === missing.key)) {
      scenario.stubs.push({ seam: missing.key, mock: filler.stub(missing.key) });
      return this.tryOut(scenario, filler, options);
    }
    const end = execution.refusedAt;
    const lastKind = end === undefined ? undefined : scenario.steps[end]!.kind;
    if (end === undefined || end === scenario.steps.length - 1 || lastKind === 'wait' || lastKind === 'override')
      return execution;
    scenario.steps.length = end + 1;
    return this.tryOut(scenario, filler, options);
  }

  /** Tidies a scenario that was tried out, and proves that it runs as well with nothing invented for it. */
  async confirm(
    scenario: Scenario,
    tried: Execution,
  ): Promise<{ scored: ScoredScenario; execution: Execution } | undefined> {
    prune(this.file.shapes, scenario, tried);
    const execution = await this.executor.execute(scenario);
    return execution.verdict === 'valid'
      ? { scored: { scenario, cost: this.costOf(scenario, execution) }, execution }
      : undefined;
  }

  costOf(scenario: Scenario, execution: Execution): number {
    return costOf(scenario, this.file) + penaltyOf(execution);
  }

  async guideOf(scored: ScoredScenario): Promise<VariationGuide> {
    if (scored.guide) return scored.guide;
    const execution = await this.executor.execute(scored.scenario, { learn: true });
    return (scored.guide = guideFrom(scored.scenario, execution, this.file, {
      timerDelays: this.executor.surroundings.delays(),
      callbacks: this.callbacks.givenIn(scored.scenario, execution.world),
    }));
  }

  /** With `mayStub` false, no further ambient call gets a stub. */
  async variationOf(scored: ScoredScenario, donor: ScoredScenario | undefined, mayStub: boolean): Promise<Scenario> {
    const guide = await this.guideOf(scored);
    return this.varier.vary(scored.scenario, mayStub ? guide : { ...guide, ambientSeams: [] }, donor?.scenario);
  }
}
