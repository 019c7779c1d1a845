import { UserError } from '../../model/errors';
import { LONGEST_ANSWER } from './improve-types';

/** What a model answers when it has nothing to change. */
export const DONE = 'DONE';

const LONGEST_QUOTE = 120;
const HAS_TEST = /(?<![.\w])(it|test|specify)[.(]/;
const TRY_AGAIN = 'Try again, or choose another model.';

/** In a fence that is longer than any in the code. */
export function fenced(code: string): string {
  const longest = Math.max(2, ...(code.match(/`+/g) ?? []).map(({ length }) => length));
  const fence = '`'.repeat(longest + 1);
  return `${fence}\n${code.trimEnd()}\n${fence}`;
}

function blocksIn(answer: string): { closed: string[]; open: string | undefined } {
  const closed: string[] = [];
  let open: { fence: string; lines: string[] } | undefined;
  for (const line of answer.split(/\r?\n/)) {
    const [, fence, rest] = /^ {0,3}(`{3,}|~{3,})(.*)/.exec(line) ?? [];
    if (!open) open = fence ? { fence, lines: [] } : undefined;
    else if (fence?.startsWith(open.fence) && rest!.trim() === '') {
      closed.push(`${open.lines.join('\n')}\n`);
      open = undefined;
    } else open.lines.push(line);
  }
  return { closed, open: open?.lines.join('\n') };
}

/** The test file in a model's answer. Undefined when it says that it is done. */
export function testFileIn(answer: string): string | undefined {
  if (answer.length > LONGEST_ANSWER)
    throw new UserError(
      `The model's answer is too long: over ${LONGEST_ANSWER.toLocaleString('en')} characters.`,
      TRY_AGAIN,
    );
  const { closed, open } = blocksIn(answer);
  // A model may quote a test or the source before it gives the file.
  const [longest] = closed.filter((block) => HAS_TEST.test(block)).sort((a, b) => b.length - a.length);
  if (open !== undefined && open.length >= (longest?.length ?? 0))
    throw new UserError(
      "The model's answer breaks off inside the code, as one that is too long for it does.",
      'Choose a model that gives longer answers, or split the file.',
    );
  if (longest) return longest;
  if (/^(import |const |\/\/|\/\*)/.test(answer) && HAS_TEST.test(answer))
    return `${answer.trimEnd().replaceAll('\r\n', '\n')}\n`;
  if (new RegExp(`^\\W*${DONE}\\b|\\b${DONE}\\W*$`).test(answer)) return undefined;
  const said = answer.replace(/[\s\p{Cc}]+/gu, ' ').trim();
  if (said === '') throw new UserError('The model gave an empty answer.', TRY_AGAIN);
  const quote = said.length > LONGEST_QUOTE ? `${said.slice(0, LONGEST_QUOTE)}…` : said;
  throw new UserError(`The model answered with no test file: "${quote}"`, TRY_AGAIN);
}
