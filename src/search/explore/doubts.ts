import { allows } from '../../model/subject/shape';
import type { Scenario } from '../../model/test/scenario';
import type { Value } from '../../model/test/value';
import type { Search } from '../search';
import { cloneScenario, slotsOf, type Slot } from '../values/slots';

const MOST_SLOTS = 4;

/** Copies of a scenario that each have a value missing or unlisted where the condition of `goal` checks for that, whatever its type says. */
export async function withDoubtedValueChanged(search: Search, scenario: Scenario, goal: number): Promise<Scenario[]> {
  const { shapes } = search.file;
  const { doubts, world } = await search.executor.execute(scenario, { learn: true });
  const doubt = doubts?.get(goal);
  if (doubt?.seen === undefined) return [];
  const { seen, other } = doubt;
  const liveOf = (value: Value): unknown => {
    if (value.kind === 'literal') return value.value;
    return value.kind === 'reference' ? search.executor.modules.resolve(value.reference) : world.values.get(value.id!);
  };
  const holdsIt = ({ value, within, step, depth }: Slot): boolean =>
    within !== 'built-in' && (step >= 0 || depth > 0) && liveOf(value) === seen;
  const slots = slotsOf(shapes, scenario);
  return slots
    .filter(holdsIt)
    .slice(-MOST_SLOTS)
    .map((found) => {
      const copy = cloneScenario(scenario);
      const { slot, set } = slotsOf(shapes, copy)[slots.indexOf(found)]!;
      const isAllowed = allows(shapes, slot, other);
      set({ kind: 'literal', value: other, slot, ...(!isAllowed && { forbidden: true, isDoubted: true }) });
      return copy;
    });
}
