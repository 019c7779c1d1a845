import type { Search } from '../../../search/search';
import { cloneScenario } from '../../../search/values/slots';
import { actionsOf } from '../model/view-test';
import { draftOf, outcomeOf, type Draft } from './drafts';
import { Effects } from './effects';
import type { Exploration, Trial } from './exploration';
import { differences, holds, isCalls, isNegative, sightOf, type Fact } from './facts';
import { phraseOf } from './moves';
import type { Stage } from './stage';

/** Beyond this many tests, only new code earns another. */
const ENOUGH_TESTS = 14;

function costOf({ scenario, conditions }: Trial): number {
  return scenario.steps.length + conditions.length * 1.5;
}

/** Chooses the trials that become tests: for code that no other runs, and for behaviour that no other shows. */
export class Selection {
  readonly drafts: Draft[] = [];
  private readonly points = new Set<string>();

  /** `open` holds the goals that tests are wanted for, and loses them as they get one. */
  constructor(
    private readonly search: Search,
    private readonly stage: Stage,
    private readonly open: Set<number>,
  ) {}

  async choose({ trials }: Exploration): Promise<void> {
    const { view } = this.stage.equipment;
    const isForGoals = this.search.plan.wanted !== undefined;
    const hasOutcome = (trial: Trial): boolean => !trial.parent || outcomeOf(view, trial).length > 0;
    const sorted = trials.toSorted((a, b) => costOf(a) - costOf(b));
    for (const trial of sorted.filter(hasOutcome)) {
      const point = isForGoals || this.drafts.length >= ENOUGH_TESTS ? undefined : this.pointOf(trial);
      const reachesMore = trial.execution.approached.some(
        ({ goal, distance }) => distance === 0 && this.open.has(goal),
      );
      if (reachesMore || (point !== undefined && !this.points.has(point))) await this.add(trial);
    }
    for (const trial of sorted) if (trial.execution.covered.some((goal) => this.open.has(goal))) await this.add(trial);
  }

  async add(trial: Trial): Promise<Draft | undefined> {
    const draft = await draftOf(this.search, this.stage, trial);
    const isIdleUnmount = draft?.isUnchanged && actionsOf(trial.scenario).at(-1)?.action.does === 'unmount';
    if (!draft || isIdleUnmount) return undefined;
    for (const goal of draft.run.execution.covered) this.open.delete(goal);
    this.points.add(this.pointOf(trial) ?? '');
    this.drafts.push(draft);
    return draft;
  }

  /** Where an action calls back in one test and not in another, the other says so. */
  addSilences(): void {
    const lastOf = ({ run }: Draft): string | undefined => actionsOf(run.scenario).at(-1)?.member;
    for (const draft of this.drafts.filter(lastOf)) {
      const alike = this.drafts.filter((other) => lastOf(other) === lastOf(draft));
      const told = alike.flatMap(({ facts }) => facts.filter(isCalls).filter((fact) => !isNegative(fact)));
      const silent = [...draft.run.frame.values()].find(
        (fact) => isCalls(fact) && isNegative(fact) && told.some(({ label }) => label === fact.label),
      );
      if (silent && !draft.facts.includes(silent)) draft.facts.splice(draft.isUnchanged ? 0 : Infinity, 0, silent);
    }
  }

  /** For the first test that lets time pass, one that stops just short of it. */
  async addEarly({ moves }: Exploration): Promise<void> {
    const timed = this.drafts.find(
      ({ run, isUnchanged }) => actionsOf(run.scenario).at(-1)?.action.does === 'advance' && !isUnchanged,
    );
    const last = timed && actionsOf(timed.run.scenario).at(-1)!;
    if (!timed || last?.action.does !== 'advance' || this.search.plan.wanted) return;
    const scenario = cloneScenario(timed.run.scenario);
    scenario.steps.splice(-1, 1, { ...moves.step({ does: 'advance', ms: last.action.ms - 1 }), on: last.on });
    const run = await this.stage.play(scenario);
    const facts = differences(run.frame, timed.run.frame).filter(({ key }) =>
      timed.facts.some((fact) => fact.key === key),
    );
    if (run.failure || facts.length === 0 || timed.facts.some((fact) => holds(fact, run.frame))) return;
    this.drafts.push({ ...timed, trial: { ...timed.trial, ...run }, run, facts, isUnchanged: true, kills: [] });
  }

  /** What a reader would take a test of the trial to be about, if it is about the subject and not a child. */
  private pointOf(trial: Trial): string | undefined {
    const { view } = this.stage.equipment;
    if (!trial.parent) return trial.refusal ?? 'first render';
    const outcome = outcomeOf(view, trial);
    const action = actionsOf(trial.scenario).at(-1)?.action;
    const [main] = outcome;
    if (!main) return undefined;
    if (!new Effects(view, trial).endsOnOwn) return undefined;
    const isState = trial.variation?.sort === 'state';
    const { frame } = trial.parent;
    if (trial.variation && (!trial.isOwed || outcome.every((fact) => holds(fact, frame)))) return undefined;
    const isAsserted = (fact: Fact): boolean =>
      this.drafts.some(({ facts }) => facts.some(({ key, value }) => key === fact.key && value === fact.value));
    if (!action && outcome.every(isAsserted)) return undefined;
    if (isState) return `${action && phraseOf(action)} ${trial.conditions.at(-1)}`;
    if (!action) return main.key + main.value;
    const isResult = view.form === 'hook' && !sightOf(main);
    return action.does === 'rerender' || isResult || action.does !== 'click'
      ? phraseOf(action)
      : `${phraseOf(action)} ${isCalls(main) ? main.label : 'shows'}`;
  }
}
