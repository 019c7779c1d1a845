import type { Recommendation } from '../model/trace/recommendation';
import type { FlowNode } from '../model/trace/trace';
import { aboutCall, callsWhere, type Evidence } from './evidence';
import { mockingOffers } from './mocking-offers';

function isMockable({ kind, decision }: FlowNode): boolean {
  return kind === 'real' && decision?.isByUser === true;
}

/** A call that ran for real although the project's settings say that it is to be stubbed. */
export function mockableCall(evidence: Evidence): Recommendation[] {
  const isAnswered = (node: FlowNode): boolean => isMockable(node) || node.kind === 'stubbed';
  return callsWhere(evidence, (node, stack) => isMockable(node) && !stack.some(isAnswered)).map((call) => {
    const message = `${call.node.label} ${call.node.decision!.reason}, but ran for real.`;
    const offers = mockingOffers(call).filter(({ fix }) => fix !== 'add-mockable-method-pattern');
    return aboutCall('mockable-call', call, message, offers);
  });
}
