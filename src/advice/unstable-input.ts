import { offer } from '../model/trace/fix-offer';
import { testTarget } from '../model/trace/offers';
import type { Recommendation } from '../model/trace/recommendation';
import { observed, placeInTest, warning, type Evidence } from './evidence';

/** The real clock and real randomness, which make a test's outcome depend on when it runs. */
export function unstableInput(evidence: Evidence): Recommendation[] {
  return observed(evidence, 'real-clock', 'real-randomness').map(({ test, kind, name, site, testSite }) => {
    const at = placeInTest(test, testSite);
    const target = testTarget(test);
    const advice =
      kind === 'real-clock'
        ? warning(kind, test, at, `The code reads the real clock with ${name}().`, [offer('use-fake-timers', target)])
        : warning(
            'real-randomness',
            test,
            at,
            `The code draws real randomness from ${name}().`,
            name === 'Math.random' ? [offer('pin-randomness', target)] : [],
          );
    return { ...advice, severity: 'hint', related: site };
  });
}
