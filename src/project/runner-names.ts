export const RUNNER_NAMES = ['vitest', 'jest', 'mocha', 'node:test'] as const;
export type RunnerName = (typeof RUNNER_NAMES)[number];

/** Vitest and Jest have module systems of their own, which move mocks above the imports. The others leave loading to Node. */
export function isLoadedByNode({ name }: { name: RunnerName }): boolean {
  return name === 'mocha' || name === 'node:test';
}
