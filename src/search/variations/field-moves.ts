import { optionsOf } from '../../model/subject/shape';
import { actionOf, nameOfStep, type Scenario, type Step } from '../../model/test/scenario';
import type { Value } from '../../model/test/value';
import { wordsOf } from '../../model/words/names';
import type { Case } from '../case';
import type { Search } from '../search';
import { cloneScenario } from '../values/slots';
import type { Move } from './move';

/** Whether the step sets a field that the scenario's action `needs`, and so gives it an input. */
export function setsNeededField({ file }: Search, scenario: Scenario, step: Step): boolean {
  const { members = [] } = file.subjects[scenario.subject]!.instances ?? {};
  const { needs = [] } = members.find(({ name }) => name === nameOfStep(actionOf(scenario))) ?? {};
  return step.kind === 'set' && needs.includes(step.member);
}

/** The last item of each list in a field, or in a member of that. */
function itemsIn(value: Value, depth = 1): Value[] {
  if (value.kind === 'array') return value.items.slice(-1);
  return value.kind === 'object' && depth > 0 ? value.entries.flatMap((entry) => itemsIn(entry.value, depth - 1)) : [];
}

/** The action on an item that one of those fields holds, by itself or by its key. */
export function* fieldMoves(search: Search, { scenario }: Case): Generator<Move> {
  const { shapes } = search.file;
  const action = actionOf(scenario);
  const fields = scenario.steps.filter((step) => setsNeededField(search, scenario, step));
  for (const item of fields.flatMap(({ args }) => itemsIn(args[0]!)))
    for (const [index, { slot }] of action.args.entries()) {
      const key = wordsOf(('signature' in action && action.signature.parameters[index]?.name) || '').at(-1);
      const fits = (value: Value): boolean =>
        shapes[slot]!.kind === 'unknown' || optionsOf(shapes, slot).includes(value.slot);
      const member = item.kind === 'object' ? item.entries.find((entry) => entry.key === key)?.value : undefined;
      const chosen = [member ?? [], item].flat().find(fits);
      if (!chosen) continue;
      const copy = cloneScenario(scenario);
      actionOf(copy).args[index] =
        chosen.id === undefined ? { ...chosen, slot } : { kind: 'same', of: chosen.id, slot };
      yield { scenario: copy, sort: 'ordinary' };
    }
}
