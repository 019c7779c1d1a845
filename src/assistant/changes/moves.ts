import path from 'node:path';
import { linesOf } from '../edits/line-diff';

/** As in git, a file that shares this much with a deleted one was moved. */
const LEAST_LIKENESS = 0.5;

/** Lines of brackets alone are in every file. */
function tellingLines(text: string): Set<string> {
  return new Set(linesOf(text).flatMap((line) => (/\w/.test(line) ? line.trim() : [])));
}

/** Gives the text that a new file had under its old name, among the `deleted` files. Git sees only the moves that are staged. */
export function moveFinder(deleted: ReadonlyMap<string, string>): (file: string, text: string) => string | undefined {
  const texts = new Set(deleted.values());
  const earlier = [...deleted].map(([file, text]) => ({ name: path.basename(file), text, lines: tellingLines(text) }));
  return (file, text) => {
    if (texts.has(text)) return text;
    const own = [...tellingLines(text)];
    const alike = earlier
      .map((each) => {
        const shared = own.filter((line) => each.lines.has(line)).length;
        const isNamesake = each.name === path.basename(file);
        return { ...each, likeness: shared / (isNamesake ? Math.min : Math.max)(own.length, each.lines.size) };
      })
      .filter(({ likeness }) => likeness >= LEAST_LIKENESS);
    return alike.sort((a, b) => b.likeness - a.likeness)[0]?.text;
  };
}
