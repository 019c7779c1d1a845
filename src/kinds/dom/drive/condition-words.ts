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
  sparse: 'has no optional values',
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

function predicateOf(state: State): string {
  switch (state.is) {
    case 'value':
    case 'constant':
      return `is ${valueWords(state)}`;
    case 'failing':
      return state.trait ? `fails with ${state.trait}` : 'fails';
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

function subjectOf({ name, sort, item, isFirst, source }: Topic, { is }: State, isOneOfSeveral: boolean): string {
  if (sort === 'form') return 'the form';
  if (sort === 'field') return is === 'known' ? 'the text' : nameOfQuery({ by: 'Text', match: name });
  if (sort === 'stored') return `the stored ${storedWords(name)} entry`;
  if (name === URL_INPUT && item === undefined) return 'the address';
  if (sort === 'cached') return `the ${wordsOf(name).join(' ')}`;
  if (sort === 'answer') return `the result of ${source ?? name}`;
  if (sort === 'request') return /^(get|post|put|patch|delete)$/.test(name) ? 'the request' : source!;
  if (item === undefined) return source && isOneOfSeveral ? `${name} from ${source}` : name;
  const whole = `the ${isFirst ? 'first' : 'second'} ${wordsOf(item).join(' ')}`;
  return item === name || is === 'sparse' ? whole : `${name.replace(`${item} `, '')} of ${whole}`;
}

/** Where a test has several stubs, a value goes by the one that gives it. */
export function conditionWords({ topic, state }: Condition, hasSeveralStubs: boolean): string {
  if (state.is === 'offline') return 'the browser is offline';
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
  return `${subjectOf(topic, state, hasSeveralStubs)} ${predicateOf(state)}`;
}
