import { COMMON, type FunctionShape, type Shapes } from '../../model/subject/shape';
import type { Behavior, MockValue } from '../../model/test/value';

/**
 * Whether a mock does as well without a stub: the code ignores its answer, or that is the `undefined` which it gives
 * unasked. `overrides` where it would otherwise give the answer that `beforeEach` set.
 */
export function needsNoAnswer(shapes: Shapes, { shape, behaviors }: MockValue, overrides = false): boolean {
  const isUnread = (shapes[shape] as FunctionShape).signatures.every(({ site }) => site?.isUnread);
  const isIdle = (each: Behavior): boolean => {
    if (each.does !== 'return' && each.does !== 'resolve') return false;
    const isNothing = each.value.kind === 'literal' && each.value.value === undefined;
    return isUnread || (each.does === 'return' && isNothing && (!overrides || each.value.slot === COMMON.void));
  };
  return behaviors.every(isIdle);
}
