import type { Shapes } from '../../../model/subject/shape';
import { descendants, fingerprint } from '../../../model/test/value';
import { plural, wordsOf } from '../../../model/words/names';
import { slotsOf } from '../../../search/values/slots';
import { nameOfQuery, NAVIGATED, quoted, textOfQuery, type Sight } from '../model/screen';
import { actionsOf } from '../model/view-test';
import { moveWords } from './action-words';
import { addressWords } from './address-words';
import { ofCheck, ofState } from './check-words';
import { conditionWords } from './condition-words';
import type { Condition } from './conditions';
import type { Draft } from './drafts';
import { conditionsOf } from './visit';
import { hasWords, isCalls, isNegative, leavesThePage, sightOf, textOf, type Fact } from './facts';
import { changeOfList, itemsOf, listed, MOST_NAMES, shortValue } from './list-words';
import { isEmptiedList } from './lists';

const FIELD_ROLE = /^(textbox|spinbutton|checkbox|combobox|radio|switch|slider)$/;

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

function ofSight(sight: Exclude<Sight, { of: 'state' }>, isRender: boolean): string {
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
    case 'thrown':
      return `fails with ${quoted(sight.value)}`;
    case 'timers':
      return 'leaves no timer running';
    case 'listener':
      return `stops listening for ${sight.value}`;
  }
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
    const given = inputs.filter(([value]) => hasWords(text ?? '', value)).map(([, name]) => name);
    return text === undefined || given.length > 0 ? given.slice(0, visit.parent ? 1 : undefined) : [quoted(text)];
  });
  return [...new Set(names)].slice(0, MOST_NAMES);
}

function outcomeWords(draft: Draft, shapes: Shapes): string {
  const { run, facts, isUnchanged } = draft;
  if (run.refusal) return `throws ${quoted(run.refusal)}`;
  const main = facts[0]!;
  if (isCalls(main) && !isNegative(main)) {
    // What the user sees of a request is part of what the test is about.
    const seen = facts
      .slice(1)
      .find((fact) => leavesThePage(fact) || draft.effects.notifierOf(fact) || draft.effects.isNotice(fact));
    const isReturned = facts.some(
      (fact) => 'check' in fact && fact.check.observation.at === 'result' && fact.check.expected.kind === 'same',
    );
    const returning = isReturned ? ' and returns the answer' : '';
    const rest = seen ? ` and ${outcomeWords({ ...draft, facts: [seen] }, shapes)}` : returning;
    return ofCheck(main, draft) + rest;
  }
  if ('check' in main) return ofCheck(main, draft);
  // A field has its label in any case, and what a variation brings is that sort of field.
  const query = main.sight.of === 'count' && main.sight.value > 0 ? main.sight.query : undefined;
  if (draft.visit.variation && !isUnchanged && query?.name && FIELD_ROLE.test(query.match))
    return `shows the ${query.match} ${nameOfQuery(query)}`;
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
    !isUnchanged &&
    sight.of !== 'state' &&
    changeOfList(main, draft, sight.of === 'stored' ? `the stored ${quoted(sight.key)}` : 'the list');
  if (change) return change;
  const words =
    sight.of === 'state' ? ofState(main, sight, draft) : ofSight(sight, run.scenario.steps.length === 1 || isUnchanged);
  return isUnchanged ? `still ${words}` : words;
}

/** The outcome, the last moves, and what differs from the baseline. */
export function titleOf(draft: Draft, shapes: Shapes): string {
  const { visit, run } = draft;
  const outcome = outcomeWords(draft, shapes);
  // That a form was empty says nothing where it was sent all the same.
  const isIdle = (each: Condition): boolean =>
    each === visit.moves.at(-1)?.move.condition &&
    each.state.is === 'empty' &&
    draft.facts.some((fact) => isCalls(fact) && !isNegative(fact));
  const conditions = conditionsOf(visit).filter((each) => !isIdle(each));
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
    ...(conditions.length > 0
      ? [`when ${listed(conditions.map((each) => conditionWords(each, run.scenario.stubs.length > 1)))}`]
      : []),
  ].join(' ');
}
