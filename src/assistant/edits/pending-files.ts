import { applyEdits } from '../../model/location';
import type { FileEdits } from '../../model/trace/fix-offer';
import { writeTextFile } from '../../project/files/text-file';
import { currentText, type FileChange } from './files';

/** Gathers changes in memory, so that nothing is written before the end. */
export class PendingFiles {
  constructor(
    readonly unsaved: Record<string, string> = {},
    private readonly changed = new Map<string, FileChange>(),
  ) {}

  get files(): FileChange[] {
    return [...this.changed.values()].filter(({ text, previousText }) => text !== previousText);
  }

  get overlays(): Record<string, string> {
    return { ...this.unsaved, ...Object.fromEntries(this.files.map(({ file, text }) => [file, text])) };
  }

  textOf(file: string): string | undefined {
    return currentText(file, this.overlays);
  }

  /** Changes to the copy leave this one as it is. */
  copy(): PendingFiles {
    return new PendingFiles(this.unsaved, new Map(this.changed));
  }

  set({ file, previousText, text }: FileChange): void {
    this.changed.set(file, { file, previousText, ...this.changed.get(file), text });
  }

  /** Returns the step that it made. */
  add(files: readonly FileEdits[]): FileChange[] {
    const step = files.map(({ edits, ...rest }) => ({ ...rest, text: applyEdits(rest.previousText ?? '', edits) }));
    for (const change of step) this.set(change);
    return step;
  }
}

/** New files come first, so that a test never imports a stub that is not there. */
export function saveChanges(changes: FileChange[]): void {
  const inOrder = changes.toSorted(
    (a, b) => Number(a.previousText !== undefined) - Number(b.previousText !== undefined),
  );
  for (const { file, text, previousText } of inOrder) writeTextFile(file, text, { expected: previousText });
}
