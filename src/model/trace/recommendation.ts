import type { Location } from '../location';
import type { FixOffer } from './fix-offer';
import type { RecommendationKind } from './recommendation-kinds';

/** Its place is in the test file, except for `uncovered-code`, which lies in the source. */
export interface Recommendation extends Location {
  kind: RecommendationKind;
  message: string;
  severity: 'warning' | 'hint';
  /** The titles of the test that it is about, suites first. */
  test?: string[];
  /** The place in the project's source that it is about, such as the call to mock. */
  related?: Location;
  /** The flow node that it is about. */
  nodeId?: number;
  /** Set for `changed-outcome`: what the test expects, and what the code gives now, and why that cannot be accepted. */
  change?: { old: string; new: string; leftBecause?: string };
  /** The preferred fix comes first. */
  offers: FixOffer[];
}

/** The page and anchor that explain a recommendation, relative to the product's root. */
export function learnMore(kind: RecommendationKind): string {
  return `docs/quick-fixes.md#${kind}`;
}
