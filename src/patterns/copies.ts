import { childrenOfExpected, valuesOf, type Expected } from '../model/test/scenario';
import { descendants } from '../model/test/value';
import type { Outcome, PatternContext } from './context';
import { changingCalls, filled } from './instances';
import { functionsOf, methodsOf, named, visibleState, type Operation } from './operations';
import type { Hypothesis } from './pattern';
import { changed, shown, type Handle, type TrialBuilder } from './trial-builder';

/** Methods that turn an instance into data, and the static ones that turn it back. */
const REVIVERS: Record<string, string[]> = {
  serialize: ['deserialize'],
  encode: ['decode'],
  toString: ['parse', 'fromString'],
  stringify: ['parse'],
};
/** Other forms, such as a string or HTTP headers, have no room for all of an instance. */
const LOSSLESS = /^(clone|copy|toJSON|toJson|toObject|serialize)$/;
/** What a copy is often meant to go without. */
const NOT_COPIED = /password|secret|token|parent|^(get)?id$/i;

interface Copier {
  /** The operations that lead from the original to its copy. */
  route: Operation[];
  title: string;
}

function copyOf(builder: TrialBuilder, [first, second]: readonly Operation[]): Handle {
  const result = builder.use(first!);
  return builder.named('copy', second ? builder.use(second, [result]) : result);
}

/** Whether a value holds something that the test put in, as opposed to a counter or a stamp of the instance's own. */
function wasGiven(builder: TrialBuilder, seen: Expected): boolean {
  if (seen.kind !== 'literal')
    return seen.kind === 'same' || childrenOfExpected(seen).some((each) => wasGiven(builder, each));
  return descendants(valuesOf(builder.proposal.scenario)).some(
    (value) => value.kind === 'literal' && value.value === seen.value,
  );
}

async function* equality(
  original: TrialBuilder,
  { route, title }: Copier,
  queries: Operation[],
): AsyncIterable<Outcome> {
  const state = await original.state(queries);
  const builder = original.fork();
  const copy = copyOf(builder, route);
  const copied = await builder.state(queries, copy);
  const differing = changed(state, copied);
  const isSuspect = (query: Operation): boolean =>
    LOSSLESS.test(route[0]!.name) && wasGiven(original, state.get(query)!) && !NOT_COPIED.test(query.name);
  for (const query of differing.filter(isSuspect)) {
    const names = route.map(({ name }) => name);
    const outcome = await builder
      .fork()
      .expectSeen(query, state.get(query), copy)
      .outcome(title, () => ({
        members: names.toReversed(),
        message: `After ${names.join(' and ')}, ${query.name} is ${shown(copied.get(query))}, not ${shown(state.get(query))}.`,
      }));
    if (outcome.blame) return yield outcome;
  }
  const whole = builder.fork().claim({ is: 'equal', actual: [copy], expected: [builder.self] });
  const isWhole = await whole.works();
  const chosen = isWhole ? whole : builder;
  // Equality does not see `#private` fields, which only queries show.
  const seen = (await builder.run()).results.get(copy.of);
  const isPlainField = ({ name }: Operation): boolean =>
    seen?.kind === 'object' && seen.entries.some(([key]) => key === name);
  for (const [query, value] of state)
    if (copied.has(query) && !differing.includes(query) && !(isWhole && isPlainField(query)))
      chosen.expectSeen(query, value, copy);
  if (chosen.proposal.claims.length > 0)
    yield chosen.outcome(isWhole || differing.length === 0 ? title : 'keeps a part of the state');
}

async function* independence(original: TrialBuilder, clone: Operation, queries: Operation[]): AsyncIterable<Outcome> {
  const state = await original.state(queries);
  let first: Outcome | undefined;
  for (const [command, args] of await changingCalls(original, queries, 1)) {
    const moved = changed(state, await original.after(command, args).state(queries));
    const builder = original.fork();
    const copy = copyOf(builder, [clone]);
    builder.use(command, args, copy);
    for (const query of moved) builder.expectSeen(query, state.get(query));
    const outcome = await builder.outcome('leaves the original as it was when the copy changes', () => ({
      members: [clone.name],
      message: `${clone.name} shares state with the original: ${command.name} on the copy changes both.`,
    }));
    if (outcome.blame) return yield outcome;
    if (outcome.trial.status === 'held') first ??= outcome;
  }
  if (first) yield first;
}

function copiersOf(context: PatternContext): Copier[] {
  const methods = methodsOf(context).filter(({ arity, isOwn }) => arity === 0 && isOwn);
  const statics = functionsOf(context.file.shapes, context.subject).filter(
    ({ arity, parameters }) => arity <= 1 && parameters.length > 0,
  );
  const clone = named(
    methods.filter(({ name, parameters }) => name === 'clone' || parameters.length === 0),
    ['clone', 'copy'],
  );
  const trips = methods.flatMap((method): Copier[] => {
    const known = Object.hasOwn(REVIVERS, method.name) ? REVIVERS[method.name]! : undefined;
    const reviver = named(statics, known ?? (/^to[A-Z]/.test(method.name) ? [method.name.replace('to', 'from')] : []));
    return reviver ? [{ route: [method, reviver], title: 'gives back an equal instance' }] : [];
  });
  return [...(clone ? [{ route: [clone], title: 'is equal to the original' }] : []), ...trips];
}

/** `clone`, and round trips of an instance such as `toJSON` and `fromJSON`. */
export function copies(context: PatternContext): Hypothesis[] {
  return copiersOf(context).map((copier) => {
    const members = copier.route.map(({ name }) => name);
    return {
      group: members.length > 1 ? members.join(' and ') : `a ${members[0]}`,
      members,
      isStated: false,
      needsInstance: true,
      async *outcomes(start) {
        const queries = visibleState(context);
        const original = await filled(start, queries);
        yield* equality(original, copier, queries);
        if (members.length === 1) yield* independence(original, copier.route[0]!, queries);
      },
    };
  });
}
