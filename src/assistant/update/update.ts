import { saveChanges } from '../edits/pending-files';
import { withRealPaths } from '../run/run';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import type { UpdateRequest, UpdateResult } from './update-types';

/** Brings the tests of changed sources up to date: repairs set-up, lists or accepts changed results, and covers new code. */
export async function update(workspace: Workspace, request: UpdateRequest, task: Task): Promise<UpdateResult> {
  task.progress('Finding the tests');
  const { updateTests } = await import(/* webpackChunkName: "update" */ './update-tests');
  const result = await updateTests(workspace, { ...request, overlays: withRealPaths(request.overlays) }, task);
  task.signal.throwIfAborted();
  if (request.write) saveChanges(result.files);
  return result;
}
