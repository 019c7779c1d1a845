import { fingerprint, type CallValue } from '../model/test/value';
import type { Blame, Outcome, PatternContext } from './context';
import { constructedWith, instanceFrom, otherArguments } from './instances';
import { methodsOf, named, overlap, type Operation } from './operations';
import type { Hypothesis } from './pattern';
import { again, primitiveOf, type Handle, type TrialBuilder } from './trial-builder';

function bothWays(start: TrialBuilder, equals: Operation, other: CallValue, answer: boolean): TrialBuilder {
  const builder = start.fork();
  builder.expect(builder.use(equals, [other]), answer);
  return builder.expect(builder.use(equals, [builder.self], again(other) as Handle), answer);
}

async function* outcomes(plain: TrialBuilder, equals: Operation): AsyncIterable<Outcome> {
  const [args, otherArgs] = [0, 1].map((turn) => otherArguments(plain, turn, true));
  const start = constructedWith(plain, args!);
  const blame = (message: string): Blame => ({ members: [equals.name], message });
  if (typeof primitiveOf(await start.peek(equals, [start.self])) !== 'boolean') return;
  const itself = start.fork();
  yield itself
    .expect(itself.use(equals, [itself.self]), true)
    .outcome('holds for the instance itself', () => blame(`${equals.name} is false for the instance itself.`));

  const [twin, stranger] = [start.context.copyValues(args!), otherArgs!].map((each) => instanceFrom(start, each));
  if (!twin || !stranger) return;
  const isOneSided = ({ proposal, failure }: Outcome['trial']): boolean => failure!.claim !== proposal.claims[0];
  const oneSided = blame(`${equals.name} gives different answers for a and b, and for b and a.`);
  // Instances that are made alike may differ all the same, as by an id of their own.
  yield bothWays(start, equals, twin, true).outcome(
    'holds both ways for an instance that is made alike',
    (trial) => isOneSided(trial) && oneSided,
  );
  const isUnlike =
    args!.length > 0 && args!.every((value, index) => fingerprint(value) !== fingerprint(otherArgs![index]));
  if (!isUnlike) return;
  const isMutual = await bothWays(start, equals, stranger, true).works();
  yield bothWays(start, equals, stranger, false).outcome('fails both ways for an instance with other values', () =>
    isMutual ? blame(`${equals.name} is true for two instances that are made from wholly different values.`) : oneSided,
  );
}

/** An `equals` method is reflexive and symmetric, and tells different values apart. */
export function equality(context: PatternContext): Hypothesis[] {
  const equals = named(methodsOf(context), ['equals', 'isEqual', 'isEqualTo', 'equalTo']);
  const other = equals?.parameters[0];
  if (
    !equals?.isOwn ||
    !other ||
    equals.arity > 1 ||
    !overlap(context.file.shapes, other.shape, context.subject.instances!.shape)
  )
    return [];
  return [
    {
      group: `equality by ${equals.name}`,
      members: [equals.name],
      isStated: false,
      needsInstance: true,
      outcomes: (start) => outcomes(start, equals),
    },
  ];
}
