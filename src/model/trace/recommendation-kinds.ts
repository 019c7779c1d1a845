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
