import { literal, type Value } from '../model/test/value';
import { variableName } from '../model/words/names';
import { areExhaustive, type Outcome, type PatternContext, type Trial } from './context';
import { distinct, isBlank, sample, searchedArguments } from './inputs';
import { methodsOf, named, overlap, readerOf, writerOf, type Operation } from './operations';
import type { Hypothesis } from './pattern';
import { areAlike, shown, type TrialBuilder } from './trial-builder';

/** Far apart, so that some lie within whatever range a setter clamps to. */
const WIDE_NUMBERS = [0.25, 0.75, 12, 99, 5000, -5];
const MOST_VALUES = 3;
const MOST_OTHERS = 4;

interface Property {
  name: string;
  getter: Operation;
  setter: Operation;
}

function propertiesOf(context: PatternContext): Property[] {
  const methods = methodsOf(context);
  const getters = methods.filter(
    ({ arity, parameters }) => (context.file.typing === 'untyped' ? parameters.length : arity) === 0,
  );
  const byMethods = methods.flatMap((setter): Property[] => {
    const noun = /^set([A-Z]\w*)$/.exec(setter.name)?.[1];
    const getter = noun && named(getters, [`get${noun}`, `is${noun}`]);
    const [parameter] = setter.parameters;
    return getter &&
      parameter &&
      !parameter.rest &&
      setter.arity <= 1 &&
      overlap(context.file.shapes, parameter.shape, getter.returns)
      ? [{ name: variableName(noun), getter, setter }]
      : [];
  });
  const byAccessors = (context.subject.instances?.members ?? [])
    .filter(({ kind, writable }) => kind === 'accessor' && writable)
    .map((member) => ({ name: member.name, getter: readerOf(member), setter: writerOf(member) }));
  return [...byMethods, ...byAccessors].filter(({ getter, setter }) => getter.isOwn || setter.isOwn);
}

function valuesFor(context: PatternContext, { name, setter }: Property): Value[] {
  const { shape } = setter.parameters[0]!;
  const samples = [0, 1, 2].map((turn) => sample(context, shape, name, turn));
  const isWide = ['number', 'unknown'].includes(context.file.shapes[shape]!.kind);
  return distinct([
    ...samples,
    ...searchedArguments(context, setter).flatMap((args) => args.slice(0, 1)),
    ...(isWide ? WIDE_NUMBERS.map((number) => literal(number, shape)) : []),
  ]);
}

function setAndGet(start: TrialBuilder, { getter, setter }: Property, values: readonly Value[]): TrialBuilder {
  const builder = start.fork();
  for (const value of values) {
    builder.use(setter, [value]);
    builder.expect(builder.use(getter), value);
  }
  return builder;
}

async function keptValues(start: TrialBuilder, property: Property, most: number): Promise<Value[]> {
  const kept: Value[] = [];
  for (const value of valuesFor(start.context, property)) {
    if (kept.length < most && !isBlank(value) && (await setAndGet(start, property, [...kept, value]).works()))
      kept.push(value);
  }
  return kept;
}

/** A setter may trim, clamp or refuse. It is suspect only when nothing that it takes, on any of its paths, moves the getter. */
async function* deafness(start: TrialBuilder, property: Property): AsyncIterable<Outcome> {
  const { getter, setter, name } = property;
  const initial = await start.peek(getter);
  const trials: Trial[] = [];
  const lost: Value[] = [];
  let taken = 0;
  for (const value of valuesFor(start.context, property)) {
    const trial = await setAndGet(start, property, [value]).run();
    trials.push(trial, await start.after(setter, [value]).run());
    if (trial.status === 'void') continue;
    if (!areAlike(await start.after(setter, [value]).peek(getter), initial)) return;
    taken++;
    if (trial.status === 'broken') lost.push(value);
  }
  if (lost.length === 0 || taken < 2 || initial?.kind === 'any' || initial?.kind === 'same') return;
  if ((initial?.kind === 'object' && initial.partial) || !areExhaustive(trials)) return;
  const message =
    setter.kind === 'set'
      ? `${name} stays ${shown(initial)}, whatever is assigned to it.`
      : `${getter.name} returns ${shown(initial)}, whatever ${setter.name} is given.`;
  yield setAndGet(start, property, lost.slice(0, 1)).outcome(`gives back the ${name} that was set`, () => ({
    members: [setter.name, getter.name],
    message,
  }));
}

/** Properties may well depend on each other. One that is replaced by every value of another, and not the reverse, is suspect. */
async function* overwriting(
  start: TrialBuilder,
  property: Property,
  other: Property,
  values: Value[],
): AsyncIterable<Outcome> {
  const own = (await keptValues(start, other, MOST_VALUES)).at(-1);
  if (!own) return;
  const prepared = start.after(other.setter, [own]);
  for (const value of await keptValues(start, property, Infinity)) {
    const builder = prepared.after(property.setter, [value]);
    if (!(await builder.expect(builder.use(other.getter), value).works())) return;
  }
  const reverse = start.after(property.setter, [values[0]!]).after(other.setter, [own]);
  if (!(await reverse.expect(reverse.use(property.getter), values[0]!).works())) return;
  const builder = prepared.after(property.setter, [values[0]!]);
  yield builder.expect(builder.use(other.getter), own).outcome(`leaves the ${other.name} as it was`, () => ({
    members: [property.setter.name],
    message: `Setting ${property.name} also overwrites ${other.name}.`,
  }));
}

async function* outcomes(start: TrialBuilder, property: Property, others: readonly Property[]): AsyncIterable<Outcome> {
  const values = await keptValues(start, property, MOST_VALUES);
  if (values.length < 2) return yield* deafness(start, property);
  yield setAndGet(start, property, values).outcome(`gives back the ${property.name} that was set`);

  const getters = others.map(({ getter }) => getter);
  const before = await start.state(getters);
  const initial = await start.peek(property.getter);
  const isNew = !areAlike(await start.after(property.setter, [values[0]!]).peek(property.getter), initial);
  const builder = start.after(property.setter, [values[isNew ? 0 : 1]!]);
  const after = await builder.state(getters);
  const steady = others.filter(({ getter }) => before.has(getter) && areAlike(before.get(getter), after.get(getter)));
  for (const other of others) if (!steady.includes(other)) yield* overwriting(start, property, other, values);
  for (const { getter } of steady.slice(0, MOST_OTHERS)) builder.expectSeen(getter, before.get(getter));
  if (steady.length > 0)
    yield builder.outcome(
      steady.length > 1 ? 'leaves other properties as they were' : `leaves the ${steady[0]!.name} as it was`,
    );
}

/** `setX` with `getX` or `isX`, and accessor pairs. */
export function getAndSet(context: PatternContext): Hypothesis[] {
  const properties = propertiesOf(context);
  return properties.map((property) => {
    const { getter, setter, name } = property;
    return {
      group: setter.kind === 'set' ? `set and get ${name}` : `${setter.name} and ${getter.name}`,
      members: [setter.name, getter.name],
      isStated: false,
      needsInstance: true,
      outcomes: (start) =>
        outcomes(
          start,
          property,
          properties.filter((other) => other !== property),
        ),
    };
  });
}
