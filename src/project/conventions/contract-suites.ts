import path from 'node:path';
import { globSync } from 'tinyglobby';
import { CODE_ENDINGS, NOT_SOURCES } from '../files/paths';
import type { Project } from '../project';

/** The files that may hold a user's reusable contracts. */
export function contractFiles({ root }: Project): string[] {
  const options = { cwd: root, ignore: NOT_SOURCES, followSymbolicLinks: false };
  return globSync(`**/*.{contract,contracts}.${CODE_ENDINGS}`, options)
    .sort()
    .map((file) => path.resolve(root, file));
}
