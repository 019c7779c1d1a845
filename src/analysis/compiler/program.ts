import fs from 'node:fs';
import path from 'node:path';
import { ts } from 'ts-morph';
import { normalPath } from '../../project/files/paths';
import { decodeText } from '../../project/files/text-file';
import { canonicalName, newResolutionCache, resolveImport } from './import-resolver';
import { STANDARD_LIBRARY_FOLDER, type ParsedFiles } from './parsed-files';

function compilerName(file: string): string {
  return normalPath(file).replaceAll(path.sep, '/');
}

function isInstalled(file: string): boolean {
  return file.includes('/node_modules/');
}

/**
 * The compiler's view of a project for one piece of work. It holds only what the opened files import, so neither its
 * cost nor its answers depend on earlier work.
 */
export class Program {
  private readonly overlays = new Map<string, string>();
  private readonly sources = new Map<string, ts.SourceFile>();
  private readonly opened = new Set<string>();
  private current: ts.Program | undefined;
  /** Outlives each text that is checked, but not a new file, which an import may have missed. */
  private resolutions: ts.ModuleResolutionCache | undefined;

  /** `overlays` take the place of what is on disk. */
  constructor(
    private readonly files: ParsedFiles,
    overlays: Record<string, string> = {},
  ) {
    for (const [file, text] of Object.entries(overlays)) this.overlays.set(canonicalName(compilerName(file)), text);
  }

  get options(): ts.CompilerOptions {
    return this.files.config.options;
  }

  /** Valid until the next `open` that adds or changes a file. */
  get compiler(): ts.Program {
    const roots = [...this.files.config.declarationFiles, ...this.opened];
    return (this.current ??= ts.createProgram(roots, this.options, this.host()));
  }

  /** Loads a file, with `text` in place of what is on disk when given. Nothing is ever written. */
  open(file: string, text?: string): ts.SourceFile {
    const name = compilerName(file);
    const key = canonicalName(name);
    if (text !== undefined && this.sources.get(key)?.text !== text) {
      if (!this.overlays.has(key)) this.resolutions = undefined;
      this.overlays.set(key, text);
      this.sources.delete(key);
    }
    if (!this.sources.has(key) || !this.current?.getSourceFile(name)) this.current = undefined;
    const source = this.sourceOf(name);
    this.opened.add(name);
    return source;
  }

  /** As it is written. The compiler has only the code of a component's file. */
  textOf(file: string): string {
    return this.overlays.get(canonicalName(compilerName(file))) ?? decodeText(fs.readFileSync(file)).text;
  }

  private sourceOf(name: string): ts.SourceFile {
    const key = canonicalName(name);
    const source = this.sources.get(key) ?? this.files.ofProject(name, this.textOf(name));
    this.sources.set(key, source);
    return source;
  }

  private host(): ts.CompilerHost {
    const { files, overlays, options } = this;
    const cache = (this.resolutions ??= newResolutionCache(options));
    const holdsOverlay = (folder: string): boolean =>
      [...overlays.keys()].some((file) => file.startsWith(`${canonicalName(folder)}/`));
    const host: ts.CompilerHost = {
      ...ts.sys,
      getSourceFile: (name) => {
        if (isInstalled(name) && !this.sources.has(canonicalName(name))) return files.ofPackage(name);
        return this.sources.has(canonicalName(name)) || host.fileExists(name) ? this.sourceOf(name) : undefined;
      },
      fileExists: (file) => overlays.has(canonicalName(file)) || ts.sys.fileExists(file),
      directoryExists: (folder) => ts.sys.directoryExists(folder) || holdsOverlay(folder),
      readFile: (file) => overlays.get(canonicalName(file)) ?? ts.sys.readFile(file),
      resolveModuleNameLiterals: (names, file, _reference, _options, importer) =>
        isInstalled(file)
          ? files.packageImports.resolve(names, importer)
          : names.map((name) => resolveImport(name, importer, options, host, cache)),
      // Without it, the compiler reads a package's manifest again for each of its files.
      getModuleResolutionCache: () => files.packageImports.cache,
      getDefaultLibFileName: () => `${STANDARD_LIBRARY_FOLDER}/${ts.getDefaultLibFileName(options)}`,
      getCanonicalFileName: canonicalName,
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      getNewLine: () => '\n',
      writeFile: () => {},
    };
    return host;
  }
}
