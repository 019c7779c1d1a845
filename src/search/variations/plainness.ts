import type { Change } from '../../model/change';
import type { SubjectFile } from '../../model/subject';
import { descendants, type Value } from '../../model/value';
import { baselineOf, type Case } from '../case';
import { oddnessOf } from '../explore/cost';
import type { Search } from '../search';
import { nameOfCall } from '../values/inputs';
import { changesBetween } from './differences';

const MOST = { changes: 3, steps: 9, oddness: 6.5 };

/** A value that only chance would come up with. */
function isOdd(file: SubjectFile, value: Value, name: string): boolean {
  return descendants([value]).some((part) => {
    if (part.kind === 'mock') return part.behaviors.length > 2;
    if (part.kind !== 'literal') return part.kind === 'same';
    if (typeof part.value === 'string')
      return /[^ -~\n\té]/.test(part.value) || (part === value && oddnessOf(part.value, name, file) > MOST.oddness);
    return part.forbidden || (typeof part.value === 'number' && !Number.isFinite(part.value));
  });
}

/**
 * Whether a reader can tell at a glance what a variation is about: it is few changes from its baseline, and those are
 * to the subject's own inputs. Any other earns a test only by code that nothing else runs.
 */
export function isPlain({ file }: Search, each: Case, mayBeOdd = true): boolean {
  const changes = changesBetween(file, baselineOf(each).scenario, each.scenario);
  const own = changesBetween(file, each.parent!.scenario, each.scenario);
  const kinds = new Set(changes.map((change) => (change.of === 'step' ? nameOfCall(change.step) : change)));
  const isContrived = (change: Change): boolean => {
    if (change.of !== 'input')
      return change.of === 'step' && (change.step.kind === 'override' || change.step.kind === 'get');
    const name = change.at.findLast((link) => 'name' in link);
    return (
      (change.to?.kind === 'mock' && change.to.isLastResort === true) ||
      (!mayBeOdd && change.to !== undefined && isOdd(file, change.to, name && 'name' in name ? name.name : ''))
    );
  };
  return (
    kinds.size <= MOST.changes &&
    (each.scenario.steps.length <= MOST.steps || own.every(({ of }) => of === 'step')) &&
    !own.some(isContrived)
  );
}
