import { fingerprint } from '../../model/test/value';
import { attempt, isSensible, isSteady, type Case } from '../case';
import type { Search } from '../search';
import { askedMoves } from './asked-moves';
import { detailMoves } from './detail-moves';
import { withNearestParent } from './differences';
import { stateMoves, timerMoves } from './earlier-steps';
import { eventMoves } from './event-moves';
import { failureMoves, recoveryMoves } from './failure-moves';
import { limitMoves } from './limit-moves';
import type { Move } from './move';
import { textMoves } from './text-moves';
import { typeMoves } from './type-moves';

/** In executions, for all the variations of one case. */
const MOST_WORK = 900;
const DEEPEST = 4;
const TIME_SHARE = 0.4;

/** A case that differs from its parent in one move. */
export interface Variation extends Case, Omit<Move, 'scenario'> {
  parent: Case;
}

/** Every change that may lead the code another way. Those at a limit come first, as their tests serve for its branches too. */
async function* movesFrom(
  search: Search,
  from: Case,
  baselines: readonly Case[],
  isOpen: (goal: number) => boolean,
): AsyncGenerator<Move> {
  yield* limitMoves(search, from, baselines, isOpen);
  yield* textMoves(search, from);
  yield* typeMoves(search, from);
  yield* failureMoves(search, from);
  yield* recoveryMoves(search, from);
  yield* eventMoves(search, from);
  yield* timerMoves(search, from);
  yield* stateMoves(search, from, baselines);
  const isNear = ({ goal }: { goal: number }): boolean => isOpen(goal) && !search.sites.goals[goal]!.inLoopHead;
  if (!from.execution.approached.some(isNear)) return;
  yield* askedMoves(search, from);
  yield* detailMoves(search, from);
}

/** Tries one change at a time from a case, and goes on from each that reaches a goal which none before it did. */
export async function variationsOf(
  search: Search,
  start: Case,
  baselines: readonly Case[],
  known: Iterable<number> = [],
): Promise<Variation[]> {
  const reached = new Set([...known, ...start.goals]);
  const isOpen = (goal: number): boolean => !reached.has(goal);
  const tried = new Set([fingerprint(start.scenario)]);
  const end = search.executor.work + MOST_WORK;
  const variations: Variation[] = [];
  const queue: [Case, number][] = [[start, 0]];
  for (const [parent, depth] of queue) {
    if (!(await isSteady(search, parent))) continue;
    const leadsOn =
      parent === start || parent.timerMs !== undefined || parent.execution.approached.some(({ goal }) => isOpen(goal));
    for await (const { scenario, ...move } of leadsOn
      ? movesFrom(search, parent, baselines, isOpen)
      : recoveryMoves(search, parent)) {
      if (search.executor.work > end || search.isPast(TIME_SHARE)) return variations;
      const key = fingerprint(scenario);
      const { found } = tried.has(key) ? {} : await attempt(search, scenario, parent);
      tried.add(key);
      if (found?.mode !== start.mode) continue;
      const variation = withNearestParent(search, Object.assign(found, move, { parent }));
      variations.push(variation);
      const gained = isSensible(found) ? found.goals.filter(isOpen) : [];
      for (const goal of gained) reached.add(goal);
      const goesElsewhere = gained.some((goal) => search.sites.goals[goal]!.kind !== 'boundary');
      if (goesElsewhere && depth < DEEPEST) queue.push([variation, depth + 1]);
    }
  }
  return variations;
}
