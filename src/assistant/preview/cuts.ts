import { isWithin, type Span } from './syntax';

export interface Cut extends Span {
  /** It stands in a list, so one comma goes with it. */
  isElement?: boolean;
}

function withComma(text: string, { start, end }: Span): Span {
  const following = /^\s*, ?/.exec(text.slice(end));
  return following ? { start, end: end + following[0].length } : { start: text.lastIndexOf(',', start), end };
}

/** Takes whole lines where the cut has them to itself, and then one of the blank lines around. */
function without(text: string, cut: Cut): string {
  const { start, end } = cut.isElement ? withComma(text, cut) : cut;
  const [before, after] = [text.slice(0, start), text.slice(end)];
  const indent = before.slice(before.lastIndexOf('\n') + 1);
  const rest = /^;?[ \t]*(\r?\n|$)/.exec(after)?.[0];
  if (indent.trim() !== '' || rest === undefined) return before + after;
  const [above, below] = [before.slice(0, before.length - indent.length), after.slice(rest.length)];
  if (/^\s*(\}|$)/.test(below)) return above.replace(/(?<=\n)\r?\n$/, '') + below;
  const opensGroup = above === '' || /(\{|\n)\r?\n$/.test(above.slice(-4));
  return above + (opensGroup ? below.replace(/^\r?\n/, '') : below);
}

/** A cut may lie inside another, or be given twice. */
export function withoutAll(text: string, cuts: readonly Cut[]): string {
  return cuts
    .toSorted((a, b) => a.start - b.start || b.end - a.end)
    .filter((cut, at, all) => !all.slice(0, at).some((other) => isWithin(cut, other)))
    .reduceRight(without, text);
}
