import type { Location } from './location';
import type { FixOffer } from './fix-offer';

/** Each kind is also its heading in docs/quick-fixes.md, and its name under `recommendations.off` in the settings. */
export const RECOMMENDATION_KINDS = [
  'failing-import',
  'unstubbed-call',
  'outside-call',
  'mockable-call',
  'changed-outcome',
  'no-assertions',
  'placeholder',
  'unused-stub',
  'mock-not-restored',
  'promise-not-awaited',
  'open-handle',
  'state-left-changed',
  'file-left-behind',
  'real-clock',
  'real-randomness',
  'uncovered-code',
] as const;

export type RecommendationKind = (typeof RECOMMENDATION_KINDS)[number];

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
  /** Set for `changed-outcome`: what the test expects, and what the code gives now. */
  change?: { old: string; new: string };
  /** The preferred fix comes first. */
  offers: FixOffer[];
}

/** The page and anchor that explain a recommendation, relative to the product's root. */
export function learnMore(kind: RecommendationKind): string {
  return `docs/quick-fixes.md#${kind}`;
}
