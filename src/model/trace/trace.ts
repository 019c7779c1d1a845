import type { Decision } from '../boundary/decision';
import type { Callee } from '../boundary/mockable-pattern';
import type { OutsideAccess } from '../boundary/outside';
import type { Location } from '../location';
import type { Recorded } from './recorded';

/** The most nodes that are kept for one test. Later calls still run, and are counted. */
export const CALLS_PER_TEST = 2000;

export type CallOutcome =
  | { kind: 'returned' | 'resolved' | 'threw' | 'rejected'; value: Recorded }
  /** Still running when the test ended. */
  | { kind: 'pending' }
  /** It returned a promise that the project's own code did not await. */
  | { kind: 'promise' };

/** One difference that a tracked call made. */
export interface Change {
  /** The way from the tracked object down to what changed. */
  path: string[];
  before: Recorded;
  after: Recorded;
}

export interface TrackedObject {
  /** The receiver or argument as the call spells it. */
  name: string;
  before: Recorded;
  after: Recorded;
  changes: Change[];
}

export interface FlowNode {
  /** Unique within the test, in order of the calls. */
  id: number;
  /** Such as `PersonService.getAllPeople`, `new Person` or `get Person.name`. */
  label: string;
  /** `unstubbed` is a call on a mock that has no stub; `missing` is a call of a member that a partial mock lacks. */
  kind: 'real' | 'stubbed' | 'unstubbed' | 'missing' | 'outside';
  callee: Callee;
  site?: Location;
  declaration?: Location;
  args: Recorded[];
  outcome: CallOutcome;
  durationMs: number;
  children: FlowNode[];
  /** The call is written in test code. */
  madeByTest?: boolean;
  /** The caller does not read the result. */
  discarded?: boolean;
  /** The ways in which the test's own variables lead to the receiver and to the function, shortest first. */
  reach?: { receiver: string[][]; callee: string[][] };
  /** How many calls from one place this node stands for, when more than one. It shows the first. */
  repeats?: number;
  /** Set on a node of kind `outside`. */
  outside?: OutsideAccess;
  /** Who answered a call on a mock: a stub in the test, a custom stub, or the mock library's automatic `undefined`. */
  stubOrigin?: 'test' | 'custom' | 'automatic';
  /** Set for a call on a mock: the runner's own library, or Sinon. */
  library?: 'native' | 'sinon';
  /** A call below this one reached the outside world. */
  reachesOutside?: boolean;
  /** This call goes from code in the Tested Set to code that is not. */
  leavesTestedSet?: boolean;
  /** Of a real call that should be stubbed, and of an access to the outside world: what the boundary says. */
  decision?: Decision;
  /** The call sets a package's client to work. */
  usesClient?: boolean;
  /** Of a link such as `.where(match)`: the site of the call that starts its chain. */
  chainStart?: Location;
  /** Why no spy can take the function's place, if none can. */
  fixedBecause?: string;
  /** The receiver is a `Proxy`, on which a spy may not hold or not come off. */
  isOnProxy?: boolean;
  /** The call lies on the way to what failed the test, so a view opens it. */
  onFailurePath?: boolean;
  /** Set when the run was asked to track this call. */
  tracked?: TrackedObject[];
}

/** A row of the Stubs branch. */
export interface StubbedCall {
  node: FlowNode;
  /** The calls that led to it, nearest first. */
  stack: FlowNode[];
}

/** Visits every call, callers first, with the calls that led to it, nearest first. */
export function visitFlow(
  flow: readonly FlowNode[],
  visit: (node: FlowNode, stack: FlowNode[]) => void,
  stack: FlowNode[] = [],
): void {
  for (const node of flow) {
    visit(node, stack);
    if (node.children.length > 0) visitFlow(node.children, visit, [node, ...stack]);
  }
}

export function hasCall(flow: readonly FlowNode[], accepts: (node: FlowNode) => boolean): boolean {
  return flow.some((node) => accepts(node) || hasCall(node.children, accepts));
}

export function wasBlocked(flow: readonly FlowNode[]): boolean {
  return hasCall(flow, ({ outside }) => outside?.blocked === true);
}

/** Whether the library table knows the call to reach a database or the network, whatever the guard saw of it. */
export function isKnownToGoOutside({ usesClient, decision }: FlowNode): boolean {
  return usesClient === true && (decision?.reaches === 'database' || decision?.reaches === 'network');
}

export function stubbedCalls(flow: readonly FlowNode[]): StubbedCall[] {
  const calls: StubbedCall[] = [];
  visitFlow(flow, (node, stack) => node.stubOrigin && calls.push({ node, stack }));
  return calls;
}
