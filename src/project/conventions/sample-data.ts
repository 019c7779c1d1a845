import fs from 'node:fs';
import path from 'node:path';
import { git } from '../files/git';
import { CODE_EXTENSION, relativePath } from '../files/paths';

const DATA_FILE = /(^|[/._-])_*(fixtures?|seeds?|factory|factories|mocks?|test|spec)_*[/.]/;

/**
 * The fixtures, seeds and tests that git knows, nearest to a source first. Tests that were just generated are not among
 * them, so neither the order of a folder run nor an earlier run steers the values.
 */
export function sampleDataFiles(root: string, near: string): string[] {
  return (git(root, ['ls-files', '-z']) ?? '')
    .split('\0')
    .filter((file) => CODE_EXTENSION.test(file) && DATA_FILE.test(file) && !file.includes('node_modules/'))
    .map((file) => path.join(root, file))
    .filter((file) => file !== near && fs.existsSync(file))
    .map((file) => ({ file, steps: relativePath(path.dirname(near), file).split('/').length }))
    .toSorted((a, b) => a.steps - b.steps)
    .map(({ file }) => file);
}
