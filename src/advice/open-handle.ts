import { offer } from '../model/trace/fix-offer';
import { testTarget } from '../model/trace/offers';
import type { Recommendation } from '../model/trace/recommendation';
import { observed, placeInTest, warning, type Evidence } from './evidence';

export function openHandle(evidence: Evidence): Recommendation[] {
  return observed(evidence, 'open-timer', 'open-server', 'open-socket', 'open-watcher').map(
    ({ test, kind, name, site, testSite }) => {
      const isTimer = kind === 'open-timer';
      const message = isTimer
        ? `A timer from ${name} is still running after the test.`
        : `The ${kind.replace('open-', '')} of ${name} is still open after the test.`;
      const offers = isTimer ? [offer('use-fake-timers', { ...testTarget(test), kind: 'open-handle' })] : [];
      return { ...warning('open-handle', test, placeInTest(test, site, testSite), message, offers), related: site };
    },
  );
}
