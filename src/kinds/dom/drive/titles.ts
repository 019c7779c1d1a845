import type { Shapes } from '../../../model/subject/shape';
import { childrenOfExpected, type Check, type Expected } from '../../../model/test/scenario';
import { descendants, fingerprint } from '../../../model/test/value';
import { plural, wordsOf } from '../../../model/words/names';
import { slotsOf } from '../../../search/values/slots';
import { nameOfQuery, NAVIGATED, quoted, textOfQuery, type Sight } from '../model/screen';
import { actionsOf, inputsOf } from '../model/view-test';
import { moveWords, wordsOfValue } from './action-words';
import { addressWords } from './address-words';
import { conditionWords } from './condition-words';
import type { Draft } from './drafts';
import { conditionsOf } from './exploration';
import { isCalls, isNegative, leavesThePage, partsOfExpected, sightOf, textOf, type Fact, type Frame } from './facts';
import { isEmptiedList } from './lists';

const MOST_NAMES = 3;

function shortValue(expected: Expected): string | undefined {
  return expected.kind === 'literal' ? wordsOfValue(expected.value) : undefined;
}

function listed(names: readonly string[]): string {
  return new Intl.ListFormat('en-GB').format(names);
}

/** An item of a list. */
interface Item {
  name: string | undefined;
  whole: string;
}

function listedOr(items: readonly Item[] | undefined, otherwise: string): string {
  const names = (items ?? []).flatMap(({ name }) => name ?? []);
  return names.length > 0 && names.length === items!.length && names.length <= MOST_NAMES ? listed(names) : otherwise;
}

/** An object goes by what it is called, or else by its first member. */
function nameOfItem(item: Expected): string | undefined {
  const called =
    item.kind === 'object' ? item.entries.find(([key]) => /^(name|title|label|text|message)$/.test(key)) : undefined;
  return shortValue(called?.[1] ?? childrenOfExpected(item)[0] ?? item);
}

function itemsIn(data: Expected | undefined): Item[] | undefined {
  if (data?.kind === 'object' && !data.partial)
    return data.entries.map(([key, value]) => ({ name: quoted(key), whole: fingerprint([key, value]) }));
  if (data?.kind !== 'array') return undefined;
  return data.items.map((item) => ({
    name: nameOfItem(item),
    whole: fingerprint(item),
  }));
}

function itemsOf(fact: Fact | undefined): Item[] | undefined {
  if (!fact || 'check' in fact) return itemsIn(fact?.contents ?? fact?.check.expected);
  const { sight } = fact;
  if (sight.of === 'items') return sight.value.map((text) => ({ name: quoted(text), whole: text }));
  return sight.of === 'stored' ? itemsIn(sight.parsed) : undefined;
}

/** What held before the last step or, where that repeats a move, before the first time. */
function frameBefore({ visit, run }: Draft): Frame | undefined {
  const made = visit.moves.at(-1);
  return made ? run.session.records.at(made.times > 1 ? made.start - 1 : -2)!.frames.at(-1) : undefined;
}

/** What the last move has done to a list, where a few words can tell. */
function changeOfList(fact: Fact, draft: Draft, list: string): string | undefined {
  const [before, sight, now] = [frameBefore(draft), sightOf(fact), itemsOf(fact)];
  const isNewObject = 'check' in fact && fact.check.expected.kind === 'object' && !itemsOf(before?.get(fact.key));
  if (!before || !now || isNewObject) return undefined;
  const then = itemsOf(before.get(fact.key)) ?? itemsIn(sight?.of === 'stored' ? sight.was : undefined) ?? [];
  if (now.length === 0) return `empties ${list}`;
  if ([...now, ...then].some(({ name }) => name === undefined)) return undefined;
  const notIn = (items: Item[], others: Item[]): string[] =>
    items.filter(({ name }) => !others.some((other) => other.name === name)).map(({ name }) => name!);
  const [added, removed] = [notIn(now, then), notIn(then, now)];
  const changed = now.filter(({ whole }) => !then.some((other) => other.whole === whole)).map(({ name }) => name!);
  if (Math.max(added.length, removed.length, changed.length) > MOST_NAMES) return undefined;
  if (added.length > 0 && removed.length > 0) return `replaces ${listed(removed)} with ${listed(added)} in ${list}`;
  if (added.length > 0) return `adds ${listed(added)} to ${list}`;
  if (removed.length > 0) return `removes ${listed(removed)} from ${list}`;
  if (changed.length > 0) return `changes ${listed(changed)} in ${list}`;
  if (now.length === then.length + 1) return `adds ${now.at(-1)!.name} to ${list} again`;
  return now.length === then.length ? `reorders ${list}` : undefined;
}

function ofElement({ query, aspect, value }: Sight & { of: 'element' }): string {
  const name = nameOfQuery(query);
  switch (aspect) {
    case 'text':
      return value ? `shows ${quoted(String(value))}` : `empties ${name}`;
    case 'href':
      return `links ${name} to ${String(value)}`;
    case 'src':
      return `shows the image ${String(value)}`;
    case 'aria-sort':
      return `sorts by ${name}, ${String(value)}`;
    case 'value':
      return value ? `shows ${quoted(String(value))} in ${name}` : `leaves ${name} empty`;
    case 'disabled':
      return `${value ? 'disables' : 'enables'} ${name}`;
    case 'checked':
      return `${value ? 'checks' : 'unchecks'} ${name}`;
    case 'focused':
      return `focuses ${name}`;
    default:
      return `marks ${name} as ${value === 'false' ? 'not ' : ''}${aspect.replace('aria-', '')}`;
  }
}

function ofCached({ key, input, data, was, isAsGiven, hasChanged }: Sight & { of: 'cached' }): string {
  const name = `the ${input ? wordsOf(input).join(' ') : `cached ${String(Object(JSON.parse(key))[0])}`}`;
  if (isAsGiven) return `${hasChanged ? 'restores' : 'does not change'} ${name}`;
  const before = new Map(was.kind === 'object' ? was.entries : []);
  const changed = (data.kind === 'object' ? data.entries : []).filter(
    ([member, value]) => fingerprint(value) !== fingerprint(before.get(member)),
  );
  const value = changed.length === 1 ? shortValue(changed[0]![1]) : undefined;
  return value ? `sets ${changed[0]![0]} to ${value} in ${name}` : `updates ${name}`;
}

function ofSight(sight: Sight, isRender: boolean): string {
  switch (sight.of) {
    case 'count': {
      const { query, value } = sight;
      if (query.match.startsWith(NAVIGATED) && value > 0)
        return `navigates to ${addressWords(query.match.slice(NAVIGATED.length))}`;
      if (/(dialog|^menu)$/.test(query.match) && query.by === 'Role' && !isRender)
        return `${value > 0 ? 'opens' : 'closes'} the ${query.match.replace('alert', '')}`;
      if (value === 0) return `${isRender ? 'does not show' : 'removes'} ${nameOfQuery(query)}`;
      return value > 1 && textOfQuery(query) === undefined
        ? `shows ${value} ${query.match}s`
        : `shows ${nameOfQuery(query)}`;
    }
    case 'element':
      return ofElement(sight);
    case 'items':
      return `lists ${sight.value.length > MOST_NAMES ? `${sight.value.length} items` : listed(sight.value.map(quoted))}`;
    case 'stored':
      if (sight.value === null) return `removes ${quoted(sight.key)} from ${sight.area}`;
      return sight.parsed ? `saves ${quoted(sight.key)}` : `saves ${quoted(sight.value)} as ${quoted(sight.key)}`;
    case 'location':
      return sight.isAsAtStart
        ? 'stays on the page'
        : `${isRender ? 'redirects' : 'navigates'} to ${addressWords(sight.value)}`;
    case 'cached':
      return ofCached(sight);
    case 'departure':
      return `goes to ${addressWords(sight.value)}`;
    case 'stale':
      return `marks the ${String(Object(JSON.parse(sight.value))[0])} query as out of date`;
    case 'content':
      return sight.value ? 'renders its markup' : 'renders nothing';
    case 'title':
      return `sets the title to ${quoted(sight.value)}`;
    case 'state': {
      const [store, value] = [wordsOf(sight.store.name).slice(1).join(' '), shortValue(sight.expected)];
      return `${value ? `sets ${sight.key} to ${value}` : `updates ${sight.key}`} in the ${store}`;
    }
    case 'thrown':
      return `fails with ${quoted(sight.value)}`;
    case 'timers':
      return 'leaves no timer running';
    case 'listener':
      return `stops listening for ${sight.value}`;
  }
}

/** Of a title and a description, the last says most. */
function ofNotification(fact: Fact & { check: Check }, notifier: string): string {
  const kind = wordsOf(notifier)
    .filter((word) => !/^(show|open)$/.test(word))
    .reverse()
    .join(' ');
  const texts = partsOfExpected(fact.check.expected).flatMap((part) =>
    part.kind === 'literal' && typeof part.value === 'string' ? [part.value] : [],
  );
  const text = texts.findLast((each) => each.includes(' ')) ?? texts[0];
  return isNegative(fact) ? `shows no ${kind}` : `shows the ${kind}${text ? ` ${quoted(text)}` : ''}`;
}

/** A router takes a path whole, or as a list of its segments. */
function ofNavigation(calls: Expected): string {
  const [target] = childrenOfExpected(childrenOfExpected(calls)[0]!);
  const segments = (target ? partsOfExpected(target) : []).flatMap((part) =>
    part.kind === 'literal' ? [String(part.value)] : [],
  );
  return segments.length > 0 ? `navigates to ${segments.join('/').replace(/^\/+/, '/')}` : 'navigates';
}

function ofCheck(fact: Fact & { check: Check; label: string }, draft: Draft): string {
  const { run, visit, isUnchanged } = draft;
  const { check, label } = fact;
  const value = shortValue(check.expected);
  if (check.observation.at === 'calls') {
    const notifier = draft.effects.notifierOf(fact);
    if (notifier) return ofNotification(fact, notifier);
    const event = draft.effects.eventOf(fact);
    if (/^navigate(ByUrl)?$/.test(label)) return isNegative(fact) ? 'does not navigate' : ofNavigation(check.expected);
    if (isNegative(fact)) return event ? `does not emit ${event}` : `does not call ${label}`;
    const deed = event ? `emits ${event}` : `calls ${label}`;
    const args = childrenOfExpected(childrenOfExpected(check.expected)[0]!).map(shortValue);
    if (/^(get|post|put|patch|delete)$/.test(label) && args[0]?.startsWith('"/'))
      return `sends ${label.toUpperCase()} ${args[0].slice(1, -1).replace(/\?.*…$/, ' with a query')}`;
    const told = args.includes(undefined) ? args.slice(0, 1) : args.slice(0, MOST_NAMES);
    return told[0] === undefined ? deed : `${deed} with ${listed(told as string[])}`;
  }
  if (check.observation.at !== 'member') return `${isUnchanged ? 'still ' : ''}returns ${value ?? 'its result'}`;
  const member = /^\d+$/.test(label) ? 'its value' : label;
  if (isUnchanged && itemsOf(fact)?.length === 0) return `keeps ${member} empty`;
  if (isUnchanged) return value ? `keeps ${member} at ${value}` : `keeps ${member}`;
  if (/(^|\.)status$/.test(label) && value) return `has the status ${value}`;
  const isStored = Object.keys(run.session.storage?.keys ?? {}).some((input) => inputsOf(run.scenario).has(input));
  if (!visit.parent && draft.facts.some(isCalls)) return `loads ${member}`;
  if (!visit.parent) return isStored ? 'starts from what is stored' : 'returns its initial state';
  if (run.scenario.steps.length === 1 && itemsOf(fact)?.length === 0) return `leaves ${member} empty`;
  if (run.scenario.steps.length === 1)
    return value
      ? `returns ${value} as ${member}`
      : `returns ${listedOr(check.expected.kind === 'array' ? itemsOf(fact) : undefined, 'another value')} as ${member}`;
  return value ? `sets ${member} to ${value}` : (changeOfList(fact, draft, member) ?? `updates ${member}`);
}

/** What a render shows first. A text that comes from the test's input goes by that input's name. */
function shownIn({ run, facts, visit }: Draft, shapes: Shapes): string[] {
  const inputs = slotsOf(shapes, run.scenario).flatMap(({ name, value }): [string, string][] => {
    const text = value.kind === 'literal' && typeof value.value !== 'boolean' ? String(value.value ?? '') : '';
    return text.length > 2 ? [[text, `the ${wordsOf(name).join(' ')}`]] : [];
  });
  const lists = slotsOf(shapes, run.scenario).filter(({ value }) => value.kind === 'array');
  const nameOfList = ({ value: [first] }: Sight & { of: 'items' }): string[] => {
    const list = lists.find(({ value }) =>
      descendants([value]).some(
        (part) => part.kind === 'literal' && typeof part.value === 'string' && first!.includes(part.value),
      ),
    );
    const [item] = list?.value.kind === 'array' ? list.value.items : [];
    const type = item?.kind === 'object' ? shapes[item.shape]!.name : undefined;
    return list ? [`the ${type ? plural(wordsOf(type).join(' ')) : wordsOf(list.name).join(' ')} in order`] : [];
  };
  const isPresence = (fact: Fact): boolean =>
    (sightOf(fact)?.of === 'count' || (sightOf(fact)?.of === 'items' && !visit.parent)) &&
    !isNegative(fact) &&
    !textOf(fact)?.startsWith(NAVIGATED);
  const shown = isPresence(facts[0]!) ? facts.filter(isPresence) : [];
  const names = shown.slice(0, visit.parent ? 1 : MOST_NAMES).flatMap((fact) => {
    const sight = sightOf(fact);
    if (sight?.of === 'items') return nameOfList(sight);
    const text = textOf(fact);
    const given = inputs.filter(([value]) => text?.includes(value)).map(([, name]) => name);
    return text === undefined || given.length > 0 ? given : [quoted(text)];
  });
  return [...new Set(names)].slice(0, MOST_NAMES);
}

function outcomeWords(draft: Draft, shapes: Shapes): string {
  const { run, facts, isUnchanged } = draft;
  if (run.refusal) return `throws ${quoted(run.refusal)}`;
  const main = facts[0]!;
  if (isCalls(main) && !isNegative(main)) {
    // What the user sees of a request is part of what the test is about.
    const seen = facts.slice(1).find((fact) => leavesThePage(fact) || draft.effects.notifierOf(fact));
    const rest = seen ? ` and ${outcomeWords({ ...draft, facts: [seen] }, shapes)}` : '';
    return ofCheck(main, draft) + rest;
  }
  if ('check' in main) return ofCheck(main, draft);
  if (run.scenario.steps.length === 1) {
    const shown = shownIn(draft, shapes);
    if (shown.length > 0) return `shows ${listed(shown)}`;
  }
  const usual = itemsOf(draft.visit.variation && draft.visit.parent!.frame.get(main.key));
  const added = usual && itemsOf(main)?.filter(({ name }) => !usual.some((each) => each.name === name));
  if (added?.length === 1 && run.scenario.steps.length === 1) return `shows ${added[0]!.name}`;
  if (main.sight.of === 'items' && isUnchanged) return 'keeps the list as it is';
  const { sight } = main;
  if (isEmptiedList(sight) && run.scenario.steps.length === 1) return 'lists nothing';
  if (isEmptiedList(sight)) return isUnchanged ? 'keeps the list empty' : 'empties the list';
  const change =
    !isUnchanged && changeOfList(main, draft, sight.of === 'stored' ? `the stored ${quoted(sight.key)}` : 'the list');
  if (change) return change;
  const words = ofSight(main.sight, run.scenario.steps.length === 1 || isUnchanged);
  return isUnchanged ? `still ${words}` : words;
}

/** The outcome, the last moves, and what differs from the baseline. */
export function titleOf(draft: Draft, shapes: Shapes): string {
  const { visit, run } = draft;
  const outcome = outcomeWords(draft, shapes);
  const conditions = conditionsOf(visit);
  // That a menu, a dialog or a form was opened follows from what is done in it.
  const told = visit.moves.filter(({ opens }, at) => !opens || at === visit.moves.length - 1);
  const moves = told.slice(-MOST_NAMES).map(({ start, length, times }) => {
    const steps = actionsOf(run.scenario).slice(start - 1, start - 1 + length);
    const isNamed = (name: string): boolean => conditions.some(({ topic }) => topic.name === name);
    return moveWords(steps, times, !steps[0]!.signature.parameters.some(({ name }) => isNamed(name)));
  });
  return [
    draft.isAsParent && !/^(still|keeps) /.test(outcome) ? `still ${outcome}` : outcome,
    ...(moves.length > 0
      ? [`after ${[moves.slice(0, -1).join(', '), moves.at(-1)].filter(Boolean).join(' and then ')}`]
      : []),
    ...(conditions.length > 0 ? [`when ${listed(conditions.map(conditionWords))}`] : []),
  ].join(' ');
}
