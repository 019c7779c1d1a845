import { singular, wordsOf } from '../model/names';

const OF_RECORDS = /^(create|insert|save|update|upsert|delete|remove|destroy|add|store|cancel|revoke|archive)$/;
const OTHER_VERBS =
  /^(send|set|write|publish|emit|dispatch|enqueue|schedule|upload|register|close|open|start|stop|clear|reset|invalidate|increment|decrement|track|record|commit|release|refresh|append|apply|charge|refund|notify|reserve|submit|assign)$/;
const ENDS_NOUN = /^(by|for|from|with|of|to|in|at|and|or|as|if|on|up|out|sync|async)$/;
const NO_NOUN = /^(one|many|all|unique|first|soft|directly|now)$/;
const KEEPS_RECORDS = /^(service|repository|repo|model|dao|store|table|collection)$/;

/** What an owner such as `userRepository` or `orders` keeps. Empty for any other. */
function recordOf(owner: string): string {
  const words = wordsOf(owner);
  if (KEEPS_RECORDS.test(words.at(-1) ?? '')) return singular(words.slice(0, -1).join(' '));
  const isPlural = words.length === 1 && singular(owner) !== owner && owner.length > 4;
  return isPlural ? singular(owner) : '';
}

/** A command in the words of its names, as a verb in its base form and what follows: `userRepository.save` is "save the user". */
export function commandPhrase(callee: string): [verb: string, rest: string] {
  const [method = '', owner = ''] = callee.split('.').toReversed();
  const [verb = '', ...words] = wordsOf(method);
  const end = words.findIndex((word) => ENDS_NOUN.test(word));
  const own = words.slice(0, end < 0 ? undefined : end).filter((word) => !NO_NOUN.test(word));
  const noun = own.join(' ') || (OF_RECORDS.test(verb) ? recordOf(owner) : '');
  return noun && (OF_RECORDS.test(verb) || OTHER_VERBS.test(verb)) ? [verb, `the ${noun}`] : ['call', callee];
}

export function thirdPerson(verb: string): string {
  return `${verb.replace(/(?<=[^aeiou])y$/, 'ie').replace(/(sh|ch)$/, '$1e')}s`;
}
