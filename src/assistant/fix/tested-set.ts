import path from 'node:path';
import { applyEdits } from '../../model/location';
import { parseJsonc } from '../../project/files/jsonc';
import { relativePath } from '../../project/files/paths';
import { fileFor, packageOf } from '../../project/load-project';
import { loadSettings, settingsFile, settingsFilesOf, type Settings } from '../../project/settings/settings';
import { addToListSetting, removeFromListSetting } from '../../project/settings/settings-edits';
import { currentText, type FileChange } from '../edits/files';
import type { Workspace } from '../workspace';

export interface TestedSetRequest {
  /** A file or folder of the package. */
  file: string;
  /** What the list is to hold. Without it, the list is only read. */
  entries?: string[];
  overlays?: Record<string, string>;
}

export interface TestedSetResult {
  /** The list before the change, as the package's own settings spell it. */
  entries: string[];
  /** Entries worth offering, with what each stands for. */
  choices: Record<string, string>;
  change: FileChange;
}

/** Reads a package's Tested Set and works out the edit that changes it. Nothing is written. */
export async function testedSet(_workspace: Workspace, request: TestedSetRequest): Promise<TestedSetResult> {
  const target = fileFor(request.file);
  const root = packageOf(target).folder;
  // Refuses invalid settings, with the place of the mistake.
  loadSettings(root);
  const file = settingsFile(root);
  const hasParent = settingsFilesOf(root).some((other) => other !== file);
  const implied = [hasParent ? '$PARENT' : '$PACKAGE'];
  const previousText = currentText(file, request.overlays);
  let text = previousText ?? '';
  const entries = (parseJsonc(text, file) as Partial<Settings>).testedSet ?? implied;

  const wanted = request.entries ?? entries;
  for (const entry of wanted.filter((one) => !entries.includes(one))) {
    text = applyEdits(text, addToListSetting(text, 'testedSet', entry, implied));
  }
  for (const entry of entries.filter((one) => !wanted.includes(one))) {
    text = applyEdits(text, removeFromListSetting(text, 'testedSet', entry, implied));
  }

  const folder = relativePath(root, path.dirname(target));
  const choices = {
    $PACKAGE: "The subject's package",
    $FOLDER: "The subject's folder and below",
    ...(hasParent && { $PARENT: 'The list in the enclosing uta.config.json' }),
    '<unnamed>': 'The files directly in the source root',
    ...(folder !== '' && { [`${folder}/`]: 'This folder and below' }),
  };
  return { entries, choices, change: { file, previousText, text } };
}
