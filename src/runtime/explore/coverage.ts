import type { SiteTable } from '../../model/subject/sites';

/** What one execution reached. Only the action under test counts towards distances. */
export class Coverage {
  /** Goals that the action came near to or reached, in that order. */
  readonly approached: number[] = [];
  /** Goals that any step reached. */
  readonly covered: number[] = [];
  /** Mutants that would have made a difference where they stand. */
  readonly infecting: number[] = [];
  /** From 0, reached, to just under 1; valid for the goals in `approached`. */
  readonly distances: Float64Array;
  /** How often the action reached each goal. */
  readonly counts: Uint32Array;
  inAction = false;
  private readonly isCovered: Uint8Array;
  private readonly isInfecting: Uint8Array;

  constructor({ goals, mutants }: SiteTable) {
    this.distances = new Float64Array(goals.length).fill(Infinity);
    this.counts = new Uint32Array(goals.length);
    this.isCovered = new Uint8Array(goals.length);
    this.isInfecting = new Uint8Array(mutants.length);
  }

  reset(): void {
    for (const goal of this.approached) {
      this.distances[goal] = Infinity;
      this.counts[goal] = 0;
    }
    for (const goal of this.covered) this.isCovered[goal] = 0;
    for (const mutant of this.infecting) this.isInfecting[mutant] = 0;
    this.approached.length = this.covered.length = this.infecting.length = 0;
    this.inAction = false;
  }

  /** `gap` is any size from 0, which reaches the goal. */
  approach(goal: number, gap: number): void {
    if (gap === 0 && this.isCovered[goal] === 0) {
      this.isCovered[goal] = 1;
      this.covered.push(goal);
    }
    if (!this.inAction) return;
    // A logarithm keeps gaps of very different sizes apart.
    const size = gap === 0 ? 0 : Math.log2(2 + Math.min(gap, Number.MAX_VALUE));
    const known = this.distances[goal]!;
    if (known === Infinity) this.approached.push(goal);
    this.distances[goal] = Math.min(known, size / (size + 1));
    if (gap === 0) this.counts[goal]!++;
  }

  /** Takes from the action's credit the goals that are not `isKept`. */
  keepOnly(isKept: (goal: number) => boolean): void {
    for (const goal of this.approached.splice(0)) {
      if (isKept(goal)) this.approached.push(goal);
      else [this.distances[goal], this.counts[goal]] = [Infinity, 0];
    }
  }

  infect(mutant: number): void {
    if (this.isInfecting[mutant] === 1) return;
    this.isInfecting[mutant] = 1;
    this.infecting.push(mutant);
  }
}
