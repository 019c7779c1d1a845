import { isBuiltin } from 'node:module';
import path from 'node:path';
import { requireFrom } from '../files/native-require';
import type { Project } from '../project';
import { leadsTo } from './imported-files';

/** A file is printed many times, and a package may have thousands of files. */
const answers = new WeakMap<Project, Map<string, boolean>>();

function entryOf(root: string, specifier: string): string | undefined {
  try {
    return requireFrom(root).resolve(specifier);
  } catch {
    // It is an alias, or offers no CommonJS.
    return undefined;
  }
}

/**
 * Whether a file or a package is imported again while it loads. A mock that copies it would then be made of a module
 * that has no exports yet.
 */
export function isInCircle(project: Project, module: string): boolean {
  const known = answers.get(project) ?? new Map<string, boolean>();
  answers.set(project, known);
  if (!known.has(module) && !isBuiltin(module)) {
    const file = path.isAbsolute(module) ? module : entryOf(project.root, module);
    known.set(module, file !== undefined && leadsTo(file, (each) => each === file, project.conventions.aliases));
  }
  return known.get(module) ?? false;
}
