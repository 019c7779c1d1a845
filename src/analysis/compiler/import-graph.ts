import { ts } from 'ts-morph';
import { isInside, normalPath } from '../../project/files/paths';
import { directImports } from './imported-files';
import type { Program } from './program';

/** Which of the project's files import which, reading each once. */
export class ImportGraph {
  private readonly imports = new Map<string, string[]>();
  private readonly host: ts.ModuleResolutionHost;

  /** `texts` take the place of what is on disk, and bring back files that were deleted. */
  constructor(
    private readonly program: Program,
    texts: Record<string, string>,
  ) {
    this.host = {
      realpath: (file) => (normalPath(file) in texts ? file : (ts.sys.realpath?.(file) ?? file)),
      fileExists: (file) => normalPath(file) in texts || ts.sys.fileExists(file),
      directoryExists: (folder) =>
        ts.sys.directoryExists(folder) || Object.keys(texts).some((file) => isInside(folder, file)),
      readFile: (file) => texts[normalPath(file)] ?? ts.sys.readFile(file),
    };
  }

  importsOf(file: string): string[] {
    const imports = this.imports.get(file) ?? directImports(this.program.options, file, this.host);
    this.imports.set(file, imports);
    return imports;
  }

  /** Through any number of imports. */
  reachedFrom(file: string): Set<string> {
    const reached = new Set(this.importsOf(file));
    for (const each of reached) for (const imported of this.importsOf(each)) reached.add(imported);
    return reached;
  }
}
