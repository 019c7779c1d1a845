import type { Shapes } from '../../model/subject/shape';
import type { Scenario } from '../../model/test/scenario';
import type { Value } from '../../model/test/value';
import type { Case } from '../case';
import { inputsOf, type Input } from '../values/inputs';
import { cloneScenario, cloneValue } from '../values/slots';
import type { Want } from '../values/value-maker';

/** A scenario with one change, not yet run. */
export interface Move {
  scenario: Scenario;
  /**
   * `option`: an entry of a union or a table, a flag, or an optional input. `ordinary`: any other that a baseline could
   * take. `edge`: an empty or missing value, a limit or a failure.
   */
  sort: 'option' | 'ordinary' | 'edge';
  /** The code looks the new value up in a table or a list. */
  isListed?: boolean;
  /** It aims at a limit, which the code compares with the input itself, with a count or a time, or with what it computes from the input. */
  limit?: 'direct' | 'computed';
}

/** A copy with another value in the place of an input. It keeps the id, so that a result which is only handed on stays alike. */
export function withInput(shapes: Shapes, scenario: Scenario, { key, value: old }: Input, value: Value): Scenario {
  const copy = cloneScenario(scenario);
  const keepsId = value.id !== undefined && old.id !== undefined;
  inputsOf(shapes, copy)
    .find((each) => each.key === key)!
    .set({ ...cloneValue(value), ...(keepsId && { id: old.id }) });
  return copy;
}

/** The inputs that the run could have looked at. An answer that no mock gave, or a key that nothing read, decides nothing. */
export function liveInputs(shapes: Shapes, { scenario, execution: { world } }: Case): Input[] {
  const idle: string[] = [];
  return inputsOf(shapes, scenario).filter(({ key, value }) => {
    if (idle.some((start) => key.startsWith(start))) return false;
    if (value.kind === 'mock' && !world.mocks.get(value.id!)?.calls.length) idle.push(`${key}/`);
    return true;
  });
}

export function wantOf({ value, name, path, examples }: Input): Want {
  const [root] = path;
  return {
    slot: value.slot,
    name,
    depth: Math.min(path.length - 1, 2),
    examples,
    isDependency: root?.by === 'argument' && root.of === 'construction',
  };
}
