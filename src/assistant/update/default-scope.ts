import { lastCommitOf } from '../../report/git';
import type { ScopeRequest } from './update-types';

/** An update that names no path is about what has changed since the last commit, if there is one. */
export function updateScopeOf(targets: string[], since: string | undefined, cwd: string): ScopeRequest {
  if (targets.length > 0) return { targets, since };
  return { targets: [cwd], since: since ?? (lastCommitOf(cwd) && 'HEAD') };
}
