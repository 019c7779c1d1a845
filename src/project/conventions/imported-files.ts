import fs from 'node:fs';
import path from 'node:path';
import { readTextFileIfExists } from '../files/text-file';
import type { Alias } from '../project';

const ENDINGS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs'];
const MOST_FILES = 2000;

/** The modules that a file loads when it runs. */
export function importsOf(text: string): string[] {
  const values = text.replace(/^(import|export) type\b[^'"]*['"].*/gm, '');
  return [...values.matchAll(/(?:\bfrom\s*|^import\s+|\brequire\(\s*)['"]([^'"\n]+)['"]/gm)].map((match) => match[1]!);
}

/** The files that an import of a path may mean by the rules of TypeScript, likeliest first. */
export function filesMeantBy(target: string): string[] {
  const stems = [target.replace(/\.[cm]?jsx?$/, ''), path.join(target, 'index')];
  return [target, ...stems.flatMap((stem) => ENDINGS.map((ending) => stem + ending))];
}

/** The files that a file imports by a relative path or an alias, as told from its text without a compiler. */
function filesImportedBy(file: string, aliases: readonly Alias[] = []): string[] {
  const isFile = (each: string): boolean => fs.existsSync(each) && fs.statSync(each).isFile();
  return importsOf(readTextFileIfExists(file)?.text ?? '').flatMap((specifier) => {
    const alias = aliases.find(({ prefix }) => specifier.startsWith(prefix));
    if (!alias && !specifier.startsWith('.')) return [];
    const target = path.join(alias?.folder ?? path.dirname(file), specifier.slice(alias?.prefix.length));
    return filesMeantBy(target).find(isFile) ?? [];
  });
}

/** Whether loading a file leads, however indirectly, to one that `isWanted`. */
export function leadsTo(start: string, isWanted: (file: string) => boolean, aliases: readonly Alias[] = []): boolean {
  const files = new Set([start]);
  for (const file of files) {
    const imported = filesImportedBy(file, aliases);
    if (imported.some(isWanted)) return true;
    if (files.size < MOST_FILES) for (const each of imported) files.add(each);
  }
  return false;
}
