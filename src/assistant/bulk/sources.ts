import fs from 'node:fs';
import path from 'node:path';
import picomatch from 'picomatch';
import { globSync } from 'tinyglobby';
import { UserError } from '../../model/errors';
import {
  CODE_ENDINGS,
  isInside,
  realPath,
  relativePath,
  SOURCE_ENDINGS,
  SOURCE_EXTENSION,
} from '../../project/files/paths';
import { nearestPackage } from '../../project/packages';
import { originOfSetting } from '../../project/settings/setting-origin';
import { loadSettings } from '../../project/settings/settings';
import { findTsconfig, readTsconfig } from '../../project/tsconfig';
import { ignoredFiles } from '../../report/git';
import type { BulkRequest } from './bulk-types';

export interface SourceFile {
  file: string;
  /** The folder of its package. */
  root: string;
}

type Filter = (file: string) => boolean;

const isNeverSource = picomatch([`*[._-]{test,spec}.${CODE_ENDINGS}`, '*.d.{ts,mts,cts}', '*.d.*.ts'], {
  basename: true,
});
/** From the package's root. */
const isNoSource = picomatch([
  '**/{test,tests,spec,e2e,cypress,fixtures,__tests__,__mocks__,__fixtures__}/**',
  '**/{dist,lcov-report,generated,__generated__}/**',
  '{build,out,coverage,vendor}/**',
  `**/*.{stub,stubs,contract,contracts,fixture,mock,mocks,stories,bench,test-d,min,bundle,generated,gen,pb}.${CODE_ENDINGS}`,
  `**/*_pb.${CODE_ENDINGS}`,
  `*.{config,conf,setup,workspace}.${CODE_ENDINGS}`,
]);

/** Globs are read as in .gitignore: one without a slash matches at any depth, and a folder stands for all in it. */
function matcher(folder: string, globs: readonly string[]): Filter {
  const patterns = globs
    .map((glob) => (path.sep === '\\' ? glob.replaceAll('\\', '/') : glob).replace(/\/+$/, ''))
    .map((glob) => (glob.includes('/') ? glob : `**/${glob}`))
    .flatMap((glob) => [glob, `${glob}/**`]);
  const matches = picomatch(patterns, { dot: true });
  return (file) =>
    matches(relativePath(folder, file).replace(/^(\.\.\/)+/, '')) || matches(file.replaceAll(path.sep, '/'));
}

function globFilter(folder: string, { include = [], exclude = [] }: Pick<BulkRequest, 'include' | 'exclude'>): Filter {
  const [isIncluded, isExcluded] = [matcher(folder, include), matcher(folder, exclude)];
  return (file) => (include.length === 0 || isIncluded(file)) && !isExcluded(file);
}

function outputFolderOf(root: string): string | undefined {
  const tsconfig = findTsconfig(path.join(root, 'index.ts'), root);
  const outDir = tsconfig && readTsconfig(tsconfig).compilerOptions?.outDir;
  const folder = outDir ? path.resolve(path.dirname(tsconfig), outDir) : undefined;
  return folder && !isInside(folder, root) ? folder : undefined;
}

function packageFilter(root: string): Filter {
  const isChosen = globFilter(originOfSetting(root, 'bulk'), loadSettings(root).bulk ?? {});
  const output = outputFolderOf(root);
  return (file) => isChosen(file) && !isNoSource(relativePath(root, file)) && !(output && isInside(output, file));
}

/** Every code file in and below a folder that is no test or declaration by its name. */
export function codeFilesIn(folder: string): string[] {
  return globSync(`**/*.${SOURCE_ENDINGS}`, { cwd: folder, ignore: ['**/node_modules/**'], followSymbolicLinks: false })
    .filter((file) => !isNeverSource(file))
    .map((file) => path.join(folder, file));
}

function writtenFilesIn(folder: string): string[] {
  const files = codeFilesIn(folder);
  const ignored = ignoredFiles(folder, files);
  const all = new Set(files);
  const isCompiled = (file: string): boolean =>
    /jsx?$/.test(file) && ['ts', 'tsx'].some((ending) => all.has(file.replace(/jsx?$/, ending)));
  // When git ignores them all, the project merely lies in a folder that some repository ignores.
  return files.filter((file) => !isCompiled(file) && (ignored.size === files.length || !ignored.has(file)));
}

/** Whether a file would count as a source of its package. It need not exist. */
export function isSourceIn(root: string, file: string): boolean {
  return SOURCE_EXTENSION.test(file) && !isNeverSource(path.basename(file)) && packageFilter(root)(file);
}

/** The sources that a request covers, in the order of their paths. A file that is named is taken wherever it lies. */
export function findSources(request: Pick<BulkRequest, 'targets' | 'cwd' | 'include' | 'exclude'>): SourceFile[] {
  const isWanted = globFilter(realPath(request.cwd), request);
  const filters = new Map<string, Filter>();
  const found = new Map<string, SourceFile>();
  for (const target of request.targets.map(realPath)) {
    const stats = fs.statSync(target, { throwIfNoEntry: false });
    if (!stats) throw new UserError(`${target} does not exist.`, 'Check the path.');
    const isFolder = stats.isDirectory();
    const named = SOURCE_EXTENSION.test(target) && !isNeverSource(path.basename(target)) ? [target] : [];
    for (const file of (isFolder ? writtenFilesIn(target) : named).filter(isWanted)) {
      const root = nearestPackage(path.dirname(file))?.folder ?? (isFolder ? target : path.dirname(file));
      if (!filters.has(root)) filters.set(root, packageFilter(root));
      // A package among another's fixtures or build output is none of the user's own.
      const liesApart = isInside(target, root) && isNoSource(`${relativePath(target, root) || 'src'}/index.ts`);
      if (!isFolder || (filters.get(root)!(file) && !liesApart)) found.set(file, { file, root });
    }
  }
  if (found.size > 0) return [...found.keys()].sort().map((file) => found.get(file)!);
  throw new UserError(
    `There is no source file to test in ${request.targets.join(', ')}.`,
    'Tests, declarations, build output and generated code are left out; check the path and the globs.',
  );
}
