import * as vscode from 'vscode';
import { UserError } from '../../assistant/errors';
import type { ScopeRequest } from '../../assistant/update/update-types';
import { fileOf, SCRIPTS } from '../documents/files';

/** The editor that a command from the palette, a key or the editor's menu is about. */
export function activeScript(what: string): vscode.TextEditor {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const editor = editors.find((shown) => shown && vscode.languages.match(SCRIPTS, shown.document));
  if (!editor) throw new UserError('No saved TypeScript or JavaScript file is open.', `Open ${what} first.`);
  return editor;
}

/** The files chosen in the Explorer, which passes the clicked one and then the whole selection. */
export function explorerFiles(selection: unknown): string[] | undefined {
  return Array.isArray(selection) && selection.length > 0 ? selection.map(fileOf) : undefined;
}

/** For commands about a whole package. */
export function activeFileOrFolder(): string {
  const active = vscode.window.activeTextEditor?.document.uri;
  const uri = active?.scheme === 'file' ? active : vscode.workspace.workspaceFolders?.[0]?.uri;
  if (!uri) throw new UserError('No project is open.', 'Open its folder first.');
  return fileOf(uri);
}

export type ChosenScope = Pick<ScopeRequest, 'targets' | 'since'>;

/** What is chosen in the Explorer, or else the open source or test. */
export function chosenScope(explorer: unknown): ChosenScope {
  return { targets: explorerFiles(explorer) ?? [fileOf(activeScript('a source or its test').document.uri)] };
}

/** Undefined when the user, asked for one of several, chooses none. */
export async function chosenFolder(): Promise<vscode.WorkspaceFolder | undefined> {
  const folders = vscode.workspace.workspaceFolders ?? [];
  if (folders.length === 0) throw new UserError('No project is open.', 'Open its folder first.');
  return folders.length === 1 ? folders[0] : vscode.window.showWorkspaceFolderPick();
}
