import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { CODE_EXTENSION, relativePath } from './paths';

const DATA_FILE = /(^|[/._-])_*(fixtures?|seeds?|factory|factories|mocks?|test|spec)_*[/.]/;

/**
 * The fixtures, seeds and tests that git knows, nearest to a source first. Tests that were just generated are not among
 * them, so neither the order of a folder run nor an earlier run steers the values.
 */
export function sampleDataFiles(root: string, near: string): string[] {
  const { stdout } = spawnSync('git', ['ls-files', '-z'], {
    cwd: root,
    encoding: 'utf8',
    maxBuffer: Infinity,
    windowsHide: true,
  });
  const steps = (file: string): number => relativePath(path.dirname(near), file).split('/').length;
  return (stdout ?? '')
    .split('\0')
    .filter((file) => CODE_EXTENSION.test(file) && DATA_FILE.test(file) && !file.includes('node_modules/'))
    .map((file) => path.join(root, file))
    .filter((file) => file !== near && fs.existsSync(file))
    .toSorted((a, b) => steps(a) - steps(b));
}
