import { wordsOf } from './names';
import { hasNoEffect } from './vocabulary';

/** The verbs that names and doc comments of application code start with. A word that is more often a noun there is left out. */
const VERBS = new Set(
  `abort accept acknowledge acquire activate add adjust allocate allow analyze append apply approve archive assert assign attach
  authenticate authorize ban bind block book borrow broadcast build calculate call cancel capitalize capture change charge check
  choose claim clamp classify clean clear clone close collect combine commit compare compile complete compose compress compute
  configure confirm connect construct consume convert copy count create deactivate decode decrement decrypt dedupe deduplicate
  define delete deliver deposit dequeue derive deserialize destroy detach detect determine disable disconnect dispatch dispose do
  download drain drop edit emit enable encode encrypt end enforce enqueue enrich ensure escape estimate evaluate evict execute expand
  expire export extend extract fetch fill filter finalize find finish flatten flush follow forget format forward generate get grant
  group handle hash hide import increment infer init initialize inject insert install intercept invalidate invite invoke issue join leave lend link list
  load lock log look make map mark mask match measure merge migrate move normalize notify omit open pad parse partition patch pause
  pay peek perform persist pick place poll pop post prepare prepend print process produce provide prune publish pull purge push put
  query quote read receive reconcile record redact redeem reduce refresh refund register reject release reload remove rename render renew
  reorder replace reply report request require reserve reset resolve restore resume retrieve retry return reverse revoke rotate round
  run sanitize save scan schedule search select send serialize set settle shift ship show shuffle sign skip sort split start stop store
  stringify strip submit subscribe subtract sum summarize suspend swap sync take toggle tokenize touch track transfer transform
  translate trigger trim truncate unescape unfollow unlink unlock unregister unsubscribe unwrap update upgrade upload upsert validate
  verify wait walk watch withdraw wrap write`.split(/\s+/),
);

export function isVerb(word: string): boolean {
  return VERBS.has(word) || /^\w{2,}ify$|^\w{3,}[^cm]i[sz]e$/.test(word);
}

/** A method whose name orders something done, unlike `findUser`, `rows` and `matches`. */
export function commands(method: string): boolean {
  const verb = wordsOf(method).slice(0, 3).find(isVerb);
  return verb !== undefined && !hasNoEffect(method) && (method.startsWith(verb) || !hasNoEffect(verb));
}

/** A verb that says no more than that something is returned. */
export function onlyGives(verb: string): boolean {
  return /^(get|find|fetch|load|read|list|retrieve|return|peek|query|look|determine)$/.test(verb);
}

/** A verb that leaves it to its owner's name to say what is done, as in `registerUser.execute()`. */
export function runsWhatItIs(verb: string): boolean {
  return /^(handle|process|execute|run|do|perform|invoke|on)$/.test(verb);
}

export function thirdPerson(verb: string): string {
  return `${verb.replace(/(?<=[^aeiou])y$/, 'ie').replace(/(s|x|o|ch|sh)$/, '$1e')}s`;
}

export function baseForm(verb: string): string {
  return verb.replace(/ies$/, 'ys').replace(/(?<=ss|sh|ch|x|o)es$|s$/, '');
}

/** Whether a flag's name can follow "is", as `suspended` and `active` can. */
export function isQuality(name: string): boolean {
  return /(ed|[ai]ble|ive|ing|ant|ent|id|ful)$|^(open|ready|public|private|ok|online|offline|done|empty|hidden|frozen|dirty|busy|primary|default|premium|admin)$/.test(
    name,
  );
}
