import { exportOf } from '../../../model/test/reference';
import type { Behavior, MockValue, Value } from '../../../model/test/value';
import type { View } from '../model/view';

export function isObservableOf(value: Value): value is Value & { kind: 'call' } {
  return value.kind === 'call' && value.callee.module === 'rxjs' && value.callee.name === 'of';
}

/** How a mock stays pending and fails, if its answer comes later by other means than a promise. */
export function otherAnswersOf(
  view: View,
  mock: MockValue,
  error: Value,
): [state: 'pending' | 'failing', behavior: Behavior][] {
  if (view.failsAtOnce?.includes(mock.shape)) return [['failing', { does: 'throw', value: error }]];
  const [usual] = mock.behaviors;
  if (usual?.does !== 'return' || !isObservableOf(usual.value)) return [];
  const { slot, id } = usual.value;
  const failure: Value = {
    kind: 'call',
    callee: exportOf('rxjs', 'throwError'),
    constructs: false,
    defers: true,
    args: [error],
    slot,
    id,
  };
  return [
    ['pending', { does: 'return', value: { kind: 'reference', reference: exportOf('rxjs', 'NEVER'), slot } }],
    ['failing', { does: 'return', value: failure }],
  ];
}
