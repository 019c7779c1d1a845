import type { TextEdit } from '../../model/location';
import type { FixName, FixTarget } from '../../model/trace/fix-offer';

export type { FixName, FixTarget, TextEdit };
export { FIX_TITLES, offer, type FileEdits, type FixOffer, type FixResult } from '../../model/trace/fix-offer';
export { matchesMockable, patternOf } from '../../model/boundary/mockable-pattern';
export { callTarget, offersAtCursor, offersForCall } from '../../model/trace/offers';

export interface FixRequest {
  /** The absolute path of the test file. */
  file: string;
  fix: FixName;
  target: FixTarget;
  /** Unsaved text of open files, by absolute path. */
  overlays?: Record<string, string>;
}
