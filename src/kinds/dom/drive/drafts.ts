import { isOptionalKey, type ObjectShape } from '../../../model/subject/shape';
import { valuesOf, type Scenario } from '../../../model/test/scenario';
import { descendants, type ObjectValue } from '../../../model/test/value';
import type { Search } from '../../../search/search';
import { prune } from '../../../search/values/prune';
import { cloneScenario } from '../../../search/values/slots';
import type { Sight } from '../model/screen';
import type { View } from '../model/view';
import { argumentsOf } from '../model/view-test';
import { Effects, FOREIGN, MINOR } from './effects';
import type { Visit } from './visit';
import {
  differences,
  holds,
  isAlert,
  isCalls,
  isCommand,
  isMessage,
  isNegative,
  isOverlay,
  loosened,
  sightOf,
  textOf,
  type Fact,
} from './facts';
import { CHOSEN_ITEM, isEmptiedList } from './lists';
import type { Run, Stage } from './stage';

const MOST_FACTS = { first: 8, other: 3 };
const ZONES = { home: 'UTC', far: 'Pacific/Kiritimati' };

/** A visit on its way to being a test. */
export interface Draft {
  visit: Visit;
  /** The tidied scenario, as it ran with nothing invented for it. */
  run: Run;
  effects: Effects;
  /** What it asserts, the main outcome first. */
  facts: Fact[];
  /** Its action changes nothing that it asserts. */
  isUnchanged: boolean;
  /** Its variation changes nothing that it asserts. */
  isAsParent?: boolean;
  kills: number[];
}

/** It differs from the parent's before the last step already. */
function isSeed(fact: Fact, run: Run, parent: Run): boolean {
  const [own, other] = [run, parent].map(({ session }) => session.records.at(-2)?.frames.at(-1)?.get(fact.key)?.value);
  return own !== other;
}

/** A field may complain of its text as soon as it is left, before the form is sent. */
function changesOf(view: View, effects: Effects, run: Run, { parent, variation, moves }: Visit): Fact[] {
  const changes = effects.list(parent?.frame);
  if (variation && moves.length > 0 && view.form === 'hook') {
    // A member that the parent's call changes, and this one leaves as it was.
    const kept = differences(run.frame, parent!.frame).filter(
      (fact) => 'check' in fact && !isCalls(fact) && !changes.includes(fact),
    );
    const [telling] = effects.ranked(kept).filter((fact) => !isSeed(fact, run, parent!));
    return effects.ranked([...changes, ...(telling ? [telling] : [])]);
  }
  if (variation?.condition.topic.sort !== 'field') return changes;
  const atStart = run.session.records[moves.at(-1)!.start - 1]!.frames.at(-1)!;
  const earlier = differences(run.frame, atStart).filter((fact) => isMessage(view, fact) && !changes.includes(fact));
  return effects.ranked([...earlier, ...changes]);
}

/** What a visit shows that is about the subject. */
export function outcomeOf(view: View, visit: Visit): Fact[] {
  const effects = new Effects(view, visit);
  return changesOf(view, effects, visit, visit).filter((fact) => effects.rankOf(fact) < MINOR);
}

/** Whether the fact holds wherever and whenever the test runs. */
export function isSteady(fact: Fact, { visit, run }: Pick<Draft, 'visit' | 'run'>): boolean {
  return holds(fact, visit.frame) && holds(fact, run.frame) && (run.frame.has(fact.key) || !isCalls(fact));
}

/** An HTTP client wraps the data in much that says nothing about a test. */
function isResponse({ entries }: ObjectValue): boolean {
  return ['data', 'headers'].every((name) => entries.some(({ key }) => key === name));
}

function tidied({ file }: Search, { clues, form }: View, { scenario, execution }: Visit): Scenario {
  // That the method of an injected double is not called may be the point of a test.
  const doubles = form === 'component' ? argumentsOf(scenario).slice(1) : [];
  prune(file.shapes, scenario, execution, (value, owner) => value.kind === 'mock' && doubles.includes(owner!));
  for (const value of descendants(scenario.stubs.map(({ mock }) => mock))) {
    if (value.kind !== 'object' || !isResponse(value)) continue;
    const read = execution.world.readKeys.get(value);
    value.entries = value.entries.filter(({ key }) => read?.has(key) || key === 'data');
  }
  // Beside the functions of a hook or a context, a list that nothing reads would only be in the way.
  for (const value of descendants(valuesOf(scenario))) {
    if (
      value.kind !== 'object' ||
      argumentsOf(scenario).includes(value) ||
      !value.entries.some((entry) => entry.value.kind === 'mock')
    )
      continue;
    for (const { key, value: list } of value.entries)
      if (list.kind === 'array' && list.element !== undefined && !execution.world.readKeys.get(value)?.has(key))
        list.items = [];
  }
  const copy = cloneScenario(scenario);
  const [props] = argumentsOf(copy);
  if (form === 'hook' || props?.kind !== 'object') return copy;
  const isOptional = (key: string): boolean => isOptionalKey(file.shapes[props.shape] as ObjectShape, key) === true;
  props.entries = props.entries.filter(({ key, value }) => {
    const isIdle = value.kind === 'mock' && !execution.world.mocks.get(value.id!)?.calls.length;
    return !isIdle || !isOptional(key) || clues.tested.includes(key);
  });
  return copy;
}

function isSameButForIndex(one: Sight | undefined, other: Sight | undefined): boolean {
  if (one?.of !== 'element' || other?.of !== 'element' || one.aspect !== 'href') return false;
  return one.value === other.value && one.query.name === other.query.name;
}

/** Of the controls of a list's items one stands for all, and the list's own texts say which items there are. */
function withoutAlike(facts: readonly Fact[]): Fact[] {
  const sights = facts.map(sightOf);
  const lists = sights.flatMap((sight) => (sight?.of === 'items' ? [sight] : []));
  const isEmptied = sights.some(isEmptiedList);
  const placeOf = (sight: Sight | undefined): number =>
    sight && 'member' in sight && sight.member?.place === CHOSEN_ITEM ? 0 : 1;
  const kindOf = (sight: Sight | undefined): string | undefined => {
    if (!sight || !('member' in sight) || !sight.member) return undefined;
    if (sight.of === 'element')
      return `${sight.member.family} ${sight.aspect} ${sight.aspect === 'href' ? '' : sight.value}`;
    return lists.length > 0 || !/^(Text|heading)$/.test(sight.query.by === 'Role' ? sight.query.match : sight.query.by)
      ? `${sight.member.family} ${sight.value > 0}`
      : undefined;
  };
  const ordered = sights.toSorted((a, b) => placeOf(a) - placeOf(b));
  return facts.filter((fact, index) => {
    const sight = sights[index];
    if (isEmptiedList(sight)) return true;
    if (sights.slice(0, index).some((other) => isSameButForIndex(sight, other))) return false;
    if (isEmptied && sight?.of === 'count' && sight.value === 0 && sight.member) return false;
    if (sight?.of === 'count' && lists.length > 0) {
      const isListed = lists.some(
        ({ query, value }) => query.match === sight.query.match || value.includes(textOf(fact)!),
      );
      const isOfItem = sight.member && (sight.value === 0 || sight.query.by !== 'Text');
      if (isListed || isOfItem) return false;
    }
    const kind = kindOf(sight);
    return kind === undefined || ordered.find((other) => kindOf(other) === kind) === sight;
  });
}

/** An element that is found to assert something about it needs no assertion that it is there. */
export function withoutImplied(facts: readonly Fact[]): Fact[] {
  const queries = facts.flatMap((fact) => {
    const sight = sightOf(fact);
    return sight?.of === 'element' && sight.aspect !== 'focused' ? [JSON.stringify(sight.query)] : [];
  });
  const texts = facts.flatMap((fact) => {
    const sight = sightOf(fact);
    return sight?.of === 'element' && sight.aspect === 'text' ? [sight.value] : [];
  });
  return facts.filter((fact) => {
    const sight = sightOf(fact);
    if (sight?.of !== 'count' || sight.value !== 1) return true;
    // A button in a heading has the heading's name.
    const isNamesake = (other: Fact): boolean =>
      sightOf(other)?.of === 'count' && !isNegative(other) && textOf(other) === textOf(fact);
    if (/header$/.test(sight.query.match) && facts.some((other) => other !== fact && isNamesake(other))) return false;
    return !queries.includes(JSON.stringify(sight.query)) && !texts.includes(sight.query.match);
  });
}

/** Runs a visit again, tidied and in another time zone, and chooses what to assert. Undefined if it wavers or shows nothing. */
export async function draftOf(search: Search, stage: Stage, visit: Visit): Promise<Draft | undefined> {
  const { view, executor } = stage.equipment;
  executor.surroundings.setTimeZone(ZONES.far);
  const run = await stage.play(tidied(search, view, visit), { isExact: true });
  executor.surroundings.setTimeZone(ZONES.home);
  if (run.failure || run.refusal !== visit.refusal) return undefined;
  run.frame = loosened(run.frame, visit.frame);
  const effects = new Effects(view, run);
  const draft = { visit, run, effects, facts: [], isUnchanged: false, kills: [] };
  if (run.refusal) return draft;
  const ids = new Set(descendants(valuesOf(run.scenario)).map(({ id }) => id));
  const steady = (facts: Fact[]): Fact[] =>
    withoutImplied(
      withoutAlike(
        facts.filter((fact) => isSteady(fact, draft) && (!isCalls(fact) || ids.has(Object(fact.check.observation).of))),
      ),
    );
  const changed = steady(changesOf(view, effects, run, visit));
  const telling = changed.filter((fact) => effects.rankOf(fact) < MINOR);
  const absent = telling.filter((fact) => sightOf(fact)?.of === 'count' && isNegative(fact));
  // Next to what is there, only a text that the file itself writes is worth missing.
  const missed = absent.find(
    (fact) =>
      absent.length === telling.length ||
      isOverlay(fact) ||
      isAlert(fact) ||
      view.clues.texts.includes(textOf(fact) ?? ''),
  );
  const isAsBefore = (fact: Fact): number => Number(visit.variation !== undefined && holds(fact, visit.parent!.frame));
  const signs = visit.moves.at(-1)?.signs ?? [];
  const isUsual = (fact: Fact): number => Number(!signs.includes(fact.key));
  // What a variation shares with its parent is the parent's to assert.
  const isRepeated = (fact: Fact): boolean =>
    isAsBefore(fact) > 0 && !telling.filter((each) => each === missed || !absent.includes(each)).every(isAsBefore);
  // What a variation adds says more than that there is one less of something else.
  const isFewer = (fact: Fact): number =>
    Number(
      visit.variation !== undefined &&
        sightOf(fact)?.of === 'count' &&
        !isNegative(fact) &&
        visit.parent!.frame.has(fact.key),
    );
  const isForeign = (fact: Fact): boolean => effects.rankOf(fact) >= FOREIGN && !absent.includes(fact);
  const hasEnoughOwn = telling.filter((fact) => effects.rankOf(fact) < FOREIGN).length >= MOST_FACTS.other;
  const sorted = telling
    .filter(
      (fact) => (fact === missed || !absent.includes(fact)) && !isRepeated(fact) && !(hasEnoughOwn && isForeign(fact)),
    )
    .toSorted((a, b) => isUsual(a) - isUsual(b) || isAsBefore(a) - isAsBefore(b) || isFewer(a) - isFewer(b));
  const room = MOST_FACTS[visit.parent ? 'other' : 'first'] - Number(sorted.filter(isCommand).length > 1);
  // Where a page shows more than a test can assert, its data says more than its fixed texts.
  const data = !visit.parent && sorted.length > room ? sorted.filter((fact) => effects.showsData(fact)) : [];
  const ordered = [...new Set([...data.slice(0, MOST_FACTS.other), ...sorted])];
  const seen = ordered.filter((fact) => !isCommand(fact)).slice(0, room);
  const chosen = ordered.filter((fact) => isCommand(fact) || seen.includes(fact));
  if (chosen.length > 0 && chosen.every(isAsBefore)) return { ...draft, facts: chosen.slice(0, 1), isAsParent: true };
  if (changed.length > 0) return { ...draft, facts: chosen.length > 0 ? chosen : changed.slice(0, 1) };
  // Where the last step changes nothing, what earlier steps have changed is what it could have undone.
  const atFirst = run.session.records[0]!.frames.at(-1)!;
  const isAsAtFirst = (fact: Fact): number => Number(holds(fact, atFirst) || effects.rankOf(fact) >= MINOR);
  const standing = steady(effects.ranked([...run.frame.values()].filter((fact) => !isCalls(fact)))).toSorted(
    (a, b) => isAsAtFirst(a) - isAsAtFirst(b),
  );
  const shown = standing.filter((fact) => !isNegative(fact) || sightOf(fact)?.of === 'content');
  const facts = shown.slice(0, view.form === 'hook' ? MOST_FACTS.other : 1);
  const isAsParent = facts.every(isAsBefore);
  return facts.length > 0 ? { ...draft, facts, isAsParent, isUnchanged: run.scenario.steps.length > 1 } : undefined;
}
