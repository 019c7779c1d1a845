import { applyEdits, type TextEdit } from '../../model/location';
import { findTests } from '../outline/find-tests';
import { listTests } from '../preview/added-tests';
import { withoutAll } from '../preview/cuts';
import { dropTests } from '../preview/drop-tests';
import { isWithin, type Span } from '../preview/syntax';
import type { Case, Version } from './version';

/** The statement of a test with its margin. Of a table, only the rows that are wanted. */
function codeOf({ text, cases }: Version, test: Case, wanted: readonly Case[]): string {
  const { start, end } = test.table ?? test;
  const unwanted = cases.filter((each) => each.table?.start === start && !wanted.includes(each));
  const cuts = unwanted.map((row) => ({ start: row.start - start, end: row.end - start, isElement: true }));
  const margin = /^[ \t]*/.exec(text.slice(text.lastIndexOf('\n', start) + 1))![0];
  return margin + withoutAll(text.slice(start, end), cuts) + (text[end] === ';' ? ';' : '');
}

/** Where an earlier test goes: after its namesake, or else at the end of the suite that is most like its own. */
function placeFor({ text, file, cases }: Version, { path }: Case): number {
  const after = ({ end }: Span): number => end + Number(text[end] === ';');
  const namesake = cases.find((each) => each.path.join() === path.join());
  if (namesake) return after(namesake.table ?? namesake);
  const written = findTests(text, file);
  const likeness = ({ pattern }: { pattern: string[] }): number =>
    pattern.every((title, at) => title === path[at]) ? pattern.length : -pattern.length;
  const suites = path.length > 1 ? written.filter(({ isSuite }) => isSuite) : [];
  const suite = suites.toSorted((a, b) => likeness(a) - likeness(b)).at(-1);
  const inside = written.filter((each) => each !== suite && (!suite || isWithin(each, suite)));
  return inside.length > 0 ? Math.max(...inside.map(after)) : text.trimEnd().length;
}

/** A model's file without some of its tests, and with some of the original's put back as they were. */
export function assembled(
  proposal: Version,
  dropped: readonly Case[],
  original: Version,
  restored: readonly Case[],
): string {
  const lineEnd = original.text.includes('\r\n') ? '\r\n' : '\n';
  const insertions = restored
    .filter((test, at) => !test.table || restored.findIndex(({ table }) => table?.start === test.table!.start) === at)
    .sort((a, b) => a.start - b.start)
    .map((test): TextEdit => {
      const at = placeFor(proposal, test);
      return { start: at, end: at, text: lineEnd + lineEnd + codeOf(original, test, restored) };
    });
  const text = applyEdits(proposal.text, insertions);
  const moved = (offset: number): number =>
    insertions.reduce((sum, each) => sum + (each.start < offset ? each.text.length : 0), offset);
  const cut = listTests(text, proposal.file).filter(({ start }) => dropped.some((each) => moved(each.start) === start));
  return dropTests({ file: proposal.file, base: original.text, text }, cut, []);
}
