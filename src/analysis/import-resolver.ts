import { ts, type ResolutionHost } from 'ts-morph';

function modeOf(name: string, importer: ts.SourceFile | undefined, options: ts.CompilerOptions): ts.ResolutionMode {
  // The compiler keeps a file's module names here, and does not declare it.
  const { imports } = (importer ?? {}) as { imports?: ts.StringLiteralLike[] };
  const usage = imports?.find(({ text }) => text === name);
  return usage && ts.getModeForUsageLocation(importer!, usage, options);
}

function newCache(): ts.ModuleResolutionCache {
  return ts.createModuleResolutionCache(process.cwd(), (file) => file);
}

/** Left to itself, the compiler resolves every import of every file again for each text that it checks. */
export class ImportResolver {
  /** Installed packages are read once in a compiler's life, so what they import is kept as long. */
  private readonly ofPackages = newCache();
  private ofProject = newCache();

  forgetProjectImports(): void {
    this.ofProject = newCache();
  }

  hostFor(host: ts.ModuleResolutionHost): ResolutionHost {
    return {
      resolveModuleNames: (names, file, _reused, _reference, options, importer) =>
        names.map((name) => {
          const mode = modeOf(name, importer, options);
          const resolve = (cache?: ts.ModuleResolutionCache): ts.ResolvedModule | undefined =>
            ts.resolveModuleName(name, file, options, host, cache, undefined, mode).resolvedModule;
          if (file.includes('/node_modules/')) return resolve(this.ofPackages);
          // A text that is not yet written may since have come to stand for a missing file.
          return resolve(this.ofProject) ?? (name.startsWith('.') ? resolve() : undefined);
        }),
    };
  }
}
