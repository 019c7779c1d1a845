import { ts } from 'ts-morph';
import { resolveModule } from '../../analysis/compiler/import-resolver';
import { withoutCasts } from '../../analysis/syntax/casts';
import { normalPath } from '../../project/files/paths';
import { findAll, isCallback, type Callback } from '../editing/syntax';
import type { RepairContext } from './repair';

/** A `vi.mock` or `jest.mock` of one of the project's modules. */
export interface ModuleMock {
  call: ts.CallExpression;
  /** `vi` or `jest`. */
  library: string;
  specifier: ts.StringLiteralLike;
  /** It may be one that the change deleted. */
  file: string | undefined;
  factory: Callback | undefined;
  /** The object that the factory gives. */
  literal: ts.ObjectLiteralExpression | undefined;
}

/** What the functions here need, which is known before any run. */
export type ChangeContext = Omit<RepairContext, 'run' | 'errorsAt'>;

/** The file that a specifier names, or named before the change. */
function fileNamed({ compiler, change }: ChangeContext, specifier: string, from: string): string | undefined {
  const resolve = (host: ts.ModuleResolutionHost): string | undefined =>
    resolveModule(specifier, from, compiler.getCompilerOptions(), host)?.resolvedFileName;
  const fileExists = (file: string): boolean =>
    ts.sys.fileExists(file) || change.textBefore(normalPath(file)) !== undefined;
  const found = resolve(ts.sys) ?? resolve({ fileExists, readFile: ts.sys.readFile });
  return found && normalPath(found);
}

function literalGivenBy({ body }: Callback): ts.ObjectLiteralExpression | undefined {
  const given = ts.isBlock(body) ? body.statements.findLast(ts.isReturnStatement)?.expression : body;
  return [given && withoutCasts(given)].find((each) => each !== undefined && ts.isObjectLiteralExpression(each));
}

export function moduleMocksIn(context: ChangeContext): ModuleMock[] {
  return findAll(context.file, ts.isCallExpression).flatMap((call) => {
    const library = /^(vi|jest)\.(mock|doMock|unstable_mockModule)$/.exec(call.expression.getText())?.[1];
    const [specifier] = library && call.arguments[0] ? findAll(call.arguments[0], ts.isStringLiteralLike) : [];
    if (!specifier) return [];
    const factory = call.arguments.find(isCallback);
    const file = fileNamed(context, specifier.text, context.file.fileName);
    return { call, library: library!, specifier, file, factory, literal: factory && literalGivenBy(factory) };
  });
}

/** The values that a source imports or passes on, by the name that they are exported under, or else by its own for them. */
function importsOf(context: ChangeContext, source: string, text: string | undefined): Map<string, string | undefined> {
  const imports = new Map<string, string | undefined>();
  const parsed = ts.createSourceFile(source, text ?? '', ts.ScriptTarget.Latest, true);
  for (const statement of parsed.statements.filter(
    (each) => ts.isImportDeclaration(each) || ts.isExportDeclaration(each),
  )) {
    const { moduleSpecifier } = statement;
    if (!moduleSpecifier || !ts.isStringLiteral(moduleSpecifier)) continue;
    const file = fileNamed(context, moduleSpecifier.text, source);
    for (const { parent, text: name } of findAll(statement, ts.isIdentifier)) {
      if (ts.isTypeOnlyImportOrExportDeclaration(parent)) continue;
      const isNamed = ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent);
      imports.set(isNamed ? (parent.propertyName ?? parent.name).text : name, file);
      const members = ts.isNamespaceImport(parent) ? findAll(parsed, ts.isPropertyAccessExpression) : [];
      for (const member of members) if (member.expression.getText() === name) imports.set(member.name.text, file);
    }
  }
  return imports;
}

/** Each value that a changed source imports, with the file that it comes from, and the one that it came from if any. */
export function changedImports(
  context: ChangeContext,
): { name: string; from?: string; before?: string; isKnown: boolean }[] {
  const { change, compiler } = context;
  return change.files.flatMap((source) => {
    const text = change.textBefore(source);
    const earlier = importsOf(context, source, text);
    const present = importsOf(context, source, compiler.getSourceFile(source)?.text);
    return [...present].map(([name, from]) => ({ name, from, before: earlier.get(name), isKnown: text !== undefined }));
  });
}
