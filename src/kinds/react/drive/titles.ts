import { wordsOf } from '../../../model/names';
import type { Check, Expected } from '../../../model/scenario';
import type { Shapes } from '../../../model/shape';
import { slotsOf } from '../../../search/values/slots';
import { nameOfQuery, NAVIGATED, quoted, textOfQuery, type Sight } from '../model/screen';
import { actionsOf } from '../model/view-test';
import type { Draft } from './drafts';
import { isNegative, sightOf, textOf, type Fact } from './facts';

const MOST_NAMES = 3;

function shortValue(expected: Expected): string | undefined {
  if (expected.kind !== 'literal') return undefined;
  return typeof expected.value === 'string' ? quoted(expected.value) : String(expected.value);
}

function ofElement({ query, aspect, value }: Sight & { of: 'element' }): string {
  const name = nameOfQuery(query);
  switch (aspect) {
    case 'text':
      return value ? `shows ${quoted(String(value))}` : `empties ${name}`;
    case 'href':
      return `links ${name} to ${String(value)}`;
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

function ofSight(sight: Sight, isRender: boolean): string {
  switch (sight.of) {
    case 'count': {
      const { query, value } = sight;
      if (query.match.startsWith(NAVIGATED) && value > 0) return `navigates to ${query.match.slice(NAVIGATED.length)}`;
      if (query.match.endsWith('dialog') && query.by === 'Role' && !isRender)
        return `${value > 0 ? 'opens' : 'closes'} the dialog`;
      if (value === 0) return `${isRender ? 'does not show' : 'removes'} ${nameOfQuery(query)}`;
      return value > 1 && textOfQuery(query) === undefined
        ? `shows ${value} ${query.match}s`
        : `shows ${nameOfQuery(query)}`;
    }
    case 'element':
      return ofElement(sight);
    case 'content':
      return sight.value ? 'renders its markup' : 'renders nothing';
    case 'title':
      return `sets the title to ${quoted(sight.value)}`;
    case 'timers':
      return 'leaves no timer running';
    case 'listener':
      return `stops listening for ${sight.value}`;
  }
}

function ofCheck(fact: Fact & { check: Check; label: string }, { run, trial, isUnchanged }: Draft): string {
  const { check, label } = fact;
  const value = shortValue(check.expected);
  if (check.observation.at === 'calls') {
    const [address] =
      check.expected.kind === 'array' && check.expected.items[0]?.kind === 'array' ? check.expected.items[0].items : [];
    const isRequest = /^(fetch|get|post|put|patch|delete|push|replace)$/.test(label) && address?.kind === 'literal';
    if (isNegative(fact)) return `does not call ${label}`;
    return isRequest ? `calls ${label} with ${shortValue(address)}` : `calls ${label}`;
  }
  if (check.observation.at !== 'member') return `${isUnchanged ? 'still ' : ''}returns ${value ?? 'its result'}`;
  const member = /^\d+$/.test(label) ? 'its value' : label;
  if (isUnchanged) return value ? `keeps ${member} at ${value}` : `keeps ${member}`;
  if (label === 'status' && value) return `has the status ${value}`;
  if (!trial.parent) return 'returns its initial state';
  if (run.scenario.steps.length === 1) return value ? `returns ${value} as ${member}` : `returns ${member}`;
  return value ? `sets ${member} to ${value}` : `updates ${member}`;
}

/** What a render shows first. A text that comes from the test's input goes by that input's name. */
function shownIn({ run, facts, trial }: Draft, shapes: Shapes): string[] {
  const inputs = slotsOf(shapes, run.scenario).flatMap(({ name, value }): [string, string][] => {
    const text = value.kind === 'literal' && typeof value.value !== 'boolean' ? String(value.value ?? '') : '';
    return text.length > 2 ? [[text, `the ${wordsOf(name).join(' ')}`]] : [];
  });
  const isPresence = (fact: Fact): boolean =>
    sightOf(fact)?.of === 'count' && !isNegative(fact) && !textOf(fact)?.startsWith(NAVIGATED);
  const shown = isPresence(facts[0]!) ? facts.filter(isPresence) : [];
  const names = shown.slice(0, trial.parent ? 1 : MOST_NAMES).flatMap((fact) => {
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
  if ('check' in main) return ofCheck(main, draft);
  if (run.scenario.steps.length === 1) {
    const shown = shownIn(draft, shapes);
    if (shown.length > 0) return `shows ${new Intl.ListFormat('en-GB').format(shown)}`;
  }
  const words = ofSight(main.sight, run.scenario.steps.length === 1 || isUnchanged);
  return isUnchanged ? `still ${words}` : words;
}

/** The outcome, the last action, and the inputs that differ from the ordinary ones. */
export function titleOf(draft: Draft, shapes: Shapes): string {
  const actions = actionsOf(draft.run.scenario);
  const last = actions.at(-1);
  const isRepeated = last !== undefined && last.member === actions.at(-2)?.member && last.action.does !== 'advance';
  const conditions = draft.trial.conditions.slice(-2);
  return [
    outcomeWords(draft, shapes),
    ...(last ? [`after ${last.member}${isRepeated ? ' twice' : ''}`] : []),
    ...(conditions.length > 0 ? [`when ${conditions.join(' and ')}`] : []),
  ].join(' ');
}
