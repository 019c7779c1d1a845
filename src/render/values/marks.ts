const MARK = /\uE000(\d+)\uE001|\uE002/g;

export interface Span<Thing> {
  thing: Thing;
  start: number;
  end: number;
}

/** Ties stretches of printed text to what they were printed from, so that a type error can be traced to its cause. */
export class Marks<Thing> {
  private readonly things: Thing[] = [];

  static strip(text: string): string {
    return text.replace(MARK, '');
  }

  around(thing: Thing, text: string): string {
    return `\uE000${this.things.push(thing) - 1}\uE001${text}\uE002`;
  }

  /** The text without its marks, and the spans in it, inner ones first. */
  resolve(marked: string): { text: string; spans: Span<Thing>[] } {
    const open: Omit<Span<Thing>, 'end'>[] = [];
    const spans: Span<Thing>[] = [];
    let removed = 0;
    for (const { 0: mark, 1: index, index: offset } of marked.matchAll(MARK)) {
      if (index === undefined) spans.push({ ...open.pop()!, end: offset - removed });
      else open.push({ thing: this.things[Number(index)]!, start: offset - removed });
      removed += mark.length;
    }
    return { text: Marks.strip(marked), spans };
  }
}
