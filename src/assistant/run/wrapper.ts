import type { Recommendation } from '../../model/trace/recommendation';
import type { Project } from '../../project/project';
import { unfollowedWrapper, WRAPPER_REMEDY } from '../../project/runner/wrappers';

/** Where the test script does more for the tests than we can, a result that differs here may be right there. */
export function withoutDoubtfulAccepts({ runner }: Project, advice: Recommendation[]): Recommendation[] {
  const wrapper = unfollowedWrapper(runner);
  if (wrapper === undefined) return advice;
  const doubt = `The test script starts the runner through "${wrapper}", and this run did not. ${WRAPPER_REMEDY}`;
  return advice.map((each) => {
    if (each.kind !== 'changed-outcome') return each;
    const offers = each.offers.filter(({ fix }) => fix !== 'accept-new-value');
    return { ...each, message: `${each.message} ${doubt}`, offers };
  });
}
