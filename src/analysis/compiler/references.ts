import path from 'node:path';
import { ts } from 'ts-morph';
import { globalReference, memberOf, type Reference } from '../../model/test/reference';
import { camelCase, isIdentifier, wordsOf } from '../../model/words/names';
import { declarationOf, isProjectFile, moduleSymbolOf, resolveAlias, specifierOf, visitAll } from './symbols';

type Exports = Map<ts.Symbol, Reference>;

/** A name for what a module exports without one. */
function nameAfterFile(file: string): string {
  const { name, dir } = path.parse(file);
  const words = wordsOf(name === 'index' ? path.basename(dir) : name);
  return isIdentifier(camelCase(words)) ? camelCase(words) : 'subject';
}

function ownName(symbol: ts.Symbol, module: string): string {
  const declaration = declarationOf(symbol);
  const name = declaration && ts.getNameOfDeclaration(declaration);
  return name && ts.isIdentifier(name) && name.text !== 'exports' ? name.text : nameAfterFile(module);
}

/** Finds how a test can import or name a symbol. */
export class References {
  private readonly exportsByModule = new Map<ts.Symbol, Exports>();
  private readonly importsByFile = new Map<ts.SourceFile, Exports[]>();
  private readonly vantages = new Set<ts.SourceFile>();

  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly root: string,
  ) {}

  /** A library's types are named through the modules that the project's files import, never by a path into it. */
  lookFrom(file: ts.SourceFile): void {
    if (isProjectFile(this.root, file.fileName)) this.vantages.add(file);
  }

  exportsOfFile(file: ts.SourceFile): Exports {
    const module = moduleSymbolOf(this.checker, file);
    return module ? this.exportsOf(module, path.resolve(file.fileName)) : new Map();
  }

  to(aliased: ts.Symbol): Reference | undefined {
    const symbol = resolveAlias(this.checker, aliased);
    const file = declarationOf(symbol)?.getSourceFile();
    if (!file) return undefined;
    const own = isProjectFile(this.root, file.fileName) ? this.exportsOfFile(file).get(symbol) : undefined;
    return own ?? this.asGlobal(symbol) ?? this.throughImports(symbol);
  }

  /** What a test can import from the project's file that declares a type, and from the packages in sight. */
  near(file: ts.SourceFile): [ts.Symbol, Reference][] {
    const modules = isProjectFile(this.root, file.fileName)
      ? [this.exportsOfFile(file)]
      : [...this.vantages].flatMap((vantage) => this.importsOf(vantage));
    return [...new Set(modules)].flatMap((exports) => [...exports]);
  }

  private asGlobal(symbol: ts.Symbol): Reference | undefined {
    const [name, ...rest] = this.checker
      .getFullyQualifiedName(symbol)
      .replace(/^global\./, '')
      .split('.');
    const global =
      isIdentifier(name!) &&
      this.checker.resolveName(
        name!,
        undefined,
        ts.SymbolFlags.Type | ts.SymbolFlags.Namespace | ts.SymbolFlags.Value,
        false,
      );
    return global && (rest.length > 0 || global === symbol) ? globalReference(name!, ...rest) : undefined;
  }

  private throughImports(symbol: ts.Symbol): Reference | undefined {
    for (const file of this.vantages) {
      const found = this.importsOf(file).find((exports) => exports.has(symbol));
      if (found) return found.get(symbol);
    }
    const module = /^"([\w:/]+)"\.(\w+)$/.exec(this.checker.getFullyQualifiedName(symbol));
    const isOfNode = declarationOf(symbol)!.getSourceFile().fileName.includes('/@types/node/');
    return module && isOfNode
      ? { module: `node:${module[1]!.replace(/^node:/, '')}`, exported: module[2], name: module[2]!, path: [] }
      : undefined;
  }

  private importsOf(file: ts.SourceFile): Exports[] {
    let found = this.importsByFile.get(file);
    if (found) return found;
    this.importsByFile.set(file, (found = []));
    visitAll(file, (node) => {
      const specifier = specifierOf(node);
      const module = specifier && !specifier.text.startsWith('.') && this.checker.getSymbolAtLocation(specifier);
      if (!module) return;
      // An alias may lead to a file of the project, which has one name however it is imported.
      const source = declarationOf(module);
      const isOwn = source && ts.isSourceFile(source) && isProjectFile(this.root, source.fileName);
      found.push(isOwn ? this.exportsOfFile(source) : this.exportsOf(module, specifier.text));
    });
    return found;
  }

  private exportsOf(moduleSymbol: ts.Symbol, module: string): Exports {
    const known = this.exportsByModule.get(moduleSymbol);
    if (known) return known;
    const exports: Exports = new Map();
    const add = (symbol: ts.Symbol, reference: (resolved: ts.Symbol) => Reference): void => {
      const resolved = resolveAlias(this.checker, symbol);
      if (!exports.has(resolved)) exports.set(resolved, reference(resolved));
    };
    const whole = moduleSymbol.exports?.get(ts.InternalSymbolName.ExportEquals);
    const wholeType = whole && this.checker.getTypeOfSymbol(resolveAlias(this.checker, whole));
    const isCallable =
      wholeType && wholeType.getCallSignatures().length + wholeType.getConstructSignatures().length > 0;
    if (whole && isCallable)
      add(whole, (symbol) => ({ module, exported: '=', name: ownName(symbol, module), path: [] }));
    const named = this.checker
      .getExportsOfModule(moduleSymbol)
      .filter(({ name }) => name !== 'export=' && name !== 'prototype');
    // Runners cannot always see the properties of a CommonJS function or class as named exports.
    const owner = path.isAbsolute(module) ? [...exports.values()][0] : undefined;
    for (const symbol of owner ? named : []) add(symbol, () => memberOf(owner!, symbol.name));
    for (const symbol of named.toSorted((a, b) => Number(a.name === 'default') - Number(b.name === 'default'))) {
      add(symbol, (resolved) => ({
        module,
        exported: symbol.name,
        name: symbol.name === 'default' ? ownName(resolved, module) : symbol.name,
        path: [],
      }));
    }
    if (whole && exports.size === 0)
      add(whole, (symbol) => ({ module, exported: '=', name: ownName(symbol, module), path: [] }));
    for (const [symbol, reference] of [...exports]) {
      if (!(symbol.flags & ts.SymbolFlags.Module)) continue;
      for (const inner of this.checker.getExportsOfModule(symbol)) add(inner, () => memberOf(reference, inner.name));
    }
    this.exportsByModule.set(moduleSymbol, exports);
    return exports;
  }
}
