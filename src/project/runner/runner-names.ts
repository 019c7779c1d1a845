export const RUNNER_NAMES = ['vitest', 'jest', 'mocha', 'node:test'] as const;
export type RunnerName = (typeof RUNNER_NAMES)[number];

/** Vitest and Jest have module systems of their own, which move mocks above the imports. The others leave loading to Node. */
export function isLoadedByNode({ name }: { name: RunnerName }): boolean {
  return name === 'mocha' || name === 'node:test';
}

/** Whether a runner is at least a version such as `29.5`. */
export function isAtLeast({ version }: { version: string }, least: string): boolean {
  return version.localeCompare(least, 'en', { numeric: true }) >= 0;
}
