import type { Primitive } from '../../../model/subject/shape';
import { nameOfQuery, quoted } from '../model/screen';
import type { Action, ActionStep } from '../model/view-test';

const VERBS = {
  click: 'clicking',
  dblClick: 'double-clicking',
  hover: 'pointing at',
  unhover: 'leaving',
  type: 'typing in',
  clear: 'clearing',
  focus: 'focusing',
};

export function wordsOfValue(value: Primitive): string {
  return typeof value === 'string' ? quoted(value) : String(value);
}

function namesIn(path: readonly (string | number)[]): string {
  return path.filter((key) => typeof key === 'string').join('.');
}

/** What an action is called in a title, and in a note if it hangs. */
export function phraseOf(action: Action): string {
  switch (action.does) {
    case 'press':
      return `pressing ${action.held ? `${action.held}+` : ''}${action.key === ' ' ? 'Space' : action.key}`;
    case 'tab':
      return 'leaving the field';
    case 'dispatch':
      return `a ${action.type} event`;
    case 'call':
      if (action.assigns) return `setting ${namesIn(action.path) || 'its value'}`;
      return typeof action.path.at(-1) === 'string' ? namesIn(action.path) : 'calling its function';
    case 'advance':
      return `${action.ms} ms`;
    case 'rerender':
      return 'rendering again';
    case 'unmount':
      return 'unmounting';
    case 'selectOptions':
      return `selecting "${action.option}"`;
    default: {
      const { index, by } = action.target;
      const ordinal = index === undefined ? undefined : ['first', 'second', 'third'][index];
      const name = nameOfQuery(action.target);
      const isBare = by === 'TestId' || (by === 'Role' && action.target.name === undefined);
      return `${VERBS[action.does]} ${ordinal ? `the ${ordinal} ${isBare ? action.target.match : name}` : name}`;
    }
  }
}

function callWords({ action, args }: ActionStep): string {
  const values = args.flatMap((value) => (value.kind === 'literal' ? [wordsOfValue(value.value)] : []));
  const isNamed = action.does === 'call' && typeof action.path.at(-1) === 'string';
  if (isNamed && args[0]?.kind === 'literal' && values.length < args.length)
    return `${phraseOf(action)}(${values[0]}, …)`;
  if (values.length === 0 || values.length < args.length) return phraseOf(action);
  if (action.does === 'call' && action.assigns) return `${phraseOf(action)} to ${values[0]}`;
  return isNamed ? `${phraseOf(action)}(${values.join(', ')})` : `${phraseOf(action)} with ${values.join(' and ')}`;
}

/** The steps of one move. Arguments are left out where something else in the title speaks of them. */
export function moveWords(steps: readonly ActionStep[], times: number, showsArguments: boolean): string {
  const last = steps.at(-1)!;
  const entered = steps.filter(({ action }) => action.does === 'type' || action.does === 'selectOptions');
  const isEdit = steps.length > 1 && steps[0]!.action.does === 'clear';
  const phrases = [
    ...(entered.length > 1
      ? ['filling in the form']
      : entered.map(({ action }) => (isEdit ? phraseOf(action).replace(VERBS.type, 'changing') : phraseOf(action)))),
    ...(entered.includes(last) ? [] : [phraseOf(last.action)]),
  ];
  if (last.action.does === 'rerender') return `a change of ${last.signature.parameters[0]!.name}`;
  if (steps.length > 1 && steps.every(({ action }) => action.does === 'click'))
    return steps.map(({ action }, at) => phraseOf(action).slice(at > 0 ? VERBS.click.length + 1 : 0)).join(' and ');
  if (times > 1) return `${phrases.join(' and ')} ${times === 2 ? 'twice' : `${times} times`}`;
  return last.action.does === 'call' && showsArguments ? callWords(last) : phrases.join(' and ');
}
