import { wordsOf } from '../model/names';
import type { HiddenName } from '../model/sites';
import { escapeRegExp } from '../model/text-patterns';
import { isMechanical } from '../model/vocabulary';

const MOST_WORDS = 4;
/** Words that only tell one variable from another. */
const QUALIFIER = /^(parsed|existing|found|current|raw|own|new|my|the|maybe|normalized|typed|given|object|entity|doc)$/;
const MACHINERY =
  /^(each|left|right|parent|child|high|start|offset|cursor|remaining|node|head|tail|char|mapping|func|opts|args|timer|timeout|interval|promise|controller|handle|flag|state|counter|results|matches|parts|exists)$/;
/** Any other word this short is most likely an abbreviation. */
const SHORT_WORD = /^(id|ip|age|api|day|fee|job|key|max|min|otp|pin|row|sku|sum|tag|tax|url|vat)$/;
/** Words that say something only beside another. */
const BLAND = /^(value|item|entry|data|length|next|last|first)$/;
const STATE = /^(?:is(?=[A-Z]))?([a-zA-Z][a-z]+(?:ed|ing)|[oO]pen|[aA]ctive|[rR]eady|[bB]usy|[dD]irty|[dD]one)$/;
const PLURAL_VERBS = new Map(Object.entries({ is: 'are', has: 'have', does: 'do', contains: 'contain' }));
const OF_FLAG = /^ is (true|false)\b/;
const RESTATES_CODE =
  /the value(?! from )|\.(filter|map|reduce|slice|values|entries|indexOf)\b|\.find returns| [-+*/%&|] |\(\)|\[\d+\]/;

/** What a variable is about, or undefined if its name only tells how the code works. */
function topicOf(name: string): string[] | undefined {
  const words = wordsOf(name).filter((word) => !QUALIFIER.test(word));
  const own = words.filter((word) => !BLAND.test(word));
  const isTelling = (word: string): boolean =>
    word.length > 3 ? !isMechanical(word) && !MACHINERY.test(word) : SHORT_WORD.test(word);
  return own.length > 0 && words.length <= MOST_WORDS && own.every(isTelling) ? words : undefined;
}

/** What to say in place of a name and what follows it. */
function reworded({ name, isMember }: HiddenName, rest: string, visible: ReadonlySet<string>): string | undefined {
  const topic = topicOf(name);
  const isPlural = /[^sui]s$/.test(topic?.at(-1) ?? '');
  const member = /^\.([\w$]+)/.exec(rest)?.[1];
  if (rest.startsWith('["')) return topic?.length === 1 ? `${topic[0]}${rest}` : undefined;
  if (member !== undefined) {
    if (member === 'length')
      return topic && isPlural ? `the number of ${topic.join(' ')}${rest.slice('.length'.length)}` : undefined;
    if (topic?.length === 1) return `${topic[0]}${rest}`;
    return visible.has(member) ? rest.slice(1) : undefined;
  }
  const [flag, state] = [OF_FLAG.exec(rest), STATE.exec(name)?.[1]?.toLowerCase()];
  if (flag)
    return isMember && state
      ? `it is ${flag[1] === 'true' ? '' : 'not '}${state}${rest.slice(flag[0].length)}`
      : undefined;
  if (!topic || /^(\[| returns | finds | fails)/.test(rest)) return undefined;
  return `the ${topic.join(' ')}${isPlural ? rest.replace(/^ (\w+)/, (all, verb: string) => (PLURAL_VERBS.has(verb) ? ` ${PLURAL_VERBS.get(verb)}` : all)) : rest}`;
}

/**
 * A condition as a reader of the test can follow it, who sees the `visible` names and none of the `hidden` ones.
 * Undefined for one that only a reader of the code could follow.
 */
export function inPlainWords(
  phrase: string,
  hidden: readonly HiddenName[],
  visible: ReadonlySet<string>,
): string | undefined {
  if (RESTATES_CODE.test(phrase.replace(/"[^"]*"|\/\S+\//g, '""'))) return undefined;
  let told: string | undefined = phrase;
  for (const each of hidden.filter(({ name }) => !visible.has(name))) {
    const { name } = each;
    // A name after an article is already a word of the sentence.
    const term: RegExpExecArray | null = new RegExp(
      `(?<![\\w$."]|\\b(?:the|no|an?|is|is not|entry for) )${escapeRegExp(name)}(?![\\w$])`,
    ).exec(told);
    if (!term) continue;
    const rest: string | undefined = reworded(each, told.slice(term.index + name.length), visible);
    if (rest === undefined || told[term.index - 1] === '[') return undefined;
    told = told.slice(0, term.index) + rest;
  }
  return /^(\S+) (equals|differs from) \1$/.test(told) ? undefined : told;
}
