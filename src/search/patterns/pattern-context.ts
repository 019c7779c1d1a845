import type { MeasuredTest } from '../../model/exchange/search';
import type { StatedRules } from '../../model/subject/stated-rules';
import type { Subject, SubjectFile } from '../../model/subject/subject';
import { idsInCode, idsInRule, type Note } from '../../model/test/rule';
import { constructionLength, valuesOf, type Scenario, type Step } from '../../model/test/scenario';
import { descendants, fingerprint, type Value } from '../../model/test/value';
import { PINNED_RANDOM } from '../../model/words/samples';
import type { PatternContext, ProposedTrial, Outcome } from '../../patterns/context';
import { distinct } from '../../patterns/inputs';
import { constructedWith, otherArguments } from '../../patterns/instances';
import { TrialBuilder } from '../../patterns/trial-builder';
import type { ExecutionOptions } from '../../runtime/explore/executor';
import { shrink } from '../explore/shrink';
import { testCaseOf } from '../oracle/test-case';
import type { Search } from '../search';
import { LazyFiller } from '../values/filler';
import { prune } from '../values/prune';
import { cloneScenario, cloneStep, cloneValue, renumber } from '../values/slots';
import type { Evaluator } from './evaluator';
import { TrialRunner, type FullTrial } from './trial-runner';

const RANDOM_CONSTRUCTIONS = 12;

/** A pattern's test, with the proposal that can run it again. */
export interface PatternTest {
  test: MeasuredTest;
  proposal: ProposedTrial;
}

/** The notes that the steps and claims need, directly or through other notes. */
function neededNotes(notes: readonly Note[], { steps }: Scenario, mentioned: readonly number[]): Note[] {
  const needed = new Set([
    ...mentioned,
    ...steps.flatMap((step) => ('on' in step ? [step.on] : [])),
    ...idsInCode(descendants(steps.flatMap(({ args }) => args))),
  ]);
  for (const { id, code } of notes.toReversed())
    if (needed.has(id)) idsInCode(code).forEach((each) => needed.add(each));
  return notes.filter(({ id }) => needed.has(id));
}

/** Lends the search's equipment to the patterns, for one subject. */
export class SearchPatternContext implements PatternContext {
  readonly file: SubjectFile;
  readonly subject: Subject;
  readonly searched: Scenario[];
  private readonly filler: LazyFiller;
  private instances: TrialBuilder[] | undefined;

  constructor(
    private readonly search: Search,
    private readonly evaluator: Evaluator,
    readonly stated: StatedRules,
    readonly index: number,
    tests: readonly MeasuredTest[],
  ) {
    this.file = search.file;
    this.subject = search.file.subjects[index]!;
    this.searched = tests
      .filter(({ scenario }) => scenario.subject === index)
      .map(({ scenario }) => cloneScenario(scenario));
    this.filler = new LazyFiller(search.maker);
  }

  newId(): number {
    return this.search.maker.newId();
  }

  copy(steps: readonly Step[]): Step[] {
    const copies = steps.map(cloneStep);
    renumber(copies, [], () => this.newId());
    return copies;
  }

  copyValues(values: readonly Value[]): Value[] {
    const copies = values.map(cloneValue);
    renumber([], copies, () => this.newId());
    return copies;
  }

  randomScenario(member: string): Scenario | undefined {
    const target = this.search.scenarios.targets.find(({ subject, name }) => subject === this.index && name === member);
    return target && this.search.scenarios.scenarioFor(target);
  }

  async run(proposal: ProposedTrial): Promise<FullTrial> {
    const trial = await this.runAsItIs(proposal, { filler: this.filler });
    return trial.execution.learned ? this.run(proposal) : trial;
  }

  runAsItIs(proposal: ProposedTrial, options: ExecutionOptions = {}): Promise<FullTrial> {
    return new TrialRunner(this.search, this.evaluator, proposal).run(options);
  }

  shrink(scenario: Scenario, holds: (scenario: Scenario) => Promise<boolean>): Promise<Scenario> {
    return shrink(this.search, scenario, holds);
  }

  /** Scripts to start from. The first instance is made as most searched tests make it, so that they can share it. */
  async starts(needsInstance: boolean): Promise<TrialBuilder[]> {
    if (!needsInstance) return [this.scriptOf([])];
    if (this.instances) return this.instances;
    const usual = await this.usualInstance();
    const plain = usual ? [false, true].map((all) => constructedWith(usual, otherArguments(usual, 0, all))) : [];
    const isSearched = this.searched.some((scenario) => constructionLength(scenario) > 0);
    const candidates = usual ? plain.toSpliced(isSearched ? 0 : plain.length, 0, usual) : [];
    this.instances = [];
    for (const builder of distinct(candidates, ({ proposal }) => proposal.scenario.steps[0]!.args))
      if (await builder.works()) this.instances.push(builder);
    return this.instances;
  }

  /** The outcome as a test, cut off where it fails. Undefined if it does not come out the same again with nothing invented. */
  async testOf({ title, trial }: Outcome, group: string): Promise<PatternTest | undefined> {
    const scenario = cloneScenario(trial.proposal.scenario);
    if (trial.failure)
      scenario.steps.length = scenario.steps.findIndex(({ id }) => id === trial.failure!.claim.after) + 1;
    const proposal = { ...trial.proposal, scenario };
    prune(this.file.shapes, scenario, (await this.runAsItIs(proposal)).execution);
    const { status, execution, settled: claims } = await this.runAsItIs(proposal);
    const repeated = status === 'held' ? await this.runAsItIs(proposal, { keepState: true }) : trial;
    if (status !== trial.status || repeated.status !== status || claims.length === 0) return undefined;
    const notes = neededNotes(proposal.notes, scenario, idsInRule({ group, notes: [], claims }));
    const test = {
      ...testCaseOf(scenario, execution, []),
      title,
      rule: { group, notes, claims, names: proposal.names },
    };
    const printed = claims.map((claim) => ({ after: claim.after, options: [claim] }));
    return { test: { ...test, goals: execution.covered, kills: [] }, proposal: { scenario, notes, claims: printed } };
  }

  private scriptOf(steps: Step[]): TrialBuilder {
    return TrialBuilder.of(this, { subject: this.index, steps, stubs: [], environment: [], random: PINNED_RANDOM });
  }

  private async usualInstance(): Promise<TrialBuilder | undefined> {
    if (!this.subject.instances?.creators.length) return undefined;
    const constructions = this.searched
      .filter((scenario) => constructionLength(scenario) > 0)
      .map((scenario) => this.bare(scenario));
    const keys = constructions.map((steps) => fingerprint(steps.map(({ args }) => args)));
    const uses = (steps: Step[]): number => keys.filter((key) => key === keys[constructions.indexOf(steps)]).length;
    const target = { subject: this.index, name: `new ${this.subject.name}` };
    const random = Array.from({ length: RANDOM_CONSTRUCTIONS }, () =>
      this.bare(this.search.scenarios.scenarioFor(target)),
    );
    for (const steps of [...constructions.toSorted((a, b) => uses(b) - uses(a)), ...random])
      if (await this.scriptOf(steps).works()) return this.scriptOf(steps);
    return undefined;
  }

  /** How a scenario makes its subject, without what it has its doubles do. */
  private bare(scenario: Scenario): Step[] {
    const steps = this.copy(
      scenario.steps.filter((step, index) => index < constructionLength(scenario) || step.kind === 'override'),
    );
    for (const value of descendants(valuesOf({ ...scenario, steps, stubs: [] })))
      if (value.kind === 'mock') value.behaviors = [];
    return steps;
  }
}
