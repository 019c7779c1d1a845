import { offer } from '../model/trace/fix-offer';
import { callTarget } from '../model/trace/offers';
import type { Recommendation } from '../model/trace/recommendation';
import { placeInTest, warning, type Evidence } from './evidence';

export function noAssertions({ tests }: Evidence): Recommendation[] {
  return tests
    .filter(({ status, assertions }) => status === 'passed' && assertions === 0)
    .map((test) => {
      const call = test.flow.findLast(({ site, declaration }) => site?.file === test.file && declaration);
      const offers = call ? [offer('add-assertions', callTarget(test, call, []), call.label)] : [];
      return warning(
        'no-assertions',
        test,
        placeInTest(test),
        'This test asserts nothing, so it fails only on a crash.',
        offers,
      );
    });
}
