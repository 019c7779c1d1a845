import { COMMON, optionOfKind, optionsOf, type Parameter } from '../model/subject/shape';
import type { MockValue, Value } from '../model/test/value';
import { likelyKind } from '../model/words/samples';
import { subscribes } from '../model/words/vocabulary';
import type { Outcome, PatternContext } from './context';
import { argumentLists } from './inputs';
import {
  commandsOf,
  methodsIn,
  methodsOf,
  named,
  opposites,
  untypedMethod,
  writerOf,
  type Operation,
} from './operations';
import type { Hypothesis } from './pattern';
import { again, type Handle, type TrialBuilder } from './trial-builder';

const VERBS = {
  on: ['off'],
  subscribe: ['unsubscribe'],
  listen: ['unlisten'],
  watch: ['unwatch'],
  attach: ['detach'],
  add: ['remove'],
  register: ['unregister'],
};
const ANNOUNCES = /^(emit|publish|notify|dispatch|fire|trigger|next|broadcast)/;
const MOST_TRIGGERS = 8;

interface Source {
  on: Operation;
  /** Where the listener stands among its parameters. */
  at: number;
  off: Operation;
  /** Whether `off` is called on what `on` returned, and not on the subject. */
  isReturned: boolean;
}

function listenerShape({ file }: PatternContext, { shape, name }: Parameter): number | undefined {
  if (shape === COMMON.unknown) return likelyKind(name) === 'function' ? COMMON.function : undefined;
  return optionsOf(file.shapes, shape).find((option) => file.shapes[option]!.kind === 'function');
}

function sourcesOf(context: PatternContext): Source[] {
  const { shapes } = context.file;
  const methods = methodsOf(context);
  const pairs = opposites(methods, VERBS);
  return methods.flatMap((on): Source[] => {
    const at = on.parameters.findIndex((parameter) => listenerShape(context, parameter) !== undefined);
    if (at < 0 || on.arity > at + 1) return [];
    const off = pairs.find(({ first }) => first === on)?.second;
    if (off?.parameters[at] && listenerShape(context, off.parameters[at]) !== undefined && off.arity <= at + 1)
      return [{ on, at, off, isReturned: false }];
    if (!on.isOwn || !subscribes(on.name)) return [];
    const subscription = optionOfKind(shapes, on.returns, 'object');
    const end = optionOfKind(shapes, on.returns, 'function')
      ? untypedMethod(undefined)
      : on.returns !== context.subject.instances!.shape &&
        named(methodsIn(shapes, subscription?.members ?? []), ['unsubscribe', 'dispose', 'remove', 'cancel']);
    return end ? [{ on, at, off: end, isReturned: true }] : [];
  });
}

/** Calls that may reach a listener, in pairs, since announcing the same thing twice is often skipped. */
function triggers(
  context: PatternContext,
  { on, off }: Source,
  event: readonly Value[],
): [Operation, Value[], Value[]][] {
  const setters = context.subject.instances!.members.filter(({ kind, writable }) => kind === 'accessor' && writable);
  return [...commandsOf(context), ...setters.map(writerOf)]
    .filter(
      ({ name }) => name !== on.name && name !== off.name && !/^(once|off|remove|clear|dispose|destroy)/.test(name),
    )
    .toSorted((a, b) => Number(ANNOUNCES.test(b.name)) - Number(ANNOUNCES.test(a.name)))
    .slice(0, MOST_TRIGGERS)
    .map((trigger) => {
      const shared = ANNOUNCES.test(trigger.name) ? event.slice(0, trigger.parameters.length) : [];
      const lists = argumentLists(context, trigger, Math.max(trigger.arity, shared.length));
      const [first, second = first] = lists.map((args) => [...shared, ...args.slice(shared.length)]);
      return [trigger, first!, second!];
    });
}

async function* outcomes(start: TrialBuilder, source: Source): AsyncIterable<Outcome> {
  const { context } = start;
  const { on, at, off, isReturned } = source;
  const shape = listenerShape(context, on.parameters[at]!)!;
  const newListener = (): MockValue => ({ kind: 'mock', shape, slot: shape, behaviors: [], id: context.newId() });
  const [listener, other] = [newListener(), newListener()];
  const count = async (builder: TrialBuilder, { id }: MockValue): Promise<number> => {
    const { status, calls } = await builder.run();
    return status === 'held' ? (calls.get(id!) ?? 0) : NaN;
  };
  const leave = (builder: TrialBuilder, event: Value[], subscription: Handle): void =>
    void (isReturned ? builder.use(off, [], subscription) : builder.use(off, [...event, again(listener)]));
  const ending = isReturned ? 'unsubscribing' : off.name;

  for (const event of argumentLists(context, on, at)) {
    const subscribed = start.fork();
    const subscription = subscribed.use(on, [...event, listener]);
    const atOnce = await count(subscribed, listener);
    for (const [trigger, first, second] of triggers(context, source, event)) {
      const builder = subscribed.after(trigger, first);
      const times = await count(builder, listener);
      if (!(times > atOnce && (await count(builder.after(trigger, second), listener)) > times)) continue;
      builder.claim({ is: 'called', mock: listener.id!, times });
      leave(builder, event, subscription);
      builder.use(trigger, second);
      builder.claim({ is: 'called', mock: listener.id!, times });
      yield builder.outcome(`calls a listener on ${trigger.name}, but not after ${ending}`, () => ({
        members: [isReturned ? on.name : off.name],
        message: `A listener is still called after ${ending}.`,
      }));

      const two = subscribed.after(on, [...event, other]);
      const both = two.after(trigger, first);
      if ((await count(both, listener)) !== times || (await count(both, other)) !== times) return;
      leave(two, event, subscription);
      two.use(trigger, first);
      two.claim({ is: 'called', mock: listener.id!, times: atOnce }).claim({ is: 'called', mock: other.id!, times });
      yield two.outcome(`still calls another listener after ${ending}`, () => ({
        members: [isReturned ? on.name : off.name],
        message: `With two listeners, ${ending} does not remove just the one that it is meant to.`,
      }));
      return;
    }
  }
}

/** `on` and `off`, `subscribe` and `unsubscribe`, or a subscription that returns its own end. */
export function listeners(context: PatternContext): Hypothesis[] {
  return sourcesOf(context).map((source) => ({
    group: `${source.on.name} and ${source.off.name || 'unsubscribe'}`,
    members: [source.on.name, source.off.name],
    isStated: false,
    needsInstance: true,
    outcomes: (start) => outcomes(start, source),
  }));
}
