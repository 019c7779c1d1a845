import { isBuiltin } from 'node:module';
import type { OutsideAccess } from '../model/outside';
import type { Recommendation } from '../model/recommendation';
import type { FlowNode } from '../model/trace';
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

function isFrozen({ frozenExports }: Evidence, { callee: { module, exportName }, label }: FlowNode): boolean {
  if (!frozenExports || exportName === undefined || module === 'globalThis') return false;
  // `fs.readFile` is looked up on an object that can be changed; a bare `readFile` is a binding.
  return !isBuiltin(module!) || (frozenExports.ofNodeToo && !label.includes('.'));
}

/** The closest call below the blamed one that a mock can reach, or else the closest above it. */
function nearestReplaceable(evidence: Evidence, stack: FlowNode[], index: number): number {
  const isReplaceable = (node: FlowNode): boolean =>
    !node.madeByTest &&
    !node.callee.hidden &&
    (node.callee.member ?? node.callee.exportName) !== undefined &&
    !isFrozen(evidence, node);
  const below = stack.findLastIndex((node, at) => at < index && isReplaceable(node));
  return below >= 0 ? below : stack.findIndex((node, at) => at > index && isReplaceable(node));
}

export function outsideCall(evidence: Evidence): Recommendation[] {
  const wanted = ({ outside }: FlowNode): boolean => {
    if (!outside || outside.blocked) return outside !== undefined;
    return evidence.external !== 'real' && !(outside.kind.startsWith('file') && evidence.isScratch(outside.target));
  };
  return callsWhere(evidence, wanted).flatMap(({ test, node, stack }) => {
    const index = blamed(stack);
    const { kind, api, target, blocked } = node.outside!;
    const where = kind === 'native' ? `${target} of ${api}` : target;
    const what = `${VERBS[kind]} (${where})${blocked ? ', which was blocked' : ''}.`;
    if (index < 0) return blocked ? [aboutCall('outside-call', { test, node, stack }, `The test ${what}`, [])] : [];
    const culprit = stack[index]!;
    const callAt = (at: number): TestCall => ({ test, node: stack[at]!, stack: stack.slice(at + 1) });
    const message = `${culprit.label} ${what}`;
    if (!isFrozen(evidence, culprit))
      return [aboutCall('outside-call', callAt(index), message, mockingOffers(callAt(index)))];
    const nearest = nearestReplaceable(evidence, stack, index);
    const why = `${message} It cannot be stubbed, because ${evidence.frozenExports!.reason}`;
    if (nearest < 0) return [aboutCall('outside-call', callAt(index), `${why}.`, [])];
    return [
      aboutCall(
        'outside-call',
        callAt(nearest),
        `${why}; ${stack[nearest]!.label} can.`,
        mockingOffers(callAt(nearest)),
      ),
    ];
  });
}
