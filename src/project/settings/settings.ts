import fs from 'node:fs';
import path from 'node:path';
import type * as z from 'zod';
import { parseJsonc } from '../files/jsonc';
import { ancestors, relativePath } from '../files/paths';
import { readTextFile } from '../files/text-file';
import { settingsError } from './settings-problems';
import { settingsSchema } from './settings-schema';

export type Settings = z.output<typeof settingsSchema>;

/** The settings file of a package, which need not exist. */
export function settingsFile(root: string): string {
  return path.join(root, 'uta.config.json');
}

/** The settings files that apply to a package, outermost first. The search ends at the repository's root. */
export function settingsFilesOf(root: string): string[] {
  const folders = ancestors(root);
  const repository = folders.findIndex((folder) => fs.existsSync(path.join(folder, '.git')));
  const files = (repository < 0 ? folders : folders.slice(0, repository + 1)).map(settingsFile);
  return files.filter((file) => fs.existsSync(file)).reverse();
}

/** Only what the file says, without the defaults of the keys that it leaves out. */
function readSettings(file: string): Partial<Settings> {
  const { text } = readTextFile(file);
  const data = parseJsonc(text, file);
  const result = settingsSchema.safeParse(data, { reportInput: true });
  if (!result.success) throw settingsError(file, text, result.error.issues);
  return Object.fromEntries(Object.entries(result.data).filter(([key]) => key in data));
}

/** Makes the paths among the entries relative to `root`; tokens and class names stay as they are. */
function rebased(entries: string[], folder: string, root: string): string[] {
  const isPath = (entry: string): boolean => entry.includes('/') || fs.existsSync(path.join(folder, entry));
  return entries.map((entry) => {
    if (folder === root || entry.startsWith('**') || !isPath(entry)) return entry;
    const relative = relativePath(root, path.join(folder, entry));
    if (relative === '' || /^[./]+$/.test(relative)) return `${relative || '.'}/**`;
    return relative.includes('/') ? relative : `./${relative}`;
  });
}

/** An inner file adds to the lists of an outer one, except `testedSet`, which takes them in by `$PARENT`. */
export function loadSettings(root: string): Settings {
  return settingsFilesOf(root).reduce((outer, file) => {
    const own = readSettings(file);
    const folder = path.dirname(file);
    return {
      ...outer,
      ...own,
      conventions: { ...outer.conventions, ...own.conventions },
      mockableMethods: [...outer.mockableMethods, ...(own.mockableMethods ?? [])],
      modules: {
        mock: [...outer.modules.mock, ...(own.modules?.mock ?? [])],
        real: [...outer.modules.real, ...(own.modules?.real ?? [])],
      },
      allow: [...outer.allow, ...(own.allow ?? [])],
      stubs: [...outer.stubs, ...rebased(own.stubs ?? [], folder, root)],
      recommendations: { off: [...outer.recommendations.off, ...(own.recommendations?.off ?? [])] },
      testedSet: rebased(own.testedSet ?? ['$PARENT'], folder, root).flatMap((entry) =>
        entry === '$PARENT' ? outer.testedSet : [entry],
      ),
    };
  }, settingsSchema.parse({}));
}
