import { childrenOfExpected, type Expected, type Scenario } from '../../model/test/scenario';
import type { Value } from '../../model/test/value';
import { plainText } from './result-words';

function changeOf(name: string, given: Value, now: Expected): string[] {
  if (given.kind === 'array' && now.kind === 'array') {
    const added = childrenOfExpected(now).length - given.items.length;
    const items = Math.abs(added) === 1 ? 'an item' : `${Math.abs(added)} items`;
    if (added !== 0) return [added > 0 ? `adds ${items} to ${name}` : `removes ${items} from ${name}`];
    return given.items.flatMap((item, index) => changeOf(`${name}[${index}]`, item, now.items[index]!));
  }
  if (given.kind === 'object' && now.kind === 'object')
    return given.entries.flatMap(({ key, value }) =>
      now.entries.flatMap(([other, inner]) => (other === key ? changeOf(`${name}.${key}`, value, inner) : [])),
    );
  const isOther = given.kind === 'literal' && now.kind === 'literal' && given.value !== now.value;
  return isOther && plainText(now) ? [`sets ${name} to ${plainText(now)}`] : [];
}

/** What has become of the list or the record that a test put in a field. */
export function fieldWords({ steps }: Scenario, member: string, now: Expected): string | undefined {
  const [given] = steps.findLast((step) => step.kind === 'set' && step.member === member)?.args ?? [];
  return given && changeOf(member, given, now)[0];
}
