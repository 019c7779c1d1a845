import { withRealPaths } from '../run/run';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import type { Briefing, BriefRequest, ImproveRequest, ImproveResult, ModelTask } from './improve-types';

/** Writes the first request to a model, and sends nothing. */
export async function brief(workspace: Workspace, request: BriefRequest, task: Task): Promise<Briefing> {
  const { writeBriefing } = await import(/* webpackChunkName: "improve" */ './briefing');
  return writeBriefing(workspace, { ...request, overlays: withRealPaths(request.overlays) }, task);
}

/** Sends a briefing to the task's model, and gives what the gate admits of its answers. It writes nothing. */
export async function improve(workspace: Workspace, request: ImproveRequest, task: ModelTask): Promise<ImproveResult> {
  const { improveTests } = await import(/* webpackChunkName: "improve" */ './rounds');
  return improveTests(workspace, { ...request, overlays: withRealPaths(request.overlays) }, task);
}
