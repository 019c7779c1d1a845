import type { Scenario } from '../model/scenario';
import { allows } from '../model/shape';
import { isObject } from '../runtime/reflection';
import type { Search } from './search';
import { cloneScenario, slotsOf, type Slot } from './slots';

const MOST_SLOTS = 4;

/** Copies of a scenario that each lack a value which the condition of `goal` checks for, whatever its type says. */
export async function withDoubtedValueMissing(search: Search, scenario: Scenario, goal: number): Promise<Scenario[]> {
  const { shapes } = search.file;
  const { doubts, world } = await search.executor.execute(scenario, { learn: true });
  const doubt = doubts?.get(goal);
  if (!doubt) return [];
  const { seen, missing } = doubt;
  const holdsIt = ({ value, within, step, depth }: Slot): boolean =>
    within !== 'built-in' &&
    (step >= 0 || depth > 0) &&
    (value.kind === 'literal' ? value.value === seen : isObject(seen) && world.values.get(value.id!) === seen);
  const slots = slotsOf(shapes, scenario);
  return slots
    .filter(holdsIt)
    .slice(-MOST_SLOTS)
    .map((found) => {
      const copy = cloneScenario(scenario);
      const { slot, set } = slotsOf(shapes, copy)[slots.indexOf(found)]!;
      const isAllowed = allows(shapes, slot, missing);
      set({ kind: 'literal', value: missing, slot, ...(!isAllowed && { forbidden: true, isDoubted: true }) });
      return copy;
    });
}
