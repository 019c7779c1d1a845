import type { Scenario } from '../../../model/test/scenario';
import type { Search } from '../../../search/search';
import { keyOfQuery } from '../model/screen';
import type { View } from '../model/view';
import { actionsOf } from '../model/view-test';
import { Agenda } from './agenda';
import { Baseline } from './baseline';
import { Effects, MINOR } from './effects';
import { differences, isCalls, isNegative, sightOf } from './facts';
import { FormFilling } from './form-filling';
import { Inputs } from './inputs';
import type { Move } from './move';
import { Moves } from './moves';
import type { Control } from './controls';
import { Proposals } from './proposals';
import { FILLING, MOST_REPETITIONS, repeated, Repetition } from './repetition';
import type { Run, Stage } from './stage';
import { Variations } from './variations';
import { isCorrection, type Made, type Visit, type Way } from './visit';

/**
 * In steps, for a subject of up to `goals` goals. A larger one gets more in proportion. After `plateau` of them without
 * a new goal, only the visits that are `isOwed` are still made.
 */
const WORK = { plateau: 130, most: 650, goals: 150 };
const MOST_REPEATED_MOVES = 5;
const TIME_SHARE = 0.5;

const FIRST = { conditions: [], moves: [], filling: 0, isOwed: true };

/** Equal for the controls of all the items of a list. */
function keyOfControl({ member, query }: Control): string {
  return member?.family ?? keyOfQuery(query);
}

function usableControls({ session }: Run): Control[] {
  return session.page.controls.filter(({ isDisabled }) => !isDisabled);
}

function hasFields(run: Run): boolean {
  return usableControls(run).some(({ use }) => use === 'type');
}

/** Goes through what can be given and done to a subject, the simplest first, and on from whatever shows something new. */
export class Exploration {
  /** The first is the ordinary render, unless the subject refuses that. */
  readonly visits: Visit[] = [];
  /** Why the first scenario failed. */
  obstacle: string | undefined;
  private readonly view: View;
  private readonly inputs: Inputs;
  private readonly moves: Moves;
  private readonly variations: Variations;
  private readonly filling: FormFilling;
  private readonly agenda: Agenda;
  private readonly proposals: Proposals;
  private readonly features = new Set<string>();
  private readonly repeatedDeeds = new Set<string>();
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
    this.filling = new FormFilling(this.view, this.moves, this.variations, (scenario) => this.play(scenario));
    this.agenda = new Agenda(open);
    const sources = { moves: this.moves, variations: this.variations };
    this.proposals = new Proposals(search, this.view, sources, this.agenda, open);
  }

  async run(): Promise<void> {
    const scale = Math.max(1, [...this.open].filter((goal) => goal >= 0).length / WORK.goals);
    const baseline = new Baseline(this.search, this.view, this.inputs, this.variations, (each) => this.play(each));
    for (const run of await baseline.find(this.subject)) await this.goOnFrom(FIRST, run);
    this.obstacle = baseline.obstacle;
    while (this.stage.work < WORK.most * scale && !this.search.isPast(TIME_SHARE)) {
      const next = this.agenda.next(this.stage.work - this.lastGain < WORK.plateau * scale);
      if (!next) return;
      await this.goOnFrom(next.way, await this.play(next.scenario));
    }
  }

  play(scenario: Scenario): Promise<Run> {
    return this.stage.play(scenario, { filler: this.inputs, learn: true });
  }

  private async goOnFrom(planned: Way, run: Run): Promise<void> {
    if (run.failure) return;
    const visit = this.keep(planned, run);
    const isNew = this.noteFeatures(run);
    await this.moves.learnOptions(run, (scenario) => this.play(scenario));
    const isFilled = await this.repeat(visit);
    const last = visit.moves.at(-1);
    const isStale = visit.staleness > 0 || last?.opens === true;
    if (run.refusal || (isStale && !isNew && !last?.move.isOption)) return;
    await this.filling.learn(run);
    this.proposals.variationsOf(visit);
    if (!isFilled) this.proposals.movesAfter(visit);
  }

  private keep(planned: Way, run: Run): Visit {
    const gained = run.execution.covered.filter((goal) => this.open.delete(goal));
    if (gained.length > 0) this.lastGain = this.stage.work;
    const { parent } = planned;
    // What a menu or a dialog holds is as near as what stood beside it.
    const showsForm = parent !== undefined && !hasFields(parent) && hasFields(run);
    const opens = (showsForm || new Effects(this.view, run).opensSomething) && !planned.variation;
    const last = planned.moves.at(-1);
    const corrects = last && !planned.variation && isCorrection(planned.moves.at(-2), last.move);
    const signs = corrects
      ? differences(run.frame, parent!.frame)
          .filter(isNegative)
          .map(({ key }) => key)
      : last?.signs;
    const moves = last ? planned.moves.with(-1, { ...last, opens: opens || last.opens, signs }) : [];
    const staleness = gained.length > 0 || !parent ? 0 : parent.staleness + Number(!opens);
    const visit = { ...planned, ...run, moves, staleness };
    this.visits.push(visit);
    this.agenda.learnFrom(visit);
    return visit;
  }

  /**
   * Makes the visit's last move again for as long as that leads on, up to any limit. True if it fills a list, in which
   * case further moves start from the filled list, where they show more.
   */
  private async repeat(visit: Visit): Promise<boolean> {
    const made = visit.moves.at(-1);
    if (!made || !this.isWorthRepeating(visit, made)) return false;
    const { move, start, length } = made;
    this.repeatedDeeds.add(move.deed);
    const runs = new Map<number, Promise<Run>>();
    const runOf = (times: number): Promise<Run> =>
      runs.get(times) ?? runs.set(times, this.play(repeated(visit.scenario, move, times))).get(times)!;
    const keepAt = async (more: Partial<Made> & Pick<Made, 'times'>, isOwed: boolean): Promise<Visit | undefined> => {
      const run = await runOf(more.times);
      const moves = visit.moves.with(-1, { ...made, ...more });
      return run.failure ? undefined : this.keep({ ...visit, parent: visit, moves, isOwed }, run);
    };
    const twice = new Repetition(await runOf(2), start, length);
    if ((await runOf(2)).failure || !twice.leadsOn) return false;
    const thrice = new Repetition(await runOf(FILLING), start, length);
    const goesFurther = thrice.limit === undefined && thrice.leadsOn && this.mayHaveLimit(visit);
    const longest = goesFurther ? new Repetition(await runOf(MOST_REPETITIONS), start, length) : thrice;
    const { limit } = longest;
    const times = twice.fillsList && limit !== FILLING ? FILLING : 2;
    const usual = await keepAt({ times }, limit === undefined && !move.isOnItem);
    const atLimit = limit === undefined ? undefined : await keepAt({ times: limit, signs: longest.newAt(limit) }, true);
    // The probe is no part of the search for goals.
    this.lastGain = this.stage.work;
    if (atLimit) this.proposeOneMore(atLimit, move);
    if (!usual || !twice.fillsList) return false;
    this.noteFeatures(usual);
    this.proposals.movesAfter({ ...usual, moves: [], filling: usual.scenario.steps.length - 1, staleness: 0 });
    return true;
  }

  private isWorthRepeating(visit: Visit, { move }: Made): boolean {
    const { action } = actionsOf(visit.scenario).at(-1)!;
    const isNext =
      !visit.variation && !move.condition && !move.isSpare && !move.isPartOfForm && !this.repeatedDeeds.has(move.deed);
    if (!isNext || this.repeatedDeeds.size >= MOST_REPEATED_MOVES || !/^(click|press|call)$/.test(action.does))
      return false;
    const effects = new Effects(this.view, visit);
    // A stub gives the same record each time, and a test can fill a store directly.
    if (effects.hasSent && this.view.stores.some(({ isSubject }) => isSubject)) return false;
    const isOffered = this.moves
      .after(visit)
      .some((each) => each.deed === move.deed && !each.condition === !move.condition);
    return (
      isOffered &&
      effects.endsOnOwn &&
      effects.list().some((fact) => !isCalls(fact) && !effects.isNotice(fact) && effects.rankOf(fact) < MINOR)
    );
  }

  /** The code compares numbers, or cuts something off. */
  private mayHaveLimit({ execution }: Run): boolean {
    const isCompared = execution.hints.some(({ wanted }) => typeof wanted === 'number' && Math.abs(wanted) > 1);
    return isCompared || this.view.clues.words.some((word) => /^(slice|splice|min|max)$/.test(word));
  }

  /** What a limit has only announced so far, one more time may run into. */
  private proposeOneMore(parent: Visit, move: Move): void {
    const made = parent.moves.at(-1)!;
    const moves = parent.moves.with(-1, { ...made, times: made.times + 1, signs: [] });
    const way = { ...parent, parent, moves, isOwed: false };
    this.agenda.add({ way, scenario: () => repeated(parent.scenario, move, 2), turn: 0 });
  }

  private noteFeatures(run: Run): boolean {
    return (
      this.featuresOf(run).filter((feature) => !this.features.has(feature) && this.features.add(feature)).length > 0
    );
  }

  /** What makes a state worth going on from: controls, what a hook returns, and what was called by which action. */
  private featuresOf(run: Run): string[] {
    const { frame, session, scenario, execution } = run;
    const last = actionsOf(scenario).at(-1)?.member;
    const called = [...execution.world.mocks.values()].filter(({ steps }) => steps.includes(scenario.steps.length - 1));
    const returned = [...frame.values()].filter((fact) => !sightOf(fact) && !isCalls(fact));
    return [
      ...usableControls(run).map(keyOfControl),
      ...called.map(({ name }) => `${name} by ${last}`),
      ...(scenario.steps.length <= 2 ? returned.map(({ key, value }) => key + value) : []),
      ...(session.nextDelay === undefined ? [] : [`timer after ${last}`]),
    ];
  }
}
