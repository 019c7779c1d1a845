import { ts } from 'ts-morph';
import { memberOf, type Reference } from '../../model/reference';
import type { References } from '../references';
import { hasModifier, declarationOf, visitAll } from '../symbols';

export interface ContextRead {
  call: ts.CallExpression;
  callee: Reference;
}

function referenceTo(checker: ts.TypeChecker, references: References, node: ts.Expression): Reference | undefined {
  const symbol = checker.getSymbolAtLocation(node);
  const exported = symbol && references.to(symbol);
  if (exported || !ts.isPropertyAccessExpression(node)) return exported;
  if (hasModifier(declarationOf(symbol), ts.ModifierFlags.NonPublicAccessibilityModifier)) return undefined;
  const isThis = node.expression.kind === ts.SyntaxKind.ThisKeyword;
  const isStatic = hasModifier(declarationOf(symbol), ts.ModifierFlags.Static);
  const owner = isThis && !isStatic ? undefined : referenceTo(checker, references, node.expression);
  return owner && memberOf(owner, node.name.text);
}

/** The places where these files read the store of an `AsyncLocalStorage` that a test can import. */
export function contextReads(
  checker: ts.TypeChecker,
  references: References,
  files: Iterable<ts.SourceFile>,
): ContextRead[] {
  const found: ContextRead[] = [];
  for (const file of [...files].filter(({ text }) => text.includes('.getStore('))) {
    visitAll(file, (call) => {
      if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return;
      const { expression: receiver, name } = call.expression;
      if (name.text !== 'getStore' || checker.getTypeAtLocation(receiver).getSymbol()?.name !== 'AsyncLocalStorage')
        return;
      const storage = referenceTo(checker, references, receiver);
      if (storage) found.push({ call, callee: memberOf(storage, name.text) });
    });
  }
  return found;
}
