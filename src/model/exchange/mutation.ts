import type { SiteTable } from '../subject/sites';

/** In the scratch folder of a run that tries mutants on the project's own tests. Each test file adds a log beside the plan. */
export const MUTATION_FILES = { plan: 'plan.bin', logPrefix: 'log-' } as const;

export interface MutationPlan {
  sites: SiteTable;
  allow: string[];
  /** For each test, by `keyOfTest`, the mutant to switch on each time that it runs. */
  turns: Record<string, number[]>;
  /** The mutant that is on wherever `turns` names none, from before the source loads. */
  standing: number;
  /** How many statements one test may run, which ends the loop that a mutant makes endless. */
  tickLimit: number;
}

/** What one run of a test reached. Without `titles`, what its file reached outside of all tests. */
export interface MutationRecord {
  file: string;
  titles?: string[];
  goals: number[];
  /** The mutants that would have changed a value. */
  infecting: number[];
  ticks: number;
  wasBlocked: boolean;
}

export function keyOfTest({ file, titles }: { file: string; titles?: string[] }): string {
  return JSON.stringify([file, titles]);
}
