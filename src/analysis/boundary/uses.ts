import { ts } from 'ts-morph';
import { isValueName } from '../compiler/symbols';
import { isCast } from '../syntax/casts';
import { anySpecifierOf } from './exports';
import type { Origins } from './origins';
import { isExtended, outermost, runsOnLoad, storageOf, visitCode } from './timing';
import { calleeOf, isInvocation, type SourceHop, type Traced } from './traced';

/** One place where a file uses an import or a global, cut off after the first call that does some work. */
export interface Use {
  traced: Traced;
  node: ts.Node;
  /** `token`: a class that is only named, as for injection. `held`: stored under another name. `read`: any other value. */
  as: 'call' | 'read' | 'held' | 'token' | 'base';
  onLoad: boolean;
}

/** An import that is left when the file is compiled. */
export interface Edge {
  specifier: ts.StringLiteralLike;
  module: string;
  file?: ts.SourceFile;
  /** It takes nothing, and is there for what the module does when it loads. */
  isBare: boolean;
}

function isContinued(node: ts.Node): boolean {
  const { parent } = node;
  if (isInvocation(parent)) return calleeOf(parent) === node;
  if (ts.isElementAccessExpression(parent)) return ts.isStringLiteralLike(parent.argumentExpression);
  return ts.isPropertyAccessExpression(parent) || isCast(parent) || ts.isAwaitExpression(parent);
}

/** The names of the classes that the compiler writes into the metadata of decorated constructors and members. */
function metadataNames(file: ts.SourceFile): ts.Identifier[] {
  const isDecorated = (node: ts.Node): boolean => ts.canHaveDecorators(node) && ts.getDecorators(node) !== undefined;
  return file.statements.filter(ts.isClassDeclaration).flatMap((owner) =>
    owner.members.flatMap((member) => {
      const parameters = ts.isFunctionLike(member) ? [...member.parameters] : [];
      if (![ts.isConstructorDeclaration(member) ? owner : member, ...parameters].some(isDecorated)) return [];
      return [member, ...parameters]
        .map((typed) => (typed as { type?: ts.TypeNode }).type)
        .flatMap((type) => (type && ts.isUnionTypeNode(type) ? type.types : [type]))
        .flatMap((type) =>
          type && ts.isTypeReferenceNode(type) && ts.isIdentifier(type.typeName) ? [type.typeName] : [],
        );
    }),
  );
}

export function isWork(hop: SourceHop): boolean {
  return (hop.kind === 'call' || hop.kind === 'new') && !hop.makes;
}

/** Finds what files import and how they use it. */
export class Uses {
  private readonly uses = new Map<ts.SourceFile, Use[]>();
  private readonly edges = new Map<ts.SourceFile, Edge[]>();

  constructor(
    private readonly origins: Origins,
    private readonly options: ts.CompilerOptions,
  ) {}

  of(file: ts.SourceFile): Use[] {
    if (!this.uses.has(file)) this.uses.set(file, [...this.in(file, false), ...this.tokensOf(file)]);
    return this.uses.get(file)!;
  }

  /** With `now`, only those that run at once. */
  in(code: ts.Node, now: boolean): Use[] {
    const found = new Map<ts.Node, Use>();
    visitCode(code, now, (node) => {
      const isValue =
        isValueName(node) || isInvocation(node) || ts.isPropertyAccessExpression(node) || ts.isBindingElement(node);
      if (!isValue || (isContinued(node) && !isInvocation(node) && outermost(node) === node)) return;
      const use = this.useAt(node);
      if (use && !found.has(use.node)) found.set(use.node, use);
    });
    return [...found.values()];
  }

  edgesOf(file: ts.SourceFile): Edge[] {
    if (!this.edges.has(file)) this.edges.set(file, this.findEdges(file));
    return this.edges.get(file)!;
  }

  private useAt(node: ts.Node): Use | undefined {
    const traced = this.origins.trace(node);
    if (traced.passages.length === 0 && traced.from !== 'global') return undefined;
    const hops = traced.passages[0]?.hops ?? traced.hops;
    const work = hops.find(isWork);
    // What is done with the answer of a call is no use of the import.
    if (work && work.node !== node) return undefined;
    const onLoad = runsOnLoad(node);
    if (isInvocation(node) && hops.at(-1)?.node === node) return { traced, node, as: 'call', onLoad };
    if (isContinued(outermost(node))) return undefined;
    if (isExtended(node.parent)) return { traced, node, as: 'base', onLoad };
    if (ts.isBindingElement(node) || storageOf(node)) return { traced, node, as: 'held', onLoad };
    const isToken = traced.declaration && ts.isClassLike(traced.declaration) && ts.findAncestor(node, ts.isDecorator);
    return { traced, node, as: isToken ? 'token' : 'read', onLoad };
  }

  private tokensOf(file: ts.SourceFile): Use[] {
    return this.metadataOf(file).flatMap((node): Use[] => {
      const traced = this.origins.trace(node);
      return traced.passages.length > 0 ? [{ traced, node, as: 'token', onLoad: true }] : [];
    });
  }

  private metadataOf(file: ts.SourceFile): ts.Identifier[] {
    const { checker } = this.origins;
    const isClass = (name: ts.Identifier): boolean =>
      ((checker.getTypeAtLocation(name).getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class) !== 0;
    return this.options.emitDecoratorMetadata ? metadataNames(file).filter(isClass) : [];
  }

  private findEdges(file: ts.SourceFile): Edge[] {
    const names = new Set(this.metadataOf(file).map(({ text }) => text));
    const specifiers: [ts.StringLiteralLike | undefined, isBare: boolean][] = [];
    visitCode(file, false, (node) => {
      if (isValueName(node)) names.add(node.text);
      if (ts.isCallExpression(node)) specifiers.push([anySpecifierOf(node), ts.isExpressionStatement(node.parent)]);
    });
    for (const statement of file.statements.filter(ts.isExportDeclaration)) {
      if (statement.isTypeOnly) continue;
      specifiers.push([anySpecifierOf(statement), false]);
      if (statement.exportClause && ts.isNamedExports(statement.exportClause))
        for (const { name, propertyName } of statement.exportClause.elements) names.add((propertyName ?? name).text);
    }

    const keepsAll = this.options.verbatimModuleSyntax === true || /\.[cm]?jsx?$/.test(file.fileName);
    for (const statement of file.statements) {
      if (ts.isImportEqualsDeclaration(statement)) specifiers.push([anySpecifierOf(statement.moduleReference), false]);
      if (!ts.isImportDeclaration(statement)) continue;
      const { name, namedBindings: bindings, phaseModifier } = statement.importClause ?? {};
      const listed = bindings && ts.isNamedImports(bindings) ? bindings.elements : [bindings];
      const isUsed = [name, ...listed.map((each) => each?.name)].some((each) => each && names.has(each.text));
      const isKept = phaseModifier !== ts.SyntaxKind.TypeKeyword && (keepsAll || isUsed);
      if (isKept || !statement.importClause) specifiers.push([anySpecifierOf(statement), !statement.importClause]);
    }
    return specifiers.flatMap(([specifier, isBare]) =>
      specifier ? [{ specifier, isBare, ...this.origins.exports.moduleOf(specifier) }] : [],
    );
  }
}
