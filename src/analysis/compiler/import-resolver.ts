import { ts } from 'ts-morph';
import { isComponentFile } from '../../model/source-format';

type Resolutions = ts.ResolvedModuleWithFailedLookupLocations[];

export function canonicalName(file: string): string {
  return ts.sys.useCaseSensitiveFileNames ? file : file.toLowerCase();
}

export function newResolutionCache(options: ts.CompilerOptions): ts.ModuleResolutionCache {
  return ts.createModuleResolutionCache(process.cwd(), canonicalName, options);
}

/** The compiler looks for `Card.vue` as `Card.vue.ts`, and is told that this is there. */
export function resolveModule(
  specifier: string,
  importer: string,
  options: ts.CompilerOptions,
  host: ts.ModuleResolutionHost = ts.sys,
  cache?: ts.ModuleResolutionCache,
  mode?: ts.ResolutionMode,
): ts.ResolvedModuleFull | undefined {
  const resolve = (on: ts.ModuleResolutionHost, using?: ts.ModuleResolutionCache): ts.ResolvedModuleFull | undefined =>
    ts.resolveModuleName(specifier, importer, options, on, using, undefined, mode).resolvedModule;
  if (!isComponentFile(specifier)) return resolve(host, cache);
  const componentOf = (file: string): string => file.replace(/(?<=\.vue)\.ts$/, '');
  const isOwn = (file: string): boolean => !file.includes('/node_modules/');
  const found = resolve({ ...host, fileExists: (file) => host.fileExists(isOwn(file) ? componentOf(file) : file) });
  return found && { ...found, resolvedFileName: componentOf(found.resolvedFileName) };
}

export function resolveImport(
  name: ts.StringLiteralLike,
  importer: ts.SourceFile,
  options: ts.CompilerOptions,
  host: ts.ModuleResolutionHost,
  cache?: ts.ModuleResolutionCache,
): ts.ResolvedModuleWithFailedLookupLocations {
  const mode = ts.getModeForUsageLocation(importer, name, options);
  return { resolvedModule: resolveModule(name.text, importer.fileName, options, host, cache, mode) };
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
