import { readTextFileIfExists } from '../../project/files/text-file';
import type { Project } from '../../project/project';
import { isMisread, misreadError } from '../../runners/source-encoding';
import type { Workspace } from '../workspace';

const REPLACEMENT_CHARACTER = /\uFFFD|\\uFFFD/i;

interface Generation {
  workspace: Workspace;
  project: Project;
  file: string;
  testFile: string;
  overlays: Record<string, string>;
}

/** Refuses a file whose code the runner would read differently. `text` is what it is about to hold. */
export function requireUtf8(file: string, text?: string): void {
  const saved = readTextFileIfExists(file);
  if (saved && isMisread({ ...saved, text: text ?? saved.text }, file)) throw misreadError(file, saved);
}

export async function requireUtf8Imports({ workspace, project, overlays, file }: Generation): Promise<void> {
  const { importedFiles } = await import(/* webpackChunkName: "compiler" */ '../../analysis/compiler/imported-files');
  for (const imported of importedFiles(await workspace.programFor(project, overlays), file, Infinity))
    requireUtf8(imported, overlays[imported]);
}

/** Refuses tests that their file's encoding would spoil, or that expect what the runner has misread in an import. */
export async function requireReadable(generation: Generation, text: string): Promise<void> {
  requireUtf8(generation.testFile, text);
  if (REPLACEMENT_CHARACTER.test(text)) await requireUtf8Imports(generation);
}
