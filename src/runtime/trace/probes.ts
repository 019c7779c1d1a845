import type { Hits } from '../../model/trace/record';
import { decodeSite, type CallSite, type Declaration } from '../../model/trace/site';
import { apply, ownValue, type AnyFunction } from '../reflection';
import { factsOf } from './function-facts';
import { placeOf } from './leftovers';
import { mockLibraryOf, rememberSpy } from './mocks';
import { drawsRandomness } from './randomness';
import type { Recording } from './recording';
import { addPrivateReader } from './snapshot';

/** Globals that belong in a flow even when they are neither the project's nor mocked. */
const SHOWN_GLOBAL = /(^|\.)(fetch|WebSocket|EventSource)$|^process\.exit$/;
const [RealDate, realNow] = [Date, Date.now];
const REAL_CLOCKS = new Set<unknown>([RealDate, realNow, performance.now]);
const STARTS_TIMER = /(^|\.)set(Timeout|Interval)$/;

/** What probed code calls; instrument/call-probes.ts writes the calls. Each probe returns its last argument unless it says otherwise. */
export class Probes {
  /** The receiver of the method call that is being set up. */
  held: unknown;
  readonly apply = apply;
  recording: Recording | undefined;
  /** The latest value of each variable in test code. */
  readonly variables = new Map<string, unknown>();
  private readonly decoded = new Map<string, CallSite | Declaration>();
  private hits = new Map<string, number[]>();

  /** Returns the function to call in place of `fn`. */
  callee(site: string, fn: unknown): unknown {
    return this.standIn(site, undefined, fn);
  }

  method(site: string, receiver: unknown, fn: unknown): unknown {
    const standIn = this.standIn(site, receiver, fn);
    this.held = receiver;
    return standIn;
  }

  /** Returns a function that is bound to its receiver, or nothing when the chain ends here. */
  optional(site: string, receiver: unknown, fn: unknown): unknown {
    if (receiver === undefined || receiver === null) return undefined;
    const standIn = this.standIn(site, receiver, fn) as AnyFunction | undefined;
    return standIn && ((...args: unknown[]) => apply(standIn, receiver, args));
  }

  /** Returns what the rest of an optional chain gives, or nothing when the chain ends here. */
  unlessMissing(value: unknown, rest: (value: unknown) => unknown): unknown {
    return value === undefined || value === null ? undefined : rest(value);
  }

  at(declaration: string): string {
    const node = this.recording?.flow.context.running?.node;
    if (node?.kind === 'unstubbed') this.recording!.entered(node, this.decode(declaration));
    return declaration;
  }

  /** Runs the body. */
  accessor(declaration: string, receiver: unknown, args: IArguments, body: () => unknown): unknown {
    const { recording } = this;
    return recording?.flow.admits() ? recording.accessor(this.decode(declaration), receiver, args, body) : body();
  }

  privates(owner: unknown, reader: Parameters<typeof addPrivateReader>[1]): void {
    addPrivateReader(ownValue(owner, 'prototype') as object, reader);
  }

  writes<T>(encoded: string, owner: T): T {
    const { recording } = this;
    if (!recording?.flow.following) return owner;
    const site = this.decode<CallSite>(encoded);
    recording.flow.countBuiltIn();
    recording.leftovers.staticField(owner, site, recording.placeOf(site));
    return owner;
  }

  asserts<T>(site: string, actual: T): T {
    this.recording?.asserted(this.decode(site), actual);
    return actual;
  }

  floats<T>(encoded: string, assertion: T): T {
    const site = this.decode<CallSite>(encoded);
    this.recording?.leftovers.note('promise-not-awaited', site.text, placeOf(site));
    return assertion;
  }

  spies<T>(_site: string, spy: T): T {
    rememberSpy(spy);
    return spy;
  }

  replaces<T>(site: string, object: T): T {
    this.recording?.leftovers.replacedMember(object, this.decode(site));
    return object;
  }

  stubs<T>(site: string, stub: T): T {
    this.recording?.leftovers.stub(stub, this.decode(site));
    return stub;
  }

  names(variables: Record<string, unknown>): void {
    for (const name in variables) this.variables.set(name, variables[name]);
  }

  hit(file: string, counter: number): void {
    let counters = this.hits.get(file);
    if (!counters) this.hits.set(file, (counters = []));
    counters[counter] = (counters[counter] ?? 0) + 1;
  }

  get hasHits(): boolean {
    return this.hits.size > 0;
  }

  /** The hits since the last time. */
  takeHits(): Hits {
    const taken: Hits = {};
    for (const [file, counters] of this.hits) taken[decodeSite<string>(file)] = counters;
    this.hits = new Map();
    return taken;
  }

  protected decode<T extends CallSite | Declaration>(encoded: string): T {
    let site = this.decoded.get(encoded);
    if (!site) this.decoded.set(encoded, (site = decodeSite<T>(encoded)));
    return site as T;
  }

  protected standIn(encoded: string, receiver: unknown, fn: unknown): unknown {
    if (typeof fn !== 'function') return this.notAFunction(this.decode(encoded), receiver, fn);
    const { recording } = this;
    if (recording === undefined) return fn;
    if (recording.flow.following) return this.follow(recording, this.decode(encoded), receiver, fn as AnyFunction);
    recording.flow.omitted++;
    return fn;
  }

  private follow(recording: Recording, site: CallSite, receiver: unknown, fn: AnyFunction): unknown {
    const facts = factsOf(fn);
    const isForeign = !facts.mock && !facts.declaration;
    if (isForeign && !site.inTest) this.noteUnstable(recording, site, fn);
    if (site.global && site.text.endsWith('Error')) recording.leftovers.note('error-made', site.text, {});
    const { clockShiftMs } = recording.options;
    if (clockShiftMs && site.readsClock && site.text.startsWith('Date') && REAL_CLOCKS.has(fn))
      return function shifted(): unknown {
        return site.constructs ? new RealDate(realNow() + clockShiftMs) : realNow() + clockShiftMs;
      };
    const isPlumbing = facts.builtIn || (site.global && !SHOWN_GLOBAL.test(site.text)) || mockLibraryOf(receiver);
    if (!isForeign || !isPlumbing) return recording.flow.admits() ? recording.recorder(site, receiver, fn, facts) : fn;
    recording.flow.countBuiltIn();
    if (site.callback !== undefined && facts.builtIn) return this.withCallback(site, receiver, fn);
    if (!site.global || !STARTS_TIMER.test(site.text)) return fn;
    return (...args: unknown[]) => {
      const timer = apply(fn, receiver, args);
      recording.leftovers.timer(timer, site.text, recording.placeOf(site));
      return timer;
    };
  }

  private noteUnstable(recording: Recording, site: CallSite, fn: AnyFunction): void {
    if (site.readsClock && REAL_CLOCKS.has(fn))
      recording.leftovers.note('real-clock', site.text === 'Date' ? 'new Date' : site.text, recording.placeOf(site));
    else if (drawsRandomness(site)) recording.leftovers.note('real-randomness', site.text, recording.placeOf(site));
  }

  /** A built-in such as `map` makes its calls where no probe can be, so its callback records them. */
  private withCallback(site: CallSite, receiver: unknown, builtIn: AnyFunction): AnyFunction {
    const inner: CallSite = { at: site.at, text: site.callback!, inTest: site.inTest, discarded: 'void' };
    const standIn = (self: unknown, callback: AnyFunction): AnyFunction =>
      this.recording?.flow.admits() ? this.recording.recorder(inner, self, callback, factsOf(callback)) : callback;
    return (callback, ...rest) => {
      const facts = typeof callback === 'function' ? factsOf(callback) : undefined;
      function recorded(this: unknown, ...args: unknown[]): unknown {
        return apply(standIn(this, callback as AnyFunction), this, args);
      }
      return apply(builtIn, receiver, [facts?.declaration || facts?.mock ? recorded : callback, ...rest]);
    };
  }

  /** The engine would name our probe in its error, so we throw the one that it gives without probes. */
  private notAFunction(site: CallSite, receiver: unknown, value: unknown): unknown {
    if (site.optional?.call && (value === undefined || value === null)) return undefined;
    const { recording } = this;
    return function fail(...args: unknown[]): never {
      const error = new TypeError(`${site.text} is not a ${site.constructs ? 'constructor' : 'function'}`);
      Error.captureStackTrace(error, fail);
      if (recording?.flow.admits()) recording.missing(site, receiver, args, error);
      throw error;
    };
  }
}
