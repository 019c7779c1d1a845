import { childrenOfExpected, type Check, type Expected } from '../../model/test/scenario';
import { attempt, isSteady, type Case } from '../case';
import { replaceableSeams, withReplaced } from '../explore/last-resort';
import { findCheck } from '../oracle/expectations';
import type { Search } from '../search';

const MOST_REPLACED = 8;

/** A test could only assert that some object or function comes back. */
export function showsOnlyType({ execution: { checks } }: { execution: { checks: Check[] } }): boolean {
  const isBare = (expected: Expected): boolean =>
    expected.kind === 'any'
      ? expected.type === 'Object' || expected.type === 'Function'
      : expected.kind === 'object' &&
        (expected.entries.length > 0 || expected.partial === true) &&
        expected.entries.every(([, value]) => isBare(value));
  const isTelling = ({ observation, expected }: Check): boolean =>
    observation.at === 'calls' ? childrenOfExpected(expected).length > 0 : observation.at === 'member';
  const result = findCheck(checks, { at: 'result' });
  return result !== undefined && isBare(result.expected) && !checks.some(isTelling);
}

/**
 * A decorator or a middleware that a library makes tells nothing about itself, so what counts is what the library was
 * told. Gives the case with those imports stubbed, if it then hands on the answer of one.
 */
export async function showingWhatIsSent(search: Search, bare: Case): Promise<Case | undefined> {
  if (!showsOnlyType(bare) || search.isPast(1)) return undefined;
  const called = replaceableSeams(search.file).filter((seam) => bare.execution.seams.has(seam));
  if (called.length === 0 || called.length > MOST_REPLACED) return undefined;
  const { found } = await attempt(search, withReplaced(search, bare.scenario, called));
  const handsOn = found && findCheck(found.execution.checks, { at: 'result' })?.expected.kind === 'same';
  return handsOn && bare.goals.every((goal) => found.goals.includes(goal)) && (await isSteady(search, found))
    ? found
    : undefined;
}
