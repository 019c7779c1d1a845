import { COMMON, isBuiltInPart, type ObjectShape, type Shapes } from '../../model/subject/shape';
import { valuesOf, type Scenario } from '../../model/test/scenario';
import { descendants, type Entry, type ObjectValue, type Value } from '../../model/test/value';
import type { Execution } from '../../runtime/explore/execution';

/** Drops, in place, the members of doubles and the stubs that an execution of the scenario never touched. */
export function prune(
  shapes: Shapes,
  scenario: Scenario,
  { world, seams, uses }: Execution,
  isNeeded: (value: Value, owner?: ObjectValue, key?: string) => boolean = () => false,
  spared: ReadonlySet<Value> = new Set(),
): void {
  scenario.stubs = scenario.stubs.filter(({ seam, mock }) => seams.has(seam) || isNeeded(mock));
  scenario.environment = scenario.environment.filter(({ name }) => uses.environment.includes(name));
  // A handler that is taken from `mock.calls` is untyped, so its arguments need only the members that it reads.
  const untyped = descendants(scenario.steps.flatMap(({ kind, args }) => (kind === 'callback' ? args : [])));
  for (const value of descendants(valuesOf(scenario)).filter((each) => !spared.has(each))) {
    if (value.kind === 'mock') {
      const calls = world.mocks.get(value.id!)?.calls.length ?? 0;
      if (value.slot !== COMMON.void || calls > 0) value.behaviors.length = Math.min(value.behaviors.length, calls);
    } else if (value.kind === 'object') {
      const shape = shapes[value.shape] as ObjectShape;
      const read = world.readKeys.get(value);
      const isLookUpTable = value.id === undefined;
      // Data can be spread or copied without a key being read; a collaborator is not.
      const isPrunable = (entry: Entry): boolean =>
        isLookUpTable ||
        (Boolean(read?.size) && shape.members.length === 0) ||
        (Boolean(read?.size) && untyped.includes(value) && shape.members.length > 3) ||
        shape.role === 'collaborator' ||
        (isBuiltInPart(shape) && entry.value.kind === 'mock');
      value.entries = value.entries.filter(
        (entry) => read?.has(entry.key) || !isPrunable(entry) || isNeeded(entry.value, value, entry.key),
      );
    }
  }
}
