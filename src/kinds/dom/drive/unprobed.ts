import type { Execution } from '../../../runtime/explore/execution';
import type { Unprobed } from './toolkit';

/** The goals that stand for branches without probes. They are negative, as no table of sites has them. */
export const UNPROBED_GOALS = Array.from({ length: 300 }, (_, index) => -1 - index);

/** Counts the branches that a toolkit has seen as goals. How many there are shows only as they are taken. */
export class UnprobedGoals {
  private readonly goals = new Map<string, number>();

  addTo(execution: Execution, { branches, hints }: Unprobed): void {
    const taken = [...new Set(branches)].map((branch) => this.goalOf(branch));
    const approach = (goal: number, distance: number): Execution['approached'][number] => ({
      goal,
      distance,
      count: 1,
    });
    execution.covered.push(...taken);
    // The last one is never taken, and stands for those that may still lie near.
    execution.approached.push(...taken.map((goal) => approach(goal, 0)), approach(UNPROBED_GOALS.at(-1)!, 1));
    execution.hints.push(...hints);
  }

  private goalOf(branch: string): number {
    if (!this.goals.has(branch))
      this.goals.set(branch, UNPROBED_GOALS[Math.min(this.goals.size, UNPROBED_GOALS.length - 2)]!);
    return this.goals.get(branch)!;
  }
}
