import { withRealPaths } from '../run/run';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import type { VerifyRequest, VerifyResult } from './verify-types';

/** The gate for test files, whoever wrote them. It writes nothing. */
export async function verify(workspace: Workspace, request: VerifyRequest, task: Task): Promise<VerifyResult> {
  task.progress('Finding the tests');
  const { verifyFiles } = await import(/* webpackChunkName: "verify-tests" */ './verify-files');
  return verifyFiles(workspace, { ...request, overlays: withRealPaths(request.overlays) }, task);
}
