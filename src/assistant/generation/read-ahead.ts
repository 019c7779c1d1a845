import { testFileFor } from '../../project/conventions/test-location';
import { realPath } from '../../project/files/paths';
import { loadProject } from '../../project/load-project';
import type { Workspace } from '../workspace';
import { readSource } from './job';

/** An engine that holds more reads nothing that nobody has asked for. The setting's description states it. */
const MOST_BYTES = 1024 * 2 ** 20;

export interface ReadAheadRequest {
  file: string;
  overlays?: Record<string, string>;
}

/** Loads the compiler, and reads the types that a generation for the source would. It runs none of the project's code. */
export async function readAhead(workspace: Workspace, request: ReadAheadRequest): Promise<{ isRead: boolean }> {
  if (process.memoryUsage.rss() > MOST_BYTES) return { isRead: false };
  const [file, overlays] = [realPath(request.file), request.overlays ?? {}];
  readSource(file, overlays);
  const project = loadProject(file, { standIn: true });
  const program = await workspace.programFor(project, overlays);
  const { readTypes } = await import(/* webpackChunkName: "compiler" */ './stages');
  program.open(file);
  readTypes(program, project, testFileFor(project, file));
  return { isRead: true };
}
