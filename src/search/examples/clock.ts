import { isSeenAs, withValuesReplaced, type RecordedCall, type Seen } from '../../model/exchange/examples';
import { PINNED_NOW } from '../../model/words/samples';

const MINUTE_MS = 60_000;
const NEAR_MS = 400 * 24 * 60 * MINUTE_MS;
const ISO_TIME = /^\d{4}-\d\d-\d\dT\d\d:\d\d:\d\d(\.\d+)?Z$/;

/**
 * The call as it would have been at the time that tests pin. A moment with seconds that lies near the run was taken from
 * its clock, so it keeps its distance, and the next run gives the same test. With `movesAll`, so does every other moment.
 */
export function onPinnedClock(call: RecordedCall, movesAll: boolean): RecordedCall {
  const moved = (time: number): number => {
    const distance = time - call.now;
    if (!movesAll && (time % MINUTE_MS === 0 || Math.abs(distance) > NEAR_MS)) return time;
    return PINNED_NOW + Math.round(distance / MINUTE_MS) * MINUTE_MS;
  };
  return withValuesReplaced(call, (seen): Seen => {
    if (isSeenAs(seen, 'date')) return { ...seen, time: moved(seen.time) };
    if (typeof seen === 'string' && ISO_TIME.test(seen) && moved(Date.parse(seen)) !== Date.parse(seen))
      return new Date(moved(Date.parse(seen))).toISOString();
    // A number is taken for a moment only near the run, in milliseconds or in seconds.
    const unit = typeof seen === 'number' && [1, 1000].find((each) => Math.abs(seen * each - call.now) < NEAR_MS);
    return unit ? moved(seen * unit) / unit : seen;
  });
}
