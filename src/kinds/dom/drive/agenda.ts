import type { Scenario } from '../../../model/test/scenario';
import { fingerprint } from '../../../model/test/value';
import { keyOfScenario, type Visit, type Way } from './visit';

/** How much later a move comes for each time that it was made before: with a goal of its own still open, and without. */
const DELAY = { hopeful: 0.15, spent: 0.6 };
/** A move that nobody has made yet comes no later than this, however far the way to it is. */
const FIRST_TIME = 0.3;

/** After this many outdated plans, it pays to sweep out all of them. */
const SWEEP = 40;

export interface Plan {
  way: Way;
  /** Most plans are never carried out, so their scenarios are made late. */
  scenario(): Scenario;
  /** The goals that it may reach, if that is known. */
  aims?: readonly number[];
  /** The lowest goes first. */
  turn: number;
}

/** What has come of one variation or one move, wherever it was tried. */
interface Experience {
  tries: number;
  /** Of a variation, the goals that it was tried for. Of a move, those that only it came near. */
  goals: Set<number>;
}

type Entry = Plan & { experience: Experience };

/** The goals whose conditions the last step has evaluated, with the other outcome. */
export function goalsNear({ execution }: Visit): number[] {
  return execution.approached.flatMap(({ goal, distance }) => (distance > 0 ? [goal] : []));
}

/** Holds the plans of a search, and hands out first those that are likeliest to show something new. */
export class Agenda {
  private plans: Entry[] = [];
  private readonly experiences = new Map<string, Experience>();
  private outdated = 0;
  private readonly played = new Set<string>();

  constructor(private readonly open: ReadonlySet<number>) {}

  add(plan: Plan): void {
    const entry = { ...plan, experience: this.experienceOf(plan.way) };
    if (this.isWorthwhile(entry)) this.plans.push(entry);
  }

  /** Without `seeksGoals`, only what is owed is handed out. */
  next(seeksGoals: boolean): { way: Way; scenario: Scenario } | undefined {
    for (let plan = this.takeFirst(seeksGoals); plan; plan = this.takeFirst(seeksGoals)) {
      const { way, experience, aims } = plan;
      if (!this.isWorthwhile(plan)) {
        if (++this.outdated % SWEEP === 0) this.plans = this.plans.filter((each) => this.isWorthwhile(each));
        continue;
      }
      const scenario = plan.scenario();
      const key = keyOfScenario(scenario);
      if (this.played.has(key)) continue;
      this.played.add(key);
      experience.tries++;
      for (const goal of way.variation ? (aims ?? goalsNear(way.parent!)) : []) experience.goals.add(goal);
      return { way, scenario };
    }
    return undefined;
  }

  learnFrom(visit: Visit): void {
    if (visit.variation || !visit.parent) return;
    const before = new Set(goalsNear(visit.parent));
    for (const goal of goalsNear(visit)) if (!before.has(goal)) this.experienceOf(visit).goals.add(goal);
  }

  /** A variation is made again only for a goal that it has not been tried for, or that has no probe to tell. */
  private isWorthwhile({ way, aims, experience }: Entry): boolean {
    if (way.isOwed || !aims) return way.isOwed || this.open.size > 0;
    return aims.some((goal) => this.open.has(goal) && (goal < 0 || !experience.goals.has(goal)));
  }

  private takeFirst(seeksGoals: boolean): Entry | undefined {
    const delays = new Map<Experience, number>();
    const turnOf = ({ way, turn, experience }: Entry): number => {
      const { tries, goals } = experience;
      if (way.variation) return way.isOwed ? turn + tries * DELAY.hopeful : turn;
      if (tries === 0) return way.isOwed ? Math.min(turn, FIRST_TIME + turn / 100) : turn;
      if (!delays.has(experience))
        delays.set(experience, tries * DELAY[[...goals].some((goal) => this.open.has(goal)) ? 'hopeful' : 'spent']);
      return turn + delays.get(experience)!;
    };
    let [first, lowest] = [-1, Infinity];
    for (const [index, plan] of this.plans.entries()) {
      const turn = seeksGoals || plan.way.isOwed ? turnOf(plan) : Infinity;
      if (turn < lowest) [first, lowest] = [index, turn];
    }
    return first < 0 ? undefined : this.plans.splice(first, 1)[0];
  }

  private experienceOf({ variation, moves }: Way): Experience {
    const move = moves.at(-1)?.move;
    const key = fingerprint(
      variation
        ? [variation.condition, variation.condition.topic.sort === 'field' && move?.deed]
        : [move?.deed, move?.condition, move?.isOnItem, move?.isSpare, moves.length > 1 && move?.isOnItem],
    );
    if (!this.experiences.has(key)) this.experiences.set(key, { tries: 0, goals: new Set() });
    return this.experiences.get(key)!;
  }
}
