import type { Value } from '../model/test/value';
import { membershipQuery } from './add-and-remove';
import { areExhaustive, type Outcome, type PatternContext, type Trial } from './context';
import { argumentLists, distinct, isBlank } from './inputs';
import { methodsOf, named, overlap, queriesOf, type Operation } from './operations';
import type { Hypothesis } from './pattern';
import { accepted, primitiveOf, shown, type TrialBuilder } from './trial-builder';

/** A class so named promises one entry for each key. */
const UNIQUE = /(?<!Multi|Multi[A-Z][a-z]+)(Map|Set|Dictionary|Cache)$/;

interface Container {
  put: Operation;
  get?: Operation;
  has?: Operation;
  size?: Operation;
  clear?: Operation;
}

async function* lookingUp(
  start: TrialBuilder,
  put: Operation,
  get: Operation,
  entries: Value[][],
): AsyncIterable<Outcome> {
  const stored = (...lists: Value[][]): TrialBuilder => {
    const builder = start.fork();
    for (const args of lists) builder.use(put, args);
    for (const [key, value] of distinct(lists.toReversed(), ([each]) => each).toReversed())
      builder.expect(builder.use(get, [key!]), value!);
    return builder;
  };
  const [first, second] = entries as [Value[], Value[]];
  const members = [get.name, put.name];
  if (!(await stored(first).works())) {
    const trials: Trial[] = [];
    for (const args of entries) trials.push(await stored(args).run(), await start.after(put, args).run());
    const findsNothing = ({ status, proposal, failure }: Trial): boolean =>
      proposal.claims.length === 0 ||
      (status === 'broken' && failure!.actual?.kind === 'literal' && (failure!.actual.value ?? null) === null);
    if (trials.every(findsNothing) && areExhaustive(trials))
      yield stored(first).outcome('gives back the value of a key', () => ({
        members,
        message: `${get.name} finds nothing under any key that ${put.name} has just been given.`,
      }));
    return;
  }
  // A cache may have room for only one, and then has nothing under the first key.
  yield stored(first, second).outcome(
    'gives back the value of each key',
    ({ failure }) =>
      (primitiveOf(failure!.actual) ?? null) !== null && {
        members,
        message: `${get.name} gives the value of another key: ${shown(failure!.actual)}.`,
      },
  );
  yield stored(first, [first[0]!, ...second.slice(1)]).outcome(
    'replaces the value of a key that is set again',
    () =>
      UNIQUE.test(start.context.subject.name) && {
        members: [put.name],
        message: `${put.name} does not replace the value of a key that it already has.`,
      },
  );
}

async function* outcomes(start: TrialBuilder, { put, get, has, size, clear }: Container): AsyncIterable<Outcome> {
  const lists = await accepted(start, put, argumentLists(start.context, put, Math.max(put.arity, get ? 2 : 1)));
  const entries = distinct(
    distinct(
      lists.filter((args) => !args.some(isBlank)),
      ([key]) => key,
    ),
    (args) => args[get ? 1 : 0],
  );
  if (entries.length < 2) return;
  if (get) yield* lookingUp(start, put, get, entries);

  const [entry] = entries as [Value[]];
  const added = start.after(put, entry);
  const [empty, one] = size ? [await start.peek(size), await added.peek(size)].map(primitiveOf) : [];
  const counts = typeof empty === 'number' && one === empty + 1;
  if (counts) {
    const builder = added.after(put, entry);
    yield builder.expect(builder.use(size!), one).outcome(
      `counts ${get ? 'a key that is set' : 'an item that is added'} twice only once`,
      () =>
        UNIQUE.test(start.context.subject.name) && {
          members: [put.name],
          message: `${size!.name} grows when ${put.name} is given what is already there.`,
        },
    );
  }

  const isSeen = has && primitiveOf(await added.peek(has, [entry[0]!])) === true;
  if (!clear || !(counts || isSeen)) return;
  const builder = added.after(clear);
  if (isSeen) builder.expect(builder.use(has, [entry[0]!]), false);
  if (counts && empty === 0) builder.expect(builder.use(size!), 0);
  if (builder.proposal.claims.length > 0)
    yield builder.outcome(`is empty after ${clear.name}`, () => ({
      members: [clear.name],
      message: `${clear.name} leaves an item behind, or still counts it.`,
    }));
}

/** Classes with the methods of a `Map` or a `Set`. */
export function mapAndSet(context: PatternContext): Hypothesis[] {
  const methods = methodsOf(context);
  const set = named(
    methods.filter(({ parameters, arity }) => parameters.length > 1 && arity <= 2),
    ['set', 'put'],
  );
  const reader = named(
    methods.filter(({ parameters, arity }) => parameters.length > 0 && arity <= 1),
    ['get'],
  );
  const get =
    set && reader && overlap(context.file.shapes, set.parameters[1]!.shape, reader.returns) ? reader : undefined;
  const has = membershipQuery(context);
  const put = get
    ? set
    : has &&
      named(
        methods.filter(({ parameters, arity }) => parameters.length > 0 && arity <= 1),
        ['add'],
      );
  if (!put?.isOwn) return [];
  const size = named(queriesOf(context), ['size', 'getSize', 'length', 'count']);
  const clear = named(
    methods.filter(({ arity }) => arity === 0),
    ['clear'],
  );
  return [
    {
      group: get ? 'as a map' : 'as a set',
      members: [put, get, has, size, clear].flatMap((operation) => operation?.name ?? []),
      isStated: false,
      needsInstance: true,
      outcomes: (start) => outcomes(start, { put, get, has, size, clear }),
    },
  ];
}
