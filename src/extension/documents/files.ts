import path from 'node:path';
import * as vscode from 'vscode';
import { isInside, realPath } from '../../assistant/edits/files';

export const SCRIPTS: vscode.DocumentFilter[] = [
  ...['typescript', 'typescriptreact', 'javascript', 'javascriptreact'].map((language) => ({
    scheme: 'file',
    language,
  })),
  // Without Vue's own extension, such a file has no language.
  { scheme: 'file', pattern: '**/*.vue' },
];

/** The path as compilers and runners report it: without symbolic links, and with an upper-case drive letter. */
export function fileOf(uri: vscode.Uri): string {
  return realPath(uri.fsPath);
}

/** The inverse of `fileOf`, so that a workspace opened through a link does not get a second editor for each file. */
export function uriOf(file: string): vscode.Uri {
  for (const folder of vscode.workspace.workspaceFolders ?? []) {
    const real = fileOf(folder.uri);
    if (isInside(real, file)) return vscode.Uri.file(path.join(folder.uri.fsPath, path.relative(real, file)));
  }
  return vscode.Uri.file(file);
}

const NO_SOURCE = /([._-](test|spec)|\.d)\.[cm]?[jt]sx?$|[\\/]node_modules[\\/]/;

/** Whether a script lies in the workspace, and is no test, declaration or package by its name. */
export function isSourceDocument({ uri, fileName }: vscode.TextDocument): boolean {
  return vscode.workspace.getWorkspaceFolder(uri) !== undefined && !NO_SOURCE.test(fileName);
}

export function openDocuments(): vscode.TextDocument[] {
  return vscode.workspace.textDocuments.filter((document) => document.uri.scheme === 'file');
}

export function unsavedTexts(): Record<string, string> {
  const unsaved = openDocuments().filter((document) => document.isDirty);
  return Object.fromEntries(unsaved.map((document) => [fileOf(document.uri), document.getText()]));
}

/** Goes to a place, in the editor that already shows the file if there is one. */
export async function showAt(
  document: vscode.TextDocument,
  position: vscode.Position,
  options: vscode.TextDocumentShowOptions = {},
): Promise<void> {
  const editors = [vscode.window.activeTextEditor, ...vscode.window.visibleTextEditors];
  const viewColumn = editors.find((editor) => editor?.document === document)?.viewColumn ?? options.viewColumn;
  const selection = new vscode.Range(position, position);
  await vscode.window.showTextDocument(document, { selection, ...options, viewColumn });
}
