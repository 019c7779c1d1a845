import fs from 'node:fs';
import path from 'node:path';
import { globSync } from 'tinyglobby';
import { CODE_ENDINGS, NOT_SOURCES } from './paths';

/** The code files in and below a folder that are no tests, in the order of their paths. */
export function sourceFilesIn(folder: string): string[] {
  const ignore = [...NOT_SOURCES, '**/dist/**', '**/*.d.ts', '**/*[._-]{test,spec}.*', '**/{__tests__,__mocks__}/**'];
  return globSync(`**/*.${CODE_ENDINGS}`, { cwd: folder, ignore, followSymbolicLinks: false })
    .sort()
    .map((file) => path.resolve(folder, file));
}

/** For those of the names that some file seems to declare as a class or type: these files, the nearest to `near` first. */
export function declaringFiles(
  root: string,
  names: readonly string[],
  near: string,
  overlays: Record<string, string> = {},
): Map<string, string[]> {
  const distance = (file: string): number => path.relative(path.dirname(near), file).split(path.sep).length;
  const found = new Map(names.map((name): [string, string[]] => [name, []]));
  for (const file of sourceFilesIn(root).toSorted((a, b) => distance(a) - distance(b))) {
    const text = overlays[file] ?? fs.readFileSync(file, 'utf8');
    for (const [, name] of text.matchAll(/\b(?:class|interface|type(?=\s+[\w$]+\s*[=<]))\s+([\w$]+)/g))
      found.get(name!)?.push(file);
  }
  return new Map([...found].filter(([, files]) => files.length > 0));
}
