import { ts } from 'ts-morph';
import { declarationOf, isProjectFile, visitAll } from '../../analysis/compiler/symbols';
import type { FixContext } from '../context';
import { calledName, usesIn } from '../editing/syntax';
import { PosedTypes } from './posed-types';
import { isInChangedSource, type RepairContext } from './repair';

/** A place where a test names a member or an export, with the types that it may belong to. */
interface Mention {
  node: ts.Identifier | ts.StringLiteralLike;
  owners: ts.Type[];
}

/** A name that the tests use and the source no longer has. */
export interface StaleName {
  name: string;
  /** The class, type or module that lacks it. */
  owner: ts.Type;
  /** Every place that names it, but for those that mean a namesake which is still there. */
  nodes: Mention['node'][];
}

const SPIES = /^(spyOn|stub|spy|method|replace|replaceProperty)$/;

function ownersOfKey(context: RepairContext, posed: PosedTypes, key: ts.Node): ts.Type[] {
  const picked = ts.findAncestor(key, ts.isTypeReferenceNode);
  const [whole] = picked && /^(Pick|Omit)$/.test(picked.typeName.getText()) ? (picked.typeArguments ?? []) : [];
  if (whole) return [context.checker.getTypeFromTypeNode(whole)];
  return posed.ofVariable(ts.findAncestor(key, ts.isVariableDeclaration)?.name);
}

function ownersOfText(context: RepairContext, posed: PosedTypes, node: ts.StringLiteralLike): ts.Type[] | undefined {
  const { parent } = node;
  if (ts.isElementAccessExpression(parent)) return posed.of(parent.expression);
  if (ts.isLiteralTypeNode(parent)) {
    const { parent: indexed } = parent;
    return ts.isIndexedAccessTypeNode(indexed)
      ? [context.checker.getTypeFromTypeNode(indexed.objectType)]
      : ownersOfKey(context, posed, node);
  }
  const isSpied = ts.isCallExpression(parent) && parent.arguments[1] === node && SPIES.test(calledName(parent) ?? '');
  return isSpied ? posed.of(parent.arguments[0]!) : undefined;
}

function ownersOfName(context: RepairContext, posed: PosedTypes, node: ts.Identifier): ts.Type[] | undefined {
  const { checker } = context;
  const { parent } = node;
  if (ts.isImportSpecifier(parent) && (parent.propertyName ?? parent.name) === node) {
    const module = checker.getSymbolAtLocation(parent.parent.parent.parent.moduleSpecifier);
    return module && [checker.getTypeOfSymbol(module)];
  }
  if (ts.isBindingElement(parent) && ts.isObjectBindingPattern(parent.parent)) {
    const isKey = !parent.dotDotDotToken && (parent.propertyName ?? parent.name) === node;
    return isKey ? [checker.getTypeAtLocation(parent.parent)] : undefined;
  }
  if ((parent as ts.NamedDeclaration).name !== node) return undefined;
  if (ts.isPropertyAccessExpression(parent)) return posed.of(parent.expression);
  if (ts.isTypeElement(parent)) return ownersOfKey(context, posed, node);
  if (ts.isObjectLiteralExpression(parent.parent)) return posed.of(parent.parent);
  const bases = ts.isClassLike(parent.parent) ? parent.parent.heritageClauses : undefined;
  return bases?.flatMap(({ types }) => types.map((base) => checker.getTypeAtLocation(base)));
}

/** A module's type leaves out the types that it exports. */
export function membersOf({ checker }: FixContext, owner: ts.Type): ts.Symbol[] {
  const symbol = owner.getSymbol();
  const isModule = symbol !== undefined && (symbol.flags & ts.SymbolFlags.ValueModule) !== 0;
  return [...checker.getApparentType(owner).getProperties(), ...(isModule ? checker.getExportsOfModule(symbol) : [])];
}

/** The name of a class or a type, or the file name of a module. */
export function ownerName(owner: ts.Type): string {
  const symbol = owner.aliasSymbol ?? owner.getSymbol();
  const declaration = declarationOf(symbol);
  if (declaration && ts.isSourceFile(declaration)) return declaration.fileName.replace(/.*\//, '');
  return symbol && !symbol.name.startsWith('__') ? symbol.name : 'the source';
}

/** A barrel counts as changed when a file that it may pass on has. */
function mayHaveChanged(context: RepairContext, owner: ts.Type): boolean {
  const declaration = declarationOf(owner.getSymbol());
  if (!declaration || owner.getStringIndexType()) return false;
  const isOwnModule = ts.isSourceFile(declaration) && isProjectFile(context.project.root, declaration.fileName);
  const inheritsFromChanged = (): boolean =>
    owner.getProperties().some((member) => isInChangedSource(context, declarationOf(member)));
  return (
    isOwnModule || isInChangedSource(context, declaration) || (owner.isClassOrInterface() && inheritsFromChanged())
  );
}

export function staleNames(context: RepairContext): StaleName[] {
  const { file } = context;
  const posed = new PosedTypes(context);
  const mentions: Mention[] = [];
  visitAll(file, (node) => {
    if (!ts.isIdentifier(node) && !ts.isStringLiteralLike(node)) return;
    const owners = ts.isIdentifier(node) ? ownersOfName(context, posed, node) : ownersOfText(context, posed, node);
    if (owners) mentions.push({ node, owners });
  });
  const isDeclared = ({ node, owners }: Mention): boolean =>
    owners
      .flatMap((owner) => membersOf(context, owner))
      .some(
        ({ name, declarations }) => name === node.text && declarations?.some((each) => each.getSourceFile() !== file),
      );
  const homeless = mentions.filter((mention) => !isDeclared(mention));
  return [...new Set(homeless.map(({ node }) => node.text))].flatMap((name) => {
    const own = homeless.filter(({ node }) => node.text === name);
    const owner = own.flatMap(({ owners }) => owners).find((each) => mayHaveChanged(context, each));
    return owner ? [{ name, owner, nodes: own.map(({ node }) => node) }] : [];
  });
}

/** The uses of the variable that an import or a destructuring makes of a name. */
export function usesOfBinding({ file }: FixContext, node: ts.Node): ts.Identifier[] {
  const binding = node.parent;
  if (!ts.isImportSpecifier(binding) && !ts.isBindingElement(binding)) return [];
  const scope = ts.findAncestor(binding, ts.isBlock) ?? file;
  return usesIn(scope).filter((use) => use.text === binding.name.getText() && use !== node);
}
