import { describeReach } from '../model/boundary/decision';
import type { OutsideAccess } from '../model/boundary/outside';
import type { Recommendation } from '../model/trace/recommendation';
import { isKnownToGoOutside, type FlowNode } from '../model/trace/trace';
import { aboutCall, callsWhere, type Evidence, type TestCall } from './evidence';
import { mockingOffers } from './mocking-offers';

const VERBS: Record<OutsideAccess['kind'], string> = {
  network: 'reaches the network',
  'file-read': 'reads a file',
  'file-write': 'writes a file',
  process: 'starts a process',
  exit: 'ends the process',
  native: 'calls native code',
};

/**
 * The index in `stack` of the call that a unit test would mock: the last one that the subject's file makes on the way out,
 * unless the way already led to another class of that file. What the test itself does outside is its own business.
 */
function blamed(stack: FlowNode[]): number {
  const bySource = stack.filter(({ site, madeByTest }) => site && !madeByTest);
  const subjectFile = bySource.at(-1)?.site!.file;
  const bySubject = bySource.filter(({ site }) => site!.file === subjectFile);
  const subjectClass = stack.at(-1)?.callee.className;
  const otherClass = bySubject.findLast(
    ({ callee, declaration }) =>
      declaration?.file === subjectFile && callee.member && callee.className !== subjectClass,
  );
  const last = bySubject[0];
  return last ? stack.indexOf(last.declaration ? last : (otherClass ?? last)) : -1;
}

/** The closest call below the blamed one that a mock can reach, or else the closest above it. */
function nearestReplaceable(stack: FlowNode[], index: number): number {
  const isReplaceable = ({ madeByTest, callee, fixedBecause }: FlowNode): boolean =>
    !madeByTest && !callee.hidden && (callee.member ?? callee.exportName) !== undefined && !fixedBecause;
  const below = stack.findLastIndex((node, at) => at < index && isReplaceable(node));
  return below >= 0 ? below : stack.findIndex((node, at) => at > index && isReplaceable(node));
}

/** A lazy query runs when it is awaited, after its calls have returned. The last of them to build something is behind the access. */
function lazyCallBefore(access: FlowNode, caller: FlowNode | undefined): FlowNode | undefined {
  if (!caller?.declaration || access.outside!.kind !== 'network') return undefined;
  const earlier = caller.children.filter(
    ({ id, kind, declaration }) => id < access.id && kind === 'real' && !declaration,
  );
  const givesObject = ({ outcome }: FlowNode): boolean =>
    outcome.kind === 'returned' && typeof outcome.value === 'object';
  return earlier.findLast(isKnownToGoOutside) ?? earlier.findLast(givesObject);
}

/** The calls that led to an access, nearest first. A chain stands as the call that starts it. */
function wayTo({ node, stack }: TestCall): FlowNode[] {
  const lazy = lazyCallBefore(node, stack[0]);
  const way = lazy ? [lazy, ...stack] : stack;
  return way.map((step, index) => {
    const startsIt = ({ id, site }: FlowNode): boolean =>
      id < step.id && site?.line === step.chainStart?.line && site?.column === step.chainStart?.column;
    return (step.chainStart && way[index + 1]?.children.findLast(startsIt)) ?? step;
  });
}

/** `what` goes on from the label of the blamed call. */
function aboutWay(test: TestCall['test'], way: FlowNode[], what: string): Recommendation | undefined {
  const index = blamed(way);
  const culprit = way[index];
  if (!culprit) return undefined;
  const about = (at: number, message: string, canBeMocked = true): Recommendation => {
    const call = { test, node: way[at]!, stack: way.slice(at + 1) };
    return aboutCall('outside-call', call, message, canBeMocked ? mockingOffers(call) : []);
  };
  const message = `${culprit.label} ${what}`;
  if (!culprit.fixedBecause) return about(index, message);
  const nearest = nearestReplaceable(way, index);
  const why = `${message} It cannot be stubbed, because ${culprit.fixedBecause}`;
  return nearest < 0 ? about(index, `${why}.`, false) : about(nearest, `${why}; ${way[nearest]!.label} can.`);
}

function seenByGuard(evidence: Evidence): Recommendation[] {
  const wanted = ({ outside, decision }: FlowNode): boolean => {
    if (!outside || outside.blocked) return outside !== undefined;
    const isMeant = decision?.isByUser === true && decision.treatment === 'real';
    return !isMeant && !(outside.kind.startsWith('file') && evidence.isScratch(outside.target));
  };
  return callsWhere(evidence, wanted).flatMap((call) => {
    const { kind, api, target, blocked } = call.node.outside!;
    const where = kind === 'native' ? `${target} of ${api}` : target;
    const what = `${VERBS[kind]} (${where})${blocked ? ', which was blocked' : ''}.`;
    const advice = aboutWay(call.test, wayTo(call), what);
    return advice ?? (blocked ? aboutCall('outside-call', call, `The test ${what}`, []) : []);
  });
}

/** A client that is not connected may only buffer the call, so that the guard has nothing to see. */
function knownFromTable(evidence: Evidence): Recommendation[] {
  return callsWhere(evidence, isKnownToGoOutside).flatMap(
    ({ test, node, stack }) => aboutWay(test, [node, ...stack], `${describeReach(node.decision!.reaches!)}.`) ?? [],
  );
}

export function outsideCall(evidence: Evidence): Recommendation[] {
  return [...seenByGuard(evidence), ...knownFromTable(evidence)];
}
