import type { Recommendation } from '../model/trace/recommendation';
import { aboutCall, callsWhere, type Evidence } from './evidence';
import { mockingOffers } from './mocking-offers';

/** A mock without a stub gives `undefined`, which is harmless where nothing reads the result. */
export function unstubbedCall(evidence: Evidence): Recommendation[] {
  return callsWhere(evidence, ({ kind, discarded, madeByTest, callee }) => {
    // A plain function that is passed as a callback is there to be watched.
    const isCallback = !callee.member && !callee.exportName;
    return (
      kind === 'missing' || (kind === 'unstubbed' && !discarded && !madeByTest && !callee.constructs && !isCallback)
    );
  }).map((call) => {
    const { kind, label } = call.node;
    const message =
      kind === 'missing'
        ? `${label} is called, but the mock has no such member.`
        : `${label} is called on a mock that has no stub for it.`;
    return aboutCall('unstubbed-call', call, message, mockingOffers(call));
  });
}
