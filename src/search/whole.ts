import { singular } from '../model/names';
import { plainValue } from '../model/plain-value';
import { actionOf, actsOnInstance, type Scenario } from '../model/scenario';
import type { ObjectShape, ShapeId } from '../model/shape';
import type { ObjectValue, Value } from '../model/value';
import type { Execution } from '../runtime/explore/execution';
import { goalsOf } from './oracle/observe';
import { memberOf } from './code-owners';
import { penaltyOf } from './explore/cost';
import type { ScoredScenario, Search } from './search';
import { cloneScenario, slotsOf } from './values/slots';
import { successRank } from './oracle/test-case';

const MOST_TRIES = 80;
const MOST_ADDITIONS = 8;
/** What one more statement of the member is worth, in the cost of a scenario. */
const WORTH_OF_STATEMENT = 12;

/** Copies of a scenario that each have one more of the members, items and arguments that it leaves out. */
export function* fuller(search: Search, scenario: Scenario): Generator<Scenario> {
  const { shapes } = search.file;
  const plain = (slot: ShapeId, name: string): Value => search.maker.identified(plainValue(shapes, slot, name, 1));
  for (const [index, { value, step, depth, name, within }] of slotsOf(shapes, scenario).entries()) {
    if (step === 0 && depth === 0 && actsOnInstance(scenario)) continue;
    if (value.kind === 'array' && value.items.length === 0 && value.element !== undefined && within !== 'built-in') {
      const copy = cloneScenario(scenario);
      slotsOf(shapes, copy)[index]!.set({ ...value, items: [plain(value.element, singular(name))] });
      yield copy;
    }
    if (value.kind !== 'object') continue;
    const shape = shapes[value.shape] as ObjectShape;
    const optional = shape.members.filter((member) => member.used && member.kind === 'property');
    for (const key of new Set([...(value.absent ?? []), ...optional.map((member) => member.name)])) {
      const entry = value.entries.some((each) => each.key === key)
        ? undefined
        : search.plainFiller.entryValue(shape, key, true);
      if (!entry) continue;
      const copy = cloneScenario(scenario);
      const object = slotsOf(shapes, copy)[index]!.value as ObjectValue;
      object.entries.push({ key, value: entry });
      object.absent = object.absent?.filter((each) => each !== key);
      yield copy;
    }
  }
  const copy = cloneScenario(scenario);
  const action = actionOf(copy);
  const next = 'signature' in action ? action.signature.parameters[action.args.length] : undefined;
  if (next && action.args.push(plain(next.shape, next.name))) yield copy;
}

function statementsOf({ sites }: Search, execution: Execution): number[] {
  return goalsOf(execution).filter((goal) => sites.goals[goal]!.kind === 'statement');
}

/** Of a member's successes, the one that does most of its work for the least set-up. */
async function furthest(
  search: Search,
  best: ScoredScenario & { rank: number },
  all: Iterable<ScoredScenario>,
): Promise<Scenario> {
  const member = memberOf(best.scenario);
  let [found, highest] = [best.scenario, -Infinity];
  for (const { scenario, cost } of new Set([best, ...all])) {
    if (memberOf(scenario) !== member) continue;
    const execution = await search.executor.execute(scenario);
    const worth = statementsOf(search, execution).length * WORTH_OF_STATEMENT - cost;
    if (successRank(execution) >= best.rank && !execution.hasHandled && worth > highest)
      [found, highest] = [scenario, worth];
  }
  return found;
}

/**
 * A member's ordinary case, with every optional input that makes it do more and nothing less. One such test takes the
 * place of one for each option.
 */
export async function wholeScenario(
  search: Search,
  best: ScoredScenario & { rank: number },
  others: Iterable<ScoredScenario>,
): Promise<Scenario> {
  let scenario = await furthest(search, best, others);
  let execution = await search.executor.execute(scenario);
  const goesFurther = (tried: Execution): boolean => {
    const [before, after] = [goalsOf(execution), goalsOf(tried)];
    return (
      successRank(tried) >= successRank(execution) &&
      penaltyOf(tried) <= penaltyOf(execution) &&
      tried.hasHandled === execution.hasHandled &&
      statementsOf(search, execution).every((goal) => after.includes(goal)) &&
      after.some((goal) => !before.includes(goal))
    );
  };
  let tries = 0;
  for (let added = 0, before; added < MOST_ADDITIONS && scenario !== before; added++) {
    before = scenario;
    for (const other of fuller(search, scenario)) {
      if (tries++ > MOST_TRIES) return scenario;
      const tried = await search.tryOut(other, search.plainFiller);
      const confirmed = tried && goesFurther(tried) && (await search.confirm(other, tried));
      if (!confirmed) continue;
      [scenario, execution] = [other, confirmed.execution];
      break;
    }
  }
  return scenario;
}
