import type { Outcome, PatternContext } from './context';
import { argumentLists } from './inputs';
import { methodsOf, named, queriesOf, type Operation } from './operations';
import type { Hypothesis } from './pattern';
import { neighbouringFunctions, roundTrips } from './round-trip';
import { areAlike, changed, shown, type TrialBuilder } from './trial-builder';

/** What only records history is not expected back, so the pair is broken when nothing that the first changed is restored. */
async function* undoing(start: TrialBuilder, first: Operation, second: Operation): AsyncIterable<Outcome> {
  const queries = queriesOf(start.context);
  const before = await start.state(queries);
  for (const args of argumentLists(start.context, first)) {
    const builder = start.fork();
    const result = builder.use(first, args);
    const moved = changed(before, await builder.state(queries));
    const wanted = second.parameters.slice(0, Math.max(second.arity, Math.min(args.length, second.parameters.length)));
    const undoArgs = wanted.map(({ name, shape }, index) => {
      const byName = first.parameters.findIndex((parameter) => parameter.name === name);
      return (
        args[byName] ??
        (first.parameters[index]?.shape !== shape || (shape === first.returns && /id$/i.test(name))
          ? result
          : args[index])
      );
    });
    if (moved.length === 0 || undoArgs.includes(undefined)) continue;
    builder.use(second, undoArgs as typeof args);
    if (!(await builder.works())) continue;
    const after = await builder.state(moved);
    const restored = moved.filter((query) => areAlike(before.get(query), after.get(query)));
    for (const query of restored.length > 0 ? restored : moved) builder.expectSeen(query, before.get(query));
    return yield builder.outcome(
      `is as before once ${second.name} has undone ${first.name}`,
      ({ failure, isSelfContained }) =>
        isSelfContained && {
          members: [second.name],
          message: `${second.name} does not undo ${first.name}: ${moved[0]!.name} is ${shown(failure!.actual)}, not ${shown(before.get(moved[0]!))} as before.`,
        },
    );
  }
}

/** The pairs that the settings name. Two methods undo each other's effect; two functions undo each other's result. */
export function domainPairs(context: PatternContext): Hypothesis[] {
  const { subject, stated } = context;
  return stated.pairs.flatMap((pair) => {
    const names = pair.map((name) =>
      name.startsWith(`${subject.name}.`) ? name.slice(subject.name.length + 1) : name,
    );
    return [methodsOf(context), neighbouringFunctions(context)].flatMap((operations): Hypothesis[] => {
      const [first, second] = names.map((name) => named(operations, [name]));
      if (!first || !second) return [];
      const isMethod = first.kind === 'method';
      if (!isMethod && (first.parameters.length === 0 || !subject.callables.some(({ name }) => name === first.name)))
        return [];
      const outcomes = (start: TrialBuilder): AsyncIterable<Outcome> =>
        isMethod ? undoing(start, first, second) : roundTrips(start, first, second, true);
      return [{ group: names.join(' and '), members: names, isStated: true, needsInstance: isMethod, outcomes }];
    });
  });
}
