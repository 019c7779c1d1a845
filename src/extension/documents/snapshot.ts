import { readFile } from 'node:fs/promises';
import * as vscode from 'vscode';
import type { FileChange } from '../../assistant/edits/files';
import { followLine, hunksBetween, linesOf, type Hunk } from '../../assistant/edits/line-diff';
import type { Location } from '../../assistant/run/run-types';
import { fileOf, openDocuments, SCRIPTS, showAt, uriOf } from './files';

interface Comparison {
  document: vscode.TextDocument;
  version: number;
  hunks: Hunk[];
}

interface SeenFile {
  uri: vscode.Uri;
  lines: string[];
  comparison?: Comparison;
}

function indentOf(line: string): number {
  return line.length - line.trimStart().length;
}

/**
 * The texts that the engine worked on, which turn its line numbers into today's. Comparing texts, rather than
 * following keystrokes, also copes with undo, with reloads, and with edits made while the engine was working.
 */
export class Snapshot {
  private readonly files = new Map<string, SeenFile>();

  constructor() {
    for (const document of openDocuments().filter((open) => open.isDirty || vscode.languages.match(SCRIPTS, open))) {
      this.files.set(fileOf(document.uri), { uri: document.uri, lines: linesOf(document.getText()) });
    }
  }

  /** Takes in texts that the engine made itself, and that its places are in. */
  assume(changes: readonly FileChange[]): void {
    for (const { file, text } of changes) this.files.set(file, { uri: uriOf(file), lines: linesOf(text) });
  }

  /** Adds the files that were not open. */
  async include(locations: (Location | undefined)[]): Promise<void> {
    for (const file of new Set(locations.map((location) => location?.file))) {
      if (file === undefined || this.files.has(file)) continue;
      this.files.set(file, { uri: uriOf(file), lines: linesOf(await readFile(file, 'utf8').catch(() => '')) });
    }
  }

  /** From the location to the end of its line, or nothing when the line is gone. */
  place({ file, line, column }: Location): vscode.Location | undefined {
    const seen = this.files.get(file);
    const original = seen?.lines[line - 1];
    if (!seen || original === undefined) {
      return new vscode.Location(uriOf(file), new vscode.Position(Math.max(line - 1, 0), Math.max(column - 1, 0)));
    }
    const comparison = compare(seen);
    const now = followLine(seen.lines, comparison?.hunks ?? [], line - 1);
    if (now === undefined) return undefined;
    const text = comparison?.document.lineAt(now).text ?? original;
    const start = indentOf(text) + Math.max(column - 1 - indentOf(original), 0);
    return new vscode.Location(seen.uri, new vscode.Range(now, start, now, Math.max(text.trimEnd().length, start)));
  }

  /** Opens the file first, so that changes on disk count too. A line that is gone is shown where it was. */
  async reveal(location: Location, options: vscode.TextDocumentShowOptions = {}): Promise<void> {
    const document = await vscode.workspace.openTextDocument(uriOf(location.file));
    const start = this.place(location)?.range.start ?? new vscode.Position(location.line - 1, 0);
    await showAt(document, start, options);
  }
}

function compare(seen: SeenFile): Comparison | undefined {
  const document = openDocuments().find(({ uri }) => uri.fsPath === seen.uri.fsPath);
  if (!document) return undefined;
  if (seen.comparison?.document !== document || seen.comparison.version !== document.version) {
    const hunks = hunksBetween(seen.lines, linesOf(document.getText()));
    seen.comparison = { document, version: document.version, hunks };
  }
  return seen.comparison;
}
