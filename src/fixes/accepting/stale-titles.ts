import { quote } from '../../render/values/syntax';
import type { FixContext } from '../context';
import { Draft } from '../editing/draft';
import { findTest, testsIn, titlesOf, writtenTitle, type Block } from '../editing/tests';

interface Change {
  titles: string[];
  was: string;
  now: string;
}

const LONGEST_VALUE = 60;
const STATES_OUTCOME = /^(returns|resolves(?: to)?|throws|rejects(?: with)?) ?(.*?)( when .*)?$/;
const LITERAL = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|-?\b\d+(?:\.\d+)?\b|\b(?:true|false|null|undefined)\b/g;
const EMPTY_VALUES: Record<string, string> = {
  "''": 'an empty string',
  '[]': 'an empty array',
  '{}': 'an empty object',
};
const ERROR = /^(?:new )?(\w*Error)\b/;

function literalsIn(text: string): string[] {
  return (text.match(LITERAL) ?? []).map((literal) => literal.replaceAll("'", '"'));
}

/** Undefined unless the title states the old result, and the new one can be put in as few words. */
function titleAfter(title: string, { was, now }: Change, isAsync: boolean): string | undefined {
  const [, verb, outcome = '', condition = ''] = STATES_OUTCOME.exec(title) ?? [];
  if (!verb) return undefined;
  const [value, error] = [now.replace(/^'([^"]*)'$/, '"$1"'), ERROR.exec(now)?.[1]];
  const [first] = outcome.match(LITERAL) ?? [];
  const isFailure = /^(throws|rejects)/.test(verb);
  if (!error && !isFailure && first && outcome.startsWith(first) && literalsIn(first)[0] === was.replaceAll("'", '"'))
    return value.length > LONGEST_VALUE ? undefined : `${verb} ${value}${outcome.slice(first.length)}${condition}`;
  if (!error && !isFailure && outcome === EMPTY_VALUES[was])
    return value.length > LONGEST_VALUE ? undefined : `${verb} ${value}${condition}`;
  // Only a condition shows where the words about the outcome end.
  if (!condition) return undefined;
  if (was === 'no error' && error && !isFailure) return `${isAsync ? 'rejects with' : 'throws'} ${error}${condition}`;
  const isStale = isFailure
    ? !error && !/call/.test(now) && !was.startsWith('(') && /error|^['"/]/i.test(was)
    : literalsIn(outcome).some((each) => literalsIn(was).includes(each) && !literalsIn(now).includes(each));
  const fits = value.length <= LONGEST_VALUE && !was.startsWith('(');
  return isStale && fits ? `returns ${value}${condition}` : undefined;
}

/** Puts the new result into a title that states the old one. Snapshots are filed under titles, which then stay. */
export function retitle(context: FixContext, change: Change): { draft: Draft; title: string } | undefined {
  const { file } = context;
  const test = /\btoMatchSnapshot\b/.test(file.text) ? undefined : findTest(file, { test: change.titles });
  const written = test && writtenTitle(test, change.titles.at(-1));
  if (!written) return undefined;
  const title = titleAfter(written.text, change, /\brejects\b/.test(test.callback.getText()));
  const isTaken = (other: Block): boolean =>
    titlesOf(other).slice(0, -1).join() === change.titles.slice(0, -1).join() && !!writtenTitle(other, title);
  if (title === undefined || testsIn(file).some(isTaken)) return undefined;
  const draft = new Draft(context);
  draft.replace(written, quote(title));
  return { draft, title };
}
