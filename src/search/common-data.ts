import { valuesOf, type Scenario } from '../model/scenario';
import type { ObjectShape, Shapes } from '../model/shape';
import { descendants, fingerprint, type Entry, type ObjectValue, type Value } from '../model/value';
import { candidateOf, type Candidate } from './oracle/observe';
import { penaltyOf, repeatsIn } from './explore/cost';
import type { Search } from './search';
import { cloneScenario, cloneValue, renumber, slotsOf } from './values/slots';
import type { Suite } from './suite';

/** A field of a data object that holds plain data, to which nothing else in its scenario refers. */
interface Field {
  /** Equal for the same field in all objects of one type. */
  place: string;
  entry: Entry;
  isUsed: boolean;
}

function fieldsOf(shapes: Shapes, scenario: Scenario): Field[] {
  const values = descendants(valuesOf(scenario));
  const referred = new Set(values.flatMap((value) => (value.kind === 'same' ? [value.of] : [])));
  const isPlain = (value: Value): boolean => value.kind !== 'mock' && value.kind !== 'same' && !referred.has(value.id!);
  const objects = values.filter((value): value is ObjectValue => value.kind === 'object');
  return objects.flatMap((object) => {
    const { role, members } = shapes[object.shape] as ObjectShape;
    // Two of a type in one test must stay apart.
    if (role !== 'data' || objects.some((other) => other !== object && other.shape === object.shape)) return [];
    return object.entries.flatMap((entry) => {
      const member = members.find(({ name }) => name === entry.key);
      return member && descendants([entry.value]).every(isPlain)
        ? [{ place: `${object.shape} ${entry.key}`, entry, isUsed: member.used }]
        : [];
    });
  });
}

/** The value that each field has in most tests. Of equals, that of the earliest test wins. */
function usualValues(shapes: Shapes, candidates: readonly Candidate[]): Map<string, Value> {
  const counts = new Map<string, number>();
  const usual = new Map<string, { value: Value; count: number }>();
  for (const { place, entry } of candidates.flatMap(({ scenario }) => fieldsOf(shapes, scenario))) {
    const key = `${place} ${fingerprint(entry.value)}`;
    const count = (counts.get(key) ?? 0) + 1;
    counts.set(key, count);
    if (count > (usual.get(place)?.count ?? 0)) usual.set(place, { value: entry.value, count });
  }
  return new Map([...usual].map(([place, { value }]) => [place, value]));
}

/** Gives a field its usual value wherever another makes no difference to the test, so that what differs is what matters. */
export async function useCommonData(search: Search, suite: Suite): Promise<void> {
  const { shapes } = search.file;
  const usual = usualValues(shapes, suite.candidates);
  const repeats = (scenario: Scenario): number => repeatsIn(slotsOf(shapes, scenario));
  for (const [index, before] of suite.candidates.entries()) {
    let { scenario } = before;
    for (const { place, entry, isUsed } of search.isPast(1) ? [] : fieldsOf(shapes, scenario)) {
      if (fingerprint(entry.value) === fingerprint(usual.get(place))) continue;
      const changed = cloneScenario(scenario);
      const field = fieldsOf(shapes, changed).find((each) => each.place === place);
      if (!field) continue;
      field.entry.value = cloneValue(usual.get(place)!);
      renumber([], [field.entry.value], () => search.maker.newId());
      if (isUsed && repeats(changed) > repeats(scenario)) continue;
      if (await suite.serves(changed, before.execution, before.goals, [])) scenario = changed;
    }
    const after = scenario === before.scenario ? undefined : await candidateOf(search, scenario, before.purpose);
    const killsAsMuch = (other: Candidate): boolean =>
      [...before.kills.keys()].every(
        (mutant) =>
          other.kills.has(mutant) || suite.candidates.some((each) => each !== before && each.kills.has(mutant)),
      );
    const isAsGood = (other: Candidate): boolean =>
      other.main.length >= before.main.length && penaltyOf(other.execution) <= penaltyOf(before.execution);
    if (after && isAsGood(after) && killsAsMuch(after)) suite.candidates[index] = after;
  }
}
