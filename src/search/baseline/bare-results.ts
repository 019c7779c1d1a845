import type { Expected } from '../../model/scenario';
import { candidateOf, type Candidate } from '../oracle/observe';
import { replaceableSeams, withReplaced } from '../explore/last-resort';
import type { Search } from '../search';
import { succeeds } from '../oracle/test-case';

const MOST_REPLACED = 8;

/** It could only assert that some object or function comes back. */
export function showsOnlyType({ main }: Candidate): boolean {
  const isBare = (expected: Expected): boolean =>
    expected.kind === 'any'
      ? expected.type === 'Object' || expected.type === 'Function'
      : expected.kind === 'object' &&
        (expected.entries.length > 0 || expected.partial === true) &&
        expected.entries.every(([, value]) => isBare(value));
  return main.length > 0 && main.every(({ observation, expected }) => observation.at === 'result' && isBare(expected));
}

/**
 * A decorator or a middleware that a library makes tells nothing about itself, so what counts is what the library was
 * told. Gives the test with those imports stubbed, if it then hands on the answer of one.
 */
export async function showingWhatIsSent(search: Search, bare: Candidate): Promise<Candidate | undefined> {
  if (!showsOnlyType(bare) || search.isPast(1)) return undefined;
  const called = replaceableSeams(search.file).filter((seam) => bare.execution.seams.has(seam));
  if (called.length === 0 || called.length > MOST_REPLACED) return undefined;
  const scenario = withReplaced(search, bare.scenario, called);
  const tried = await search.tryOut(scenario, search.plainFiller);
  const confirmed = tried && succeeds(tried) && (await search.confirm(scenario, tried));
  const candidate = confirmed ? await candidateOf(search, scenario, bare.purpose) : undefined;
  const handsOn = candidate?.main[0]?.expected.kind === 'same';
  return handsOn && bare.goals.every((goal) => candidate.goals.includes(goal)) ? candidate : undefined;
}
