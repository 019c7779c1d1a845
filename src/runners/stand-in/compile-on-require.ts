import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { createPathsMatcher } from 'get-tsconfig';
import type { ts as TypeScript } from 'ts-morph';
import { filesMeantBy } from '../../project/conventions/imported-files';
import { stampOf } from '../../project/files/file-stamp';
import { readTsconfig } from '../../project/tsconfig';
import type { JobSources } from '../job-sources';
import { isProjectFile } from '../test-error';
import { hoistMocks, SETTLE } from './hoist-mocks';

type Compile = (module: { _compile(code: string, file: string, format: string): void }, file: string) => void;

/** The parts of Node's CommonJS loader that every `require` hook builds on. */
interface Loader {
  _extensions: Record<string, Compile>;
  _resolveFilename(specifier: string, parent?: { filename?: string }, ...rest: unknown[]): string;
}

/** Requiring the test file gives a promise of its end, as it waits for its mocks. */
interface TestModule {
  file: string;
  settleMocks(): Promise<void>;
}

function compilerOptions(ts: typeof TypeScript, tsconfig: string | undefined): TypeScript.CompilerOptions {
  const own = tsconfig && ts.convertCompilerOptionsFromJson(readTsconfig(tsconfig).compilerOptions, '').options;
  const { experimentalDecorators, emitDecoratorMetadata, useDefineForClassFields, jsxImportSource } = own || {};
  return {
    ...{ experimentalDecorators, emitDecoratorMetadata, useDefineForClassFields, jsxImportSource },
    target: ts.ScriptTarget.ES2022,
    module: ts.ModuleKind.CommonJS,
    jsx: ts.JsxEmit.ReactJSX,
    esModuleInterop: true,
    inlineSourceMap: true,
  };
}

/** Makes `require` find and compile the project's modules, as CommonJS, with the compiler that we ship. */
export function compileOnRequire(
  ts: typeof TypeScript,
  sources: JobSources,
  tsconfig: string | undefined,
  test: TestModule,
): void {
  const loader = process.getBuiltinModule('node:module') as unknown as Loader;
  const options = compilerOptions(ts, tsconfig);
  const aliasTargets =
    tsconfig === undefined ? null : createPathsMatcher({ path: tsconfig, config: readTsconfig(tsconfig) });

  const resolve = loader._resolveFilename.bind(loader);
  loader._resolveFilename = (specifier, parent, ...rest) => {
    const importer = parent?.filename;
    if (importer === undefined || !isProjectFile(importer)) return resolve(specifier, parent, ...rest);
    const targets =
      specifier.startsWith('.') || path.isAbsolute(specifier) ? [specifier] : (aliasTargets?.(specifier) ?? []);
    const found = targets
      .flatMap((target) => filesMeantBy(path.resolve(path.dirname(importer), target)))
      .find((file) => sources.overlay(file) !== undefined || stampOf(file) !== undefined);
    return found ?? resolve(specifier, parent, ...rest);
  };

  const native = loader._extensions['.js']!;
  // Node hands every ending that it does not know to this one.
  loader._extensions['.js'] = (module, file) => {
    if (!isProjectFile(file)) return native(module, file);
    const meta = JSON.stringify({ url: pathToFileURL(file).href, filename: file, dirname: path.dirname(file) });
    // The compiler would keep `import` in a file that ends in .mts.
    const fileName = file.replace(/\.[cm]([jt]s)$/, '.$1');
    const isTest = file === test.file;
    const { outputText } = ts.transpileModule(sources.read(file).code, {
      compilerOptions: options,
      fileName,
      transformers: { before: isTest ? [hoistMocks(ts)] : [] },
    });
    const code = outputText.replace(/\bimport\.meta\b/g, () => `({ ...${meta}, env: process.env })`);
    if (isTest) Object.assign(module, { [SETTLE]: test.settleMocks });
    module._compile(isTest ? `module.exports = (async () => {${code}\n})();` : code, file, 'commonjs');
  };
}
