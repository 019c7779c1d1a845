import { isBuiltin } from 'node:module';
import type { Goal } from '../../model/subject/sites';
import type { SubjectFile } from '../../model/subject/subject';
import { lastName } from '../../model/test/reference';
import type { Scenario } from '../../model/test/scenario';
import type { Search } from '../search';
import { cloneScenario } from '../values/slots';

/**
 * The imports that run for real, and that a test may stub after all for code which is otherwise out of reach. No branch
 * distance leads through another file, so the search cannot steer what they answer.
 */
export function replaceableSeams({ seams }: SubjectFile): string[] {
  return seams
    .filter(({ stub, callee }) => stub === 'if-needed' && callee.module !== undefined && !isBuiltin(callee.module))
    .filter(({ callee, isNeverFaked }) => !isNeverFaked && !/(Error|Exception)$/.test(lastName(callee)))
    .map(({ key }) => key);
}

/** A stub that makes a working function lie is worth its confusion only for real work, and not for a guard's `return` or `throw`. */
export function isWorthStubbing({ kind, isGuard }: Goal): boolean {
  return kind === 'statement' && !isGuard;
}

export function usesLastResort({ stubs }: Scenario): boolean {
  return stubs.some(({ mock }) => mock.isLastResort);
}

/** A copy in which these imports are stubbed. Their answers are invented when they are called. */
export function withReplaced({ plainFiller }: Search, scenario: Scenario, seams: readonly string[]): Scenario {
  const copy = cloneScenario(scenario);
  for (const seam of seams.filter((key) => !scenario.stubs.some((stub) => stub.seam === key)))
    copy.stubs.push({ seam, mock: { ...plainFiller.stub(seam), isLastResort: true } });
  return copy;
}
