import { fingerprint } from '../../../model/value';
import type { Search } from '../../../search/search';
import { cloneScenario } from '../../../search/values/slots';
import { actionsOf } from '../model/view-test';
import { draftOf, isSteady, outcomeOf, type Draft } from './drafts';
import { Effects, MINOR } from './effects';
import type { Exploration, Trial } from './exploration';
import { differences, holds, isCalls, isNegative, sightOf, type Fact } from './facts';
import { stepOf } from './move';
import type { Stage } from './stage';

/** Beyond this many tests, only new code earns another. */
const ENOUGH_TESTS = 14;

function costOf({ scenario, conditions, moves, filling }: Trial): number {
  const unusual = moves.filter(({ move }) => move.isSpare || move.condition).length;
  return scenario.steps.length - filling + Number(filling > 0) + conditions.length * 1.5 + unusual * 0.25;
}

/** That nothing more happens at a limit is an outcome too. */
function isRepeated({ moves }: Trial): boolean {
  return (moves.at(-1)?.times ?? 1) > 1;
}

function deedOf({ trial }: Draft): string | undefined {
  return trial.moves.at(-1)?.move.deed;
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
    const hasOutcome = (trial: Trial): boolean =>
      !trial.parent || isRepeated(trial) || outcomeOf(view, trial).length > 0;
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
    const point = this.pointOf(trial);
    const draft = await draftOf(this.search, this.stage, trial);
    const isIdleUnmount = draft?.isUnchanged && actionsOf(trial.scenario).at(-1)?.action.does === 'unmount';
    if (!draft || isIdleUnmount) return undefined;
    for (const goal of draft.run.execution.covered) this.open.delete(goal);
    this.points.add(point ?? '');
    this.drafts.push(draft);
    return draft;
  }

  /** Where a deed calls back or changes a list in one test and not in another, the other says so. */
  addSilences(): void {
    for (const draft of this.drafts.filter(deedOf)) {
      const alike = this.drafts.filter((other) => deedOf(other) === deedOf(draft) && !other.isUnchanged);
      const told = alike.flatMap(({ facts }) => facts.filter((fact) => !isNegative(fact)));
      const { facts, run, effects } = draft;
      const isTold = (fact: Fact): boolean =>
        told.some((each) => (isCalls(fact) ? isCalls(each) && each.label === fact.label : each.key === fact.key));
      const isKept = (fact: Fact): boolean =>
        isCalls(fact) ? isNegative(fact) : sightOf(fact)?.of === 'items' && holds(fact, effects.before);
      const silent = [...run.frame.values()].find((fact) => isKept(fact) && isTold(fact) && isSteady(fact, draft));
      if (!silent) continue;
      const [main] = facts;
      const sight = main && sightOf(main);
      const saysLittle =
        draft.isUnchanged ||
        (main && effects.rankOf(main) >= MINOR) ||
        (sight?.of === 'element' && sight.aspect === 'value');
      const others = facts.filter(({ key }) => key !== silent.key);
      draft.facts = saysLittle ? [silent, ...others] : [...others, silent];
      if (saysLittle) draft.isUnchanged = true;
    }
  }

  /** For the first test that lets time pass, one that stops just short of it. */
  async addEarly(): Promise<void> {
    const timed = this.drafts.find(
      ({ run, isUnchanged }) => actionsOf(run.scenario).at(-1)?.action.does === 'advance' && !isUnchanged,
    );
    const last = timed && actionsOf(timed.run.scenario).at(-1)!;
    if (!timed || last?.action.does !== 'advance' || this.search.plan.wanted) return;
    const scenario = cloneScenario(timed.run.scenario);
    scenario.steps.splice(-1, 1, { ...stepOf(this.search, { does: 'advance', ms: last.action.ms - 1 }), on: last.on });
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
    const made = trial.moves.at(-1);
    if (made && made.times > 1) return trial.isOwed ? `${made.move.deed} ${made.times} times` : undefined;
    const [main] = outcome;
    if (!main) return undefined;
    if (!new Effects(view, trial).endsOnOwn) return undefined;
    const isState = trial.variation?.sort === 'state';
    const { frame } = trial.parent;
    if (trial.variation && (!trial.isOwed || outcome.every((fact) => holds(fact, frame)))) return undefined;
    const isAsserted = (fact: Fact): boolean =>
      this.drafts.some(({ facts }) => facts.some(({ key, value }) => key === fact.key && value === fact.value));
    if (!action && outcome.every(isAsserted)) return undefined;
    if (isState) return fingerprint([made?.move.deed, trial.conditions.at(-1)]);
    if (!made) return main.key + main.value;
    const { deed, condition, isOption } = made.move;
    // Going back to the option that the baseline starts with shows nothing new.
    if (isOption && (trial.conditions.length > 0 || trial.moves.at(-2)?.move.isOption)) return undefined;
    if (!isCalls(main) || view.form === 'hook') return fingerprint([deed, condition?.state]);
    // A command is also worth seeing with what an earlier move has changed.
    const isChanged =
      trial.moves.length > 1 && !this.drafts.some(({ facts }) => facts.some(({ value }) => value === main.value));
    return fingerprint([deed, condition?.state, main.label, isChanged]);
  }
}
