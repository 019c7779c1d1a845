import { types } from 'node:util';
import type { Scenario } from '../../model/test/scenario';
import type { Value } from '../../model/test/value';
import { capitalize, singular } from '../../model/words/names';
import { identifies } from '../../model/words/plausible-samples';
import { PINNED_NOW } from '../../model/words/samples';
import type { Execution } from '../../runtime/explore/execution';
import type { Case } from '../case';
import type { Search } from '../search';
import { valueIn, type Input } from '../values/inputs';
import { pureFunctions } from '../values/pure-functions';
import { cloneValue, renumber } from '../values/slots';
import { liveInputs, withInput, type Move } from './move';

function ofList(search: Search, scenario: Scenario, input: Input, list: Value & { kind: 'array' }): Value[] {
  const { items, element } = list;
  const [first] = items;
  if (element === undefined || !first) return [];
  const maker = search.plausible(scenario);
  const further = [1, 2, 3].map(() => maker.another({ slot: element, name: singular(input.name), depth: 1 }));
  const twin = cloneValue(first);
  renumber([], [twin], () => maker.newId());
  const longer = [...further.slice(0, first.kind === 'literal' ? undefined : 1), twin].map((item) => [...items, item]);
  return [...(items.length > 1 ? [items.toReversed()] : []), ...longer].map((other) => ({ ...list, items: other }));
}

function ofText(search: Search, text: string, { hints }: Execution): string[] {
  const separators = hints.flatMap(({ seen, wanted, operator }) =>
    operator === 'split' && seen === text && typeof wanted === 'string' ? [wanted] : [],
  );
  const matches = hints.flatMap(({ as, wanted }) =>
    as === 'pattern' && types.isRegExp(wanted) ? search.maker.primitives.readableMatches(wanted) : [],
  );
  const joined = separators.flatMap((separator) =>
    matches.flatMap((match) => [`${match}${separator}${text}`, `${text}${separator} ${match}`]),
  );
  return [
    ` ${text} `,
    text.toUpperCase(),
    capitalize(text),
    ...joined,
    ...matches,
    ...(matches.length > 0 ? [`${text}!`, `!${text}`] : []),
  ];
}

/** The value that the first item of the list has in the place of this input, as when two expenses share a category. */
function sharedWithFirst(input: Input, all: readonly Input[]): Value[] {
  const key = input.key.replace(/\/[1-9](?=\/[^/]+$)/, '/0');
  const twin = input.path.at(-2)?.by === 'item' && key !== input.key ? all.find((each) => each.key === key) : undefined;
  return twin?.value.kind === 'literal' ? [twin.value] : [];
}

/** Other amounts, from which a baseline can pick those that keep its results in their natural range. */
export function* amountMoves(search: Search, from: Case): Generator<Move> {
  const { shapes } = search.file;
  for (const input of liveInputs(shapes, from)) {
    const held = input.value.kind === 'literal' && input.value.value;
    if (typeof held !== 'number' || identifies(input.name) || held > PINNED_NOW / 2) continue;
    for (const amount of [held * 10, ...(held >= 20 ? [Math.round(held / 10)] : []), held * 100]) {
      const value = valueIn(shapes, input.value.slot, amount);
      if (value) yield { scenario: withInput(shapes, from.scenario, input, value), sort: 'ordinary' };
    }
  }
}

/** Each flag turned in all items of a list, where the ordinary item has it the other way. */
export function* flagMoves({ file: { shapes } }: Search, from: Case): Generator<Move> {
  const flags = liveInputs(shapes, from).filter(
    ({ value, path }) => path.at(-2)?.by === 'item' && value.kind === 'literal' && typeof value.value === 'boolean',
  );
  const placeOf = ({ key }: Input): string => key.replace(/\/\d+(?=\/[^/]+$)/, '');
  for (const place of new Set(flags.map(placeOf)))
    for (const turned of [false, true]) {
      const turn = (scenario: Scenario, input: Input): Scenario => {
        const value = valueIn(shapes, input.value.slot, turned);
        return value ? withInput(shapes, scenario, input, value) : scenario;
      };
      yield { scenario: flags.filter((each) => placeOf(each) === place).reduce(turn, from.scenario), sort: 'ordinary' };
    }
}

/** Changes that lead to no new code, but may show a slip in it: another order, a repeated item, padding, another case. */
export function* detailMoves(search: Search, from: Case): Generator<Move> {
  const { shapes } = search.file;
  const { scenario, execution } = from;
  const inputs = liveInputs(shapes, from);
  const valuesFor = (input: Input): Value[] => {
    const { value } = input;
    if (value.kind === 'array') return ofList(search, scenario, input, value);
    if (value.kind === 'function') return pureFunctions(shapes, value.slot, input.name).slice(1);
    const held = value.kind === 'literal' ? value.value : undefined;
    const others = [
      ...(typeof held === 'string' ? ofText(search, held, execution) : []),
      ...(typeof held === 'number' ? [1, held + 0.5, -held] : []),
    ];
    return [
      ...sharedWithFirst(input, inputs),
      ...others.flatMap((other) => (other === held ? [] : (valueIn(shapes, value.slot, other) ?? []))),
    ];
  };
  for (const input of inputs)
    for (const value of valuesFor(input)) yield { scenario: withInput(shapes, scenario, input, value), sort: 'edge' };
  yield* amountMoves(search, from);
}
