import { ts } from 'ts-morph';
import { exportOf, memberOf, type Reference } from '../../model/test/reference';
import type { References } from '../compiler/references';
import { declarationOf, hasModifier, isPrivate, visitAll } from '../compiler/symbols';
import type { ShapeTable } from '../shapes/shape-table';
import { packageOf } from '../syntax/expressions';

export interface ContextRead {
  store: ts.Type;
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

const HOLDS_STORAGE = /^[^(]*AsyncLocalStorage</;

/** Where no test can name the storage, it answers for every storage. */
const ANY_STORAGE: Reference = { ...exportOf('node:async_hooks', 'AsyncLocalStorage'), path: ['prototype'] };

function isStorage(type: ts.Type): boolean {
  return type.getSymbol()?.name === 'AsyncLocalStorage';
}

/** The storage that is read here: by its own `getStore`, or through a library's class or object that holds it. */
function storageAt(builder: ShapeTable, access: ts.PropertyAccessExpression): [ts.Type, Reference] | undefined {
  const { checker, references } = builder;
  const { expression: receiver, name } = access;
  if (name.text === 'getStore') {
    const type = checker.getTypeAtLocation(receiver);
    return isStorage(type) ? [type, referenceTo(checker, references, receiver) ?? ANY_STORAGE] : undefined;
  }
  const specifier = ts.isIdentifier(receiver) ? packageOf(checker, receiver) : undefined;
  if (specifier === undefined || builder.isLocal(checker.getSymbolAtLocation(name))) return undefined;
  const held = checker
    .getTypeAtLocation(receiver)
    .getProperties()
    .find((each) => HOLDS_STORAGE.test(declarationOf(each)?.getText() ?? '') && !isPrivate(each));
  references.lookFrom(access.getSourceFile());
  const owner = held && isStorage(checker.getTypeOfSymbol(held)) && referenceTo(checker, references, receiver);
  return owner ? [checker.getTypeOfSymbol(held), memberOf(owner, held.name)] : undefined;
}

/** The places where these files read the store of an `AsyncLocalStorage`. What they read of it counts as used. */
export function contextReads(builder: ShapeTable, files: Iterable<ts.SourceFile>): ContextRead[] {
  const found: ContextRead[] = [];
  for (const file of [...files].filter(({ text }) => /\.getStore\(|context/i.test(text))) {
    visitAll(file, (access) => {
      const [type, storage] = (ts.isPropertyAccessExpression(access) && storageAt(builder, access)) || [];
      if (!type || !storage) return;
      const [store = builder.checker.getAnyType()] = builder.checker.getTypeArguments(type as ts.TypeReference);
      found.push({ store, callee: memberOf(storage, 'getStore') });
      if (file !== builder.file) builder.usage.collect(ts.findAncestor(access, ({ parent }) => parent === file)!);
    });
  }
  return found;
}
