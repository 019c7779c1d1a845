import type { Draft } from './drafts';
import { MINOR } from './effects';
import { isCalls, isNegative } from './facts';
import { ENOUGH_TESTS } from './selection';
import { conditionsOf } from './visit';

/** A title with more than this is no longer read. */
const MOST = { conditions: 2, parts: 4 };

function isLong({ visit }: Draft): boolean {
  const { length } = conditionsOf(visit);
  return length > MOST.conditions || length + visit.moves.filter(({ opens }) => !opens).length > MOST.parts;
}

/** It would pass without the code that it is there to run. */
function isWeak({ facts, effects, kills, isAsParent, isUnchanged, visit }: Draft): boolean {
  if (isAsParent) return !facts.some((fact) => isCalls(fact) && isNegative(fact));
  if (!visit.parent || kills.length > 0 || facts.some((fact) => isCalls(fact) || isNegative(fact))) return false;
  return facts.every((fact) => effects.rankOf(fact) >= MINOR) || (isUnchanged && conditionsOf(visit).length === 0);
}

/** A subject with many tests does without those that only run a branch, as a reviewer would strike them. */
export function thinned(drafts: readonly Draft[]): Draft[] {
  const kept = drafts.filter((draft) => !isLong(draft) && !isWeak(draft));
  return kept.length >= ENOUGH_TESTS ? kept : [...drafts];
}
