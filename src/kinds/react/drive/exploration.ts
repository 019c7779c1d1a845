import { PINNED_RANDOM } from '../../../model/samples';
import type { Scenario } from '../../../model/scenario';
import { arityOf, COMMON } from '../../../model/shape';
import { fingerprint, literal } from '../../../model/value';
import type { Search } from '../../../search/search';
import { cloneScenario } from '../../../search/values/slots';
import { keyOfQuery } from '../model/screen';
import type { View } from '../model/view';
import { actionsOf, type ActionStep, type RenderStep } from '../model/view-test';
import { Effects } from './effects';
import { sightOf } from './facts';
import { Inputs } from './inputs';
import { Moves } from './moves';
import type { Run, Stage } from './stage';
import { Variations, type Variation } from './variations';

/** In steps. Past the plateau without a new goal, only what is owed is still tried. */
const WORK = { plateau: 130, most: 650 };
const MOST_STEPS = 12;
const MOST_REPAIRS = 12;
const TIME_SHARE = 0.5;

interface Proposal {
  scenario: Scenario;
  parent?: Trial;
  /** Its differences from the ordinary input, in words. */
  conditions: string[];
  /** What its last change was, unless that was a move. */
  variation?: Pick<Variation, 'sort' | 'name'>;
  /** It is tried even when no goal is open, as it may show something that the subject is there for. */
  isOwed: boolean;
  /** The goals that it may reach, if that is known. */
  aims?: number[];
  /** The lowest goes first. */
  turn: number;
}

/** A scenario that ran to its end. */
export interface Trial extends Run, Proposal {
  /** How many steps of the search ago a new goal was reached on the way to it. */
  staleness: number;
}

/** Goes through what can be given and done to a subject, the simplest first, and on from whatever shows something new. */
export class Exploration {
  /** The first is the ordinary render, unless the subject refuses that. */
  readonly trials: Trial[] = [];
  readonly inputs: Inputs;
  readonly moves: Moves;
  /** Why the first scenario failed. */
  obstacle: string | undefined;
  private readonly view: View;
  private readonly variations: Variations;
  private readonly queue: Proposal[] = [];
  private readonly proposed = new Set<string>();
  private readonly features = new Set<string>();
  private lastGain = 0;

  /** `open` holds the goals that are still to reach, and loses them as they are. */
  constructor(
    private readonly search: Search,
    private readonly stage: Stage,
    private readonly subject: number,
    private readonly open: Set<number>,
  ) {
    this.view = stage.equipment.view;
    this.inputs = new Inputs(search, this.view);
    this.moves = new Moves(search, this.view, this.inputs);
    this.variations = new Variations(search, this.view, this.inputs);
  }

  async run(): Promise<void> {
    await this.start();
    while (this.stage.work < WORK.most && this.queue.length > 0 && !this.search.isPast(TIME_SHARE)) {
      const next = this.queue.reduce((first, each) => (each.turn < first.turn ? each : first));
      this.queue.splice(this.queue.indexOf(next), 1);
      const isPromising = (next.aims ?? [...this.open]).some((goal) => this.open.has(goal));
      if (next.isOwed || (isPromising && this.stage.work - this.lastGain < WORK.plateau)) await this.attempt(next);
    }
  }

  /** Finds a first render that works: as it is, inside a parent, with other input, or without children that cannot run. */
  private async start(): Promise<void> {
    const first = await this.attempt({ scenario: this.ordinary(), conditions: [], isOwed: true, turn: 0 });
    if (!first.failure && !first.refusal) return;
    this.obstacle = first.failure;
    const inParents = this.view.parents.map((parents) => {
      const scenario = cloneScenario(first.scenario);
      (scenario.steps[0] as RenderStep).parents = parents;
      return scenario;
    });
    const varied = this.variations.of(first).map(({ scenario }) => scenario);
    for (const scenario of [...inParents, ...varied.slice(0, MOST_REPAIRS), ...this.withoutChildren(first)]) {
      const { failure, refusal } = await this.attempt({ scenario, conditions: [], isOwed: true, turn: 0 });
      if (!failure && !refusal) return;
    }
  }

  private ordinary(): Scenario {
    const { signature, reference, form } = this.view;
    const count = form === 'component' ? signature.parameters.length : arityOf(signature);
    const args = signature.parameters
      .slice(0, count)
      .map(({ shape, name }, index) =>
        form === 'component' && index > 0 ? this.inputs.props(shape) : this.inputs.make(shape, name),
      );
    const id = this.search.maker.newId();
    return {
      subject: this.subject,
      steps: [{ kind: 'call', id, callee: reference, constructs: false, signature, createsSubject: true, args }],
      stubs: [],
      environment: [],
      random: PINNED_RANDOM,
    };
  }

  /** The scenario with each child replaced by one that renders nothing, and then with all of them. */
  private withoutChildren({ scenario }: Run): Scenario[] {
    const seams = this.search.file.seams.filter(
      ({ key, stub }) => this.view.children.includes(key) && stub !== 'never',
    );
    return [...seams.map((seam) => [seam]), ...(seams.length > 1 ? [seams] : [])].map((replaced) => {
      const copy = cloneScenario(scenario);
      for (const { key } of replaced) {
        const behaviors = [{ does: 'return', value: literal(null, COMMON.null) } as const];
        copy.stubs.push({ seam: key, mock: { ...this.inputs.stub(key), behaviors } });
      }
      return copy;
    });
  }

  private async attempt(proposal: Proposal): Promise<Run> {
    const run = await this.stage.play(proposal.scenario, { filler: this.inputs, learn: true });
    if (run.failure) return run;
    const gained = run.execution.covered.filter((goal) => this.open.delete(goal));
    if (gained.length > 0) this.lastGain = this.stage.work;
    const { parent } = proposal;
    const trial = { ...proposal, ...run, staleness: gained.length > 0 || !parent ? 0 : parent.staleness + 1 };
    this.trials.push(trial);
    const isNew =
      this.featuresOf(run).filter((feature) => !this.features.has(feature) && this.features.add(feature)).length > 0;
    if (!run.refusal && (trial.staleness === 0 || isNew)) this.goOnFrom(trial);
    return run;
  }

  /** What makes a state worth going on from: controls, what a hook returns, and what was called by which action. */
  private featuresOf({ frame, session, scenario, execution }: Run): string[] {
    const last = actionsOf(scenario).at(-1)?.member;
    const called = [...execution.world.mocks.values()].filter(({ steps }) => steps.includes(scenario.steps.length - 1));
    const returned = [...frame.values()].filter((fact) => !sightOf(fact) && !fact.key.startsWith('calls'));
    return [
      ...session.page.controls.map(({ query }) => keyOfQuery(query)),
      ...called.map(({ name }) => `${name} by ${last}`),
      ...(scenario.steps.length <= 2 ? returned.map(({ key, value }) => key + value) : []),
      ...(session.nextDelay === undefined ? [] : [`timer after ${last}`]),
    ];
  }

  private goOnFrom(parent: Trial): void {
    const { scenario, execution, conditions, staleness } = parent;
    const { tested, words } = this.view.clues;
    const last = scenario.steps.length - 1;
    const turn = staleness * 1.5 + conditions.length * 0.5 + last * 0.1;
    const near = execution.approached.flatMap(({ goal, distance }) => (distance > 0 ? [goal] : []));
    const isFirst = !parent.parent;
    for (const { scenario: varied, name, condition, sort, step } of this.variations.of(parent)) {
      const isFresh = step === last || actionsOf(scenario)[step - 1]?.action.does === 'type';
      const [isTested, isNamed] = [tested.includes(name), words.includes(name)];
      const isState = sort === 'state' && isFresh && !parent.variation && staleness <= 1;
      const isOption = isFirst && isNamed && / is (true|given)$/.test(condition);
      const remoteness = Number(!isFresh) + (sort === 'other' ? 2.5 - Number(isTested) - Number(isNamed) : 0);
      // Another value for the same thing is a variation of an earlier trial.
      if (parent.variation?.name === name && sort !== 'hint') continue;
      const own = conditions.filter((each) => !each.startsWith(condition.replace(/ (is|has|fails).*/, ' ')));
      this.propose({
        scenario: varied,
        parent,
        conditions: [...own, condition],
        variation: { sort, name },
        isOwed: isState || isOption,
        aims: isFirst ? undefined : near,
        turn: turn + remoteness,
      });
    }
    const effects = new Effects(this.view, parent);
    const isOwn = ({ action }: ActionStep): boolean => !('target' in action) || effects.isOwn(action.target);
    const known = new Set(this.controlsBefore(parent));
    for (const steps of this.moves.after(parent)) {
      if (last + steps.length >= MOST_STEPS) continue;
      const { action } = steps.at(-1)!;
      const isOld = 'target' in action && known.has(keyOfQuery(action.target));
      const longer = cloneScenario(scenario);
      longer.steps.push(...steps);
      const isNear = staleness <= 1 && (last < 2 || 'target' in action || action.does === 'advance');
      const isOwed = steps.some(isOwn) && !isOld && isNear;
      this.propose({
        scenario: longer,
        parent,
        conditions,
        isOwed,
        turn: turn + 0.7 + 2 * Number(isOld) + Number(!isOwed),
      });
    }
  }

  /** The controls that were there before the trial's last change, and so have been tried already. */
  private controlsBefore({ parent }: Trial): string[] {
    return parent?.session.page.controls.map(({ query }) => keyOfQuery(query)) ?? [];
  }

  private propose(proposal: Proposal): void {
    const { steps, stubs } = proposal.scenario;
    const key = fingerprint([steps.map((step) => ({ ...step, on: 0 })), stubs]);
    if (this.proposed.has(key)) return;
    this.proposed.add(key);
    this.queue.push(proposal);
  }
}
