import { offer } from '../model/trace/fix-offer';
import { testTarget } from '../model/trace/offers';
import type { Recommendation } from '../model/trace/recommendation';
import { observed, placeInTest, warning, type Evidence } from './evidence';

export function fileLeftBehind(evidence: Evidence): Recommendation[] {
  const left = observed(evidence, 'file-left-behind').filter(({ name }) => evidence.exists(name));
  const isInLeftFolder = (file: string): boolean =>
    left.some(({ name }) => file.startsWith(name) && /^[\\/]/.test(file.slice(name.length)));
  return left
    .filter(({ name }) => !isInLeftFolder(name))
    .map(({ test, name, testSite }) => {
      const offers = [offer('remove-file', { ...testTarget(test), name })];
      return warning('file-left-behind', test, placeInTest(test, testSite), `The test leaves ${name} behind.`, offers);
    });
}
