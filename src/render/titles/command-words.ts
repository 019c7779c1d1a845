import { wordsOf } from '../../model/names';
import { isVerb } from '../../model/verbs';
import { recordOf } from '../../model/vocabulary';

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

/** A command in the words of its names, as a verb in its base form and what follows: `userRepository.save` is "save the user". */
export function commandPhrase(callee: string): [verb: string, rest: string] {
  const [method = '', owner = ''] = callee.split('.').toReversed();
  if (/^(console|stdout|stderr)$/.test(owner))
    return ['print', /error|warn|stderr/.test(callee) ? 'an error' : 'a line'];
  const onFiles = /^(fs\w*|promises)?$/.test(owner) ? ON_FILES.get(method.replace(/Sync$/, '')) : undefined;
  if (onFiles) return [onFiles.split(' ')[0]!, onFiles.replace(/^\w+ /, '')];
  const [verb = '', ...words] = wordsOf(method.replace(/^(soft|bulk|find\w*And)(?=[A-Z])/, ''));
  const end = words.findIndex((word) => ENDS_NOUN.test(word));
  const own = words.slice(0, end < 0 ? undefined : end).filter((word) => !NO_NOUN.test(word));
  const noun = own.join(' ') || (OF_RECORDS.test(verb) ? recordOf(owner) : '');
  return noun && isVerb(verb) && verb !== 'call' ? [verb, `the ${noun}`] : ['call', callee];
}
