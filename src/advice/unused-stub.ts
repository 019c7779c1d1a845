import { offer } from '../model/trace/fix-offer';
import type { Recommendation } from '../model/trace/recommendation';
import { lineTarget, observed, warning, type Evidence } from './evidence';

/** A stub in shared set-up is unused only if no test uses it, which takes a complete and green run to know. */
export function unusedStub(evidence: Evidence): Recommendation[] {
  const stubs = observed(evidence, 'used-stub', 'unused-stub').filter(({ site }) => site?.file === evidence.file);
  const allPassed = evidence.complete && evidence.tests.every(({ status }) => status === 'passed');
  const needed = new Set(
    stubs.filter(({ kind, test }) => kind === 'used-stub' || test.status !== 'passed').map(({ site }) => site!.line),
  );
  return stubs
    .filter(({ site, inHook }) => !needed.has(site!.line) && (allPassed || !inHook))
    .map(({ test, site, name, inHook }) => {
      const offers = [offer('remove-stub', lineTarget(evidence, test, site!), name)];
      const advice = warning('unused-stub', test, site!, `The stub for ${name} is never used.`, offers);
      return inHook ? { ...advice, test: undefined } : advice;
    });
}
