import { ts } from 'ts-morph';

type Resolutions = ts.ResolvedModuleWithFailedLookupLocations[];

export function canonicalName(file: string): string {
  return ts.sys.useCaseSensitiveFileNames ? file : file.toLowerCase();
}

export function newResolutionCache(options: ts.CompilerOptions): ts.ModuleResolutionCache {
  return ts.createModuleResolutionCache(process.cwd(), canonicalName, options);
}

export function resolveImport(
  name: ts.StringLiteralLike,
  importer: ts.SourceFile,
  options: ts.CompilerOptions,
  host: ts.ModuleResolutionHost,
  cache?: ts.ModuleResolutionCache,
): ts.ResolvedModuleWithFailedLookupLocations {
  const mode = ts.getModeForUsageLocation(importer, name, options);
  const { resolvedModule } = ts.resolveModuleName(name.text, importer.fileName, options, host, cache, undefined, mode);
  return { resolvedModule };
}

/** Installed packages are read once, so what they import is kept as long, and not resolved again for each text that is checked. */
export class PackageImports {
  readonly cache: ts.ModuleResolutionCache;
  private readonly byImporter = new WeakMap<ts.SourceFile, Resolutions>();

  constructor(private readonly options: ts.CompilerOptions) {
    this.cache = newResolutionCache(options);
  }

  /** `names` are all the imports of the file. */
  resolve(names: readonly ts.StringLiteralLike[], importer: ts.SourceFile): Resolutions {
    const known =
      this.byImporter.get(importer) ??
      names.map((name) => resolveImport(name, importer, this.options, ts.sys, this.cache));
    this.byImporter.set(importer, known);
    return known;
  }
}
