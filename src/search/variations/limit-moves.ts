import { types } from 'node:util';
import type { ProbeSite } from '../../model/subject/sites';
import { actionIndex, actionOf, type Scenario } from '../../model/test/scenario';
import { dateValue, timeOf, type Value } from '../../model/test/value';
import { singular } from '../../model/words/names';
import { DAY_MS, PINNED_NOW } from '../../model/words/samples';
import type { Execution } from '../../runtime/explore/execution';
import { attempt, type Case } from '../case';
import type { Search } from '../search';
import { valueIn, type Input } from '../values/inputs';
import { cloneScenario } from '../values/slots';
import { lendersFor, withEarlier, type Likeness } from './earlier-steps';
import { liveInputs, wantOf, withInput, type Move } from './move';

const MOST = { characters: 300, items: 12, repeats: 10, waitMs: 1e10 };

/** Something about a scenario that can be turned up and down: a number, a date, a length, a wait, or how often a call is repeated. */
interface Dial {
  now: number;
  /** How far to turn it to see what depends on it. */
  stride: number;
  /** The least difference that it can make. */
  unit: number;
  /** It counts calls or items, so the fewest will do for a baseline. */
  counts?: boolean;
  at(amount: number): Scenario | undefined;
}

/** Two numbers that the code compares. */
interface Gap {
  site: ProbeSite;
  turn: number;
  seen: number;
  wanted: number;
}

function gapsIn({ hints }: Execution): Gap[] {
  const isAmount = (value: unknown): boolean =>
    (typeof value === 'number' || types.isDate(value)) && Number.isFinite(Number(value));
  const gaps = hints.flatMap(({ seen, wanted, operator = '', origin }): Gap[] =>
    origin?.inAction && /^[<>=!]/.test(operator) && isAmount(seen) && isAmount(wanted)
      ? [{ site: origin.site, turn: origin.turn, seen: Number(seen), wanted: Number(wanted) }]
      : [],
  );
  // A comparison gives a hint for each of its sides.
  return gaps.filter(
    (gap, index) => index === gaps.findIndex(({ site, turn }) => site === gap.site && turn === gap.turn),
  );
}

function dialOf(search: Search, scenario: Scenario, input: Input, gaps: readonly Gap[]): Dial | undefined {
  const { shapes } = search.file;
  const { value } = input;
  const to = (other: Value | undefined | false): Scenario | undefined =>
    other ? withInput(shapes, scenario, input, other) : undefined;
  const time = timeOf(value);
  if (time !== undefined)
    return {
      now: time,
      stride: DAY_MS,
      unit: 1,
      at: (ms) => to(ms > 0 && ms < PINNED_NOW * 3 && dateValue(ms, value.slot)),
    };
  if (value.kind === 'array' && value.element !== undefined) {
    const at = (length: number): Scenario | undefined => {
      const maker = search.plausible(scenario);
      const item = (index: number): Value =>
        value.items[index] ?? maker.another({ slot: value.element!, name: singular(input.name), depth: 1 });
      return to(
        length >= 0 && length <= MOST.items && { ...value, items: Array.from({ length }, (_, index) => item(index)) },
      );
    };
    return { now: value.items.length, stride: 1, unit: 1, counts: true, at };
  }
  if (value.kind !== 'literal') return undefined;
  const held = value.value;
  if (typeof held === 'number') {
    const isWhole = Number.isInteger(held);
    const stride = held > PINNED_NOW / 2 ? DAY_MS : Math.abs(held) || 1;
    const at = (amount: number): Scenario | undefined =>
      to((amount >= 0 || gaps.some(({ seen }) => seen === held)) && valueIn(shapes, value.slot, amount));
    return { now: held, stride, unit: isWhole ? 1 : 0.01, at };
  }
  if (typeof held !== 'string' || held === '') return undefined;
  const moment = /^\d{4}-\d\d-\d\dT/.test(held) ? Date.parse(held) : NaN;
  if (!Number.isNaN(moment))
    return {
      now: moment,
      stride: DAY_MS,
      unit: 1,
      at: (ms) => to(ms > 0 && ms < PINNED_NOW * 3 && valueIn(shapes, value.slot, new Date(ms).toISOString())),
    };
  // A text is cut or padded only for a limit on its length, and not for a position in it.
  if (!gaps.some(({ seen, wanted }) => seen === held.length && search.file.literals.includes(wanted))) return undefined;
  const sized = (length: number): string =>
    length > Math.max(30, held.length) ? 'x'.repeat(length) : held.padEnd(length, held).slice(0, length);
  return {
    now: held.length,
    stride: 1,
    unit: 1,
    at: (length) => to(length >= 0 && length <= MOST.characters && valueIn(shapes, value.slot, sized(length))),
  };
}

function waitDial(search: Search, { scenario, execution }: Case): Dial[] {
  const at = actionIndex(scenario);
  if (!execution.uses.clock || at === 0) return [];
  const earlier = scenario.steps[at - 1]!;
  const now = earlier.kind === 'wait' ? earlier.ms : 0;
  const waiting = (ms: number): Scenario | undefined => {
    const copy = cloneScenario(scenario);
    copy.steps.splice(at - Number(now > 0), Number(now > 0), { kind: 'wait', id: search.maker.newId(), ms, args: [] });
    return ms > 0 && ms < MOST.waitMs ? copy : undefined;
  };
  return [{ now, stride: 1000, unit: 1, at: waiting }];
}

function repeatDials(search: Search, { scenario }: Case, baselines: readonly Case[]): Dial[] {
  return lendersFor(search, scenario, baselines).flatMap((lender) =>
    (actionOf(lender).args.length > 0 ? (['other', 'same'] as const) : (['same'] as const)).map((likeness) => ({
      now: 0,
      stride: 1,
      unit: 1,
      counts: true,
      at: (count) =>
        count > 0 && count <= MOST.repeats
          ? withEarlier(search, scenario, lender, Array<Likeness>(count).fill(likeness))
          : undefined,
    })),
  );
}

/** A round amount well on the other side of a limit. */
function wellPast({ now, stride, counts, unit }: Dial, limit: number): number {
  const direction = Math.sign(limit - now) || 1;
  if (counts) return limit + direction;
  if (stride === DAY_MS) return limit + direction * DAY_MS * 2;
  const amount = Number((direction > 0 ? limit * 2 || stride : limit / 2).toPrecision(1));
  return unit === 1 ? Math.floor(amount) : amount;
}

/** Where the dial closes each gap, if the gap moves with it in a straight line. */
async function limitsOf(search: Search, dial: Dial, gaps: readonly Gap[]): Promise<number[]> {
  const direct = (dial.counts && dial.now === 0 ? [] : gaps)
    .filter(({ seen, wanted }) => seen === dial.now || wanted === dial.now)
    .map(({ seen, wanted }) => (seen === dial.now ? wanted : seen));
  const probe = dial.at(dial.now + dial.stride);
  const moved = probe && (await attempt(search, probe)).execution;
  const after = moved ? gapsIn(moved) : [];
  const solved = gaps.flatMap(({ site, turn, seen, wanted }) => {
    const other = after.find((gap) => gap.site === site && gap.turn === turn);
    const slope = other ? (other.seen - other.wanted - (seen - wanted)) / dial.stride : 0;
    return slope === 0 ? [] : [dial.now - (seen - wanted) / slope];
  });
  return [...new Set([...direct, ...solved].map((limit) => Math.round(limit / dial.unit) / (1 / dial.unit)))];
}

/**
 * For each comparison of numbers whose goals `isOpen`, the changes that put it exactly at its limit, next to that on
 * either side, and well past it. The simplest come first: the action's own input, then time and calls, then the construction.
 */
export async function* limitMoves(
  search: Search,
  from: Case,
  baselines: readonly Case[],
  isOpen: (goal: number) => boolean,
): AsyncGenerator<Move> {
  const isWanted = ({ site }: Gap): boolean =>
    site.goals.some((goal) => isOpen(goal) && !search.sites.goals[goal]!.inLoopHead);
  const gaps = gapsIn(from.execution).filter(isWanted);
  if (gaps.length === 0) return;
  const inputs = liveInputs(search.file.shapes, from);
  const dialsOf = (some: Input[]): Dial[] => some.flatMap((input) => dialOf(search, from.scenario, input, gaps) ?? []);
  const isCompared = ({ now }: Dial): number => Number(gaps.some(({ seen, wanted }) => seen === now || wanted === now));
  const own = dialsOf(
    inputs.filter((input) => !wantOf(input).isDependency || input.path.some(({ by }) => by === 'answer')),
  );
  const dials = [
    ...own.toSorted((a, b) => isCompared(b) - isCompared(a)),
    ...waitDial(search, from),
    ...repeatDials(search, from, baselines),
    ...dialsOf(inputs.filter((input) => wantOf(input).isDependency && !input.path.some(({ by }) => by === 'answer'))),
  ];
  for (const dial of dials) {
    const open = gaps.filter(isWanted);
    for (const limit of open.length > 0 ? await limitsOf(search, dial, open) : []) {
      const isDirect =
        dial.now === 0 ||
        dial.stride === DAY_MS ||
        open.some(
          ({ seen, wanted }) => (seen === dial.now && wanted === limit) || (wanted === dial.now && seen === limit),
        );
      const steps = [0, dial.unit, -dial.unit, ...(dial.stride === DAY_MS ? [DAY_MS, -DAY_MS] : [])];
      const amounts = [...steps.map((step) => Number((limit + step).toFixed(4))), wellPast(dial, limit)];
      for (const [index, amount] of amounts.entries()) {
        const scenario = amount === dial.now ? undefined : dial.at(amount);
        if (scenario)
          yield {
            scenario,
            sort: (index < steps.length || amount === 0) && !dial.counts ? 'edge' : 'ordinary',
            limit: isDirect ? 'direct' : 'computed',
          };
      }
    }
  }
}
