import { wordsOf } from '../../../model/words/names';
import { nameOfQuery } from '../model/screen';
import { URL_INPUT } from '../model/view';
import { wordsOfValue } from './action-words';
import { queryWords } from './address-words';
import type { Condition, State, Topic } from './conditions';

const PREDICATES = {
  given: 'is given',
  missing: 'is missing',
  empty: 'is empty',
  pending: 'is pending',
  failing: 'fails',
  matching: 'matches',
  checked: 'is checked',
  bare: 'has no query',
  renewed: 'then gives new data',
  unreadable: 'is not JSON',
  known: 'is in the list',
  unknown: 'is not in the list',
};

function valueWords(state: State): string {
  if (state.is === 'value') return wordsOfValue(state.value);
  return state.is === 'constant' ? state.name : '""';
}

function predicateOf(state: Exclude<State, { is: 'server-error' }>): string {
  switch (state.is) {
    case 'value':
    case 'constant':
      return `is ${valueWords(state)}`;
    case 'tagged':
      return `has ${state.key} ${valueWords(state.tag)}`;
    case 'sized':
      return `has ${state.size} ${state.unit}${state.size === 1 ? '' : 's'}`;
    default:
      return PREDICATES[state.is as keyof typeof PREDICATES];
  }
}

function storedWords(name: string): string {
  return wordsOf(name)
    .filter((word) => word !== 'stored')
    .join(' ');
}

function subjectOf({ name, sort, item }: Topic, { is }: State): string {
  if (sort === 'form') return 'the form';
  if (sort === 'field') return is === 'known' ? 'the text' : nameOfQuery({ by: 'Text', match: name });
  if (sort === 'stored') return `the stored ${storedWords(name)} entry`;
  if (name === URL_INPUT && item === undefined) return 'the address';
  if (sort === 'cached') return `the ${wordsOf(name).join(' ')}`;
  if (sort === 'answer') return `the result of ${name}`;
  if (item !== undefined) return `${item === name ? '' : `${name} of `}the second ${wordsOf(item).join(' ')}`;
  return /^(get|post|put|patch|delete)$/.test(name) && (is === 'pending' || is === 'failing' || is === 'renewed')
    ? 'the request'
    : name;
}

export function conditionWords({ topic, state }: Condition): string {
  if (/. slot$/.test(topic.name)) return `the ${topic.name} is ${state.is === 'missing' ? 'empty' : 'filled'}`;
  if (state.is === 'server-error') return 'the server answers 500';
  if (topic.name === URL_INPUT && topic.item === undefined && topic.sort === 'value') {
    const query = state.is === 'value' ? queryWords(String(state.value)) : undefined;
    if (query) return `the address has ${query}`;
  }
  if (topic.sort === 'cached' && state.is === 'missing')
    return `the cache has no ${wordsOf(topic.name).slice(1).join(' ')}`;
  if (topic.sort === 'stored' && state.is === 'missing') return `storage has no ${storedWords(topic.name)}`;
  if (topic.sort === 'stored' && state.is === 'given') return `storage has the ${storedWords(topic.name)}`;
  return `${subjectOf(topic, state)} ${predicateOf(state)}`;
}
