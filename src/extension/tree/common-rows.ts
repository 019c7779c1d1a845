import path from 'node:path';
import * as vscode from 'vscode';
import type { Location } from '../../assistant/run/run-types';
import type { Snapshot } from '../documents/snapshot';
import type { Row } from './row-tree';

export function fileRow(uri: vscode.Uri): Row<never> {
  // Another scheme keeps the file's icon, but not the colours and counts of its problems and of Git.
  const resourceUri = uri.with({ scheme: 'uta' });
  return { label: path.basename(uri.fsPath), tooltip: uri.fsPath, resourceUri, iconPath: vscode.ThemeIcon.File };
}

/** What a click on a row does: shows its place, and leaves the keyboard in the view. */
export function showPlace(snapshot: Snapshot, location: Location | undefined): vscode.Command | undefined {
  return location && { title: 'Show', command: 'uta.showPlace', arguments: [snapshot, location] };
}

export function shortPlace({ file, line }: Location): string {
  return `${path.basename(file)}:${line}`;
}
