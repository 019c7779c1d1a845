export const RUNNER_NAMES = ['vitest', 'jest', 'mocha'] as const;
export type RunnerName = (typeof RUNNER_NAMES)[number];
