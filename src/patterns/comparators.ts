import { COMMON } from '../model/subject/shape';
import { literal, type Value } from '../model/test/value';
import type { Blame, Outcome, PatternContext } from './context';
import { distinct, sample } from './inputs';
import { constructedWith, instanceFrom, otherArguments } from './instances';
import { functionsOf, isSameType, methodsOf, overlap, type Operation } from './operations';
import type { Hypothesis } from './pattern';
import { again, primitiveOf, type Handle, type TrialBuilder } from './trial-builder';

const SURELY_ORDERS = /^(compare|compareTo|cmp|compareBy\w+)$|[cC]omparator$/;
/** Such a name may also be that of a measure of likeness. */
const MAY_ORDER = /^compare[A-Z]|^by[A-Z]/;
const TURNS = [0, 1, 2];

/** Values to order, and how to compare two of them. */
interface Ordering {
  start: TrialBuilder;
  values: Value[];
  compare(builder: TrialBuilder, a: Value, b: Value): Handle;
}

function ofArguments(start: TrialBuilder, operation: Operation): Ordering {
  const { shape, name } = operation.parameters[0]!;
  const values = distinct(TURNS.map((turn) => sample(start.context, shape, name, turn)));
  return { start, values, compare: (builder, a, b) => builder.use(operation, [a, b]) };
}

function ofInstances(plain: TrialBuilder, operation: Operation): Ordering {
  const [own, ...others] = distinct(TURNS.map((turn) => otherArguments(plain, turn)));
  const start = constructedWith(plain, own!);
  const values = [start.self, ...others.flatMap((args) => instanceFrom(start, args) ?? [])];
  return { start, values, compare: (builder, a, b) => builder.use(operation, [b], again(a) as Handle) };
}

/** Claims that each comparison has this sign. */
function signs({ start, compare }: Ordering, comparisons: readonly (readonly [Value, Value, number])[]): TrialBuilder {
  const builder = start.fork();
  for (const [a, b, sign] of comparisons)
    builder.claim({
      is: sign === 0 ? 'identical' : orderOf(sign),
      actual: [compare(builder, a, b)],
      expected: [literal(0)],
    });
  return builder;
}

/** The signs of these comparisons, made in turn; NaN for one that gives no number. */
async function observed({ start, compare }: Ordering, ...pairs: [Value, Value][]): Promise<number[]> {
  const builder = start.fork();
  const handles = pairs.map(([a, b]) => compare(builder, a, b));
  const { results } = await builder.run();
  return handles
    .map(({ of }) => primitiveOf(results.get(of)))
    .map((result) => (typeof result === 'number' ? Math.sign(result) : NaN));
}

async function* outcomes(ordering: Ordering, name: string): AsyncIterable<Outcome> {
  const [a, b, c] = ordering.values;
  if (!a || !b) return;
  const [aa, ab, ba] = (await observed(ordering, [a, a], [a, b], [b, a])) as [number, number, number];
  if ([aa, ab, ba].some(Number.isNaN) || (!SURELY_ORDERS.test(name) && Math.min(aa, ab, ba) >= 0 && ab === ba)) return;
  const blame = (message: string) => (): Blame => ({ members: [name], message });
  yield signs(ordering, [[a, a, 0]]).outcome(
    'gives 0 for a value and itself',
    blame(`${name} does not give 0 for a value and itself.`),
  );
  if (ab === 0 && ba === 0) return;
  yield signs(ordering, [
    [a, b, ab],
    [b, a, 0 - ab],
  ]).outcome(
    'changes its sign when the two change places',
    blame(`${name} does not change its sign when the two values change places.`),
  );
  if (!c) return;
  const [, bc, ac] = await observed(ordering, [a, b], [b, c], [a, c]);
  if (bc === ab && !Number.isNaN(ac))
    yield signs(ordering, [
      [a, b, ab],
      [b, c, ab],
      [a, c, ab],
    ]).outcome(
      'orders three values consistently',
      blame(`${name} is not transitive: it orders three values in a circle.`),
    );
}

/** `compare(a, b)` and `a.compareTo(b)` order values consistently. */
export function comparators(context: PatternContext): Hypothesis[] {
  const { file, subject } = context;
  return [...methodsOf(context), ...functionsOf(file.shapes, subject)].flatMap((operation) => {
    const {
      name,
      kind,
      parameters: [first, second],
      arity,
      returns,
      isOwn,
    } = operation;
    const isNumeric = file.shapes[returns]!.kind === 'union' || returns === COMMON.number || returns === COMMON.unknown;
    if (!isOwn || !first || arity > 2 || !isNumeric || !(SURELY_ORDERS.test(name) || MAY_ORDER.test(name))) return [];
    const takesTwo = second !== undefined && isSameType(file.shapes, first.shape, second.shape);
    if (!takesTwo && (kind !== 'method' || arity > 1 || !overlap(file.shapes, first.shape, subject.instances!.shape)))
      return [];
    return {
      group: `order by ${name}`,
      members: [name],
      isStated: false,
      needsInstance: kind === 'method',
      outcomes: (start: TrialBuilder) => outcomes((takesTwo ? ofArguments : ofInstances)(start, operation), name),
    };
  });
}

function orderOf(sign: number): '<' | '>' {
  return sign < 0 ? '<' : '>';
}
