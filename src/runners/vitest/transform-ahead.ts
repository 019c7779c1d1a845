import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import { setImmediate } from 'node:timers/promises';
import type { TestProject } from 'vitest/node';

const OF_PROJECT = /^\/(?!@|.*\bnode_modules\/).*\.[cm]?[jt]sx?$/;
const MOST_FILES = 1000;

/**
 * Has Vite transform files that a run will ask for, while the run's worker starts and this process would only wait.
 * What they import of the project follows, for as long as the run lasts.
 * It returns once both are done, so that nothing of one job is still under way in the next.
 */
export async function transformingAhead<Result>(
  { vite, config }: TestProject,
  files: readonly string[],
  run: () => Promise<Result>,
): Promise<Result> {
  // Vite 5 has no environments, and a DOM's files go through another one.
  const environment = config.environment === 'node' ? vite.environments?.ssr : undefined;
  let isOver = false;
  let ahead: Promise<unknown> | undefined;
  const transform = async (): Promise<void> => {
    await setImmediate();
    const wanted = new Set(files);
    for (const file of wanted) {
      if (isOver) return;
      // The worker meets the same error, and reports it.
      const result = await environment?.transformRequest(file).catch(() => undefined);
      for (const url of result?.deps ?? []) if (OF_PROJECT.test(url) && wanted.size < MOST_FILES) wanted.add(url);
    }
  };
  const onFork = (): void => void (ahead ??= transform());
  subscribe('child_process', onFork);
  try {
    return await run();
  } finally {
    isOver = true;
    unsubscribe('child_process', onFork);
    await ahead;
  }
}
