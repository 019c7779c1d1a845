import type { Value } from '../model/test/value';
import { areExhaustive, type Blame, type Outcome, type PatternContext, type Trial } from './context';
import { argumentLists, distinct, isBlank } from './inputs';
import { contentQueries, isSameType, methodsOf, named, opposites, overlap, type Operation } from './operations';
import type { Hypothesis } from './pattern';
import { accepted, areAlike, changed, primitiveOf, shown, type TrialBuilder } from './trial-builder';

const VERBS = {
  add: ['remove', 'delete'],
  insert: ['remove', 'delete'],
  put: ['remove', 'delete'],
  set: ['delete', 'remove', 'unset'],
  register: ['unregister', 'deregister'],
};
const POSITION = /^(i|n|idx|index|pos|position|offset|start|count)$/i;
const IS_FUNCTION = /^(fn|cb|callback)$|(listener|handler|observer)$/i;

interface Collection {
  add: Operation;
  remove: Operation;
  has?: Operation;
  contents: Operation[];
}

/** What is to be added, and what then names it to `remove` and `has`. */
interface Item {
  args: Value[];
  key: Value;
}

/** The query that says whether the subject holds an item. */
export function membershipQuery(context: PatternContext, noun = ''): Operation | undefined {
  const keyed = methodsOf(context).filter(({ parameters, arity }) => parameters.length > 0 && arity <= 1);
  return named(
    keyed,
    ['has', 'contains', 'includes', 'exists'].map((verb) => verb + noun).concat(noun ? [] : ['containsKey', 'hasKey']),
  );
}

/** The item itself, or the field of it that `remove` is named for, such as its id. */
function keyOf({ file }: PatternContext, { add, remove }: Collection, [item]: Value[]): Value | undefined {
  const [given, taken] = [add.parameters[0]!, remove.parameters[0]!];
  if (!item || isBlank(item) || (POSITION.test(taken.name) && taken.name !== given.name)) return undefined;
  const isSureOfTypes = file.typing !== 'untyped' && isSameType(file.shapes, given.shape, taken.shape);
  if (
    given.name === taken.name
      ? overlap(file.shapes, given.shape, taken.shape)
      : isSureOfTypes && !/id$/i.test(taken.name)
  )
    return item;
  const field =
    item.kind === 'object'
      ? item.entries.find(({ key }) => taken.name.toLowerCase().endsWith(key.toLowerCase()))
      : undefined;
  return field?.value.kind === 'literal' ? field.value : undefined;
}

async function itemsFor(start: TrialBuilder, collection: Collection): Promise<Item[]> {
  const { add } = collection;
  const isKeyed = /^(set|put)/.test(add.name) && add.parameters.length > 1;
  const lists = await accepted(start, add, argumentLists(start.context, add, Math.max(add.arity, isKeyed ? 2 : 1)));
  const items = lists.map((args) => ({ args, key: keyOf(start.context, collection, args) }));
  return distinct(
    items.filter((item): item is Item => item.key !== undefined),
    ({ key }) => key,
  );
}

async function holds(builder: TrialBuilder, { has }: Collection, { key }: Item): Promise<unknown> {
  return has && primitiveOf(await builder.peek(has, [key]));
}

async function* neverAdded(start: TrialBuilder, collection: Collection, items: Item[]): AsyncIterable<Outcome> {
  const { add, has } = collection;
  const trials: Trial[] = [];
  for (const item of items) {
    const builder = start.after(add, item.args);
    const isRefused = primitiveOf(await start.peek(add, item.args)) === false;
    if (isRefused || (await holds(builder, collection, item)) !== false) return;
    trials.push(await builder.run(), await builder.after(has!, [item.key]).run());
  }
  if (items.length < 2 || has!.parameters[0]!.name !== add.parameters[0]!.name || !areExhaustive(trials)) return;
  const builder = start.after(add, items[0]!.args);
  yield builder.expect(builder.use(has!, [items[0]!.key]), true).outcome('holds an item once it is added', () => ({
    members: [add.name, has!.name],
    message: `${has!.name} is false for whatever ${add.name} has just been given.`,
  }));
}

async function* outcomes(start: TrialBuilder, collection: Collection): AsyncIterable<Outcome> {
  const { add, remove, has, contents } = collection;
  const all = await itemsFor(start, collection);
  const items: Item[] = [];
  for (const item of all) {
    const appears =
      (await holds(start, collection, item)) === false &&
      (await holds(start.after(add, item.args), collection, item)) === true;
    if (!has || appears) items.push(item);
  }
  const [item, other] = items;
  if (!item) return has ? yield* neverAdded(start, collection, all) : undefined;
  const blame = (message: string): Blame => ({ members: [remove.name], message });

  const before = await start.state(contents);
  const added = start.after(add, item.args);
  const grown = changed(before, await added.state(contents));
  if (!has && grown.length === 0) return;
  if (has) {
    const builder = added.fork();
    yield builder.expect(builder.use(has, [item.key]), true).outcome('holds an item once it is added');
  }

  const removed = added.after(remove, [item.key]);
  const after = await removed.state(grown);
  const restored = grown.filter((query) => areAlike(before.get(query), after.get(query)));
  if (has) removed.expect(removed.use(has, [item.key]), false);
  // A query that stays behind while another is restored may be counting history.
  const asserted = restored.length > 0 ? restored : grown.slice(0, 1);
  for (const query of asserted) removed.expectSeen(query, before.get(query));
  yield removed.outcome('is as before once the item is removed again', ({ failure, proposal }) =>
    has && failure!.claim === proposal.claims[0]
      ? blame(`${remove.name} leaves the item: ${has.name} is still true for it.`)
      : blame(
          `After ${add.name} and ${remove.name}, ${asserted[0]!.name} is ${shown(failure!.actual)}, not ${shown(before.get(asserted[0]!))} as before.`,
        ),
  );

  if (!has || !other) return;
  const both = added.after(add, other.args);
  if ((await holds(both, collection, item)) !== true || (await holds(both, collection, other)) !== true) return;
  for (const [gone, kept] of [
    [item, other],
    [other, item],
  ] as const) {
    const builder = both.after(remove, [gone.key]);
    builder.expect(builder.use(has, [gone.key]), false).expect(builder.use(has, [kept.key]), true);
    const outcome = await builder.outcome(
      `removes only the ${gone === item ? 'earlier' : 'later'} of two items`,
      ({ failure, proposal }) =>
        blame(
          `${remove.name} ${failure!.claim === proposal.claims[0] ? 'leaves the item' : 'takes out another item too'} when there are two.`,
        ),
    );
    if (gone === item || outcome.blame) yield outcome;
  }
}

/** `add` and `remove`, `set` and `delete`, and their like. */
export function addAndRemove(context: PatternContext): Hypothesis[] {
  const takesItem = ({ parameters: [first] }: Operation): boolean =>
    first !== undefined && !IS_FUNCTION.test(first.name);
  return opposites(methodsOf(context).filter(takesItem), VERBS).flatMap(({ first: add, second: remove, noun }) => {
    const has = membershipQuery(context, noun);
    const fits = has && overlap(context.file.shapes, has.parameters[0]!.shape, remove.parameters[0]?.shape ?? 0);
    const collection = { add, remove, has: fits ? has : undefined, contents: contentQueries(context, noun) };
    if (remove.arity > 1 || /Listener$/.test(noun) || (!collection.has && collection.contents.length === 0)) return [];
    return {
      group: `${add.name} and ${remove.name}`,
      members: [add.name, remove.name, ...(has ? [has.name] : [])],
      isStated: false,
      needsInstance: true,
      outcomes: (start: TrialBuilder) => outcomes(start, collection),
    };
  });
}
