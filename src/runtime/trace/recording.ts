import type { OutsideAccess } from '../../model/boundary/outside';
import { changesBetween } from '../../model/trace/changes';
import type { Observation, TraceOptions, TraceRecord } from '../../model/trace/record';
import type { Declaration, CallSite } from '../../model/trace/site';
import type { FlowNode } from '../../model/trace/trace';
import { apply, classNameOf, construct, isObject, isProxy, nameOf, type AnyFunction } from '../reflection';
import { describeCall } from './describe-call';
import { Flow, testCallOf, type Call, type CallDetails } from './flow';
import { factsOf, type FunctionFacts } from './function-facts';
import { Leftovers, placeOf } from './leftovers';
import { callsOf, intentOf, mockLibraryOf } from './mocks';
import { pathsFrom } from './reach';
import { snapshot } from './snapshot';

const MOST_ASSERTED_CALLS = 20;

const OPENS_HANDLE = /(^|\.)(listen|connect|createConnection|watch)$/;

type Nature = Pick<FlowNode, 'kind' | 'stubOrigin'>;

function natureOf(site: CallSite, fn: object, { mock, declaration }: FunctionFacts, stubFiles: string[]): Nature {
  const intent = mock && intentOf(fn);
  if (intent?.does === 'nothing') return { kind: 'unstubbed', stubOrigin: 'automatic' };
  const answerer = isObject(intent?.implementation) ? factsOf(intent.implementation).declaration : declaration;
  if (answerer && stubFiles.includes(answerer.at.file) && !site.inTest && !stubFiles.includes(site.at.file))
    return { kind: 'stubbed', stubOrigin: 'custom' };
  const isHandMadeDouble = declaration?.inTest && !site.inTest && site.member !== undefined;
  return intent?.does === 'answer' || isHandMadeDouble ? { kind: 'stubbed', stubOrigin: 'test' } : { kind: 'real' };
}

/** Everything that is recorded about one test. */
export class Recording {
  readonly flow: Flow;
  readonly leftovers = new Leftovers();
  private readonly targets: { node: FlowNode; receiver: unknown; fn: unknown }[] = [];
  private readonly promises: { node: FlowNode; promise: object; site: CallSite }[] = [];
  private assertions = 0;
  private readonly turns = new Map<CallSite, number>();
  private lastAssertion: { site: CallSite; actual: unknown; calls: unknown[][] | undefined } | undefined;

  constructor(
    readonly options: TraceOptions,
    share = 1,
  ) {
    this.flow = new Flow(share);
  }

  /** A function that makes the call and records it. It does the calling itself, to add a single frame to the stack. */
  recorder(site: CallSite, receiver: unknown, fn: AnyFunction, facts: FunctionFacts): AnyFunction {
    const { flow } = this;
    const open = this.open.bind(this, site, receiver, fn, facts);
    return function tracedCall(...args) {
      const folded = facts.mock ? undefined : flow.fold(site);
      const { call, end } = folded ? { call: folded, end: undefined } : open(args);
      const outer = flow.context.running;
      flow.context.running = call;
      try {
        const result = site.constructs ? construct(fn, args) : apply(fn, receiver, args);
        end?.('returned', result);
        return result;
      } catch (error) {
        flow.context.running = outer;
        (end ?? open(args).end)('threw', error);
        throw error;
      } finally {
        flow.context.running = outer;
      }
    };
  }

  accessor(declaration: Declaration, receiver: unknown, args: IArguments, body: () => unknown): unknown {
    const { flow } = this;
    const [kind, member] = declaration.accessor!.split(' ');
    const className = typeof receiver === 'function' ? nameOf(receiver) : classNameOf(receiver);
    const label = `${kind} ${className ? `${className}.` : ''}${member}`;
    const folded = flow.fold(declaration);
    const call =
      folded ?? flow.open(declaration, { label, kind: 'real', callee: {}, declaration: declaration.at }, args);
    const outer = flow.context.running;
    flow.context.running = call;
    try {
      const result = body();
      if (!folded) flow.close(call, 'returned', result);
      return result;
    } catch (error) {
      flow.close(call, 'threw', error);
      throw error;
    } finally {
      flow.context.running = outer;
    }
  }

  /** A call of a member that is not there. Only a plain object can be a partial mock. */
  missing(site: CallSite, receiver: unknown, args: unknown[], error: Error): void {
    const kind = !site.inTest && typeof receiver === 'object' && !classNameOf(receiver) ? 'missing' : 'real';
    const call = this.flow.open(site, this.details(site, receiver, undefined, undefined, { kind }), args);
    this.targets.push({ node: call.node, receiver, fn: undefined });
    this.flow.close(call, 'threw', error);
  }

  outside(access: OutsideAccess): void {
    const caller = this.flow.context.current();
    // With no call of the test's behind it, a file is being read or cached by the runner.
    if (!caller && access.kind.startsWith('file') && !access.blocked) return;
    this.flow.addOutside(access);
    if (access.kind === 'file-write' && !access.blocked) this.leftovers.file(access.target, this.placeOf(undefined));
  }

  /** A mock without a stub that enters a function is a spy, or has a stub for this one call. */
  entered(node: FlowNode, { at, inTest }: Declaration): void {
    Object.assign(
      node,
      inTest ? { kind: 'stubbed', stubOrigin: 'test' } : { kind: 'real', stubOrigin: undefined, declaration: at },
    );
  }

  asserted(site: CallSite, actual: unknown): void {
    this.assertions++;
    this.turns.set(site, (this.turns.get(site) ?? -1) + 1);
    // A hook that runs after the test must not hide the test's own last assertion, nor clear its mock's calls.
    if (site.inTest === 'hook' && this.lastAssertion?.site.inTest === 'body') return;
    this.lastAssertion = { site, actual, calls: mockLibraryOf(actual) ? [...callsOf(actual as object)] : undefined };
  }

  placeOf(site: CallSite | undefined): Pick<Observation, 'site' | 'testSite' | 'inHook'> {
    return { ...(site && placeOf(site)), testSite: testCallOf(this.flow.context.current())?.site };
  }

  finish(variables: Map<string, unknown>): Omit<TraceRecord, 'test' | 'hits'> {
    for (const { node, promise, site } of this.promises) {
      if (node.outcome.kind !== 'pending' || !this.flow.context.isUnheeded(promise)) continue;
      node.outcome = { kind: 'promise' };
      if (site.inTest && site.discarded !== 'void')
        this.leftovers.note('promise-not-awaited', site.text, placeOf(site));
    }
    this.flow.stop();
    const paths = this.targets.length > 0 ? pathsFrom(variables) : undefined;
    for (const { node, receiver, fn } of this.targets) {
      if (!paths?.has(receiver) && !paths?.has(fn)) continue;
      node.reach = { receiver: paths.get(receiver) ?? [], callee: paths.get(fn) ?? [] };
    }
    const { site, actual, calls } = this.lastAssertion ?? {};
    const value = calls ? calls.at(-1) : actual;
    return {
      flow: this.flow.roots,
      omittedCalls: this.flow.omitted,
      assertions: this.assertions,
      lastActual: site && {
        site: site.at,
        written: site.assertion,
        turn: this.turns.get(site)!,
        value: snapshot(value),
        callCount: calls?.length,
        calls: calls?.slice(0, MOST_ASSERTED_CALLS).map((call) => snapshot(call)),
      },
      observations: this.leftovers.check(),
    };
  }

  private details(
    site: CallSite,
    receiver: unknown,
    fn: unknown,
    declaration: Declaration | undefined,
    nature: Nature,
  ): CallDetails {
    const { label, callee } = describeCall(site, receiver, fn, declaration);
    const details: CallDetails = { label, callee, ...nature, site: site.at };
    if (declaration) details.declaration = declaration.at;
    if (site.inTest) details.madeByTest = true;
    if (isObject(receiver) && isProxy(receiver)) details.isOnProxy = true;
    if (site.discarded) details.discarded = true;
    return details;
  }

  private open(
    site: CallSite,
    receiver: unknown,
    fn: AnyFunction,
    facts: FunctionFacts,
    args: unknown[],
  ): { call: Call; end(kind: 'returned' | 'threw', value: unknown): void } {
    const { flow } = this;
    const nature = natureOf(site, fn, facts, this.options.stubFiles);
    const call = flow.open(site, this.details(site, receiver, fn, facts.declaration, nature), args);
    const { node } = call;
    if (facts.mock) node.library = facts.mock;
    if (!site.inTest) this.targets.push({ node, receiver, fn });
    const compare = this.track(site, node, receiver, args);
    const settle = (kind: Parameters<Flow['close']>[1], value: unknown): void => {
      flow.close(call, kind, value);
      compare?.();
    };
    const end = (kind: 'returned' | 'threw', value: unknown): void => {
      if (node.kind === 'unstubbed' && !site.constructs && (kind === 'threw' || value !== undefined)) {
        // It had a stub for these arguments or this call, or is a spy that passed the call on.
        node.kind = node.children.length > 0 ? 'real' : 'stubbed';
        node.stubOrigin = node.kind === 'real' ? undefined : 'test';
      }
      if (OPENS_HANDLE.test(site.text)) this.leftovers.handle(value, site.text, this.placeOf(site));
      if (kind === 'threw' || !flow.context.watch(value, settle)) return settle(kind, value);
      this.promises.push({ node, promise: value as object, site });
    };
    return { call, end };
  }

  /** Copies the receiver and the arguments of a tracked call, and returns a function that compares them afterwards. */
  private track(site: CallSite, node: FlowNode, receiver: unknown, args: unknown[]): (() => void) | undefined {
    const { file, line, column } = site.at;
    if (!this.options.track.some((at) => at.line === line && at.column === column && at.file === file))
      return undefined;
    const candidates = [receiver, ...args].map((value, index) => ({
      name: index === 0 ? 'this' : `argument ${index}`,
      value,
      before: snapshot(value),
    }));
    return () => {
      node.tracked = candidates
        .filter(({ value }) => typeof value === 'object' && value !== null)
        .map(({ name, value, before }) => {
          const after = snapshot(value);
          return { name, before, after, changes: changesBetween(before, after) };
        });
    };
  }
}
