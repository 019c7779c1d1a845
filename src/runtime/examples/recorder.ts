import type { Answer, Entrance, Outcome, RecordedCall, RecorderOptions } from '../../model/exchange/examples';
import type { CallSite } from '../../model/trace/site';
import {
  apply,
  construct,
  defineProperty,
  inheritedValue,
  isObject,
  isProxy,
  nameOf,
  type AnyFunction,
} from '../reflection';
import { AsyncContext } from '../trace/async-context';
import { factsOf } from '../trace/function-facts';
import { Probes } from '../trace/probes';
import { Copier } from './copier';

/** `ofFunction` counts within one test, and `indirect` the answers that other files get during one call. */
const MOST = { calls: 400, ofFunction: 12, answers: 100, indirect: 30 };

type Settled = (does: Outcome['does'], value: unknown) => void;

// Taken before a test fakes the clock.
const realNow = Date.now;

/** Notes each call into one source: its arguments, the answers that it got, and how it ended. */
export class Recorder extends Probes {
  private readonly context = new AsyncContext<RecordedCall>();
  private readonly copier: Copier;
  private readonly startingVariables = { ...process.env };
  private readonly known = new WeakSet<object>();
  /** The source's functions that were given to a call. */
  private readonly callbacks = new WeakMap<object, Answer>();
  private readonly firstArguments = new WeakMap<RecordedCall, unknown>();
  private calls: RecordedCall[] = [];
  private count = 0;
  private test: string[] | undefined;
  private turnsOfChosen = 0;
  private isInChosen = false;
  /** The innermost call that is running is one of the source's own functions. */
  private isInOwn = false;
  private construction: { call: RecordedCall; outer: RecordedCall | undefined } | undefined;

  constructor(private readonly options: RecorderOptions) {
    super();
    this.copier = new Copier(new Set(options.words));
  }

  /** Gives the calls so far, and files the later ones under another test. */
  take(test: string[] | undefined): RecordedCall[] {
    const { calls } = this;
    [this.calls, this.test, this.turnsOfChosen] = [[], test, 0];
    this.context.running = this.construction = undefined;
    return calls;
  }

  stop(): void {
    this.context.stop();
  }

  watches(entrance: Entrance, fn: AnyFunction): AnyFunction {
    if (entrance.name !== undefined && !nameOf(fn)) defineProperty(fn, 'name', { value: entrance.name });
    const watched = new Proxy(fn, {
      apply: (_target, receiver, args: unknown[]) => {
        const answer = this.callbacks.get(watched);
        if (answer && !this.copier.isBusy) answer.calledBack ??= args.map((each) => this.copier.copy(each));
        return this.enters(entrance, receiver, args, () => apply(fn, receiver, args), watched);
      },
    }) as AnyFunction;
    this.known.add(watched);
    return watched;
  }

  /** Runs the body. */
  enters(entrance: Entrance, receiver: unknown, args: ArrayLike<unknown>, body: () => unknown, self?: object): unknown {
    const call = this.open(entrance, receiver, args, self);
    if (!call) return body();
    const outer = this.context.running;
    this.context.running = call;
    try {
      return this.observe(body, (does, value) => {
        call.outcome = { does, value: this.copier.copy(value) };
        call.makes = this.copier.idOf(value);
      });
    } finally {
      this.context.running = outer;
    }
  }

  constructs(entrance: Entrance, args: ArrayLike<unknown>): void {
    const call = this.open(entrance, undefined, args);
    if (!call) return;
    this.construction = { call, outer: this.context.running };
    this.context.running = call;
    // A constructor that throws or returns early never says that it has ended.
    void Promise.resolve().then(() => this.construction?.call === call && this.constructed(undefined));
  }

  constructed(instance: unknown): void {
    if (!this.construction) return;
    const { call, outer } = this.construction;
    call.makes = this.copier.idOf(instance);
    call.outcome = { does: instance ? 'return' : 'throw', value: undefined };
    [this.context.running, this.construction] = [outer, undefined];
  }

  protected override standIn(encoded: string, receiver: unknown, fn: unknown): unknown {
    if (typeof fn !== 'function' || this.copier.isBusy) return super.standIn(encoded, receiver, fn);
    const site = this.decode<CallSite>(encoded);
    if (site.readsClock) this.readClock(site, receiver, fn);
    if (factsOf(fn).builtIn && !isProxy(fn)) return fn;
    const call = this.call.bind(this, site, receiver, fn as AnyFunction);
    return function recorded(...args: unknown[]): unknown {
      return call(args);
    };
  }

  /** The call that is under way. Work that one leaves behind, such as a listener, is no part of it. */
  private get current(): RecordedCall | undefined {
    const call = this.context.current();
    return call?.outcome ? undefined : call;
  }

  private readClock({ text, constructs }: CallSite, receiver: unknown, fn: unknown): void {
    const [call, clock] = [this.current, constructs ? fn : receiver];
    if (call && text.startsWith('Date')) call.now = (clock as DateConstructor).now();
  }

  private open(
    entrance: Entrance,
    receiver: unknown,
    args: ArrayLike<unknown>,
    self?: object,
  ): RecordedCall | undefined {
    const { copier, isInChosen: isChosen } = this;
    this.isInChosen = false;
    const isSpare = (): boolean =>
      this.count >= MOST.calls ||
      this.calls.filter(({ offset }) => offset === entrance.offset).length >= MOST.ofFunction;
    const { current } = this;
    const isCallback = self && current?.answers.includes(this.callbacks.get(self)!);
    // Middleware calls the next handler with the same request, and that call is recorded as one of its own.
    const isHandedOn =
      current && !this.isInOwn && !isCallback && isObject(args[0]) && this.firstArguments.get(current) === args[0];
    if (copier.isBusy || (!isChosen && ((current && !isHandedOn) || isSpare()))) return undefined;
    const isFirst = typeof receiver === 'object' && receiver !== null && !this.known.has(receiver);
    if (isFirst) this.known.add(receiver);
    const environment = this.options.words.flatMap((name) => {
      const value = /^[A-Z]/.test(name) ? process.env[name] : undefined;
      return value === undefined || value === this.startingVariables[name] ? [] : { name, value };
    });
    const call: RecordedCall = {
      ...entrance,
      test: this.test,
      args: Array.from(args, (each) => copier.copy(each)),
      on: [receiver, self].flatMap((each) => copier.idOf(each) ?? []),
      receiver: isFirst ? copier.copy(receiver) : undefined,
      answers: [],
      now: realNow(),
      environment,
      isChosen,
    };
    this.count++;
    this.firstArguments.set(call, args[0]);
    this.calls.push(call);
    return call;
  }

  private call(site: CallSite, receiver: unknown, fn: AnyFunction, args: unknown[]): unknown {
    const { copier } = this;
    const name = site.member ?? site.imported?.name ?? site.text.split('.').at(-1)!;
    const wasInOwn = this.isInOwn;
    this.isInOwn = this.known.has(fn) || factsOf(fn).declaration?.at.file === this.options.source;
    const answer = this.isInOwn ? undefined : this.answerFor(site, name, receiver, fn, args);
    this.isInChosen ||= this.isChosen(site);
    if (site.discarded && !site.text.startsWith('this.')) copier.remember(receiver, 'commands', { name, args });
    const invoke = (): unknown => {
      const result: unknown = site.constructs ? construct(fn, args) : apply(fn, receiver, args);
      if (result !== receiver) copier.remember(result, 'makers', { name: site.constructs ? 'new' : name, args });
      return result;
    };
    try {
      return answer
        ? this.observe(invoke, (does, value) => (answer.outcome = { does, value: copier.copy(value) }))
        : invoke();
    } finally {
      [this.isInChosen, this.isInOwn] = [false, wasInOwn];
    }
  }

  private isChosen({ at }: CallSite): boolean {
    const { site, turn } = this.options.chosen ?? {};
    const isThere = at.line === site?.line && at.column === site.column && at.file === site.file;
    return isThere && this.turnsOfChosen++ === turn;
  }

  private answerFor(
    site: CallSite,
    name: string,
    receiver: unknown,
    fn: AnyFunction,
    args: unknown[],
  ): Answer | undefined {
    const { source } = this.options;
    const [answers, facts] = [this.current?.answers, factsOf(fn)];
    const isDirect = site.at.file === source;
    if (!answers || site.inTest || answers.length >= MOST.answers) return undefined;
    if (!isDirect && answers.filter((each) => !each.isDirect).length >= MOST.indirect) return undefined;
    const answer: Answer = {
      name,
      callee: this.copier.idOf(fn)!,
      owner: this.copier.idOf(receiver),
      key: typeof args[0] === 'string' ? args[0] : undefined,
      isDirect,
      isOfMock: facts.mock !== undefined,
    };
    for (const each of args) if (typeof each === 'function') this.callbacks.set(each, answer);
    answers.push(answer);
    return answer;
  }

  private observe(run: () => unknown, settled: Settled): unknown {
    let result: unknown;
    try {
      result = run();
    } catch (error) {
      settled('throw', error);
      throw error;
    }
    if (this.context.watch(result, (kind, value) => settled(kind === 'resolved' ? 'resolve' : 'reject', value)))
      return result;
    settled('return', result);
    if (isObject(result)) watchThenable(result, settled);
    return result;
  }
}

/** A query builder runs its query whenever `then` is called, so we only listen in when the code does that. */
function watchThenable(thenable: object, settled: Settled): void {
  const then = isProxy(thenable) ? Reflect.get(thenable, 'then') : inheritedValue(thenable, 'then');
  if (typeof then !== 'function') return;
  const telling = (does: Outcome['does'], handler: unknown): unknown =>
    typeof handler === 'function' ? (value: unknown) => (settled(does, value), handler(value)) : handler;
  function listening(this: unknown, resolved: unknown, rejected: unknown): unknown {
    return apply(then as AnyFunction, this, [telling('resolve', resolved), telling('reject', rejected)]);
  }
  defineProperty(thenable, 'then', { value: listening, configurable: true, writable: true });
}
