import { UserError } from '../../model/errors';
import { CODE_EXTENSION, realPath } from '../../project/files/paths';
import { readTextFile } from '../../project/files/text-file';
import { loadProject } from '../../project/load-project';
import type { Workspace } from '../workspace';
import type { RoutesRequest, RoutesResult } from './routes-types';

/** The routes that a file declares or mounts, read from its source. */
export async function listRoutes(workspace: Workspace, request: RoutesRequest): Promise<RoutesResult> {
  const file = realPath(request.file);
  const remedy = 'Choose a file with a router, an application or a controller.';
  readTextFile(file);
  if (!CODE_EXTENSION.test(file)) throw new UserError(`${file} holds no TypeScript or JavaScript.`, remedy);
  const wanted = request.match?.replace(/[?#].*/s, '');
  if (wanted !== undefined && !wanted.startsWith('/'))
    throw new UserError(`"${request.match}" is no path of a request.`, 'Start it with a slash, as in /houses/7.');
  const project = loadProject(file, { standIn: true });
  const program = await workspace.programFor(project);
  const { ANALYSES } = await import(/* webpackChunkName: "compiler" */ '../../kinds/engine');
  const { fileName } = program.open(file);
  const { compiler } = program;
  const [source, checker] = [compiler.getSourceFile(fileName)!, compiler.getTypeChecker()];
  const results = ANALYSES.flatMap((kind) => kind.listRoutes?.(source, checker, project.root, wanted) ?? []);
  if (results.length === 0) throw new UserError(`${file} declares no routes.`, remedy);
  return { routes: results.flatMap(({ routes }) => routes), notes: results.flatMap(({ notes }) => notes) };
}
