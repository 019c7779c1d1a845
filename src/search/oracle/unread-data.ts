import { isBuiltInPart, type ObjectShape, type Shapes } from '../../model/subject/shape';
import { constructionLength, valuesOf, type Scenario } from '../../model/test/scenario';
import { descendants, leavesIn, timeOf, type Entry, type ObjectValue, type Value } from '../../model/test/value';
import { identifies } from '../../model/words/plausible-samples';
import type { Case } from '../case';
import { cloneScenario, cloneValue } from '../values/slots';

/** In leaves: what is too small to be worth a second construction, and what is too large to be left in a whole object. */
const SIZE = { small: 4, large: 10 };
const FEWEST_ENTRIES = 2;

/** The members that any of these tests reads, each as its type and key. */
export function keysReadBy(tests: readonly Case[]): Set<string> {
  return new Set(
    tests.flatMap(({ execution }) =>
      [...execution.world.readKeys].flatMap(([{ shape }, keys]) => [...keys].map((key) => `${shape} ${key}`)),
    ),
  );
}

/**
 * Without the members that no test of its kind reads, where their object is cast anyway or they are bulky. Tests of one
 * member lose the same, so that their data stays alike. `bySubject` is what any test of the subject reads.
 */
export function withoutUnreadData(
  shapes: Shapes,
  scenario: Scenario,
  read: { byMode: ReadonlySet<string>; bySubject: ReadonlySet<string> },
  asserted: ReadonlySet<number>,
): Scenario {
  const copy = cloneScenario(scenario);
  const ofConstruction = new Set(
    descendants(copy.steps.slice(0, constructionLength(copy)).flatMap(({ args }) => args)),
  );
  const trim = (owner: ObjectValue): void => {
    const shape = shapes[owner.shape] as ObjectShape;
    const isKept = ({ key, value }: Entry): boolean =>
      read.byMode.has(`${owner.shape} ${key}`) ||
      descendants([value]).some(({ id }) => asserted.has(id!)) ||
      (ofConstruction.has(owner) && leavesIn(value) <= SIZE.small && read.bySubject.has(`${owner.shape} ${key}`)) ||
      (!isBuiltInPart(shape) && leavesIn(value) <= SIZE.large);
    const kept = owner.entries.filter(isKept);
    // An answer that is only returned keeps a few members, so that it does not read as `{}`.
    const token = owner.entries.filter(({ value }) => value.kind === 'literal').slice(0, FEWEST_ENTRIES);
    owner.entries = kept.length > 0 ? kept : token;
  };
  for (const value of descendants(valuesOf(copy))) if (value.kind === 'object' && value.id !== undefined) trim(value);
  return copy;
}

/** Without the items of lists, which are printed as copies of other lists. */
function objectsIn(scenario: Scenario): ObjectValue[] {
  const values = descendants(valuesOf(scenario));
  const items = new Set(values.flatMap((value) => (value.kind === 'array' ? value.items : [])));
  return values.filter((value) => value.kind === 'object').filter((value) => !items.has(value));
}

/**
 * Gives the members that no test of its kind reads the values of the first test with such an object, so that the
 * printed copy of that example shows no idle difference. Two objects of one type in a test stay unlike.
 */
export function withUsualData(scenario: Scenario, tests: readonly Case[], read: ReadonlySet<string>): Scenario {
  const copy = cloneScenario(scenario);
  const [own, models] = [objectsIn(copy), tests.flatMap((test) => objectsIn(test.scenario))];
  const isSimple = (value: Value): boolean => value.kind === 'literal' || timeOf(value) !== undefined;
  for (const { shape, entries } of own.filter((each) =>
    own.every((other) => other === each || other.shape !== each.shape),
  ))
    for (const entry of entries.filter(({ key, value }) => isSimple(value) && !read.has(`${shape} ${key}`))) {
      const usual = models.find((model) => model.shape === shape)!.entries.find(({ key }) => key === entry.key)?.value;
      // The `id` of the answer to `users.find(42)` stays 42.
      if (usual?.kind === entry.value.kind && isSimple(usual) && !identifies(entry.key))
        entry.value = { ...cloneValue(usual), id: entry.value.id };
    }
  return copy;
}
