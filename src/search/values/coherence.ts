import { valuesOf, type Scenario } from '../../model/test/scenario';
import { descendants, type ObjectValue, type Value } from '../../model/test/value';
import { plural } from '../../model/words/names';
import { sampleNumbers } from '../../model/words/samples';

function holds({ entries }: ObjectValue, key: string, primitive: boolean | number): boolean {
  return entries.some(
    (entry) => entry.key === key && entry.value.kind === 'literal' && entry.value.value === primitive,
  );
}

/** Empties, in place, each list that its count says is empty: `rowCount: 0` beside two rows would contradict itself. */
export function emptyUncountedLists(scenario: Scenario): void {
  for (const owner of descendants(valuesOf(scenario)))
    for (const { key } of owner.kind === 'object' ? owner.entries : []) {
      if (owner.kind !== 'object' || !key.endsWith('Count') || !holds(owner, key, 0)) continue;
      const list = owner.entries.find((entry) => entry.key === plural(key.slice(0, -'Count'.length)))?.value;
      if (list?.kind === 'array') list.items = [];
    }
}

/** A new member as it fits its object: a response that is not ok has an error's status. */
export function fitted(owner: ObjectValue, key: string, value: Value | undefined): Value | undefined {
  const isStatus = /^status(Code)?$/.test(key) && value?.kind === 'literal' && typeof value.value === 'number';
  return isStatus && holds(owner, 'ok', false) ? { ...value, value: sampleNumbers('errorStatus')[0] } : value;
}
