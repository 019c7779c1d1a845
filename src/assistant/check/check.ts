import { withRealPaths } from '../run/run';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import type { CheckRequest, CheckResult } from './check-types';

/** Says how strong the existing tests are, by the branches that they miss and the mutants that they let live. */
export async function check(workspace: Workspace, request: CheckRequest, task: Task): Promise<CheckResult> {
  task.progress('Finding the tests');
  const { checkTests } = await import(/* webpackChunkName: "update" */ './check-tests');
  return checkTests(workspace, { ...request, overlays: withRealPaths(request.overlays) }, task);
}
