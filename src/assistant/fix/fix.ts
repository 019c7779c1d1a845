import { turnOff } from '../../fixes/edit-settings';
import { realPath } from '../../project/files/paths';
import { loadProject } from '../../project/load-project';
import { withRealPaths } from '../run/run';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import { fixContextOf } from './fix-context';
import type { FixRequest, FixResult } from './fix-types';

/** Computes a fix on the current text. It writes nothing; a fix that would not compile or do its job is withheld with the reason. */
export async function fix(workspace: Workspace, request: FixRequest, task: Task): Promise<FixResult> {
  const { fix: name, target } = request;
  const file = realPath(request.file);
  const overlays = withRealPaths(request.overlays);
  const project = loadProject(file);
  if (name === 'turn-off') return turnOff(project, overlays, target);

  task.progress('Working out the fix');
  workspace.runnerFor(project);
  const [context, { CODE_FIXES }] = await Promise.all([
    fixContextOf(workspace, { project, file, overlays, target }, task),
    import(/* webpackChunkName: "fixes" */ '../../fixes/code-fixes'),
  ]);
  return { test: target.test, ...(await CODE_FIXES[name](context)) };
}
