import type { Value } from '../model/test/value';
import type { Outcome, PatternContext } from './context';
import { argumentLists, distinct, isBlank } from './inputs';
import { contentQueries, methodsOf, opposites, type Operation } from './operations';
import type { Hypothesis } from './pattern';
import { accepted, areAlike, changed, shown, type TrialBuilder } from './trial-builder';

const VERBS = { push: ['pop', 'shift'], enqueue: ['dequeue'], unshift: ['shift'], offer: ['poll'] };

type Order = 'last' | 'first';

interface Line {
  put: Operation;
  take: Operation;
  contents: Operation[];
  /** The order that the names promise, if they do. */
  promised?: Order;
}

function promisedOrder(className: string, take: string): Order | undefined {
  if (/priority|heap|sorted|random|weighted|delay/i.test(className)) return undefined;
  if (take === 'pop') return /Stack$/.test(className) ? 'last' : undefined;
  return take === 'dequeue' ? 'first' : undefined;
}

function putAndTake(start: TrialBuilder, { put, take }: Line, items: readonly Value[][], order: Order): TrialBuilder {
  const builder = start.fork();
  for (const args of items) builder.use(put, args);
  for (const args of order === 'last' ? items.toReversed() : items) builder.expect(builder.use(take), args[0]!);
  return builder;
}

/** Both ways round, so that a heap does not pass for a stack or a queue. */
async function keepsOrder(start: TrialBuilder, line: Line, items: Value[][], order: Order): Promise<boolean> {
  return (
    (await putAndTake(start, line, items, order).works()) && putAndTake(start, line, items.toReversed(), order).works()
  );
}

async function* outcomes(start: TrialBuilder, line: Line): AsyncIterable<Outcome> {
  const { put, take, contents, promised } = line;
  const lists = await accepted(start, put, argumentLists(start.context, put, Math.max(put.arity, 1)));
  const items = distinct(
    lists.filter(([item]) => !isBlank(item!)),
    ([item]) => item,
  ).slice(0, 2);
  const [item] = items;
  const single = item && putAndTake(start, line, [item], 'first');
  if (!single || !(await single.works())) return;

  const before = await start.state(contents);
  const grown = changed(before, await start.after(put, item).state(contents));
  const after = await single.state(grown);
  const restored = grown.filter((query) => areAlike(before.get(query), after.get(query)));
  const asserted = restored.length > 0 ? restored : grown.slice(0, 1);
  for (const query of asserted) single.expectSeen(query, before.get(query));
  yield single.outcome(`gives the item back${asserted.length > 0 ? ', and is then as before' : ''}`, ({ failure }) => ({
    members: [take.name],
    message: `After ${put.name} and ${take.name}, ${asserted[0]!.name} is ${shown(failure!.actual)}, not ${shown(before.get(asserted[0]!))} as before.`,
  }));

  if (items.length < 2) return;
  const title = (order: Order): string => `gives items back ${order} in, first out`;
  const order = await orderKeptBy(start, line, items);
  if (order) {
    yield putAndTake(start, line, items, promised ?? order).outcome(
      title(promised ?? order),
      ({ usesClockOrChance }) =>
        !usesClockOrChance &&
        put.parameters.length === 1 && {
          members: [take.name],
          message: `${take.name} gives the item that went in ${order}, not the one that went in ${promised}.`,
        },
    );
    return;
  }
  const filled = start.after(put, items[0]!).after(put, items[1]!);
  const first = await filled.peek(take);
  const isStuck =
    first &&
    areAlike(first, await filled.after(take).peek(take)) &&
    areAlike(first, await filled.after(take).after(take).peek(take));
  if (isStuck)
    yield putAndTake(start, line, items, promised ?? 'last').outcome(title(promised ?? 'last'), () => ({
      members: [take.name],
      message: `${take.name} leaves the item, and gives it again and again.`,
    }));
}

/** `push` and `pop`, `enqueue` and `dequeue`. */
export function stackAndQueue(context: PatternContext): Hypothesis[] {
  return opposites(methodsOf(context), VERBS)
    .filter(({ first, second }) => first.parameters.length > 0 && second.arity === 0)
    .map(({ first: put, second: take, noun }) => ({
      group: `${put.name} and ${take.name}`,
      members: [put.name, take.name],
      isStated: false,
      needsInstance: true,
      outcomes: (start) =>
        outcomes(start, {
          put,
          take,
          contents: contentQueries(context, noun),
          promised: promisedOrder(context.subject.name, take.name),
        }),
    }));
}

async function orderKeptBy(start: TrialBuilder, line: Line, items: Value[][]): Promise<Order | undefined> {
  for (const order of ['first', 'last'] as const) if (await keepsOrder(start, line, items, order)) return order;
  return undefined;
}
