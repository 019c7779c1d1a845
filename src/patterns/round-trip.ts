import { COMMON } from '../model/subject/shape';
import { descendants, literal, type Value } from '../model/test/value';
import type { Outcome, PatternContext } from './context';
import { argumentLists, isBlank } from './inputs';
import { functionsOf, isSameType, methodsOf, opposites, overlap, type Operation } from './operations';
import type { Hypothesis } from './pattern';
import { again, shown, type TrialBuilder } from './trial-builder';

const LOSSLESS = {
  encode: ['decode'],
  serialize: ['deserialize', 'unserialize'],
  marshal: ['unmarshal'],
  pack: ['unpack'],
  compress: ['decompress'],
  encrypt: ['decrypt'],
  escape: ['unescape'],
  stringify: ['parse'],
};
/** These often drop or add detail on purpose, so they get tests but are never suspected. */
const LOSSY = { format: ['parse'], to: ['from'] };
const AWKWARD_TEXT = 'a&b, "c" <é>';
const MOST_VALUES = 3;

function trips(start: TrialBuilder, there: Operation, back: Operation, lists: readonly Value[][]): TrialBuilder {
  const builder = start.fork();
  for (const [value, ...rest] of lists) {
    const result = builder.use(back, [
      builder.use(there, [value!, ...rest]),
      ...rest.slice(0, Math.max(0, back.arity - 1)),
    ]);
    builder.claim({ is: value!.id === undefined ? 'identical' : 'equal', actual: [result], expected: [again(value!)] });
  }
  return builder;
}

/** `isSure` when the two are bound to undo each other. Even so, only a pair that loses every value is blamed. */
export async function* roundTrips(
  start: TrialBuilder,
  there: Operation,
  back: Operation,
  isSure: boolean,
): AsyncIterable<Outcome> {
  const { context } = start;
  const title = 'gives back what went in';
  const lists = argumentLists(context, there, Math.max(there.arity, 1)).filter(
    (args) => !isBlank(args[0]!) && !descendants(args).some(({ kind }) => kind === 'mock'),
  );
  const [first] = lists[0] ?? [];
  if (first?.kind === 'literal' && first.slot === COMMON.string)
    lists.splice(1, 0, [literal(AWKWARD_TEXT, first.slot), ...lists[0]!.slice(1)]);
  const kept: Value[][] = [];
  const lost: Value[][] = [];
  for (const args of lists) {
    const { status, failure } = await trips(start, there, back, [args]).run();
    // An object that comes back with more in it, such as defaults, has lost nothing.
    const [value] = args;
    const isFuller =
      value!.kind === 'object' &&
      failure?.actual?.kind === 'object' &&
      failure.actual.entries.length > value!.entries.length;
    if (status === 'held') kept.push(args);
    else if (status === 'broken' && !isFuller) lost.push(args);
  }
  if (kept.length > 0)
    yield trips(start, there, back, kept.slice(0, first!.kind === 'literal' ? MOST_VALUES : 1)).outcome(title);
  else if (isSure && lost.length > 1)
    yield trips(start, there, back, lost.slice(0, 1)).outcome(title, ({ failure }) => ({
      members: [back.name, there.name],
      message: `${back.name} does not undo ${there.name}: it gives ${shown(failure!.actual)}.`,
    }));
}

/** The functions that a round trip may pair: the subject's own, and for a function also its neighbours in the file. */
export function neighbouringFunctions({ file, subject }: PatternContext): Operation[] {
  const isFunction = ({ name, callables, instances }: PatternContext['subject']): boolean =>
    !instances && callables[0]?.name === name;
  return (isFunction(subject) ? file.subjects.filter(isFunction) : [subject]).flatMap((each) =>
    functionsOf(file.shapes, each),
  );
}

/** `encode` and `decode`, `stringify` and `parse`, and their like. */
export function roundTrip(context: PatternContext): Hypothesis[] {
  const { shapes } = context.file;
  return [neighbouringFunctions(context), methodsOf(context)]
    .flatMap((operations) =>
      opposites(
        operations.filter(({ parameters }) => parameters.length > 0),
        { ...LOSSLESS, ...LOSSY },
      ),
    )
    .filter(
      ({ first, second }) =>
        (first.kind === 'method' || context.subject.callables.some(({ name }) => name === first.name)) &&
        second.arity <= Math.max(first.arity, 1) &&
        overlap(shapes, first.returns, second.parameters[0]!.shape),
    )
    .map(({ verb, first, second }) => {
      const isTyped =
        second.returns !== COMMON.unknown && isSameType(shapes, first.parameters[0]!.shape, second.returns);
      return {
        group: `${first.name} and ${second.name}`,
        members: [first.name, second.name],
        isStated: false,
        needsInstance: first.kind === 'method',
        outcomes: (start) => roundTrips(start, first, second, verb in LOSSLESS && isTyped),
      };
    });
}
