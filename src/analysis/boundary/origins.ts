import { ts } from 'ts-morph';
import { declarationOf, hasModifier, isProjectFile, visitAll } from '../compiler/symbols';
import { isCast } from '../syntax/casts';
import { anySpecifierOf, Exports, takenBy, type Taken } from './exports';
import { isDiscarded, isExtended, outermost, runsOnLoad, storageOf, visitCode } from './timing';
import {
  argumentsOf,
  calleeOf,
  comesFromPackage,
  isInvocation,
  withHop,
  type Invocation,
  type Passage,
  type SourceHop,
  type Traced,
} from './traced';

const UNKNOWN: Traced = { from: 'local', name: '', hops: [], passages: [] };
const MAKES_CLIENT = /^(create|make|open|init|from$|default$|=$)/;
const ALTERNATIVES = /^(\?\?|\|\|)=?$|^=$/;

function local(declaration: ts.Node): Traced {
  return { ...UNKNOWN, declaration };
}

/** Of several values that a name may hold, the one that tells most. */
function likeliest(options: readonly Traced[]): Traced {
  return (
    options.find(comesFromPackage) ??
    options.find(({ passages }) => passages.length > 0) ??
    options.find(({ declaration }) => declaration) ??
    options[0] ??
    UNKNOWN
  );
}

/** `outer` is how the code names a value, and `inner` is what that value is. */
function joined(outer: Traced, inner: Traced): Traced {
  return { ...outer, passages: [...outer.passages, ...inner.passages], declaration: inner.declaration };
}

function returnedBy(declaration: ts.Node): ts.Expression[] {
  const { body } = declaration as ts.FunctionLikeDeclaration;
  if (!ts.isFunctionLike(declaration) || !body) return [];
  if (!ts.isBlock(body)) return [body];
  const found: ts.Expression[] = [];
  visitCode(body, true, (node) => void (ts.isReturnStatement(node) && node.expression && found.push(node.expression)));
  return found;
}

/** Follows values to where they come from: through variables, fields, factories, default arguments and barrels. */
export class Origins {
  readonly exports: Exports;
  private readonly known = new Map<ts.Node, Traced>();

  constructor(
    readonly checker: ts.TypeChecker,
    readonly root: string,
  ) {
    this.exports = new Exports(checker, root);
  }

  /** `node` is an expression or a declaration. */
  trace(node: ts.Node): Traced {
    if (!this.known.has(node)) {
      // A value that is defined by itself ends here.
      this.known.set(node, UNKNOWN);
      this.known.set(node, this.ofExpression(node) ?? this.ofDeclaration(node));
    }
    return this.known.get(node)!;
  }

  private ofExpression(node: ts.Node): Traced | undefined {
    if (isCast(node) || ts.isAwaitExpression(node) || ts.isExpressionWithTypeArguments(node))
      return this.trace(node.expression);
    if (ts.isIdentifier(node)) return this.ofName(node);
    if (ts.isPropertyAccessExpression(node)) return this.ofAccess(node);
    if (ts.isElementAccessExpression(node) && ts.isStringLiteralLike(node.argumentExpression))
      return this.member(this.trace(node.expression), node.argumentExpression.text, node);
    if (isInvocation(node)) return this.ofInvocation(node);
    if (ts.isConditionalExpression(node)) return likeliest([this.trace(node.whenTrue), this.trace(node.whenFalse)]);
    if (ts.isBinaryExpression(node) && ALTERNATIVES.test(node.operatorToken.getText()))
      return likeliest([this.trace(node.right), this.trace(node.left)]);
    return undefined;
  }

  private ofName(node: ts.Identifier): Traced {
    const symbol = ts.isShorthandPropertyAssignment(node.parent)
      ? this.checker.getShorthandAssignmentValueSymbol(node.parent)
      : this.checker.getSymbolAtLocation(node);
    const declaration = symbol?.flags === ts.SymbolFlags.Alias ? symbol.declarations?.[0] : declarationOf(symbol);
    if (declaration?.getSourceFile() !== node.getSourceFile()) return { ...UNKNOWN, from: 'global', name: node.text };
    const traced = this.trace(declaration);
    return traced.name === '' ? { ...traced, name: node.text } : traced;
  }

  private ofAccess(node: ts.PropertyAccessExpression): Traced {
    const { expression, name } = node;
    // In plain JavaScript, `exports.name` and `this.name` declare what is assigned to them.
    const isOwn = /^(this|(module\.)?exports)$/.test(expression.getText());
    if (!isOwn) return this.member(this.trace(expression), name.text, node);
    const declaration = this.ownDeclaration(this.checker.getSymbolAtLocation(name));
    if (!declaration) return UNKNOWN;
    const isAssigned = declaration === node && ts.isBinaryExpression(node.parent);
    const traced = this.trace(isAssigned ? node.parent.right : declaration);
    return traced.name === '' ? { ...traced, name: name.text } : traced;
  }

  private ofDeclaration(node: ts.Node): Traced {
    const taken = takenBy(node);
    if (taken)
      return this.imported(taken, ts.getNameOfDeclaration(node as ts.Declaration)?.getText() ?? taken.exported);
    if (ts.isExportSpecifier(node)) {
      const target = this.checker.getExportSpecifierLocalTargetSymbol(node)?.declarations?.[0];
      return target ? this.trace(target) : UNKNOWN;
    }
    if (ts.isExportAssignment(node)) return this.trace(node.expression);
    if (ts.isShorthandPropertyAssignment(node)) return this.trace(node.name);
    if (ts.isPropertyAssignment(node)) return this.trace(node.initializer);
    if (ts.isBindingElement(node)) return this.ofBinding(node);
    if (ts.isParameter(node)) return this.ofParameter(node);
    if (ts.isGetAccessor(node)) return likeliest(returnedBy(node).map((each) => this.trace(each)));
    if (ts.isVariableDeclaration(node) || ts.isPropertyDeclaration(node))
      return likeliest(this.valuesOf(node).map((each) => this.trace(each)));
    const isCode = ts.isFunctionLike(node) || ts.isClassLike(node) || ts.isObjectLiteralExpression(node);
    return isCode || ts.isModuleDeclaration(node) ? local(node) : UNKNOWN;
  }

  /** Its initializer, and what its file assigns to it. */
  private valuesOf(node: ts.VariableDeclaration | ts.PropertyDeclaration): ts.Node[] {
    const values: ts.Node[] = node.initializer ? [node.initializer] : [];
    if (ts.getCombinedNodeFlags(node) & ts.NodeFlags.Const) return values;
    const scope = ts.isPropertyDeclaration(node) ? node.parent : ts.findAncestor(node, ts.isBlock);
    const name = node.name.getText();
    visitAll(scope ?? node.getSourceFile(), (each) => {
      if (!ts.isBinaryExpression(each) || !/^(\?\?|\|\|)?=$/.test(each.operatorToken.getText())) return;
      const target = ts.isPropertyAccessExpression(each.left) ? each.left.name : each.left;
      const isIt = ts.isMemberName(target) && target.text === name;
      if (isIt && declarationOf(this.checker.getSymbolAtLocation(target)) === node) values.push(each.right);
    });
    return values;
  }

  private ofBinding(node: ts.BindingElement): Traced {
    if (!ts.isObjectBindingPattern(node.parent) || node.dotDotDotToken) return UNKNOWN;
    const owner = this.trace(node.parent.parent);
    const key = (node.propertyName ?? node.name).getText();
    const [first] = owner.passages;
    const isExport = first?.exported === '=' && first.hops.length === 0;
    const traced = isExport ? this.exported({ ...first, exported: key, name: key }) : this.member(owner, key, node);
    return likeliest([traced, ...(node.initializer ? [this.trace(node.initializer)] : [])]);
  }

  /** A parameter is the caller's business, unless it has a default or only this file can call its function. */
  private ofParameter(node: ts.ParameterDeclaration): Traced {
    const given = [...(node.initializer ? [node.initializer] : []), ...this.argumentsFor(node)].map((each) =>
      this.trace(each),
    );
    const known = given.find(({ passages }) => passages.length > 0);
    return known ?? { ...UNKNOWN, from: 'parameter', name: node.name.getText() };
  }

  private argumentsFor(node: ts.ParameterDeclaration): ts.Node[] {
    const owner = node.parent;
    const named = ts.isVariableDeclaration(owner.parent) ? owner.parent : owner;
    const isPrivate = ts.isMethodDeclaration(owner)
      ? hasModifier(owner, ts.ModifierFlags.Private)
      : !hasModifier(named, ts.ModifierFlags.Export);
    const name = isPrivate ? ts.getNameOfDeclaration(named)?.getText() : undefined;
    if (name === undefined) return [];
    const found: ts.Node[] = [];
    visitAll(node.getSourceFile(), (each) => {
      if (!ts.isCallExpression(each)) return;
      const callee = ts.isPropertyAccessExpression(each.expression) ? each.expression.name : each.expression;
      const argument = each.arguments[owner.parameters.indexOf(node)];
      if (!argument || !ts.isMemberName(callee) || callee.text !== name) return;
      if (declarationOf(this.checker.getSymbolAtLocation(callee)) === named) found.push(argument);
    });
    return found;
  }

  private imported({ specifier, exported }: Taken, name: string): Traced {
    return this.exported({ ...this.exports.moduleOf(specifier), specifier, exported, name, hops: [] });
  }

  private exported(passage: Passage): Traced {
    const traced: Traced = { from: 'export', name: passage.name, hops: [], passages: [passage] };
    const { file, exported } = passage;
    if (!file || exported === '*') return traced;
    const found = this.exports.declarationOf(file, exported);
    if (!found) return exported === '=' ? { ...traced, declaration: file } : traced;
    const inner = 'specifier' in found ? this.imported(found, passage.name) : this.trace(found);
    const forwards = 'specifier' in found || (ts.isExportSpecifier(found) && inner.passages[0]?.hops.length === 0);
    const isNamespace = inner.passages.at(-1)?.exported === '*';
    return joined({ ...traced, passages: [{ ...passage, forwards: forwards || isNamespace }] }, inner);
  }

  private member(owner: Traced, name: string, node: ts.Node): Traced {
    if (owner.from === 'global' && owner.hops.length === 0 && /^(globalThis|global|window)$/.test(owner.name))
      return { ...owner, name };
    const traced = withHop(owner, { kind: 'member', name, node });
    const last = owner.passages.at(-1);
    if (last?.exported === '*') {
      const inner = this.exported({ ...last, exported: name, name });
      return joined({ ...traced, passages: traced.passages.slice(0, -1) }, inner);
    }
    if (!owner.declaration) return traced;
    if (isInvocation(owner.declaration)) return { ...traced, declaration: owner.declaration };

    const declaration = this.memberDeclaration(owner.declaration, name);
    if (declaration)
      return joined({ ...traced, passages: traced.passages.filter(({ isBase }) => !isBase) }, this.trace(declaration));
    return last?.isBase ? traced : joined(traced, withHop(this.baseOf(owner.declaration), traced.hops.at(-1)!));
  }

  private memberDeclaration(owner: ts.Node, name: string): ts.Node | undefined {
    const { checker } = this;
    if (ts.isSourceFile(owner)) {
      const found = this.exports.declarationOf(owner, name);
      return found && 'specifier' in found ? undefined : found;
    }
    const type = checker.getTypeAtLocation(owner);
    const statics = ts.isClassLike(owner) && type.symbol ? checker.getTypeOfSymbol(type.symbol) : undefined;
    return this.ownDeclaration(type.getProperty(name) ?? statics?.getProperty(name));
  }

  private ownDeclaration(symbol: ts.Symbol | undefined): ts.Node | undefined {
    const declaration = symbol?.declarations?.findLast((each) => 'body' in each && each.body) ?? declarationOf(symbol);
    const file = declaration?.getSourceFile();
    return file && !file.isDeclarationFile && isProjectFile(this.root, file.fileName) ? declaration : undefined;
  }

  /** The library's class that a class of the project extends, however indirectly. */
  private baseOf(declaration: ts.Node): Traced {
    const clauses = ts.isClassLike(declaration) ? (declaration.heritageClauses ?? []) : [];
    const extended = clauses.flatMap(({ types }) => types).find(isExtended);
    const base = extended ? this.trace(extended) : UNKNOWN;
    if (base.declaration && base.declaration !== declaration) return this.baseOf(base.declaration);
    return { ...UNKNOWN, passages: base.passages.slice(-1).map((passage) => ({ ...passage, isBase: true })) };
  }

  private ofInvocation(node: Invocation): Traced {
    const specifier = anySpecifierOf(node);
    const callee = calleeOf(node);
    if (specifier) {
      const storage = storageOf(node);
      const name = storage && ts.isVariableDeclaration(storage) ? storage.name.getText() : specifier.text;
      return this.imported({ specifier, exported: callee.kind === ts.SyntaxKind.ImportKeyword ? '*' : '=' }, name);
    }
    const [first] = argumentsOf(node);
    const called = ts.isPropertyAccessExpression(callee) ? callee.name.text : callee.getText();
    if (called === 'promisify' && first) {
      const promised = this.trace(first);
      return { ...withHop(promised, { kind: 'promisify', node }), declaration: promised.declaration };
    }
    if (called === 'bind' && ts.isPropertyAccessExpression(callee)) return this.trace(callee.expression);
    return this.invoked(this.trace(callee), node);
  }

  private invoked(callee: Traced, node: Invocation): Traced {
    const { declaration } = callee;
    const constructs = ts.isNewExpression(node);
    const returned =
      declaration && !constructs ? likeliest(returnedBy(declaration).map((each) => this.trace(each))) : UNKNOWN;
    const isMade = (each: SourceHop): boolean => each.kind === 'member' || each.makes === true;
    const givesObject = returned.passages.every(({ hops }) => hops.every(isMade));
    const givesClient =
      givesObject && comesFromPackage(returned) && returned.passages.at(-1)!.hops.some(({ makes }) => makes);
    const makes = givesClient || this.makes(callee, node);
    // `procedure.use(middleware).input(schema)` runs no middleware yet.
    const goesOnBuilding =
      declaration && isInvocation(declaration) && runsOnLoad(node) && ts.isPropertyAccessExpression(calleeOf(node));
    const hop: SourceHop = {
      kind: constructs ? 'new' : 'call',
      node,
      runs: goesOnBuilding ? undefined : declaration,
      makes,
    };
    const traced = withHop(callee, hop);

    if (constructs && declaration) return { ...joined(traced, withHop(this.baseOf(declaration), hop)), declaration };
    // What a wrapper such as `memoize(f)` returns does what its argument does.
    if (runsOnLoad(node) && argumentsOf(node).some(ts.isFunctionLike)) return { ...traced, declaration: node };
    return givesObject ? joined(traced, returned) : traced;
  }

  /** A call's result is something to work with when it outlives the call's function, or is a new instance that is kept or used. */
  private makes({ passages }: Traced, node: Invocation): boolean {
    if (runsOnLoad(node)) return !isDiscarded(node);
    const own = passages.filter(({ forwards }) => !forwards);
    const isFirstCall = own.length === 1 && own[0]!.hops.every(({ kind }) => kind === 'member');
    const name = calleeOf(node).getText().split('.').at(-1)!;
    const isNamedSo =
      ts.isNewExpression(node) ||
      (!own[0]?.file &&
        [name, own[0]?.hops.length ? '' : (own[0]?.exported ?? '')].some((each) => MAKES_CLIENT.test(each)));
    const isAwaited = ts.isAwaitExpression(node.parent);
    const storage = storageOf(node);
    const isInitializer = storage !== undefined && ts.isPropertyDeclaration(storage);
    const isReturned = ts.isReturnStatement(outermost(node).parent) || ts.isArrowFunction(outermost(node).parent);
    const isUsedAtOnce = ts.isNewExpression(node) && ts.isPropertyAccessExpression(outermost(node).parent);
    const isKept = storage !== undefined || isReturned || isUsedAtOnce;
    if (!isFirstCall || !(isInitializer || (isNamedSo && isKept && !isAwaited))) return false;
    const type = this.checker.getTypeAtLocation(node);
    return (
      !type.getProperty('then') &&
      !(type.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike | ts.TypeFlags.BooleanLike))
    );
  }
}
