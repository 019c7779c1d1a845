import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { setImmediate } from 'node:timers/promises';
import type { TestProject } from 'vitest/node';

/**
 * Has Vite transform files that a run will ask for, while the run's worker starts and this process would only wait.
 * It returns once both are done, so that nothing of one job is still under way in the next.
 */
export async function transformingAhead<Result>(
  { vite, config }: TestProject,
  files: readonly string[],
  run: () => Promise<Result>,
): Promise<Result> {
  // Vite 5 has no environments, and a DOM's files go through another one.
  const environment = config.environment === 'node' ? vite.environments?.ssr : undefined;
  let ahead: Promise<unknown> | undefined;
  const transform = async (): Promise<void> => {
    await setImmediate();
    // The worker meets the same error, and reports it.
    for (const file of files) await environment?.transformRequest(file).catch(() => undefined);
  };
  const onFork = (): void => void (ahead ??= transform());
  subscribe('child_process', onFork);
  try {
    return await run();
  } finally {
    unsubscribe('child_process', onFork);
    await ahead;
  }
}
