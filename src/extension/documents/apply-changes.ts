import { existsSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';
import type { FileChange } from '../../assistant/edits/files';
import { hunksBetween, linesOf, rebase } from '../../assistant/edits/line-diff';
import { UserError } from '../../assistant/errors';
import { uriOf } from './files';

export interface AppliedChange {
  document: vscode.TextDocument;
  /** False when saving would also save unsaved work of the user's. */
  maySave: boolean;
  firstLine: number;
}

/** The user has changed the very lines that a change is about, so nothing was applied. */
export class EditConflict extends UserError {
  constructor(file: string) {
    super(`${path.basename(file)} changed in the same place while the assistant was working.`, 'Try again.');
  }
}

/** Applies all changes as one step of undo, around whatever the user has typed since the engine read the files. */
export async function applyChanges(changes: FileChange[]): Promise<AppliedChange[]> {
  const targets = await Promise.all(
    changes.map(async (change) => {
      const uri = uriOf(change.file);
      const isNew = change.previousText === undefined;
      if (isNew === existsSync(change.file)) throw new EditConflict(change.file);
      return { ...change, uri, document: isNew ? undefined : await vscode.workspace.openTextDocument(uri) };
    }),
  );

  // Nothing is awaited from here until the edit is sent, so the documents cannot change under it.
  const edit = new vscode.WorkspaceEdit();
  const planned = targets.map(({ file, previousText = '', text, uri, document }) => {
    if (!document) {
      edit.createFile(uri, { contents: Buffer.from(text) });
      return { uri, maySave: true, firstLine: 0 };
    }
    const base = linesOf(previousText);
    const hunks = rebase(hunksBetween(base, linesOf(text)), hunksBetween(base, linesOf(document.getText())));
    if (!hunks) throw new EditConflict(file);
    for (const { start, end, lines } of hunks) edit.replace(uri, new vscode.Range(start, 0, end, 0), lines.join(''));
    return { uri, maySave: !document.isDirty, firstLine: hunks[0]?.start ?? 0 };
  });
  // The editor reports an edit that changes nothing as a failure.
  const isEmpty = edit.size === 0 && targets.every(({ document }) => document);
  if (!isEmpty && !(await vscode.workspace.applyEdit(edit))) {
    const names = changes.map(({ file }) => path.basename(file)).join(' and ');
    throw new UserError(`The editor could not change ${names}.`, 'Check that it is writable, and try again.');
  }
  return Promise.all(
    planned.map(async ({ uri, ...rest }) => ({ ...rest, document: await vscode.workspace.openTextDocument(uri) })),
  );
}
