import { UserError } from '../../model/errors';
import { coverageOfSources } from '../bulk/report';
import { findSources } from '../bulk/sources';
import type { Workspace } from '../workspace';
import type { Coverage } from './run-types';

export interface UnloadedRequest {
  folder: string;
  /** The files that a run has coverage of. */
  loaded: string[];
}

function sourcesIn(folder: string): string[] {
  try {
    return findSources({ targets: [folder], cwd: folder }).map(({ file }) => file);
  } catch (error) {
    if (error instanceof UserError) return [];
    throw error;
  }
}

/** The folder's other sources that hold code, as wholly uncovered. */
export async function findUnloaded(_workspace: Workspace, { folder, loaded }: UnloadedRequest): Promise<Coverage> {
  const unloaded = sourcesIn(folder).filter((file) => !loaded.includes(file));
  const { after } = coverageOfSources(unloaded, {}, {});
  return Object.fromEntries(Object.entries(after).filter(([, { s }]) => Object.keys(s).length > 0));
}
