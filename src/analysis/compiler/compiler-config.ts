import path from 'node:path';
import { ts } from 'ts-morph';
import { UserError } from '../../model/errors';
import type { Project } from '../../project/project';
import { ambientTypePackages } from './ambient-types';
import { majorVersionOf } from './installed-packages';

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

/** Files are parsed with no module format, which Node's own rules take for CommonJS. A bundler's rules resolve all that those do. */
function resolutionFor({ module, moduleResolution }: ts.CompilerOptions, isOld: boolean): ts.CompilerOptions {
  // Before version 6, CommonJS implies the old rules. They ignore `exports`, where older packages name no types.
  if (isOld && module === ts.ModuleKind.CommonJS && moduleResolution === undefined)
    return { moduleResolution: ts.ModuleResolutionKind.Node10 };
  const followsNode = module !== undefined && module >= ts.ModuleKind.Node16 && module <= ts.ModuleKind.NodeNext;
  const isBundler = followsNode || moduleResolution === undefined;
  return isBundler ? { module: ts.ModuleKind.Preserve, moduleResolution: ts.ModuleResolutionKind.Bundler } : {};
}

export interface CompilerConfig {
  options: ts.CompilerOptions;
  /** The project's own, which may declare globals. */
  declarationFiles: string[];
}

export function compilerConfigOf(project: Project): CompilerConfig {
  const config = project.tsconfig === undefined ? undefined : readConfig(project.tsconfig);
  const options = config?.options ?? { ...DEFAULT_OPTIONS, configFilePath: path.join(project.root, 'tsconfig.json') };
  const isOld = (majorVersionOf(project.root, 'typescript') ?? Infinity) < 6;
  return {
    options: {
      // Only from version 6 is a config strict unless it says otherwise.
      strict: !isOld,
      ...options,
      types: options.types ?? ambientTypePackages(options),
      ...resolutionFor(options, isOld),
      allowJs: true,
      // For the files of components.
      allowNonTsExtensions: true,
      // Under Node's own type stripping, no other import runs.
      allowImportingTsExtensions: true,
      skipLibCheck: true,
      noEmit: true,
      composite: false,
    },
    declarationFiles: config?.fileNames.filter((file) => file.endsWith('.d.ts')) ?? [],
  };
}
