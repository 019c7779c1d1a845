import type { OutsideAccess } from '../../model/boundary/outside';

const CODE = 'ERR_UTA_BLOCKED';
const MAX_CAUSES = 5;

export function blockedError({ api, target }: OutsideAccess): Error {
  const message = `${api}(${target}) was blocked, because this run is isolated from the outside world.`;
  return Object.assign(new Error(message), { code: CODE });
}

/** True for the guard's error, also when a library has wrapped it as the `cause` of its own. */
export function isBlockedError(error: unknown, depth = 0): boolean {
  if (typeof error !== 'object' || error === null || depth > MAX_CAUSES) return false;
  const { code, cause } = error as { code?: unknown; cause?: unknown };
  return code === CODE || isBlockedError(cause, depth + 1);
}
