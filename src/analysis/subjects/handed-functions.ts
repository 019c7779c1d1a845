import { ts } from 'ts-morph';
import { holdsQueryPart } from '../../libraries/query-builders';
import type { SubjectFile } from '../../model/subject/subject';
import { outermost } from '../boundary/timing';
import { calleeOf, isInvocation } from '../boundary/traced';
import { isOfLanguage, rangeOf, visitAll } from '../compiler/symbols';
import type { ShapeTable } from '../shapes/shape-table';
import { declaredSignature } from '../shapes/signatures';
import { isCalled } from '../syntax/expressions';

const DEPTH = 1;

/** The names that the file mentions other than to declare or call them. */
function passedNames(file: ts.SourceFile): Set<string> {
  const names = new Set<string>();
  visitAll(file, (node) => {
    if (ts.isPropertyAccessExpression(node) && node.expression.kind === ts.SyntaxKind.ThisKeyword && !isCalled(node))
      names.add(`this.${node.name.text}`);
    if (!ts.isIdentifier(node) || isCalled(node)) return;
    const isLabel = (node.parent as ts.NamedDeclaration).name === node;
    if (!isLabel || ts.isShorthandPropertyAssignment(node.parent)) names.add(node.text);
  });
  return names;
}

function mayBeHandedOver(builder: ShapeTable, node: ts.SignatureDeclaration, passed: ReadonlySet<string>): boolean {
  const { parent } = outermost(node);
  if (ts.isMethodDeclaration(node))
    return ts.isObjectLiteralExpression(parent) || passed.has(`this.${node.name.getText()}`);
  const named = ts.isVariableDeclaration(parent) ? parent : node;
  if (ts.isFunctionDeclaration(node) || named !== node) return passed.has(named.name?.getText() ?? '');
  if (!ts.isArrowFunction(node) && !ts.isFunctionExpression(node)) return false;
  // The language calls what it is given in `map` or `then` by itself.
  return !isInvocation(parent) || !isOfLanguage(builder.checker.getSymbolAtLocation(calleeOf(parent)));
}

/** The file's functions that other code may be given to call, such as handlers and listeners, outer ones first. */
export function handedFunctions(builder: ShapeTable): SubjectFile['handedFunctions'] {
  const passed = passedNames(builder.file);
  const found: SubjectFile['handedFunctions'] = [];
  visitAll(builder.file, (node) => {
    if (!ts.isFunctionLike(node) || !('body' in node && node.body) || !mayBeHandedOver(builder, node, passed)) return;
    const signature = builder.checker.getSignatureFromDeclaration(node);
    const isQueryPart = ts.isPropertyAssignment(node.parent) && holdsQueryPart(node.parent.name.getText());
    if (signature)
      found.push({ range: rangeOf(node), signature: declaredSignature(builder, signature, DEPTH), isQueryPart });
  });
  return found;
}
