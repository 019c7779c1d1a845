import type { Vitest } from 'vitest/node';

interface WorkerOptions {
  execArgv?: string[];
}

/** Vitest 3 has one list of options for all its forks; later versions have one for each project. */
function workerOptionsOf(vitest: Vitest, version: string): WorkerOptions[] {
  if (parseInt(version) >= 4) return vitest.projects.map(({ config }) => config);
  const config = vitest.config as { poolOptions?: { forks?: WorkerOptions } };
  config.poolOptions ??= {};
  return [(config.poolOptions.forks ??= {})];
}

/** Gives the workers, and no other process that Vitest starts, more options of Node. Returns what takes them back. */
export function addWorkerFlags(vitest: Vitest, version: string, flags: string[]): () => void {
  const before = new Map(workerOptionsOf(vitest, version).map((options) => [options, options.execArgv]));
  for (const [options, own = []] of before) options.execArgv = [...own, ...flags];
  return () => before.forEach((own, options) => (options.execArgv = own));
}
