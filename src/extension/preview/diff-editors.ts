import * as vscode from 'vscode';
import type { FileChange } from '../../assistant/edits/files';

const SCHEME = 'uta-preview';

/** VS Code's TypeScript service ignores a query, and would take both sides for one file. */
function uriOf(file: string, side: 'before' | 'after'): vscode.Uri {
  return vscode.Uri.file(file).with({ scheme: SCHEME, authority: side });
}

/** Shows changes that are in no file yet. */
export class DiffEditors implements vscode.TextDocumentContentProvider, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;
  private readonly texts = new Map<string, string>();
  private readonly registration = vscode.workspace.registerTextDocumentContentProvider(SCHEME, this);

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.texts.get(uri.toString()) ?? '';
  }

  /** Of two changes to one file, the later counts. */
  set(changes: readonly FileChange[]): void {
    for (const { file, previousText = '', text } of new Map(changes.map((change) => [change.file, change])).values()) {
      this.setText(uriOf(file, 'before'), previousText);
      this.setText(uriOf(file, 'after'), text);
    }
  }

  /** Goes to the line that holds `text`, or else to the first difference. */
  async open(file: string, title: string, text?: string): Promise<void> {
    const after = uriOf(file, 'after');
    const lines = this.provideTextDocumentContent(after).split('\n');
    const line = text === undefined ? -1 : lines.findLastIndex((each) => each.includes(text));
    const selection = line < 0 ? undefined : new vscode.Range(line, 0, line, 0);
    const options = { selection, preserveFocus: true };
    await vscode.commands.executeCommand('vscode.diff', uriOf(file, 'before'), after, title, options);
  }

  async close(): Promise<void> {
    const isOurs = ({ input }: vscode.Tab): boolean =>
      input instanceof vscode.TabInputTextDiff && input.modified.scheme === SCHEME;
    await vscode.window.tabGroups.close(vscode.window.tabGroups.all.flatMap(({ tabs }) => tabs.filter(isOurs)));
    this.texts.clear();
  }

  dispose(): void {
    this.registration.dispose();
    this.changed.dispose();
  }

  private setText(uri: vscode.Uri, text: string): void {
    this.texts.set(uri.toString(), text);
    this.changed.fire(uri);
  }
}
