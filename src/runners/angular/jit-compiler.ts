import path from 'node:path';
import { pathToFileURL } from 'node:url';
import type { ts as TypeScript } from 'ts-morph';
import { requireFrom } from '../../project/files/native-require';

type Transformer = TypeScript.TransformerFactory<TypeScript.SourceFile>;

/** What @angular/compiler-cli has for JIT. The first came with 17.1. */
interface AngularTools {
  angularJitApplicationTransform?(program: TypeScript.Program): Transformer;
  constructorParametersDownlevelTransform(program: TypeScript.Program): Transformer;
}

/** A decorated class. Vite would rename the inner name, which the class does not need. */
const SELF_NAMED = /^(let ([\w$]+) = class) \2\b/gm;
const STYLES = /^(styles|styleUrls?)$/;

/**
 * Compiles one file at a time with the project's TypeScript and Angular's transform for JIT, which keeps what the
 * decorators cannot tell: signal inputs, outputs and the types of constructors. It takes probed code, unlike a whole build.
 */
export class JitCompiler {
  private readonly options: TypeScript.CompilerOptions;

  private constructor(
    private readonly ts: typeof TypeScript,
    private readonly angular: AngularTools,
    tsconfig: string | undefined,
  ) {
    const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic: () => {} };
    this.options = (tsconfig && ts.getParsedCommandLineOfConfigFile(tsconfig, {}, host)?.options) || {};
  }

  static async load(root: string, tsconfig: string | undefined): Promise<JitCompiler> {
    const require = requireFrom(root);
    const entry = pathToFileURL(require.resolve('@angular/compiler-cli')).href;
    return new JitCompiler(require('typescript'), await import(/* webpackIgnore: true */ entry), tsconfig);
  }

  /** The project's own file that an import means through `paths` or `baseUrl`. */
  resolve(specifier: string, importer: string): string | undefined {
    if (!this.options.paths && !this.options.baseUrl) return undefined;
    const found = this.ts.resolveModuleName(specifier, importer, this.options, this.ts.sys).resolvedModule;
    return found && !found.isExternalLibraryImport && found.extension !== '.d.ts' ? found.resolvedFileName : undefined;
  }

  compile(text: string, file: string): { code: string; map: string } {
    const { ts, angular } = this;
    const { target = ts.ScriptTarget.ES5, useDefineForClassFields, verbatimModuleSyntax } = this.options;
    const options: TypeScript.CompilerOptions = {
      target: ts.ScriptTarget.ES2022,
      module: ts.ModuleKind.ES2022,
      useDefineForClassFields: useDefineForClassFields ?? target >= ts.ScriptTarget.ES2022,
      verbatimModuleSyntax,
      experimentalDecorators: true,
      isolatedModules: true,
      noResolve: true,
      noLib: true,
      types: [],
      sourceMap: true,
    };
    const source = ts.createSourceFile(file, text, ts.ScriptTarget.ES2022, true);
    const output = { code: '', map: '' };
    const program = ts.createProgram([file], options, {
      ...ts.createCompilerHost(options),
      getSourceFile: (name) => (name === file ? source : undefined),
      writeFile: (name, content) => void (output[path.extname(name) === '.map' ? 'map' : 'code'] = content),
    });
    const templates: string[] = [];
    const forJit = (angular.angularJitApplicationTransform ?? angular.constructorParametersDownlevelTransform)(program);
    program.emit(source, undefined, undefined, false, { before: [forJit, this.resources(templates)] });
    const imports = templates.map(
      (url, index) => `import __template${index} from ${JSON.stringify(`./${url}?raw`)};\n`,
    );
    const code = output.code.replace(/^\/\/# sourceMappingURL=.*/m, '').replace(SELF_NAMED, '$1');
    return { code: code + imports.join(''), map: output.map };
  }

  /** Has each component import its template, noted in `templates`, and drops its styles. */
  private resources(templates: string[]): Transformer {
    const { ts } = this;
    const inline = (property: TypeScript.ObjectLiteralElementLike): TypeScript.ObjectLiteralElementLike[] => {
      if (!ts.isPropertyAssignment(property) || !ts.isIdentifier(property.name)) return [property];
      if (STYLES.test(property.name.text)) return [];
      if (property.name.text !== 'templateUrl' || !ts.isStringLiteralLike(property.initializer)) return [property];
      const name = ts.factory.createIdentifier(`__template${templates.push(property.initializer.text) - 1}`);
      return [ts.factory.createPropertyAssignment('template', name)];
    };
    return (context) => {
      const visit = (node: TypeScript.Node): TypeScript.Node => {
        if (!ts.isDecorator(node)) return ts.visitEachChild(node, visit, context);
        const call = node.expression;
        const [metadata] = ts.isCallExpression(call) ? call.arguments : [];
        if (!ts.isCallExpression(call) || !metadata || !ts.isObjectLiteralExpression(metadata)) return node;
        const inlined = ts.factory.updateObjectLiteralExpression(metadata, metadata.properties.flatMap(inline));
        return ts.factory.updateDecorator(
          node,
          ts.factory.updateCallExpression(call, call.expression, undefined, [inlined]),
        );
      };
      return (source) => ts.visitEachChild(source, visit, context);
    };
  }
}
