import path from 'node:path';
import { Project as MorphProject, ts, type SourceFile } from 'ts-morph';
import { UserError } from '../model/errors';
import type { Project } from '../project/project';
import { ambientTypePackages } from './ambient-types';
import { ImportResolver } from './import-resolver';
import { NestingCheck } from './nesting-check';
import { OverlayFileSystem } from './overlay-file-system';

const DEFAULT_OPTIONS: ts.CompilerOptions = {
  target: ts.ScriptTarget.ES2022,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  jsx: ts.JsxEmit.Preserve,
  strict: true,
};

function readConfig(tsconfig: string): ts.ParsedCommandLine {
  const refuse = (problem: ts.Diagnostic): never => {
    const cause = ts.flattenDiagnosticMessageText(problem.messageText, ' ');
    throw new UserError(`${tsconfig} cannot be read: ${cause}`, 'Correct it and try again.');
  };
  const { error } = ts.readConfigFile(tsconfig, ts.sys.readFile);
  if (error) refuse(error);
  return ts.getParsedCommandLineOfConfigFile(tsconfig, {}, { ...ts.sys, onUnRecoverableConfigFileDiagnostic: refuse })!;
}

/** ts-morph takes every file for CommonJS under Node's own rules. A bundler's rules resolve all that those do. */
function resolutionFor({ module, moduleResolution }: ts.CompilerOptions): ts.CompilerOptions {
  const followsNode = module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  const isBundler = followsNode || moduleResolution === undefined;
  return isBundler ? { module: ts.ModuleKind.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler } : {};
}

/** The compiler's view of one project. It loads only what the opened files import, and stays warm between commands. */
export class Program {
  private readonly files = new OverlayFileSystem();
  private readonly imports = new ImportResolver();
  private readonly morph: MorphProject;
  private readonly nesting: NestingCheck;

  constructor(project: Project) {
    const config = project.tsconfig === undefined ? undefined : readConfig(project.tsconfig);
    const options = config?.options ?? { ...DEFAULT_OPTIONS, configFilePath: path.join(project.root, 'tsconfig.json') };
    this.morph = new MorphProject({
      fileSystem: this.files,
      resolutionHost: (host) => this.imports.hostFor(host),
      compilerOptions: {
        ...options,
        types: options.types ?? ambientTypePackages(options),
        ...resolutionFor(options),
        allowJs: true,
        // Under Node's own type stripping, no other import runs.
        allowImportingTsExtensions: true,
        skipLibCheck: true,
        noEmit: true,
        composite: false,
      },
    });
    this.nesting = new NestingCheck(this.morph, this.files.read);
    for (const file of config?.fileNames ?? []) {
      if (file.endsWith('.d.ts')) this.morph.addSourceFileAtPathIfExists(file);
    }
  }

  get options(): ts.CompilerOptions {
    return this.morph.getCompilerOptions();
  }

  /** Valid until the next `open` or `refresh` that changes a file. */
  get compiler(): ts.Program {
    return this.nesting.checked(this.nesting.parsing(() => this.morph.getProgram().compilerObject));
  }

  /** Forgets earlier overlays, takes these, and rereads what has changed since it was loaded. Call it once a command. */
  refresh(overlays: Record<string, string> = {}): void {
    this.imports.forgetProjectImports();
    for (const file of this.files.reset(overlays)) {
      this.nesting.parsing(() => this.morph.getSourceFile(file)?.refreshFromFileSystemSync());
    }
  }

  /** Loads a file, with `text` in place of what is on disk when given. Nothing is ever written. */
  open(file: string, text?: string): SourceFile {
    if (text !== undefined) this.files.overlay(file, text);
    const source = this.morph.getSourceFile(file) ?? this.nesting.parsing(() => this.morph.addSourceFileAtPath(file));
    if (text !== undefined && source.getFullText() !== text) {
      return this.morph.createSourceFile(file, text, { overwrite: true });
    }
    return source;
  }
}
