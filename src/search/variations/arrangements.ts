import { actionOf, originOf, type Scenario } from '../../model/test/scenario';
import type { Value } from '../../model/test/value';
import { singular } from '../../model/words/names';
import type { Case } from '../case';
import type { Search } from '../search';
import { keyedSteps } from '../values/inputs';
import { isCommanding, lendersFor, withEarlier } from './earlier-steps';
import { liveInputs, withInput, type Move } from './move';

const MOST = { commands: 4, calls: 5, items: 4, furtherItems: 3 };

/** Every row of up to `longest` of these, the shortest first. */
function* rowsOf<Item>(items: readonly Item[], longest: number, mayRepeat: boolean): Generator<Item[]> {
  let rows: Item[][] = [[]];
  for (let length = 1; length <= longest; length++) {
    rows = rows.flatMap((row) => items.flatMap((item) => (mayRepeat || !row.includes(item) ? [[...row, item]] : [])));
    if (length > 1) yield* rows;
  }
}

/** Only the construction and the action, with the call that the action comes from. */
function bare(scenario: Scenario): Scenario {
  const kept = keyedSteps(scenario).filter(({ role, step }) => role !== 'earlier' || step === originOf(scenario));
  return { ...scenario, steps: kept.map(({ step }) => step) };
}

/** Each short run of a subject's commands before the action, as it takes to tell `undo` from `redo`. */
export function* callRuns(search: Search, { scenario }: Case, baselines: readonly Case[]): Generator<Move> {
  const commands = lendersFor(search, scenario, baselines.filter(isCommanding))
    .filter((lender) => actionOf(lender).args.length > 0 || lender.steps.length > bare(lender).steps.length)
    .map(bare);
  for (const row of commands.length <= MOST.commands ? rowsOf(commands, MOST.calls, true) : []) {
    const run = row.reduce<Scenario | undefined>(
      (longer, lender) => longer && withEarlier(search, longer, lender, ['other']),
      bare(scenario),
    );
    if (run) yield { scenario: run, sort: 'edge' };
  }
}

/** The texts or numbers of a list, and a few more, in each short order. */
export function* listOrders(search: Search, from: Case): Generator<Move> {
  const { shapes } = search.file;
  for (const input of liveInputs(shapes, from)) {
    const { value, name, path } = input;
    if (value.kind !== 'array' || value.element === undefined || path.length > 1 || value.items.length === 0) continue;
    if (!value.items.every(({ kind }) => kind === 'literal')) continue;
    const maker = search.plausible(from.scenario);
    const another = (): Value => maker.another({ slot: value.element!, name: singular(name), depth: 1 });
    const pool = [...value.items, ...Array.from({ length: MOST.furtherItems }, another)];
    for (const items of rowsOf(pool, MOST.items, false))
      yield { scenario: withInput(shapes, from.scenario, input, { ...value, items }), sort: 'edge' };
  }
}
