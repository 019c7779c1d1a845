import type { Scenario } from '../../model/test/scenario';
import type { Execution } from '../../runtime/explore/execution';
import { memberOf, type CodeOwners } from '../code-owners';
import { succeeds, successRank } from '../oracle/test-case';
import type { ScoredScenario } from '../search';
import type { Random } from '../values/random';
import { leastCostOf, penaltyOf } from './cost';

const POPULATION = 4;
/** Added to the cost of reaching a member's code through another member. */
const THROUGH_OTHER_MEMBER = 150;

interface Pursuit {
  distance: number;
  nearest: ScoredScenario[];
  /** How often it was picked since it last came nearer. */
  attempts: number;
}

/** As in MIO: the cheapest scenario for each goal that is reached, and the nearest few for each that is not. */
export class Archive {
  readonly best = new Map<number, ScoredScenario>();
  /** Scenarios that reached something new, or reached it a new number of times, which is how state grows. */
  readonly novel: ScoredScenario[] = [];
  /** For each member, the most ordinary scenario that runs to its normal end, and of those the cheapest. */
  readonly successes = new Map<string, ScoredScenario & { rank: number }>();
  /** The goals whose best scenario ends in another file's complaint about its input. */
  private readonly spoiled = new Set<number>();
  private readonly pursuits = new Map<number, Pursuit>();
  private readonly costs = new Map<number, number>();
  private readonly features = new Set<number>();

  constructor(
    private readonly random: Random,
    private readonly owners: CodeOwners,
  ) {}

  /** `costOf` is asked only when the cost decides. */
  wouldGainFrom(scenario: Scenario, execution: Execution, costOf: () => number): boolean {
    const { approached } = execution;
    if (
      approached.some(({ goal, distance, count }) =>
        distance === 0
          ? !this.features.has(featureOf(goal, count))
          : !this.best.has(goal) && distance < (this.pursuits.get(goal)?.distance ?? 1),
      )
    )
      return true;
    const member = memberOf(scenario);
    const isCheaperAt = (cost: number): boolean =>
      this.isBetterSuccess(member, execution, cost + 1) ||
      approached.some(
        ({ goal, distance }) => distance === 0 && cost + this.surcharge(member, goal) < this.costs.get(goal)! - 1,
      );
    const isCheaper = isCheaperAt(leastCostOf(scenario) + penaltyOf(execution)) && isCheaperAt(costOf());
    // Now and then one that is just as near is taken, so that the search drifts across plateaus.
    return (
      isCheaper ||
      (this.random.chance(0.04) &&
        approached.some(({ goal, distance }) => distance === this.pursuits.get(goal)?.distance))
    );
  }

  /** Some scenario has come to the goal's decision, and none has reached the goal. */
  isPursued(goal: number): boolean {
    return this.pursuits.has(goal);
  }

  isReachedWell(goal: number): boolean {
    return this.best.has(goal) && !this.spoiled.has(goal);
  }

  /** Whether it comes nearer to a goal that `counts` and that nothing has reached well, or is the first to run to its member's normal end. */
  comesFurther(scenario: Scenario, execution: Execution, counts: (goal: number) => boolean): boolean {
    return (
      execution.approached.some(({ goal, distance }) =>
        this.best.has(goal)
          ? distance === 0 && this.spoiled.has(goal) && succeeds(execution)
          : counts(goal) && distance < (this.pursuits.get(goal)?.distance ?? 1),
      ) ||
      (successRank(execution) > 0 && !this.successes.has(memberOf(scenario)))
    );
  }

  /** Returns whether a goal or a member's normal end was reached, or reached well, for the first time. */
  add(scored: ScoredScenario, execution: Execution): boolean {
    const member = memberOf(scored.scenario);
    const [goals, features] = [this.best.size, this.features.size];
    const known = this.successes.get(member);
    let isMended = false;
    if (this.isBetterSuccess(member, execution, scored.cost))
      this.successes.set(member, { ...scored, rank: successRank(execution) });
    for (const { goal, distance, count } of execution.approached) {
      if (distance === 0) {
        this.features.add(featureOf(goal, count));
        this.pursuits.delete(goal);
        const cost = scored.cost + this.surcharge(member, goal);
        if (cost >= (this.costs.get(goal) ?? Infinity)) continue;
        this.best.set(goal, scored);
        this.costs.set(goal, cost);
        if (execution.ending === 'interrupted') this.spoiled.add(goal);
        else isMended = this.spoiled.delete(goal) || isMended;
      } else if (!this.best.has(goal)) this.pursue(goal, distance, scored);
    }
    if (this.features.size > features) this.novel.push(scored);
    return this.best.size > goals || isMended || (!known && this.successes.has(member));
  }

  /** A scenario to vary: mostly one that is near the goal which has had the fewest attempts. */
  pick(): ScoredScenario | undefined {
    const { random } = this;
    if (this.pursuits.size === 0 || random.chance(0.3)) return this.any();
    const pursuit = [...this.pursuits.values()].reduce((least, each) =>
      each.attempts < least.attempts ? each : least,
    );
    pursuit.attempts++;
    return random.pick(pursuit.nearest);
  }

  /** The goals that are not reached, each with a scenario that comes nearest to it. */
  pursued(): [goal: number, ScoredScenario][] {
    return [...this.pursuits].flatMap(([goal, { nearest }]) =>
      nearest.slice(0, 2).map((scored): [number, ScoredScenario] => [goal, scored]),
    );
  }

  any(): ScoredScenario | undefined {
    const pool = this.random.chance(0.5) ? this.novel : [...this.best.values()];
    return pool.length > 0 ? this.random.pick(pool) : undefined;
  }

  private surcharge(member: string, goal: number): number {
    return this.owners.ownsGoal(member, goal) ? 0 : THROUGH_OTHER_MEMBER;
  }

  private isBetterSuccess(member: string, execution: Execution, cost: number): boolean {
    const [rank, known] = [successRank(execution), this.successes.get(member)];
    return rank > (known?.rank ?? 0) || (rank === known?.rank && cost < known.cost);
  }

  private pursue(goal: number, distance: number, scored: ScoredScenario): void {
    const pursuit = this.pursuits.get(goal);
    if (!pursuit || distance < pursuit.distance) {
      this.pursuits.set(goal, {
        distance,
        nearest: [scored, ...(pursuit?.nearest.slice(0, 1) ?? [])],
        attempts: (pursuit?.attempts ?? 0) * 0.8,
      });
    } else if (distance === pursuit.distance) {
      pursuit.nearest[
        pursuit.nearest.length < POPULATION ? pursuit.nearest.length : this.random.between(1, POPULATION - 1)
      ] = scored;
    }
  }
}

/** A goal with the order of magnitude of its count. */
function featureOf(goal: number, count: number): number {
  return goal * 8 + (count < 8 ? Math.min(count, 4) : 5);
}
