import * as vscode from 'vscode';
import type { FileChange } from '../../assistant/edits/files';
import { applyChanges } from './apply-changes';
import { showAt } from './files';

/** Applies changes as one step of undo, saves the files that held no unsaved work, and shows the first at `title`. */
export async function writeChanges(changes: FileChange[], title?: string): Promise<void> {
  if (changes.length === 0) return;
  const applied = await applyChanges(changes);
  for (const { document, maySave } of applied) if (maySave && document.isDirty) await document.save();
  const { document, firstLine } = applied[0]!;
  const offset = title && changes[0]!.previousText !== undefined ? document.getText().indexOf(title) : -1;
  const line = offset >= 0 ? document.positionAt(offset).line : firstLine;
  await showAt(document, new vscode.Position(line, 0), { preview: false });
}
