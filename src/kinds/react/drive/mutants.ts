import type { Search } from '../../../search/search';
import { isSteady, outcomeOf, type Draft } from './drafts';
import { Effects } from './effects';
import type { Trial } from './exploration';
import { differences, holds, isNegative, type Fact } from './facts';
import type { Selection } from './selection';
import type { Run, Stage } from './stage';

/** In steps, for all the mutants of one subject. */
const MOST_WORK = 450;
const MOST_TRIES = { tests: 2, trials: 3 };
const MOST_FACTS = 10;
const TIME_SHARE = 0.8;

/** Those in which the mutant first comes into play are the likeliest to show it. */
function infectedBy<Item>(mutant: number, items: readonly Item[], trialOf: (item: Item) => Trial): Item[] {
  const infects = (trial: Trial | undefined): boolean => trial?.execution.infecting.includes(mutant) === true;
  return items
    .filter((item) => infects(trialOf(item)))
    .toSorted((a, b) => Number(infects(trialOf(a).parent)) - Number(infects(trialOf(b).parent)));
}

/** Tries each mutant on the tests, and adds the assertion or the test that it takes to notice it. */
export class MutantHunt {
  constructor(
    private readonly search: Search,
    private readonly stage: Stage,
    private readonly selection: Selection,
    private readonly trials: readonly Trial[],
  ) {}

  async run(): Promise<void> {
    const { search, stage, selection } = this;
    const end = stage.work + MOST_WORK;
    const goesOn = (): boolean => stage.work < end && !search.isPast(TIME_SHARE);
    const mutants = new Set(this.trials.flatMap(({ execution }) => execution.infecting));
    const survivors: number[] = [];
    for (const mutant of mutants) {
      if (search.sites.mutants[mutant]!.inLogging || !goesOn()) continue;
      if (!(await this.killByTest(mutant))) survivors.push(mutant);
    }
    const chosen = selection.drafts.length;
    for (const mutant of survivors)
      if (goesOn() && !(await this.killByTest(mutant, chosen))) await this.killByTrial(mutant);
  }

  private async killByTest(mutant: number, from = 0): Promise<boolean> {
    const drafts = infectedBy(mutant, this.selection.drafts.slice(from), ({ trial }) => trial);
    for (const draft of drafts.slice(0, MOST_TRIES.tests))
      if (this.notices(draft, mutant, await this.stage.play(draft.run.scenario, { mutant }))) return true;
    return false;
  }

  private async killByTrial(mutant: number): Promise<void> {
    const { view } = this.stage.equipment;
    const isSpare = (trial: Trial): boolean =>
      !this.selection.drafts.some((draft) => draft.trial === trial) &&
      new Effects(view, trial).endsOnOwn &&
      (trial.variation?.sort === 'hint' || outcomeOf(view, trial).length > 0);
    for (const trial of infectedBy(mutant, this.trials.filter(isSpare), (each) => each).slice(0, MOST_TRIES.trials)) {
      const mutated = await this.stage.play(trial.scenario, { mutant });
      if (!mutated.failure && differences(trial.frame, mutated.frame).length === 0) continue;
      const draft = await this.selection.add(trial);
      if (!draft || this.notices(draft, mutant, mutated)) return;
      this.selection.drafts.pop();
    }
  }

  /** Whether the test fails on the mutated run, if need be with one more assertion. */
  private notices(draft: Draft, mutant: number, mutated: Run): boolean {
    const { run, facts, effects } = draft;
    const endsOtherwise = mutated.failure !== undefined || mutated.refusal !== run.refusal;
    if (!endsOtherwise && facts.every((fact) => holds(fact, mutated.frame))) {
      // Nobody would assert the absence of what the code never shows.
      const isSensible = (fact: Fact): boolean =>
        isSteady(fact, draft) &&
        (!isNegative(fact) || run.frame.has(fact.key) || this.trials.some(({ frame }) => frame.has(fact.key)));
      const telling = effects.ranked(differences(run.frame, mutated.frame)).find(isSensible);
      if (!telling || facts.length >= MOST_FACTS) return false;
      facts.push(telling);
    }
    draft.kills.push(mutant);
    return true;
  }
}
