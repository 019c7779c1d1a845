import { ts } from 'ts-morph';
import { scriptOf } from '../../model/source-format';
import { normalPath } from '../../project/files/paths';
import { resolveModule } from './import-resolver';
import type { Program } from './program';

/** The project's own files that a file imports. `host` is the disk, unless other texts are laid over it. */
export function directImports(
  options: ts.CompilerOptions,
  file: string,
  host: ts.ModuleResolutionHost = ts.sys,
): string[] {
  return ts
    .preProcessFile(scriptOf(host.readFile(file) ?? '', file).text, true, true)
    .importedFiles.flatMap(({ fileName }) => {
      const resolvedModule = resolveModule(fileName, file, options, host);
      return resolvedModule && !resolvedModule.isExternalLibraryImport
        ? [normalPath(resolvedModule.resolvedFileName)]
        : [];
    });
}

/** The project's own files that a file on disk imports, through at most `depth` imports in a row. */
export function importedFiles({ options }: Program, file: string, depth: number): string[] {
  const depths = new Map([[file, 0]]);
  for (const [importer, reached] of depths) {
    for (const imported of reached < depth ? directImports(options, importer) : [])
      if (!depths.has(imported)) depths.set(imported, reached + 1);
  }
  return [...depths.keys()].slice(1);
}
