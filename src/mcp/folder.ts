import fs from 'node:fs';
import path from 'node:path';
import { isInside, realPath, type FileChange } from '../assistant/edits/files';
import { saveChanges } from '../assistant/edits/pending-files';
import { UserError } from '../assistant/errors';

/** The folder that the server works in. Links are resolved before a path is judged. */
export class Folder {
  readonly root: string;

  constructor(root: string) {
    if (!fs.statSync(root, { throwIfNoEntry: false })?.isDirectory())
      throw new UserError(`${root} is not a folder.`, 'Name the root of the project.');
    this.root = realPath(root);
  }

  resolve(given: string): string {
    const file = realPath(path.resolve(this.root, given));
    if (isInside(this.root, file)) return file;
    throw new UserError(`${given} is outside the workspace ${this.root}.`, 'Name a path inside it.');
  }

  /** Writes all of the files, or none if one lies outside. */
  save(changes: FileChange[]): void {
    for (const { file } of changes) this.resolve(file);
    saveChanges(changes);
  }

  name(file: string): string {
    return path.relative(this.root, file).replaceAll(path.sep, '/');
  }

  place({ file, line }: { file: string; line: number }): string {
    return `${this.name(file)}:${line}`;
  }
}
