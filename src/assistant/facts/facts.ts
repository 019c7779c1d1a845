import { withRealPaths } from '../run/run';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import type { Facts, FactsRequest } from './facts-types';

/** Says what each generated test changes and shows, and what the test file leaves open. It writes nothing. */
export async function facts(workspace: Workspace, request: FactsRequest, task: Task): Promise<Facts> {
  const { gatherFacts } = await import(/* webpackChunkName: "verify-tests" */ './gather-facts');
  return gatherFacts(workspace, { ...request, overlays: withRealPaths(request.overlays) }, task);
}
