import { offer } from '../model/trace/fix-offer';
import { testTarget } from '../model/trace/offers';
import type { Recommendation } from '../model/trace/recommendation';
import { observed, placeInTest, warning, type Evidence } from './evidence';

/** The name of a variable is reported, never its value, which may be a secret. */
export function stateLeftChanged(evidence: Evidence): Recommendation[] {
  const isUndone = (name: string): boolean =>
    evidence.undoneStubs.some((stub) =>
      evidence.lines.some((line) =>
        line.replaceAll('"', "'").includes(`${stub}('${name.slice(name.lastIndexOf('.') + 1)}'`),
      ),
    );
  return observed(evidence, 'state-left-changed')
    .filter(({ name }) => !isUndone(name))
    .map(({ test, name, site, testSite }) => {
      const offers = [offer('restore-state', { ...testTarget(test), name, site }, name)];
      const message = `${name} is left changed for the tests that follow.`;
      return {
        ...warning('state-left-changed', test, placeInTest(test, site, testSite), message, offers),
        related: site,
      };
    });
}
