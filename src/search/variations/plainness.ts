import type { SubjectFile } from '../../model/subject/subject';
import { placeOf, type Change } from '../../model/test/change';
import { actionOf, actsOnInstance, originOf } from '../../model/test/scenario';
import { descendants, fingerprint, type Value } from '../../model/test/value';
import { baselineOf, type Case } from '../case';
import { oddnessOf } from '../explore/cost';
import type { Search } from '../search';
import { inputsOf, nameOfCall } from '../values/inputs';
import { changesBetween } from './differences';

const MOST = { changes: 3, changesForCode: 5, steps: 9, storySteps: 8, namedItems: 4, oddness: 6.5 };

/** A mock that answers one question in two ways. */
function wavers(value: Value): boolean {
  return value.kind === 'mock' && new Set(value.behaviors.map(fingerprint)).size > 1;
}

/**
 * A list that is neither a part of the old one nor holds it nor is short enough to quote, so that
 * no title can say what is different.
 */
function replacesList(from: Value | undefined, to: Value | undefined): boolean {
  if (from?.kind !== 'array' || to?.kind !== 'array') return false;
  if (to.items.length <= MOST.namedItems && to.items.every((item) => item.kind === 'literal' && item.value))
    return false;
  const [shorter, longer] = [from, to].map(({ items }) => items.map(fingerprint)).sort((a, b) => a.length - b.length);
  return !shorter!.every((item) => longer!.includes(item));
}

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
export function isPlain({ file }: Search, each: Case, mayBeOdd = true, most = MOST.changes): boolean {
  const changes = changesBetween(file, baselineOf(each).scenario, each.scenario);
  const own = changesBetween(file, each.parent!.scenario, each.scenario);
  // A short run of calls reads as one story.
  const isStory = each.scenario.steps.length <= MOST.storySteps && changes.every(({ of }) => of === 'step');
  const kinds = new Set(
    isStory ? [] : changes.map((change) => (change.of === 'step' ? nameOfCall(change.step) : change)),
  );
  const isStateless =
    actsOnInstance(each.scenario) &&
    originOf(each.scenario) === actionOf(each.scenario) &&
    !file.subjects[each.scenario.subject]!.instances!.keepsState;
  const isContrived = (change: Change): boolean => {
    if (change.of !== 'input')
      return (
        change.of === 'step' &&
        (/^(override|get)$/.test(change.step.kind) || (change.step.kind === 'method' && isStateless))
      );
    const name = change.at.findLast((link) => 'name' in link);
    return (
      replacesList(change.from, change.to) ||
      (!mayBeOdd && change.to?.kind === 'mock' && change.from?.kind === 'literal') ||
      (change.to?.kind === 'mock' && change.to.isLastResort === true) ||
      (change.to !== undefined && change.to.kind !== 'mock' && descendants([change.to]).some(wavers)) ||
      (!mayBeOdd && change.to !== undefined && isOdd(file, change.to, name && 'name' in name ? name.name : ''))
    );
  };
  return (
    kinds.size <= most &&
    (each.scenario.steps.length <= MOST.steps || own.every(({ of }) => of === 'step')) &&
    !own.some(isContrived)
  );
}

/** Whether a changed input is one that a caller chooses: no item of a list, and nothing within another class's instance. */
export function isChoice(search: Search, each: Case, change: Change): boolean {
  if (change.of !== 'input' || change.at.some(({ by }) => by === 'item')) return false;
  const within = inputsOf(search.file.shapes, each.scenario).filter(
    ({ path }) => path.length < change.at.length && placeOf(change.at).startsWith(`${placeOf(path)}/`),
  );
  return within.every(({ value }) => value.kind !== 'call');
}

/** Whether a variation is too far from its baseline for any reader to follow, whatever code it runs. */
export function isLost({ file }: Search, each: Case): boolean {
  const changes = each.parent ? changesBetween(file, baselineOf(each).scenario, each.scenario) : undefined;
  return changes !== undefined && changes.filter(({ of }) => of !== 'step').length > MOST.changesForCode;
}
