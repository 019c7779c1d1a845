import type { Claim } from '../../model/test/rule';
import { constructionLength, type Expected, nameOfStep, type Step } from '../../model/test/scenario';
import { descendants } from '../../model/test/value';
import { logs } from '../../model/words/vocabulary';
import type { OpenClaim, ProposedTrial, Trial } from '../../patterns/context';
import { again } from '../../patterns/trial-builder';
import type { Execution } from '../../runtime/explore/execution';
import type { ExecutionOptions } from '../../runtime/explore/executor';
import { type StepResult } from '../../runtime/explore/steps';
import { Unbuildable, type World } from '../../runtime/explore/world';
import type { Search } from '../search';
import type { Evaluator, Judgement } from './evaluator';

/** Calls that tell the outside something and have no say in what the subject does. */

export interface FullTrial extends Trial {
  execution: Execution;
  /** The claims up to the first that failed, each as the option to print. */
  settled: Claim[];
}

/** Runs one proposal once, and checks its claims as the steps go by. */
export class TrialRunner {
  private readonly results = new Map<number, Expected>();
  private readonly settled: Claim[] = [];
  private failure: Trial['failure'];
  private isVoid = false;

  constructor(
    private readonly search: Search,
    private readonly evaluator: Evaluator,
    private readonly proposal: ProposedTrial,
  ) {}

  async run(options: ExecutionOptions): Promise<FullTrial> {
    const { search, proposal, results, settled } = this;
    const execution = await search.executor.execute(proposal.scenario, {
      ...options,
      around: (...step) => this.around(...step),
    });
    const { world, verdict, threw, uses, approached, covered } = execution;
    const isSound = !this.isVoid && !world.incomplete && verdict !== 'hang' && !search.executor.seams.outsideAccess;
    const failure = isSound ? this.failure : undefined;
    const made = constructionLength(proposal.scenario);
    const passed = descendants(proposal.scenario.steps.slice(made).flatMap(({ args }) => args));
    const hasSay = [...world.mocks.values()].some(
      ({ value, name, steps }) => !passed.includes(value) && !logs(name) && steps.some((step) => step >= made),
    );
    const unbroken = isSound && verdict === 'valid' && !threw ? 'held' : 'void';
    return {
      ...{ proposal, execution, results, settled, failure, covered },
      status: failure ? 'broken' : unbroken,
      calls: new Map([...world.mocks].map(([id, { calls }]) => [id, calls.length])),
      isSelfContained: !hasSay && proposal.scenario.stubs.length === 0,
      usesClockOrChance: uses.clock || uses.random,
      missed: approached
        .filter(({ goal, distance }) => distance > 0 && search.sites.goals[goal]!.kind === 'branch')
        .map(({ goal }) => goal),
    };
  }

  private async around(step: Step, world: World, run: (step: Step) => Promise<StepResult>): Promise<StepResult> {
    // A failure is how a trial is ended early.
    const stop: StepResult = { run: { ending: 'returned', elapsedMs: 0 }, failure: { error: new Unbuildable() } };
    const ready =
      this.failure || this.search.plan.banned.includes(nameOfStep(step)) ? undefined : this.prepare(step, world);
    if (!ready) return stop;
    const result = await run(ready);
    const claims = this.proposal.claims.filter(({ after }) => after === step.id);
    const isAboutThrowing = claims.some(({ options }) => options[0]!.is === 'thrown' || options[0]!.is === 'completed');
    if (result.failure && (!isAboutThrowing || result.failure.error instanceof Unbuildable)) return result;
    this.isVoid ||= result.run.ending === 'pending';
    if (!result.failure) {
      this.results.set(step.id, this.snapshot(result.value, world));
      world.remember(step.id, result.value);
    }
    for (const claim of claims) if (!this.failure) this.settle(claim, world, result.failure !== undefined);
    return { run: result.run, value: result.value };
  }

  /** Works out the step's notes. Those that speak of its arguments need them built first. */
  private prepare(step: Step, world: World): Step | undefined {
    const notes = this.proposal.notes.filter(({ before }) => before === step.id);
    if (notes.length === 0) return step;
    const built = step.args.filter(({ id }) => id !== undefined);
    try {
      for (const value of built) world.build(value);
    } catch {
      return undefined;
    }
    for (const { id, code } of notes) {
      try {
        world.remember(id, this.evaluator.inWorld(code, world));
      } catch {
        // It stays unknown, which voids the trial only if something comes to need it.
      }
    }
    return { ...step, args: step.args.map(again) };
  }

  /** What an earlier step has returned too is described afresh, as it may have changed since. */
  private snapshot(value: unknown, world: World): Expected {
    const id = world.ids.get(value);
    const isMade = [...this.proposal.scenario.steps, ...this.proposal.notes].some((each) => each.id === id);
    return this.search.executor.snapshots.of(value, world, isMade ? id : undefined);
  }

  private settle(claim: OpenClaim, world: World, threw: boolean): void {
    let last: Judgement | undefined;
    for (const option of claim.options) {
      const judgement = this.judge(option, world, threw);
      if (!option.goesWithoutSaying || !last) last = judgement;
      if (!judgement.holds) continue;
      if (!option.goesWithoutSaying) this.settled.push({ ...judgement.assertion, after: claim.after });
      return;
    }
    this.settled.push({ ...last!.assertion, after: claim.after });
    this.failure = { claim, actual: this.snapshot(last!.actual, world) };
  }

  private judge(assertion: OpenClaim['options'][number], world: World, threw: boolean): Judgement {
    if (assertion.is === 'called') {
      const actual = world.mocks.get(assertion.mock)?.calls.length ?? 0;
      return { holds: actual === assertion.times, actual, assertion };
    }
    if (!('actual' in assertion)) return { holds: threw === (assertion.is === 'thrown'), actual: undefined, assertion };
    try {
      return this.evaluator.judge(assertion, world);
    } catch (error) {
      this.isVoid ||= error instanceof Unbuildable;
      return { holds: false, actual: error, assertion };
    }
  }
}
