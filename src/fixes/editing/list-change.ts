import type { ts } from 'ts-morph';
import type { TextEdit } from '../../model/location';
import type { Layout } from './layout';

/** Gives the lines of a new item, for an indentation. */
type ItemPrinter = (indent: string) => Promise<string[]>;

/** Adds and removes the items of one list between commas. Every comment stays beside the item that it was beside. */
export class ListChange {
  readonly removed = new Set<ts.Node>();
  readonly added: { index: number; code: string; print: ItemPrinter }[] = [];

  /** `padding` stands inside the brackets of a list that was empty. */
  constructor(
    private readonly text: string,
    private readonly layout: Layout,
    private readonly list: ts.NodeArray<ts.Node>,
    private readonly padding = '',
  ) {}

  async edits(): Promise<TextEdit[]> {
    const { list, removed } = this;
    const lastKept = list.findLastIndex((item) => !removed.has(item));
    const added = this.added.toSorted((a, b) => a.index - b.index);
    const endsNew = (added.at(-1)?.index ?? -1) > lastKept;
    const edits = list.flatMap((item, index): TextEdit[] => {
      if (removed.has(item)) return [this.removal(index, index > lastKept && !endsNew)];
      const [end, wantsComma] = [this.endOf(index), index < lastKept || endsNew || list.hasTrailingComma];
      if (wantsComma === end > item.end) return [];
      return [wantsComma ? { start: end, end, text: ',' } : { start: end - 1, end, text: '' }];
    });
    for (const [rank, { index, print }] of added.entries()) {
      const isLast = endsNew && rank === added.length - 1;
      const follows = lastKept >= 0 || rank > 0;
      edits.push(await this.insertion(index, print, isLast && !list.hasTrailingComma ? '' : ',', follows, isLast));
    }
    return edits;
  }

  /** With its comma. For -1, the end of the opening bracket. */
  private endOf(index: number): number {
    const { list } = this;
    return index < 0 ? list.pos : (list[index + 1]?.pos ?? list.end);
  }

  private removal(index: number, endsList: boolean): TextEdit {
    const [start, end] = [this.list[index]!.getStart(), this.endOf(index)];
    const before = /\s*$/.exec(this.text.slice(this.list[index]!.pos, start))![0];
    const after = /^[ \t]*/.exec(this.text.slice(end))![0];
    const isAlone = /^\r?\n/.test(this.text.slice(end + after.length));
    const takesGapBefore = isAlone || (endsList && !before.includes('\n'));
    return takesGapBefore
      ? { start: start - before.length, end, text: '' }
      : { start, end: end + after.length, text: '' };
  }

  private async insertion(
    index: number,
    print: ItemPrinter,
    comma: string,
    follows: boolean,
    isLast: boolean,
  ): Promise<TextEdit> {
    const { layout, list, text } = this;
    const end = this.endOf(index - 1);
    const lineEnd = layout.lineEndAfter(end);
    const neighbour = (list[index] ?? list.at(-1))?.getStart();
    const hasLines = neighbour === undefined || layout.startsLine(neighbour) || text.slice(end, lineEnd).trim() !== '';
    const isOwnLine = lineEnd !== undefined && hasLines;
    const isIndented = neighbour !== undefined && layout.startsLine(neighbour);
    const indent = layout.indentAt(neighbour ?? end) + (isOwnLine && !isIndented ? layout.unit : '');
    const code = layout.joined(await print(indent), end, indent) + comma;
    const at = (start: number, written: string): TextEdit => ({ start, end: start, text: written });
    if (isOwnLine) return at(lineEnd, layout.eolAt(end) + indent + code);
    if (index < list.length) return at(end + /^\s*/.exec(text.slice(end))![0].length, code + (isLast ? '' : ' '));
    const padding = list.length === 0 ? this.padding : '';
    return at(end, (follows ? ' ' : padding) + code + (isLast ? padding : ''));
  }
}
