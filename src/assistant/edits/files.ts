import { readTextFileIfExists } from '../../project/files/text-file';

export { applyEdits } from '../../model/location';
export { isInside, realPath, relativePath } from '../../project/files/paths';

/** A file's new text, for the caller to apply. */
export interface FileChange {
  file: string;
  /** The text that the change started from. Absent for a new file. */
  previousText?: string;
  text: string;
}

export function currentText(file: string, overlays: Record<string, string> = {}): string | undefined {
  return overlays[file] ?? readTextFileIfExists(file)?.text;
}
