import path from 'node:path';
import { ts } from 'ts-morph';
import { declarationOf, isProjectFile, moduleSymbolOf, specifierOf } from '../compiler/symbols';
import type { Passage } from './traced';

/** A name that an import or a re-export takes from a module. */
export interface Taken {
  specifier: ts.StringLiteralLike;
  exported: string;
}

/** The module that an import statement, a `require`, an `import()` or a re-export names. */
export function anySpecifierOf(node: ts.Node): ts.StringLiteralLike | undefined {
  const isDynamic = ts.isCallExpression(node) && node.expression.kind === ts.SyntaxKind.ImportKeyword;
  const specifier = isDynamic ? node.arguments[0] : (node as ts.ExportDeclaration).moduleSpecifier;
  return specifier && ts.isStringLiteralLike(specifier) ? specifier : specifierOf(node);
}

/** What a declaration takes from another module, if it is an import or a re-export. */
export function takenBy(declaration: ts.Node): Taken | undefined {
  const statement = ts.findAncestor(
    declaration,
    (node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node),
  );
  const specifier = ts.isImportEqualsDeclaration(declaration)
    ? specifierOf(declaration.moduleReference)
    : statement && anySpecifierOf(statement);
  if (!specifier) return undefined;
  if (ts.isImportSpecifier(declaration) || ts.isExportSpecifier(declaration))
    return { specifier, exported: (declaration.propertyName ?? declaration.name).text };
  if (ts.isImportClause(declaration)) return { specifier, exported: 'default' };
  return { specifier, exported: ts.isImportEqualsDeclaration(declaration) ? '=' : '*' };
}

/** Resolves specifiers, and finds what stands behind a module's export. */
export class Exports {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly root: string,
  ) {}

  moduleOf(specifier: ts.StringLiteralLike): Pick<Passage, 'module' | 'file'> {
    const file = declarationOf(this.checker.getSymbolAtLocation(specifier))?.getSourceFile();
    const isOwn = file !== undefined && isProjectFile(this.root, file.fileName);
    if (isOwn && !file.isDeclarationFile) return { module: path.resolve(file.fileName), file };
    if (!specifier.text.startsWith('.')) return { module: specifier.text };
    // Generated code beside its declarations, or a file that only the runner can read.
    return { module: path.resolve(path.dirname(specifier.getSourceFile().fileName), specifier.text) };
  }

  /** Whether a package's exports are one value, by its types or for want of any. */
  isCommonJs(specifier: ts.StringLiteralLike): boolean {
    if (this.moduleOf(specifier).file) return false;
    const exports = this.checker.getSymbolAtLocation(specifier)?.exports;
    return !exports || exports.has(ts.InternalSymbolName.ExportEquals) || !exports.has(ts.InternalSymbolName.Default);
  }

  /** The declaration of an export in its own file, or the `export *` that brings it. */
  declarationOf(file: ts.SourceFile, exported: string): ts.Node | Taken | undefined {
    const module = moduleSymbolOf(this.checker, file);
    const whole = module?.exports?.get(ts.InternalSymbolName.ExportEquals);
    const own = exported === '=' ? whole : module?.exports?.get(ts.escapeLeadingUnderscores(exported));
    if (own) return declarationOf(own);
    if (whole && exported === 'default') return declarationOf(whole);
    if (whole) return declarationOf(this.checker.getTypeOfSymbol(whole).getProperty(exported));

    const specifier = file.statements
      .filter((statement) => ts.isExportDeclaration(statement) && !statement.exportClause)
      .flatMap((statement) => anySpecifierOf(statement) ?? [])
      .find((each) => {
        const source = this.checker.getSymbolAtLocation(each);
        return source && this.checker.tryGetMemberInModuleExports(exported, source);
      });
    return specifier && { specifier, exported };
  }
}
