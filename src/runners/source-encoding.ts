import { parseFile } from '../instrument/parse';
import { UserError } from '../model/errors';
import type { TextFile } from '../project/files/text-file';

const BEYOND_ASCII = /[\u0080-\uFFFF]/g;

function isAsciiOutsideComments(text: string, file: string): boolean {
  try {
    const comments = parseFile(text, file).comments ?? [];
    const isInComment = (at: number): boolean => comments.some(({ start, end }) => start! <= at && at < end!);
    return [...text.matchAll(BEYOND_ASCII)].every(({ index }) => isInComment(index));
  } catch {
    return false;
  }
}

/** Without a byte-order mark, it shows by the zero byte beside an ASCII character. */
export function isUtf16({ text, encoding }: TextFile): boolean {
  return encoding.startsWith('utf16') || text.slice(0, 2).includes('\0');
}

/** Node and every runner read code as UTF-8. True when that gives other code than the author sees. */
export function isMisread(content: TextFile, file: string): boolean {
  return isUtf16(content) || (content.encoding === 'latin1' && !isAsciiOutsideComments(content.text, file));
}

export function misreadError(file: string, content: TextFile): UserError {
  const cause = isUtf16(content)
    ? `${file} is saved as UTF-16, which no test runner reads.`
    : `${file} is saved in a legacy code page, so the test runner misreads its characters beyond ASCII.`;
  return new UserError(cause, 'Save it as UTF-8.');
}

/** What a runner makes of a text that is saved in this encoding. */
export function asRunnerReads(content: TextFile, file: string): string {
  if (!isMisread(content, file)) return content.text;
  if (isUtf16(content)) throw new SyntaxError(misreadError(file, content).message);
  return Buffer.from(content.text, 'latin1').toString();
}
