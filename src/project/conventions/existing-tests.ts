import path from 'node:path';
import { globSync } from 'tinyglobby';
import { CODE_ENDINGS, isInside, relativePath } from '../files/paths';
import { readTextFileIfExists } from '../files/text-file';
import { isPackageFolder } from '../packages';
import { EndToEndTests, usesEndToEndTool } from '../runner/end-to-end';

export interface Sample {
  file: string;
  text: string;
}

export const TEST_GLOBS = [
  `**/*[._-]{test,spec}.${CODE_ENDINGS}`,
  `**/{test,tests,spec,__tests__}/**/*.${CODE_ENDINGS}`,
];
const NOT_UNIT_TESTS = [
  '**/{node_modules,dist,coverage,fixtures,__fixtures__,e2e,cypress,integration}/**',
  '{build,out}/**',
  '**/*[.-]{e2e,int,integration}[.-]{test,spec}.*',
  '**/*.d.ts',
];
/** A call such as `it(` or `test.each`, and not a sentence that ends in "it.". */
const DECLARES_TEST = /(?<![.\w])(it|test)(\.\w+)*[(`<]/;
const SAMPLE_SIZE = 20;

function filesNamedAsTests(root: string): string[] {
  const isOwn = (folder: string): boolean =>
    folder.length <= root.length || (!isPackageFolder(folder) && isOwn(path.dirname(folder)));
  return globSync(TEST_GLOBS, { cwd: root, ignore: NOT_UNIT_TESTS, followSymbolicLinks: false })
    .sort()
    .map((file) => path.join(root, file))
    .filter((file) => isOwn(path.dirname(file)));
}

/** The package's unit tests and their helpers, those nearest to a file first. */
export function existingTests(root: string, near: string): string[] {
  const steps = (file: string): number => relativePath(path.dirname(near), file).split('/').length;
  const endToEnd = new EndToEndTests(root);
  return filesNamedAsTests(root)
    .filter((file) => !endToEnd.has(file))
    .map((file) => ({ file, steps: steps(file) }))
    .sort((a, b) => a.steps - b.steps)
    .map(({ file }) => file);
}

/**
 * Tells the paths at which a new unit test would spoil an end-to-end suite. A folder that also holds the source or
 * one of `unitTests` is shared already, so there only the specs themselves are taken.
 */
export function takenByEndToEnd(root: string, source: string, unitTests: readonly Sample[]): (file: string) => boolean {
  const endToEnd = new EndToEndTests(root);
  const shared = [source, ...unitTests.map(({ file }) => file)];
  const folders = endToEnd
    .folders(filesNamedAsTests(root))
    .filter((folder) => !shared.some((file) => isInside(folder, file)));
  return (file) => endToEnd.has(file) || folders.some((folder) => isInside(folder, file));
}

/** The first few of the files that hold a test. */
export function sampleTests(files: readonly string[]): Sample[] {
  const samples: Sample[] = [];
  for (const file of files) {
    const text = readTextFileIfExists(file)?.text ?? '';
    if (DECLARES_TEST.test(text) && !usesEndToEndTool(text)) samples.push({ file, text });
    if (samples.length === SAMPLE_SIZE) break;
  }
  return samples;
}

/** The value that occurs most; of equals, the first. */
export function commonest<T>(values: readonly (T | undefined)[]): T | undefined {
  const counts = new Map<T, number>();
  for (const value of values) if (value !== undefined) counts.set(value, (counts.get(value) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1])[0]?.[0];
}
