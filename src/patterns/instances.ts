import { arityOf } from '../model/subject/shape';
import { constructionLength, type Step } from '../model/test/scenario';
import { descendants, type CallValue, type Value } from '../model/test/value';
import { argumentLists, sampleArguments } from './inputs';
import { commandsOf, presentOptions, type Operation } from './operations';
import { changed, TrialBuilder } from './trial-builder';

const MOST_COMMANDS = 8;

export function creationOf(builder: TrialBuilder): Step & { kind: 'call' } {
  return builder.proposal.scenario.steps[0] as Step & { kind: 'call' };
}

/** A builder that makes the subject as `start` does, but with these arguments. */
export function constructedWith(start: TrialBuilder, args: Value[]): TrialBuilder {
  const { scenario } = start.proposal;
  return TrialBuilder.of(start.context, { ...scenario, steps: scenario.steps.with(0, { ...creationOf(start), args }) });
}

/** The constructor's arguments with samples in place of its data. `all` fills its optional parameters too. */
export function otherArguments(start: TrialBuilder, turn: number, all = false): Value[] {
  const { context } = start;
  const { args, signature } = creationOf(start);
  const isData = (value: Value): boolean =>
    presentOptions(context.file.shapes, value.slot).every(
      (shape) => shape.kind !== 'object' || shape.role === 'data',
    ) && !descendants([value]).some((part) => part.kind === 'mock');
  const count = all ? Infinity : arityOf(signature);
  const samples = sampleArguments(context, signature.parameters.slice(0, count), turn);
  const end = samples.findIndex((value, index) => !args[index] && !isData(value));
  const kept = context.copyValues(args);
  return samples
    .slice(0, end < 0 ? undefined : end)
    .map((value, index) => (isData(value) && (!kept[index] || isData(kept[index])) ? value : kept[index]!));
}

/** Another instance of the subject, to pass as an argument. Undefined where one takes more than a call to make. */
export function instanceFrom(start: TrialBuilder, args: Value[]): CallValue | undefined {
  const { callee, constructs, signature } = creationOf(start);
  const { shape, subclass } = start.context.subject.instances!;
  if (subclass || constructionLength(start.proposal.scenario) > 1) return undefined;
  return { kind: 'call', callee, constructs, signature, args, shape, slot: shape, id: start.context.newId() };
}

/** Calls with plain data that change what the queries show, one for each command that has such a call. */
export async function changingCalls(
  builder: TrialBuilder,
  queries: readonly Operation[],
  turn = 0,
): Promise<[Operation, Value[]][]> {
  const before = await builder.state(queries);
  const found: [Operation, Value[]][] = [];
  for (const command of commandsOf(builder.context).slice(0, MOST_COMMANDS)) {
    const lists = argumentLists(builder.context, command);
    const args = lists[turn] ?? lists[0]!;
    const isData = !descendants(args).some((value) => value.kind === 'mock');
    if (isData && changed(before, await builder.after(command, args).state(queries)).length > 0)
      found.push([command, args]);
  }
  return found;
}

/** The subject with something in it: made with all that its constructor takes, then changed once if it can be. */
export async function filled(start: TrialBuilder, queries: readonly Operation[]): Promise<TrialBuilder> {
  const whole = constructedWith(start, otherArguments(start, 0, true));
  const builder = (await whole.works()) ? whole : start.fork();
  const call = (await changingCalls(builder, queries)).find(([, args]) => args.length > 0);
  return call ? builder.after(...call) : builder;
}
