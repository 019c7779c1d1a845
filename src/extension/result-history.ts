import * as vscode from 'vscode';
import type { FileChange } from '../assistant/edits/files';
import { linesOf } from '../assistant/edits/line-diff';
import { fileOf, openDocuments } from './documents/files';

/** Holds results by file. `save` returns what brings back those that a file has now. */
interface Results {
  save(file: string): () => void;
}

const MOST_TEXTS = 40;

function keyOf(text: string): string {
  return linesOf(text).join('');
}

/** Undo and redo of a fix also bring back the results and the advice that went with the text. */
export class ResultHistory implements vscode.Disposable {
  private readonly restorers = new WeakMap<vscode.TextDocument, Map<string, (() => void)[]>>();
  private readonly listener = vscode.workspace.onDidChangeTextDocument(({ document, reason }) => {
    if (reason !== undefined) this.restore(document);
  });

  constructor(private readonly holders: Results[]) {}

  /** `work` makes the changes, and brings the results up to date. */
  async track(changes: readonly FileChange[], work: () => Promise<void>): Promise<void> {
    const changed = openDocuments().flatMap((document) => {
      const change = changes.find(({ file }) => file === fileOf(document.uri));
      return change ? [{ document, text: change.text }] : [];
    });
    for (const { document } of changed) this.save(document, document.getText());
    await work();
    for (const { document, text } of changed) {
      this.save(document, text);
      // The undo may have come while the test was running again.
      if (keyOf(document.getText()) !== keyOf(text)) this.restore(document);
    }
  }

  dispose(): void {
    this.listener.dispose();
  }

  private save(document: vscode.TextDocument, text: string): void {
    const restorers = this.holders.map((holder) => holder.save(fileOf(document.uri)));
    const earlier = [...(this.restorers.get(document) ?? [])].slice(-MOST_TEXTS);
    this.restorers.set(document, new Map([...earlier, [keyOf(text), restorers]]));
  }

  private restore(document: vscode.TextDocument): void {
    for (const restore of this.restorers.get(document)?.get(keyOf(document.getText())) ?? []) restore();
  }
}
