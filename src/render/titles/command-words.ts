import { wordsOf } from '../../model/words/names';
import { isVerb, runsWhatItIs } from '../../model/words/verbs';
import { recordOf } from '../../model/words/vocabulary';

const OF_RECORDS = /^(create|insert|save|update|upsert|delete|remove|destroy|add|store|cancel|revoke|archive)$/;
const ENDS_NOUN = /^(by|for|from|with|of|to|in|at|and|or|as|if|on|up|out|sync|async)$/;
const NO_NOUN = /^(one|many|all|unique|first|soft|directly|now)$/;

const ON_FILES = new Map(
  Object.entries({
    mkdir: 'create the folder',
    rmdir: 'remove the folder',
    rm: 'remove the file',
    unlink: 'remove the file',
    rename: 'move the file',
    copyFile: 'copy the file',
    appendFile: 'append to the file',
  }),
);

const PREPOSITIONS = Object.entries({
  to: /^(add|append|push|write|post|publish|send|subscribe|connect|upload|dispatch|report|enqueue)$/,
  in: /^(set|put|store|save|insert|register|record|increment|decrement|update)$/,
  from: /^(remove|delete|pull|evict|unsubscribe|download)$/,
  on: /^(emit|broadcast)$/,
});

/** A bare verb with the collaborator that it is told to: `queue.add('mail')` adds "mail" to the queue, and `socket.close()` closes the socket. */
function withOwner(verb: string, owner: string, given: string | undefined): string {
  const preposition = PREPOSITIONS.find(([, verbs]) => verbs.test(verb))?.[0];
  const named = `the ${wordsOf(owner).join(' ')}`;
  if (!preposition) return given?.startsWith('"') ? `${given} in ${named}` : named;
  return given ? `${given} ${preposition} ${named}` : `${preposition} ${named}`;
}

/**
 * A command in the words of its names, as a verb in its base form and what follows: `userRepository.save` is "save the
 * user". `given` is its first argument in words.
 */
export function commandPhrase(callee: string, given?: string): [verb: string, rest: string] {
  const [method = '', owner = ''] = callee.split('.').toReversed();
  if (/^(console|stdout|stderr)$/.test(owner))
    return ['print', /error|warn|stderr/.test(callee) ? 'an error' : (given ?? 'a line')];
  const onFiles = /^(fs\w*|promises)?$/.test(owner) ? ON_FILES.get(method.replace(/Sync$/, '')) : undefined;
  if (onFiles) return [onFiles.split(' ')[0]!, onFiles.replace(/^\w+ /, '')];
  if (/^(callback|cb|done)$/.test(callee)) return ['call', given ? `back with ${given}` : 'back'];
  // `sendInvoice.execute()` is worded from its owner's name, since `execute` says nothing.
  if (runsWhatItIs(method) && isVerb(wordsOf(owner)[0] ?? '')) return commandPhrase(owner, given);
  const [verb = '', ...words] = wordsOf(method.replace(/^(soft|bulk|find\w*And)(?=[A-Z])/, ''));
  if (verb === 'call' || ![verb, verb.replace(/^(re|un)/, '')].some(isVerb)) return ['call', callee];
  const end = words.findIndex((word) => ENDS_NOUN.test(word));
  const own = words.slice(0, end < 0 ? undefined : end).filter((word) => !NO_NOUN.test(word));
  const noun = own.join(' ') || (OF_RECORDS.test(verb) ? recordOf(owner) : '');
  if (noun) return [verb, `the ${noun}`];
  // An `imageConverter` converts the image.
  const [doer = '', ...done] = wordsOf(owner).toReversed();
  if (words.length === 0 && doer !== verb && doer.startsWith(verb.replace(/e$/, '')) && /[eo]r$/.test(doer))
    return [verb, done.length > 0 ? `the ${done.toReversed().join(' ')}` : (given ?? 'it')];
  if (words.length === 0 && owner.length > 2 && /^(set|put)$/.test(verb))
    return ['store', withOwner(verb, owner, given ?? 'the value')];
  if (words.length > 0 || /\W/.test(owner)) return ['call', callee];
  return [verb, owner.length > 2 ? withOwner(verb, owner, given) : (given ?? '')];
}
