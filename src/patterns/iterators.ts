import { COMMON, isNullish, optionOfKind, optionsOf, type Parameter } from '../model/subject/shape';
import { constructionLength, type Expected } from '../model/test/scenario';
import { literal, type Value } from '../model/test/value';
import { singular } from '../model/words/names';
import type { Blame, Outcome, PatternContext } from './context';
import { argumentLists, distinct, sample } from './inputs';
import { constructedWith, creationOf, otherArguments } from './instances';
import { functionsOf, methodsIn, methodsOf, named, untypedMethod, type Operation } from './operations';
import type { Hypothesis } from './pattern';
import { primitiveOf, TrialBuilder, type Handle } from './trial-builder';

const LENGTHS = [0, 1, 3];
const LONGEST = 12;
const STATES = ['no items', 'one item', 'several items'];

/** An iterator that has not been asked anything yet. */
interface Fresh {
  builder: TrialBuilder;
  iterator: Handle;
}

interface Protocol {
  next: Operation;
  /** Absent in JavaScript's own protocol, where each result says whether it is `done`. */
  hasNext?: Operation;
  blame(message: string): Blame;
}

/** The arguments with their first list, or else their last number, set to each length in turn. */
function resized(context: PatternContext, args: Value[], parameters: readonly Parameter[]): Value[][] {
  const list = args.findIndex(({ kind }) => kind === 'array');
  const number = args.findLastIndex((value) => value.kind === 'literal' && typeof value.value === 'number');
  const bound = args.findIndex((_, index) =>
    /^(end|to|stop|max|limit|count|length|size)/.test(parameters[index]!.name),
  );
  const numericBound = args[bound]?.slot === COMMON.number ? bound : -1;
  const at = [list, numericBound, number].find((index) => index >= 0) ?? -1;
  const value = args[at];
  if (!value) return [args];
  const name = singular(parameters[at]!.name);
  if (value.kind !== 'array') return [0, 1, 2, 3, 4].map((size) => args.with(at, literal(size, value.slot)));
  const items = (length: number): Value[] =>
    Array.from({ length }, (_, turn) => sample(context, value.element ?? COMMON.unknown, name, turn));
  return LENGTHS.map((length) => args.with(at, { ...value, items: items(length) }));
}

/** The subject, empty and with more and more in it. */
function statesOf(start: TrialBuilder): TrialBuilder[] {
  const { context } = start;
  const made = resized(context, otherArguments(start, 0, true), creationOf(start).signature.parameters).map((args) =>
    constructedWith(start, args),
  );
  const add = named(methodsOf(context), ['add', 'push', 'append', 'enqueue', 'insert', 'set']);
  const lists = add ? argumentLists(context, add, Math.max(add.arity, 1)) : [];
  const grown = LENGTHS.map((length) =>
    lists.slice(0, length).reduce((builder, args) => builder.after(add!, args), start),
  );
  const searched = context.searched
    .filter((scenario) => constructionLength(scenario) > 0)
    .map((scenario) =>
      TrialBuilder.of(context, {
        ...start.proposal.scenario,
        steps: context.copy(scenario.steps.slice(0, constructionLength(scenario))),
      }),
    );
  return distinct([...(add ? grown : []), ...made, start, ...searched], ({ proposal }) =>
    proposal.scenario.steps.map(({ args }) => args),
  );
}

function isDone(result: Expected | undefined): boolean | undefined {
  const entries = result?.kind === 'object' ? new Map(result.entries) : undefined;
  return entries && (entries.has('done') || entries.has('value'))
    ? Boolean(primitiveOf(entries.get('done')))
    : undefined;
}

/** How many items it has, counting one that it promises and then throws for; undefined if it does not end. */
async function lengthOf({ builder: fresh, iterator }: Fresh, { next, hasNext }: Protocol): Promise<number | undefined> {
  const builder = fresh.fork();
  const answers = Array.from({ length: LONGEST }, () => [
    hasNext && builder.use(hasNext, [], iterator),
    builder.use(next, [], iterator),
  ]);
  const { results } = await builder.run();
  for (const [index, [asked, taken]] of answers.entries()) {
    const answer = asked && primitiveOf(results.get(asked.of));
    const saysOver = typeof answer === 'boolean' ? !answer : undefined;
    const isOver = asked ? saysOver : isDone(results.get(taken!.of));
    if (isOver !== false) return isOver && index;
    if (!results.has(taken!.of)) return index + 1;
  }
  return undefined;
}

function repeat(times: number, action: () => unknown): void {
  for (let turn = 0; turn < times; turn++) action();
}

async function* askingRules(
  { builder: fresh, iterator }: Fresh,
  length: number,
  { next, hasNext, blame }: Required<Protocol>,
): AsyncIterable<Outcome> {
  const { stated, file } = fresh.context;
  const state = STATES[Math.min(length, 2)];
  const ask = (builder: TrialBuilder, answer: boolean): TrialBuilder =>
    builder.expect(builder.use(hasNext, [], iterator), answer);
  const take = (builder: TrialBuilder, is: 'completed' | 'thrown'): TrialBuilder => (
    builder.use(next, [], iterator),
    builder.claim({ is })
  );
  const asks = ({ proposal, failure }: Outcome['trial']): number => proposal.claims.indexOf(failure!.claim) + 1;

  const walk = fresh.fork();
  repeat(length, () => take(ask(walk, true), 'completed'));
  yield ask(walk, false).outcome(`gives an item for as long as hasNext is true, with ${state}`, () =>
    blame('next throws although hasNext has just been true.'),
  );

  if (length > 0) {
    const asked = fresh.fork();
    repeat(stated.repeatCount, () => ask(asked, true));
    yield asked.outcome(`gives the same answer when asked again, with ${state}`, (trial) =>
      blame(`hasNext changes its answer on ask ${asks(trial)}, with no call of next in between.`),
    );
  }

  const spent = fresh.fork();
  repeat(length, () => spent.use(next, [], iterator));
  // Some iterators move on only when they are asked.
  const isLazy = !(await ask(spent.fork(), false).works());
  const end = isLazy ? fresh.fork() : spent;
  if (isLazy) repeat(length, () => (end.use(hasNext, [], iterator), end.use(next, [], iterator)));
  const resting = end.fork();
  repeat(stated.repeatCount, () => ask(resting, false));
  yield resting.outcome(`stays at its end, with ${state}`, (trial) =>
    blame(`hasNext was false, and is true again on ask ${asks(trial)}.`),
  );

  const throwing = end.fork();
  repeat(stated.repeatCount, () => ask(take(throwing, 'thrown'), false));
  const result = await end.peek(next, [], iterator);
  const mayBeMissing =
    file.typing !== 'strict' || optionsOf(file.shapes, next.returns).some((option) => isNullish(file.shapes[option]!));
  const saysSo = result?.kind === 'literal' && (result.value ?? null) === null && mayBeMissing;
  yield throwing.outcome(`keeps throwing at its end, with ${state}`, (trial) => {
    if (asks(trial) === 1)
      return !saysSo && isDone(result) === undefined && blame('next does not throw although hasNext is false.');
    return blame(
      asks(trial) % 2
        ? `next has thrown, and no longer does on call ${(asks(trial) + 1) / 2}.`
        : 'hasNext is true again after next has thrown.',
    );
  });
}

async function* doneRules(
  { builder: fresh, iterator }: Fresh,
  length: number,
  { next, blame }: Protocol,
): AsyncIterable<Outcome> {
  const builder = fresh.fork();
  repeat(length, () => builder.claim({ is: 'falsy', actual: [builder.use(next, [], iterator), '.done'] }));
  repeat(Math.max(2, builder.context.stated.repeatCount), () =>
    builder.claim({ is: 'truthy', actual: [builder.use(next, [], iterator), '.done'] }),
  );
  yield builder.outcome(
    `stays done once it is done, with ${STATES[Math.min(length, 2)]}`,
    ({ proposal, failure, isSelfContained }) =>
      isSelfContained &&
      blame(`The iterator was done, and is not on ask ${proposal.claims.indexOf(failure!.claim) + 1 - length}.`),
  );
}

/** Every rule is tried on every state, but only the walk is worth a test for each. */
async function* outcomes(candidates: readonly Fresh[], protocol: Protocol): AsyncIterable<Outcome> {
  const states: [Fresh, number][] = [];
  for (const fresh of candidates) {
    const length = await lengthOf(fresh, protocol);
    if (length !== undefined) states[Math.min(length, 2)] ??= [fresh, length];
  }
  const found = states.filter(Boolean);
  const shown = states[1] ?? found.at(-1);
  for (const state of found) {
    const { hasNext } = protocol;
    let isWalk = true;
    for await (const outcome of hasNext
      ? askingRules(...state, { ...protocol, hasNext })
      : doneRules(...state, protocol)) {
      if (outcome.blame) return yield outcome;
      if (isWalk || state === shown) yield outcome;
      isWalk = false;
    }
  }
}

function protocolOf(context: PatternContext, methods: readonly Operation[]): Protocol | undefined {
  const [next, hasNext] = ['next', 'hasNext'].map((name) =>
    named(
      methods.filter(({ arity }) => arity === 0),
      [name],
    ),
  );
  const { shapes } = context.file;
  const saysDone =
    next &&
    optionsOf(shapes, next.returns).some((option) =>
      optionOfKind(shapes, option, 'object')?.members.some(({ name }) => name === 'done'),
    );
  if (!next || !(next.isOwn || hasNext?.isOwn) || (!hasNext && !saysDone)) return undefined;
  return {
    next,
    hasNext,
    blame: (message) => ({ members: /^hasNext/.test(message) ? ['hasNext', 'next'] : ['next', 'hasNext'], message }),
  };
}

function hypothesis(
  group: string,
  members: string[],
  protocol: Protocol,
  needsInstance: boolean,
  open: (start: TrialBuilder) => Fresh[],
): Hypothesis {
  return {
    group,
    members,
    isStated: !protocol.hasNext,
    needsInstance,
    outcomes: (start) => outcomes(open(start), protocol),
  };
}

/** Classes with `hasNext` and `next`, JavaScript's iterators and iterables, and whatever returns an iterator of the file's own. */
export function iterators(context: PatternContext): Hypothesis[] {
  const { shapes } = context.file;
  const own = protocolOf(context, methodsOf(context));
  if (own)
    return [
      hypothesis('as an iterator', ['next', 'hasNext'], own, true, (start) =>
        statesOf(start).map((builder) => ({ builder, iterator: builder.self })),
      ),
    ];
  const opened = (state: TrialBuilder, open: (builder: TrialBuilder) => Handle): Fresh => {
    const builder = state.fork();
    return { builder, iterator: open(builder) };
  };
  const iterables = context.stated.iterables
    .filter(({ subject }) => subject === context.index)
    .map(({ symbol, offset }) => {
      const protocol: Protocol = {
        next: untypedMethod('next'),
        blame: (message) => ({ members: [], message, place: offset }),
      };
      return hypothesis(
        symbol === 'iterator' ? 'as an iterable' : 'as an async iterable',
        [],
        protocol,
        true,
        (start) =>
          statesOf(start).map((state) =>
            opened(state, (builder) => builder.note('iterator', [builder.self, `[Symbol.${symbol}]()`])),
          ),
      );
    });
  const factories = [...methodsOf(context), ...functionsOf(shapes, context.subject)].flatMap((factory) => {
    const isSubject = context.file.subjects.some(({ instances }) => instances?.shape === factory.returns);
    const protocol =
      !isSubject &&
      protocolOf(context, methodsIn(shapes, optionOfKind(shapes, factory.returns, 'object')?.members ?? []));
    if (!protocol || !factory.isOwn) return [];
    const blame = (message: string): Blame => ({ members: [factory.name], message });
    const isMethod = factory.kind === 'method';
    return hypothesis(`the iterator from ${factory.name}`, [factory.name], { ...protocol, blame }, isMethod, (start) =>
      (isMethod ? statesOf(start) : [start]).flatMap((state) =>
        resized(context, argumentLists(context, factory)[0]!, factory.parameters).map((args) =>
          opened(state, (builder) => builder.named('iterator', builder.use(factory, args))),
        ),
      ),
    );
  });
  return [...iterables, ...factories];
}
