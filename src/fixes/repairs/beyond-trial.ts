import type { ts } from 'ts-morph';
import { wasBlocked } from '../../model/trace/trace';
import type { DraftTest } from '../context';
import { findTest, scopesOf, testAround, testsIn, type Block } from '../editing/tests';
import type { RepairContext } from './repair';

/** A test that fails once it is blocked may pass under the project's own command, so no run can judge an edit of it. */
export function isBeyondTrial({ status, flow }: DraftTest): boolean {
  return status === 'failed' && wasBlocked(flow);
}

/** How these tests fared, a table with each of its rows. */
export function resultsOf({ file, run }: RepairContext, tests: Block[]): DraftTest[] {
  return run.tests.filter(({ titles, location }) => {
    const written = findTest(file, { test: titles, testLine: location?.line });
    return tests.some(({ call }) => call === written?.call);
  });
}

/** Whether a run would show what a made-up value at this place does to a test. */
export function canBeTried(context: RepairContext, place: ts.Node): boolean {
  const own = testAround(place);
  const results = resultsOf(context, own ? [own] : testsIn(scopesOf(place)[0]!));
  return results.length === 0 || !results.every(isBeyondTrial);
}
