import { existsSync, statSync } from 'node:fs';
import path from 'node:path';
import type { Trouble } from '../../assistant/errors';
import type { Location } from '../../assistant/run/run-types';

export interface ErrorText {
  /** The cause first, with files by their names alone. */
  message: string;
  /** The first file of the workspace that it names. */
  place?: Location;
}

const LONGEST_CAUSE = 240;
const END_OF_PATH = /[\s:,'"`)]|\.(?=\s|$)|$/g;
const LINE_AND_COLUMN = /^:(\d+)(?::(\d+))?/;

/** The path that a text starts with. Only the disk can tell whether a space is part of it. */
function leadingPath(text: string, root: string): string {
  const candidates = [...text.matchAll(END_OF_PATH)]
    .filter(({ index }) => index >= root.length)
    .map(({ index }) => text.slice(0, index));
  return candidates.findLast((candidate) => existsSync(candidate)) ?? candidates[0]!;
}

function withShortPaths(text: string, roots: readonly string[]): ErrorText {
  const [first] = roots
    .map((root) => ({ root, at: text.indexOf(root) }))
    .filter(({ at }) => at >= 0)
    .sort((a, b) => a.at - b.at);
  if (!first) return { message: text };
  const file = leadingPath(text.slice(first.at), first.root);
  const after = text.slice(first.at + file.length);
  const [, line = 1, column = 1] = LINE_AND_COLUMN.exec(after) ?? [];
  const rest = withShortPaths(after, roots);
  const isFile = existsSync(file) && statSync(file).isFile();
  return {
    message: text.slice(0, first.at).replace(/file:\/\/$/, '') + path.basename(file) + rest.message,
    place: isFile ? { file, line: Number(line), column: Number(column) } : rest.place,
  };
}

/** Words an error for a notification, of which often only the first line shows. `roots` are the workspace's folders. */
export function errorText({ cause, remedy, headline = cause }: Trouble, roots: readonly string[]): ErrorText {
  const { message, place } = withShortPaths(headline.trim().split('\n', 1)[0]!, roots);
  const lead = message.length > LONGEST_CAUSE ? `${message.slice(0, LONGEST_CAUSE)}…` : message;
  return { message: `${lead} ${withShortPaths(remedy, roots).message}`.trim(), place };
}
