import { offer } from '../model/trace/fix-offer';
import type { Recommendation } from '../model/trace/recommendation';
import { lineTarget, observed, warning, type Evidence } from './evidence';

export function promiseNotAwaited(evidence: Evidence): Recommendation[] {
  return observed(evidence, 'promise-not-awaited').flatMap(({ test, site, name }) => {
    if (site?.file !== evidence.file) return [];
    const target = lineTarget(evidence, test, site);
    const { text } = target.line!;
    // A promise that is kept, or is itself the thing checked, is left pending on purpose.
    if (
      (/\bPromise\b/.test(text) && !/\.(resolves|rejects)\b/.test(name)) ||
      (test.status === 'passed' && /^(const|let|var) /.test(text))
    )
      return [];
    const message = `The promise of ${name} is not awaited, so the test may end before it does.`;
    return warning('promise-not-awaited', test, site, message, [offer('await-it', target)]);
  });
}
