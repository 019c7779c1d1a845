import { ts } from 'ts-morph';
import { isComponentFile } from '../../model/source-format';
import { hasModifier } from '../compiler/symbols';
import { isCast } from '../syntax/casts';

/** The expression with the casts and the `await` around it, none of which changes what it stands for. */
export function outermost(node: ts.Node): ts.Node {
  return isCast(node.parent) || ts.isAwaitExpression(node.parent) ? outermost(node.parent) : node;
}

/** Whether the code in a node waits for a call or a construction. A function that is called where it stands does not. */
function runsLater(node: ts.Node): boolean {
  if (ts.isPropertyDeclaration(node)) return !hasModifier(node, ts.ModifierFlags.Static);
  // A component's script runs for each of its instances.
  if (node.parent && ts.isSourceFile(node.parent) && isComponentFile(node.parent.fileName)) return true;
  if (!ts.isFunctionLike(node)) return false;
  const outer = outermost(node);
  return !ts.isCallExpression(outer.parent) || outer.parent.expression !== outer;
}

/** Whether a node runs while its module loads. */
export function runsOnLoad(node: ts.Node): boolean {
  const owner = ts.findAncestor(node.parent, (each) => ts.isDecorator(each) || runsLater(each));
  return owner === undefined || (ts.isDecorator(owner) && !ts.findAncestor(owner, ts.isBlock));
}

/** Visits the code that runs, and no types. With `now`, only what runs at once. */
export function visitCode(node: ts.Node, now: boolean, visit: (node: ts.Node) => void): void {
  const isType = ts.isTypeNode(node) && !isExtended(node);
  if (isType || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node)) return;
  if (ts.isImportDeclaration(node) || ts.isExportDeclaration(node) || ts.isImportEqualsDeclaration(node)) return;
  visit(node);
  ts.forEachChild(node, (child) => {
    if (!now || !runsLater(child)) return visitCode(child, now, visit);
    for (const decorator of ts.canHaveDecorators(child) ? (ts.getDecorators(child) ?? []) : [])
      visitCode(decorator, now, visit);
  });
}

/** Whether the node is what a class extends. */
export function isExtended(node: ts.Node): boolean {
  const { parent } = node;
  return ts.isHeritageClause(parent) && parent.token === ts.SyntaxKind.ExtendsKeyword && ts.isClassLike(parent.parent);
}

/** The declaration or assignment that stores an expression's value, perhaps as one of several alternatives. */
export function storageOf(node: ts.Node): ts.Node | undefined {
  const outer = outermost(node);
  const { parent } = outer;
  if (ts.isConditionalExpression(parent) && parent.condition !== outer) return storageOf(parent);
  if (ts.isBinaryExpression(parent)) {
    const operator = parent.operatorToken.getText();
    if (/^(\?\?|\|\|)$/.test(operator)) return storageOf(parent);
    return /^(\?\?|\|\|)?=$/.test(operator) && parent.right === outer ? parent : undefined;
  }
  const isStored = ts.isVariableDeclaration(parent) || ts.isPropertyDeclaration(parent) || ts.isParameter(parent);
  return isStored || ts.isExportAssignment(parent) ? parent : undefined;
}

/** The name of the variable or field that an expression is stored in. */
export function storedName(node: ts.Node): string | undefined {
  const storage = storageOf(node);
  const target =
    storage && (ts.isBinaryExpression(storage) ? storage.left : ts.getNameOfDeclaration(storage as ts.Declaration));
  const name = target && ts.isPropertyAccessExpression(target) ? target.name : target;
  return name && ts.isMemberName(name) ? name.text.replace(/^[#_]+(?=.)/, '') : undefined;
}

export function isDiscarded(node: ts.Node): boolean {
  const { parent } = outermost(node);
  return ts.isExpressionStatement(parent) || ts.isVoidExpression(parent);
}
