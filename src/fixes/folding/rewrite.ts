import type { ts } from 'ts-morph';
import { applyEdits, type TextEdit } from '../../model/location';

/** Edits to code that is about to move, and so is read out piece by piece. */
export class Rewrite {
  private readonly edits: TextEdit[] = [];
  private readonly removed = new Set<ts.Node>();

  replace(node: ts.Node, text: string): void {
    this.edits.push({ start: node.getStart(), end: node.end, text });
  }

  insert(offset: number, text: string): void {
    this.edits.push({ start: offset, end: offset, text });
  }

  /** The comments above it stay. */
  remove(statement: ts.Node): void {
    const lineEnd = /^\r?\n/.exec(statement.getSourceFile().text.slice(statement.end))?.[0] ?? '';
    this.removed.add(statement);
    this.edits.push({ start: statement.getStart(), end: statement.end + lineEnd.length, text: '' });
  }

  removes(statement: ts.Node): boolean {
    return this.removed.has(statement);
  }

  /** Of edits within each other, the outermost counts. */
  textOf(node: ts.Node): string {
    const from = node.getStart();
    const isWithin = (inner: TextEdit, { start, end }: Omit<TextEdit, 'text'>): boolean =>
      start <= inner.start && inner.end <= end && inner.end - inner.start < end - start;
    const inside = this.edits.filter((edit) => isWithin(edit, { start: from, end: node.end }));
    const outermost = inside.filter(
      (edit) => edit.start === edit.end || !inside.some((other) => isWithin(edit, other)),
    );
    return applyEdits(
      node.getText(),
      outermost.map(({ start, end, text }) => ({ start: start - from, end: end - from, text })),
    );
  }
}
