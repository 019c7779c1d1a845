import { actsOnInstance, type Scenario } from '../../model/test/scenario';
import { fingerprint } from '../../model/test/value';
import { attempt, isSteady, modeOf, type Case } from '../case';
import { memberOf } from '../code-owners';
import { goalsOf } from '../oracle/observe';
import type { Search } from '../search';
import { inputsOf, type Input } from '../values/inputs';
import { cloneScenario } from '../values/slots';
import { askedMoves } from '../variations/asked-moves';
import { amountMoves, flagMoves } from '../variations/detail-moves';
import { isCommanding, stateMoves } from '../variations/earlier-steps';
import { eventMoves } from '../variations/event-moves';
import { fieldMoves } from '../variations/field-moves';
import { limitMoves } from '../variations/limit-moves';
import { wantOf } from '../variations/move';
import { textMoves } from '../variations/text-moves';
import { typeMoves } from '../variations/type-moves';
import { BEST_TIER, statementsOf, worthOf, type Worth } from './worth';

/** In executions. */
const MOST_WORK_BY_TIER = [700, 700, 450, 250];
const MOST_ROUNDS = 12;
/**
 * Changing an argument of `new Shop(…)` counts as this many changes, since all members are to share the construction.
 */
const OF_CONSTRUCTION = 20;
/** A missing or empty value belongs in a baseline only where nothing else succeeds. */
const OF_EDGE = 12;
const TIME_SHARE = 0.3;

/** A scenario on the way to a baseline. One that crashes or is refused may be a step towards one that is not. */
interface Foothold {
  at: Case;
  changes: number;
  progress: number;
}

export interface Rated {
  baseline: Case;
  worth: Worth;
}

function constructionOf({ file }: Search, scenario: Scenario): string {
  const isData = ({ key, value, path }: Input): boolean =>
    !key.startsWith('action') && value.kind === 'literal' && !path.some(({ by }) => by === 'answer');
  return fingerprint(
    inputsOf(file.shapes, scenario)
      .filter((input) => wantOf(input).isDependency && isData(input))
      .map(({ value }) => value),
  );
}

/** Changes a scenario one value at a time, until it runs as far as it can and ends as ordinarily as it can. */
export async function climb(search: Search, start: Scenario, lenders: readonly Case[]): Promise<Rated | undefined> {
  const commands = lenders.filter(isCommanding);
  const began = search.executor.work;
  const [reached, tried] = [new Set<number>(), new Set<string>()];
  const footholds: Foothold[] = [];
  let best: Rated | undefined;
  const consider = async (scenario: Scenario, changes: number): Promise<void> => {
    const key = fingerprint(scenario);
    if (tried.has(key)) return;
    tried.add(key);
    const { execution, found } = await attempt(search, scenario);
    if (!execution || modeOf(scenario) !== modeOf(start)) return;
    const worth = found && (await worthOf(search, found, changes));
    const isBest = found && worth && worth.total > (best?.worth.total ?? -Infinity) && (await isSteady(search, found));
    if (isBest) best = { baseline: found, worth };
    const at = found ?? {
      scenario,
      execution,
      member: memberOf(scenario),
      mode: modeOf(scenario),
      goals: goalsOf(execution),
    };
    const isNew = at.goals.filter((goal) => !reached.has(goal) && reached.add(goal)).length > 0;
    if (isBest || isNew || tried.size === 1)
      footholds.push({
        at,
        changes,
        progress: statementsOf(search, execution).length + Number(isBest) * 2 - changes / 10,
      });
  };
  await consider(cloneScenario(start), 0);
  const goesOn = (): boolean =>
    search.executor.work - began < MOST_WORK_BY_TIER[best?.worth.tier ?? 0]! && !search.isPast(TIME_SHARE);
  for (let round = 0; round < MOST_ROUNDS && footholds.length > 0 && goesOn(); round++) {
    const [{ at, changes }] = footholds.sort((a, b) => b.progress - a.progress).splice(0, 1) as [Foothold];
    const construction = constructionOf(search, at.scenario);
    const isOdd = at === best?.baseline && best.worth.oddities > 0;
    const isOpen = (goal: number): boolean =>
      at.execution.isOnBoundary || (!reached.has(goal) && search.sites.goals[goal]!.kind !== 'boundary');
    for (const moves of [
      eventMoves(search, at),
      fieldMoves(search, at),
      limitMoves(search, at, commands, isOpen),
      textMoves(search, at),
      best?.worth.tier === BEST_TIER ? [] : askedMoves(search, at),
      flagMoves(search, at),
      typeMoves(search, at),
      stateMoves(search, at, commands),
      isOdd ? amountMoves(search, at) : [],
    ])
      for await (const { scenario, sort } of moves) {
        // Empty answers are still tried on the best case, since `if (await users.find(email)) throw …` succeeds only
        // with one.
        if (!goesOn() || (sort === 'edge' && best?.worth.tier === BEST_TIER && best.baseline !== at)) continue;
        const isElsewhere = actsOnInstance(scenario) && constructionOf(search, scenario) !== construction;
        await consider(scenario, changes + (isElsewhere ? OF_CONSTRUCTION : 1) + (sort === 'edge' ? OF_EDGE : 0));
      }
  }
  return best;
}
