import type { Primitive, Shapes } from '../../model/subject/shape';
import type { Change } from '../../model/test/change';
import { actionIndex, actionOf, childrenOfExpected, type Check, type Expected } from '../../model/test/scenario';
import { stateBefore, type Case } from '../case';
import type { Search } from '../search';
import { primitiveOf } from '../values/inputs';
import { findCheck, matches } from './expectations';
import { isChange } from './main-checks';

const NO_CALLS: Expected = { kind: 'array', items: [] };

/** The calls of a mock from the action on. */
function callsOf({ scenario, execution }: Case, { observation, expected }: Check): Expected[] {
  const { steps = [] } = ('of' in observation && execution.world.mocks.get(observation.of)) || {};
  return childrenOfExpected(expected).filter((_, turn) => steps[turn]! >= actionIndex(scenario));
}

/** A case's checks, and for each import that it has a stub for and never calls, that it does not. */
function allChecksOf({ scenario, execution, parent }: Case): Check[] {
  const uncalled = scenario.stubs.flatMap(({ mock }): Check[] => {
    const { observation } = (parent && findCheck(parent.execution.checks, { at: 'calls', of: mock.id! })) ?? {};
    return observation && !execution.world.mocks.has(mock.id!) ? [{ observation, expected: NO_CALLS }] : [];
  });
  return [...execution.checks, ...uncalled];
}

/** The cookies that the parent writes and the case leaves as they are. */
function untouchedCookies({ executor }: Search, { execution: { world }, parent }: Case): Check[] {
  return parent!.execution.checks.flatMap(({ observation }): Check[] => {
    const [jar, [name] = []] = observation.at === 'member' ? [world.jars.get(observation.of), observation.args] : [];
    if (observation.at !== 'member' || !jar || name?.kind !== 'literal' || jar.written.has(String(name.value)))
      return [];
    const expected = executor.snapshots.of(jar.peek(String(name.value)), world);
    return [{ observation: { ...observation, unchanged: true }, expected }];
  });
}

/** The checks in which a case differs from its parent, and which its action has a say in. */
export async function effectsOf(search: Search, each: Case): Promise<Check[]> {
  const parent = each.parent!;
  const effects: Check[] = [];
  for (const check of [...allChecksOf(each), ...untouchedCookies(search, each)]) {
    const { observation, expected } = check;
    const old = findCheck(parent.execution.checks, observation);
    if (observation.at === 'calls') {
      const [now, before] = [callsOf(each, check), old ? callsOf(parent, old) : []];
      if (!matches({ kind: 'array', items: before }, { kind: 'array', items: now })) effects.push(check);
    } else if (old ? !matches(old.expected, expected) : observation.at !== 'result' || parent.execution.threw) {
      const isOutcome =
        observation.at === 'result' ||
        observation.at === 'thrown' ||
        ('of' in observation && observation.of === actionOf(each.scenario).id) ||
        (observation.at === 'member' && observation.isWritten);
      if (
        isOutcome ||
        isChange(check, await stateBefore(search, each)) ||
        (old && isChange(old, await stateBefore(search, parent)))
      )
        effects.push(check);
    }
  }
  return effects;
}

/** Whether two expectations differ only where one has `from` and the other `to`. */
function agreeBut(one: Expected | undefined, other: Expected | undefined, from: Primitive, to: Primitive): boolean {
  const nothing: Expected = { kind: 'literal', value: undefined };
  const [before, after] = [one ?? nothing, other ?? nothing];
  if (before.kind === 'literal' && before.value === from && after.kind === 'same') return true;
  if (before.kind === 'literal' && after.kind === 'literal')
    return (
      before.value === after.value ||
      (before.value === from && after.value === to) ||
      (typeof before.value === 'string' && before.value.replaceAll(String(from), String(to)) === after.value)
    );
  if (before.kind === 'object' && after.kind === 'object') {
    const [old, now] = [new Map(before.entries), new Map(after.entries)];
    return [...old.keys(), ...now.keys()].every((key) => agreeBut(old.get(key), now.get(key), from, to));
  }
  const [olds, nows] = [childrenOfExpected(before), childrenOfExpected(after)];
  if (olds.length === 0 || before.kind !== after.kind) return matches(before, after);
  return Array.from({ length: Math.max(olds.length, nows.length) }).every((_, index) =>
    agreeBut(olds[index], nows[index], from, to),
  );
}

/** Whether the effects are no more than the changed value showing up where the old one did, which the parent proves already. */
export function isHandedOn(
  shapes: Shapes,
  { parent }: Case,
  effects: readonly Check[],
  changes: readonly Change[],
): boolean {
  const [change] = changes;
  if (change?.of !== 'input' || changes.length > 1) return false;
  const [from, to] = [change.from, change.to].map((value) => value && primitiveOf(shapes, value)?.value);
  return effects.every(({ observation, expected }) =>
    agreeBut(findCheck(parent!.execution.checks, observation)?.expected, expected, from, to),
  );
}
