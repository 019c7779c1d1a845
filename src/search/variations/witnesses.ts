import type { Primitive } from '../../model/subject/shape';
import { originOf, type Scenario } from '../../model/test/scenario';
import { descendants, fingerprint, literal } from '../../model/test/value';
import { attempt, baselineOf, depthOf, isSensible, isSteady, type Case } from '../case';
import { shrink } from '../explore/shrink';
import type { Search } from '../search';
import { inputsOf, keyedSteps, valueIn, type Input } from '../values/inputs';
import { cloneScenario } from '../values/slots';
import { aligned, changesBetween, differences, withNearestParent } from './differences';
import { wantOf, withInput } from './move';

const MOST_UNDOINGS = 120;
const SMALL_NUMBER = 2;

/** Whether a case still shows what its witness was found for. */
export type Shows = (each: Case) => boolean | Promise<boolean>;

function distance({ file }: Search, parent: Case, scenario: Scenario): number {
  return changesBetween(file, parent.scenario, scenario).length;
}

function isBare(value: Primitive): boolean {
  return typeof value === 'string' && value.trim().length < 2;
}

/** Undoes each difference from the parent that the case can do without. */
async function undone(search: Search, parent: Case, start: Case, shows: Shows): Promise<Case> {
  let best = start;
  const needed = new Set<string>();
  for (let tries = 0; tries < MOST_UNDOINGS && !search.isPast(0.9); tries++) {
    const copy = cloneScenario(best.scenario);
    const difference = differences(search.file, parent.scenario, copy).find(({ key }) => !needed.has(key));
    if (!difference) break;
    needed.add(difference.key);
    difference.undo();
    const { found } = await attempt(search, copy, parent);
    if (found?.mode === start.mode && (await shows(found))) best = found;
  }
  return best;
}

/**
 * A witness of the random search as a variation of the nearest of `parents`: first without the differences that do not
 * matter, then with those that do made as plain as they can be.
 */
export async function movedTowards(
  search: Search,
  parents: readonly Case[],
  witness: Scenario,
  shows: Shows,
): Promise<Case | undefined> {
  const farness = (each: Case): number => distance(search, each, witness) + depthOf(each) * 1.5;
  const parent = parents.toSorted((a, b) => farness(a) - farness(b))[0]!;
  const { found } = await attempt(search, aligned(search, parent.scenario, witness), parent);
  if (!found || !(await isSteady(search, parent)) || !(await shows(found))) return undefined;
  let best = await undone(search, parent, found, shows);
  const keysOf = (scenario: Scenario): string[] =>
    differences(search.file, parent.scenario, scenario).flatMap(({ key, isSupply }) => (isSupply ? [] : [key]));
  const changed = keysOf(best.scenario);
  const staysNear = async (scenario: Scenario): Promise<boolean> => {
    if (!keysOf(scenario).every((key) => changed.some((each) => key === each || key.startsWith(`${each}/`))))
      return false;
    const { found: plainer } = await attempt(search, cloneScenario(scenario), parent);
    const isBetter = plainer?.mode === found.mode && (await shows(plainer));
    if (isBetter) best = plainer;
    return isBetter;
  };
  if (!search.isPast(0.9)) await shrink(search, best.scenario, staysNear);
  // Shrinking ends at `''` or `'a'`, which a reader takes for the point of the test.
  const { shapes } = search.file;
  const usual = new Map(inputsOf(shapes, parent.scenario).map(({ key, value }) => [key, fingerprint(value)]));
  for (const input of inputsOf(shapes, best.scenario))
    if (
      input.value.kind === 'literal' &&
      usual.get(input.key) !== fingerprint(input.value) &&
      isBare(input.value.value)
    )
      await staysNear(withInput(shapes, best.scenario, input, search.plausible(best.scenario).another(wantOf(input))));
  // Shrinking makes values anew, and an answer with a new id would pass for another than the parent's.
  const { found: realigned } = await attempt(search, aligned(search, parent.scenario, best.scenario), parent);
  if (realigned?.mode === best.mode && (await shows(realigned))) best = realigned;
  return withNearestParent(search, await undone(search, parent, best, shows));
}

/** Chance likes fractions and negative numbers, where a small whole one mostly does as well. */
async function withWholeNumber(search: Search, each: Case, input: Input, shows: Shows): Promise<Case | undefined> {
  const { shapes } = search.file;
  const held = input.value.kind === 'literal' ? input.value.value : undefined;
  const isOdd = typeof held === 'number' && (!Number.isInteger(held) || held < 0);
  const value = isOdd ? valueIn(shapes, input.value.slot, SMALL_NUMBER) : undefined;
  const { found } = value ? await attempt(search, withInput(shapes, each.scenario, input, value)) : {};
  return found?.mode === each.mode && (await shows(found)) ? found : undefined;
}

/** The witness with an ordinary value wherever it does not need its own, as the start of a baseline. */
export async function madePlausible(search: Search, witness: Scenario, shows: Shows): Promise<Case | undefined> {
  const { shapes } = search.file;
  let { found: best } = await attempt(search, cloneScenario(witness));
  for (const { step, role } of best ? keyedSteps(best.scenario).toReversed() : []) {
    const steps = best!.scenario.steps.filter(({ id }) => id !== step.id);
    const isUsed =
      steps.some((other) => 'on' in other && other.on === step.id) ||
      descendants(steps.flatMap(({ args }) => args)).some((value) => value.kind === 'same');
    const mayGo = role === 'earlier' && step.id !== originOf(witness).id && !isUsed;
    const { found } = mayGo ? await attempt(search, cloneScenario({ ...best!.scenario, steps })) : {};
    if (found?.mode === best!.mode && (await shows(found))) best = found;
  }
  const seen = new Set<string>();
  while (best && seen.size < MOST_UNDOINGS && !search.isPast(0.9)) {
    const input = inputsOf(shapes, best.scenario).find(({ key }) => !seen.has(key));
    if (!input) break;
    seen.add(input.key);
    const blank = withInput(
      shapes,
      best.scenario,
      input,
      input.value.kind === 'mock' ? { ...input.value, behaviors: [] } : literal(undefined),
    );
    const scenario =
      input.value.kind === 'mock'
        ? blank
        : withInput(shapes, best.scenario, input, search.plausible(blank).make(wantOf(input)));
    const { found } = await attempt(search, scenario);
    if (found?.mode !== best.mode || !(await shows(found))) {
      best = (await withWholeNumber(search, best, input, shows)) ?? best;
      continue;
    }
    best = found;
    for (const { key } of inputsOf(shapes, scenario)) if (key.startsWith(`${input.key}/`)) seen.add(key);
  }
  return best;
}

/** A variation without those of its changes that it does not need. */
export async function withNeededChanges(search: Search, each: Case, shows: Shows): Promise<Case> {
  const baseline = baselineOf(each);
  if (distance(search, baseline, each.scenario) < 2) return each;
  const isAsGood = async (other: Case): Promise<boolean> => (isSensible(other) || !isSensible(each)) && shows(other);
  const fewer = await undone(search, baseline, each, isAsGood);
  const [now, before] = [fewer, each].map(({ scenario }) => distance(search, baseline, scenario));
  return now! > 0 && now! < before! ? fewer : each;
}
