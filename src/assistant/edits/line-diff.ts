import { isDeepStrictEqual } from 'node:util';
import { diffArrays } from 'diff';
import { closest, distance } from 'fastest-levenshtein';
import type { FileChange } from './files';

/** Replaces the lines from `start` up to `end`, counted from 0. */
export interface Hunk {
  start: number;
  end: number;
  lines: string[];
}

/** Past this many changed lines a diff takes seconds, so the changed stretch counts as one hunk. */
const MOST_CHANGED_LINES = 2000;
const COMPARED_COLUMNS = 200;

/** Lines with their ends, as an editor holds them: no byte order mark, and one kind of line ending. */
export function linesOf(text: string): string[] {
  const plain = text.replace(/^\uFEFF/, '').replace(/\r\n?/g, '\n');
  return plain === '' ? [] : plain.split(/(?<=\n)/);
}

function oneHunk(before: string[], after: string[]): Hunk {
  const shortest = Math.min(before.length, after.length);
  let start = 0;
  while (start < shortest && before[start] === after[start]) start++;
  let kept = 0;
  while (start + kept < shortest && before.at(-1 - kept) === after.at(-1 - kept)) kept++;
  return { start, end: before.length - kept, lines: after.slice(start, after.length - kept) };
}

export function hunksBetween(before: string[], after: string[]): Hunk[] {
  const parts = diffArrays(before, after, { maxEditLength: MOST_CHANGED_LINES });
  if (!parts) return [oneHunk(before, after)];
  const hunks: Hunk[] = [];
  let line = 0;
  for (const { added, removed, value } of parts) {
    if ((added || removed) && hunks.at(-1)?.end !== line) hunks.push({ start: line, end: line, lines: [] });
    if (added) hunks.at(-1)!.lines.push(...value);
    else line += value.length;
    if (removed) hunks.at(-1)!.end = line;
  }
  return hunks;
}

function growthAbove(hunks: Hunk[], line: number): number {
  return hunks.reduce((sum, { start, end, lines }) => (end <= line ? sum + lines.length - (end - start) : sum), 0);
}

/** Where a line has gone. An edited line is recognised by its likeness; one that was removed has no place. */
export function followLine(before: string[], hunks: Hunk[], line: number): number | undefined {
  const hunk = hunks.find(({ start, end }) => start <= line && line < end);
  if (!hunk) return line + growthAbove(hunks, line);
  if (hunk.lines.length === 0) return undefined;
  const essence = (text: string): string => text.trim().slice(0, COMPARED_COLUMNS);
  const original = essence(before[line]!);
  const candidates = hunk.lines.map(essence);
  const likest = closest(original, candidates);
  if (distance(original, likest) > Math.max(original.length, likest.length) / 2) return undefined;
  return hunk.start + growthAbove(hunks, hunk.start) + candidates.indexOf(likest);
}

/** Moves our hunks onto a text that has had theirs, both made on the same base. Hunks that overlap cannot be moved. */
export function rebase(wanted: Hunk[], theirs: Hunk[]): Hunk[] | undefined {
  const ours = wanted.filter((hunk) => !theirs.some((made) => isDeepStrictEqual(hunk, made)));
  if (ours.some((a) => theirs.some((b) => a.start < b.end && b.start < a.end))) return undefined;
  return ours.map(({ start, end, lines }) => {
    const growth = growthAbove(theirs, start);
    return { start: start + growth, end: end + growth, lines };
  });
}

/** Makes a change in a text that has had others since. Undefined when they touch the same lines. */
export function merged({ previousText = '', text }: FileChange, into: string): string | undefined {
  const [base, lines] = [linesOf(previousText), linesOf(into)];
  const hunks = rebase(hunksBetween(base, linesOf(text)), hunksBetween(base, lines));
  for (const { start, end, lines: added } of hunks?.toReversed() ?? []) lines.splice(start, end - start, ...added);
  return hunks && lines.join('');
}
