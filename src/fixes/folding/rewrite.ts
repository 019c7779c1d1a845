import { ts } from 'ts-morph';
import { applyEdits, type TextEdit } from '../../model/location';
import { findAll, usesIn } from '../editing/syntax';

/** Edits to code that is about to move, and so is read out piece by piece. */
export class Rewrite {
  private readonly edits: TextEdit[] = [];
  private readonly removed = new Set<ts.Node>();

  replace(node: ts.Node, text: string): void {
    this.edits.push({ start: node.getStart(), end: node.end, text });
  }

  /** Renames a variable, in its declaration too. */
  rename(within: ts.Node, old: string, name: string): void {
    const declarations = findAll(within, (node) => ts.isVariableDeclaration(node) || ts.isFunctionDeclaration(node));
    for (const node of [...usesIn(within), ...declarations.flatMap((each) => each.name ?? [])]) {
      if (node.getText() !== old || old === name) continue;
      this.replace(node, ts.isShorthandPropertyAssignment(node.parent) ? `${old}: ${name}` : name);
    }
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

  /** Whether this use of a variable lies in code that was replaced by text without its name. */
  loses(use: ts.Identifier): boolean {
    const named = (text: string): string[] =>
      text.replace(/(['"`])(\\.|(?!\1).)*\1/g, '').match(/(?<![\w$]|[^.]\.)[\w$]+(?![\w$:])/g) ?? [];
    return this.edits.some(
      ({ start, end, text }) => start <= use.getStart() && use.end <= end && !named(text).includes(use.text),
    );
  }

  /** Of edits within each other, the outermost counts. */
  textOf(node: ts.Node): string {
    const from = node.getStart();
    const whole = this.edits.findLast(({ start, end }) => start === from && end === node.end);
    if (whole) return whole.text;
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
