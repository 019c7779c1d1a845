import type { InputPath } from '../../model/test/change';
import { RESULT } from '../../model/test/module-mock';
import { isIdentifier, nounOf, plural, shortNameOf, singular, wordsOf } from '../../model/words/names';
import { isVerb } from '../../model/words/verbs';
import { looksUp, recordOf } from '../../model/words/vocabulary';

/** An object that only carries other inputs, so that its members go by their own names. */
const CARRIER =
  /\b(options|opts|config|configuration|settings|params|parameters|args|props|dto|input|data|body|query|payload|req|request|ctx|context|deps|dependencies|value|result|obj|object|command|error|headers|fields)$/;
const NO_NOUN =
  /^([a-z]|dto|type|result|data|object|any|entity|model|document|class|schema|interface|omit|pick|partial|record|required|readonly|promise)$/;
const ORDINALS = ['first', 'second', 'third', 'fourth'];

export function inWords(name: string): string {
  return wordsOf(name).join(' ');
}

/** `UserEntity` is about a user. */
export function nounOfType(name: string | undefined): string | undefined {
  return (
    wordsOf(shortNameOf(name ?? ''))
      .filter((word) => !NO_NOUN.test(word))
      .join(' ') || undefined
  );
}

/** An input in the caller's words. */
export interface InputWords {
  /** Such as `the account's limit`, or `daysLate`. */
  subject: string;
  /** Of a member of a thing with a name: `the account`, and `limit`. */
  owner?: string;
  key?: string;
  /** That member as the code spells it. */
  name?: string;
  /** The mock that it is, or that gives it. */
  callee?: string;
  /** It is the whole answer of that mock. */
  isAnswer?: boolean;
  /** The noun alone, without an article. */
  noun?: string;
}

function calleeOf(path: InputPath): string {
  if (path.at(-1)?.label) return path.at(-1)!.label!;
  const names = path.flatMap((link) => {
    if (link.by === 'answer') return ['()'];
    return 'name' in link && link.name !== RESULT ? [link.name] : [];
  });
  const own = names.slice(names.lastIndexOf('()') + 1);
  if (own.length < names.length && /^(json|text)$/.test(own.join())) return `response.${own.join()}`;
  // `db.select().from(users).where(…)` is called after `db.select`, the call that the chain starts with.
  const isLink =
    own.length < names.length &&
    (names.filter((name) => name === '()').length > 1 ||
      !wordsOf(own.at(-1) ?? '').some((word) => isVerb(word) || looksUp(word)) ||
      /^(exec|get(One|Many|Raw))/.test(own.at(-1) ?? ''));
  const last = own.length > 0 ? own : names.filter((name) => name !== '()');
  return (isLink ? names.slice(0, names.indexOf('()')) : last).slice(-2).join('.');
}

function nounOfAnswer(path: InputPath, at: number, callee: string): string | undefined {
  const [method = '', owner = ''] = callee.split('.').toReversed();
  const named = nounOf(method);
  const element = path[at + 1]?.by === 'item' ? nounOfType(path[at + 1]!.type) : undefined;
  return (
    nounOfType(path[at]!.type) ??
    (element && plural(element)) ??
    (named && wordsOf(named).length < 4 ? inWords(named) : undefined) ??
    ((/^(find|get|load|fetch)(One|By|First|Unique|$)/.test(method) && recordOf(owner)) || undefined)
  );
}

/** The noun for the argument, the stub's answer or the error that a path starts from. */
function nounOfRoot(path: InputPath, at: number, callee: string): string | undefined {
  const root = path[at]!;
  if ('name' in root) return root.name.length > 2 ? inWords(root.name) : (nounOfType(root.type) ?? root.name);
  return root.by === 'failure' ? 'error' : nounOfAnswer(path, at, callee);
}

/** An item of `orders` is an order, and one of a `queue` goes by its type. */
function itemOf(list: string | undefined, type: string | undefined): string {
  return list !== undefined && singular(list) !== list ? singular(list) : (nounOfType(type) ?? 'item');
}

export function inputWords(path: InputPath): InputWords {
  const at = path.findLastIndex(({ by }) => by === 'answer' || by === 'failure');
  const callee = calleeOf(at < 0 ? path : path.slice(0, at));
  const root = path[Math.max(0, at)]!;
  const rest = path.slice(Math.max(0, at) + 1);
  const isEarlier = root.by === 'argument' && root.of === 'earlier';
  const noun = nounOfRoot(path, Math.max(0, at), callee);
  const ordinal = 'turns' in root && root.turns > 1 ? (ORDINALS[root.turn] ?? 'last') : undefined;
  const turn = ordinal || isEarlier ? `${ordinal ?? 'earlier'} ` : '';
  if (rest.length === 0) {
    if ('name' in root)
      return {
        subject: (root.type && !CARRIER.test(noun!)) || isEarlier ? `the ${turn}${noun}` : root.name,
        callee,
        noun,
      };
    return { subject: noun ? `the ${turn}${noun}` : `the ${turn}result of ${callee}`, callee, isAnswer: true, noun };
  }
  const leaf = rest.at(-1)!;
  const holder = rest.slice(0, -1).findLast((link) => link.by === 'key');
  const held = holder?.by === 'key' ? inWords(holder.name) : noun;
  const item = rest.slice(holder ? rest.indexOf(holder) : 0).find((link) => link.by === 'item');
  const ofItem = item?.by === 'item' ? `the ${ORDINALS[item.index] ?? 'last'} ${itemOf(held, item.type)}` : undefined;
  if (leaf.by !== 'key') return { subject: ofItem!, callee, noun: singular(held ?? 'item') };
  if (held === 'cookies')
    return { subject: `the ${inWords(leaf.name).replace(/ ?\bcookie$/, '')} cookie`, callee, noun: 'cookie' };
  const isBare =
    !ofItem &&
    (held === undefined ||
      (CARRIER.test(held) &&
        !(held === 'error' || (holder && !CARRIER.test(inWords(leaf.name)) && held.includes(' ')))));
  const owner = ofItem ?? `the ${turn}${held}`;
  const key = isIdentifier(leaf.name.replaceAll('-', '')) ? inWords(leaf.name) || leaf.name : `"${leaf.name}"`;
  if (isBare) return { subject: leaf.name.trim() ? leaf.name : key, callee, noun: key };
  return {
    subject: `${owner}${owner.endsWith('s') ? "'" : "'s"} ${key}`,
    owner,
    key,
    name: ofItem ? `${leaf.name} of ${ofItem}` : leaf.name,
    callee,
    noun: key,
  };
}
