import { offer } from '../model/trace/fix-offer';
import type { Recommendation } from '../model/trace/recommendation';
import { lineTarget, observed, placeInTest, warning, type Evidence } from './evidence';

export function mockNotRestored(evidence: Evidence): Recommendation[] {
  return observed(evidence, 'mock-not-restored').flatMap(({ test, site, name }) => {
    const at = placeInTest(test, site);
    const target = lineTarget(evidence, test, at);
    if (evidence.restoresMocks && !/\.(stub|spy|replace)\(/.test(target.line!.text)) return [];
    return warning('mock-not-restored', test, at, `${name} stays mocked for the tests that follow.`, [
      offer('restore-mocks', target),
    ]);
  });
}
