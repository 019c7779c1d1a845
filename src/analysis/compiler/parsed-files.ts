import { getLibFiles, libFolderInMemoryPath } from '@ts-morph/common';
import { Project as MorphProject, ts } from 'ts-morph';
import { isNestedTooDeeply, isStackOverflow, NestedTooDeeply } from '../../model/nesting';
import { isComponentFile } from '../../model/source-format';
import { normalPath } from '../../project/files/paths';
import type { Project } from '../../project/project';
import { compilerConfigOf, type CompilerConfig } from './compiler-config';
import { componentCode } from './component-types';
import { PackageImports } from './import-resolver';

export const STANDARD_LIBRARY_FOLDER: string = libFolderInMemoryPath;

/** Most of a library's declaration file is documentation, which the compiler would parse and we never read. */
function withoutDocumentation(file: string, text: string): string {
  return /\.d\.[cm]?ts$/.test(file) ? text.replace(/^[ \t]*\/\*\*\s[^]*?\*\//gm, '') : text;
}

/** The syntax trees of one project, which stay warm between commands and are shared by all its programs. */
export class ParsedFiles {
  readonly config: CompilerConfig;
  readonly packageImports: PackageImports;
  private readonly own: MorphProject;
  private readonly components = new Map<string, { written: string; text: string; kind: ts.ScriptKind }>();
  private readonly shallowEnough = new WeakSet<ts.SourceFile>();
  private readonly installed = new Map<string, ts.SourceFile | undefined>();
  private readonly standardTexts = new Map(
    getLibFiles().map(({ fileName, text }) => [`${STANDARD_LIBRARY_FOLDER}/${fileName}`, text]),
  );

  constructor(project: Project) {
    this.config = compilerConfigOf(project);
    this.packageImports = new PackageImports(this.config.options);
    this.own = new MorphProject({
      compilerOptions: this.config.options,
      useInMemoryFileSystem: true,
      skipLoadingLibFiles: true,
    });
  }

  /** A file of the project with this text. It is parsed again only when the text differs from the last. */
  ofProject(file: string, written: string): ts.SourceFile {
    const { text, kind } = this.codeOf(file, written);
    const known = this.own.getSourceFile(file)?.compilerNode;
    const source = known?.text === text ? known : this.parsed(file, text, kind);
    if (!this.shallowEnough.has(source) && isNestedTooDeeply<ts.Node>(source, ts.forEachChild))
      throw new NestedTooDeeply(normalPath(file));
    this.shallowEnough.add(source);
    return source;
  }

  /** Read once. Nothing edits these, and without the upkeep of ts-morph they load in half the time. */
  ofPackage(file: string): ts.SourceFile | undefined {
    if (!this.installed.has(file)) {
      const text = this.standardTexts.get(file) ?? ts.sys.readFile(file);
      const source =
        text === undefined
          ? undefined
          : ts.createSourceFile(file, withoutDocumentation(file, text), ts.ScriptTarget.Latest);
      this.installed.set(file, source);
    }
    return this.installed.get(file);
  }

  private codeOf(file: string, written: string): { text: string; kind?: ts.ScriptKind } {
    if (!isComponentFile(file)) return { text: written };
    if (this.components.get(file)?.written !== written)
      this.components.set(file, { written, ...componentCode(written, file) });
    return this.components.get(file)!;
  }

  private parsed(file: string, text: string, scriptKind?: ts.ScriptKind): ts.SourceFile {
    try {
      return this.own.createSourceFile(file, text, { overwrite: true, scriptKind }).compilerNode;
    } catch (error) {
      throw isStackOverflow(error) ? new NestedTooDeeply(normalPath(file)) : error;
    }
  }
}
