import type { OutsideAccess } from '../../model/boundary/outside';
import { CALLS_PER_TEST, type FlowNode } from '../../model/trace/trace';
import { AsyncContext } from './async-context';
import { watchRequests } from './served-requests';
import { BRIEF, GENEROUS, snapshot } from './snapshot';

/** Calls from one place under one caller that get a node each. The next node stands for all later ones. */
const UNFOLDED = 10;
/** The first nodes of a test copy their values in full. */
const DETAILED = 100;
/** Each recorded call costs a stack frame, which deep recursion cannot spare. */
const DEEPEST = 100;
/** Following a call takes time even when it is folded, so a test that makes more runs on untraced. */
const FOLLOWED = 10_000;
const BUILT_INS_PER_CALL = 25;

const now = process.hrtime.bigint;

/** A node with what is needed while the test runs. */
export interface Call {
  node: FlowNode;
  caller: Call | undefined;
  depth: number;
  startedAt: bigint;
  /** The calls below, by the place they were made from. */
  places?: Map<unknown, Place>;
}

interface Place {
  count: number;
  last: Call;
}

export type CallDetails = Omit<FlowNode, 'id' | 'args' | 'outcome' | 'durationMs' | 'children'>;

/** The growing tree of one test's calls, within its limits. */
export class Flow {
  readonly roots: FlowNode[] = [];
  readonly context = new AsyncContext<Call>();
  /** False once a limit is hit. */
  following = true;
  omitted = 0;
  private readonly places = new Map<unknown, Place>();
  private readonly stopWatching = watchRequests((line) => this.addRequest(line));
  private nodes = 0;
  private effort = 0;

  /** `share` scales the limits on nodes and on calls. */
  constructor(private readonly share: number) {}

  countBuiltIn(): void {
    if (++this.effort > FOLLOWED * BUILT_INS_PER_CALL * this.share) this.stop();
  }

  /** Says whether one more call can be followed. */
  admits(): boolean {
    this.effort += BUILT_INS_PER_CALL;
    if (this.nodes >= CALLS_PER_TEST * this.share || this.effort > FOLLOWED * BUILT_INS_PER_CALL * this.share)
      this.stop();
    if (this.following && (this.context.running?.depth ?? 0) < DEEPEST) return true;
    this.omitted++;
    return false;
  }

  /** The node that already stands for further calls from a place, if there is one. */
  fold(place: unknown): Call | undefined {
    const caller = this.context.current();
    const known = (caller ? caller.places : this.places)?.get(place);
    const unfolded = caller?.node.repeats ? 0 : UNFOLDED;
    if (!known || known.count <= unfolded) return undefined;
    known.last.node.repeats = (known.last.node.repeats ?? 1) + 1;
    return known.last;
  }

  open(place: unknown, details: CallDetails, args: ArrayLike<unknown>): Call {
    let caller = this.context.current();
    // A long chain of promises nests as deeply as recursion does.
    if (caller && caller.depth >= DEEPEST) caller = caller.caller;
    const limits = this.nodes < DETAILED ? GENEROUS : BRIEF;
    const node: FlowNode = {
      id: this.nodes++,
      ...details,
      args: Array.prototype.slice.call(args, 0, limits.parts).map((value) => snapshot(value, limits)),
      outcome: { kind: 'pending' },
      durationMs: 0,
      children: [],
    };
    (caller?.node.children ?? this.roots).push(node);
    const call = { node, caller, depth: (caller?.depth ?? 0) + 1, startedAt: now() };
    const places = caller ? (caller.places ??= new Map()) : this.places;
    if (place !== undefined) places.set(place, { count: (places.get(place)?.count ?? 0) + 1, last: call });
    return call;
  }

  close({ node, startedAt }: Call, kind: 'returned' | 'resolved' | 'threw' | 'rejected', value: unknown): void {
    node.durationMs = Number(now() - startedAt) / 1e6;
    node.outcome = { kind, value: snapshot(value, node.id < DETAILED ? GENEROUS : BRIEF) };
  }

  /** An access is kept past the limit on calls too, since it is what the user most needs to see. */
  addOutside(access: OutsideAccess): void {
    const place = `${access.api} ${access.target}`;
    if (this.nodes >= CALLS_PER_TEST + DETAILED) return void this.omitted++;
    if (this.fold(place)) return;
    const call = this.open(place, { label: access.api, kind: 'outside', callee: {}, outside: access }, []);
    this.close(call, 'returned', undefined);
  }

  stop(): void {
    this.following = false;
    this.context.stop();
    this.stopWatching();
  }

  /** A request to a server of the test's own holds its handler's calls, and ends with the status. */
  private addRequest(line: string): (status: number) => void {
    // On a connection that is kept alive, the request before this one is still current.
    this.context.adopt(undefined);
    if (!this.admits()) return () => {};
    const call = this.open(undefined, { label: line, kind: 'real', callee: {} }, []);
    this.context.adopt(call);
    return (status) => this.close(call, 'resolved', status);
  }
}

/** The call in test code that led to this one. */
export function testCallOf(call: Call | undefined): FlowNode | undefined {
  return call === undefined || call.node.madeByTest ? call?.node : testCallOf(call.caller);
}
