import { ts } from 'ts-morph';
import { memberNames } from '../../model/boundary/origin';
import { globalReference, memberOf, type Reference } from '../../model/test/reference';
import type { References } from '../compiler/references';
import { declarationOf, resolveAlias } from '../compiler/symbols';
import { ownExportOf } from './dependencies';
import { calleeOf, isInvocation, type Traced } from './traced';

/** The runner uses these classes too, so their prototypes must stay as they are. */
const BUILT_IN_TYPES = /\/@types\/node\/|\/lib\.[\w.]+\.d\.ts$/;
const STUBBED_GLOBALS = /^(fetch|crypto(\..*)?|process\.exit)$/;
export const PROTOTYPE = 'prototype';

/** The method on the prototype of the receiver's class. An instance's own function, such as an arrow field, has none. */
function onPrototype(
  checker: ts.TypeChecker,
  call: ts.Node,
  owner: (receiver: ts.Type) => Reference | undefined,
): Reference | undefined {
  const callee = isInvocation(call) ? calleeOf(call) : call;
  if (!ts.isPropertyAccessExpression(callee)) return undefined;
  const method = checker.getSymbolAtLocation(callee.name);
  const file = declarationOf(method)?.getSourceFile();
  const isOwnFunction = file !== undefined && !file.isDeclarationFile && !(method!.flags & ts.SymbolFlags.Method);
  if (!file || isOwnFunction || BUILT_IN_TYPES.test(file.fileName)) return undefined;
  const reference = owner(checker.getTypeAtLocation(callee.expression).getNonNullableType());
  return reference && memberOf(memberOf(reference, PROTOTYPE), callee.name.text);
}

/** A package's `export * as name` is a module's namespace, which takes no spy. */
function isOnNamespace(checker: ts.TypeChecker, call: ts.Node): boolean {
  const callee = isInvocation(call) ? calleeOf(call) : call;
  const owner = ts.isPropertyAccessExpression(callee) ? checker.getSymbolAtLocation(callee.expression) : undefined;
  const imported = owner?.declarations?.[0];
  const file = owner && declarationOf(resolveAlias(checker, owner));
  return (
    imported !== undefined &&
    ts.isImportSpecifier(imported) &&
    file !== undefined &&
    ts.isSourceFile(file) &&
    file.isDeclarationFile &&
    !BUILT_IN_TYPES.test(file.fileName)
  );
}

/** What a test spies on to answer a call: an export, a global, a member of either, or a method of a class. */
export function spyTargetOf(checker: ts.TypeChecker, references: References, traced: Traced): Reference | undefined {
  const ownExport = ownExportOf(traced);
  const hops = ownExport?.hops ?? traced.hops;
  if (!ownExport && (traced.from !== 'global' || !STUBBED_GLOBALS.test([traced.name, ...memberNames(hops)].join('.'))))
    return undefined;
  const root = ownExport
    ? { module: ownExport.module, exported: ownExport.exported, name: ownExport.name, path: [] }
    : globalReference(traced.name);
  const call = hops.findIndex(({ kind }) => kind !== 'member');
  const named = { ...root, path: memberNames(hops.slice(0, call)) };
  const rest = hops
    .slice(call)
    .map(({ kind }) => kind)
    .join(' ');

  if (named.path.length > 0 && call >= 0 && isOnNamespace(checker, hops[call]!.node)) return undefined;
  if (/^(call|new|promisify call)$/.test(rest)) return call < 0 ? undefined : named;
  if (rest === 'new member call') return onPrototype(checker, hops.at(-1)!.node, () => named);
  const classOf = ({ symbol }: ts.Type): Reference | undefined =>
    symbol && symbol.flags & ts.SymbolFlags.Class ? references.to(symbol) : undefined;
  return rest === 'call member call' ? onPrototype(checker, hops.at(-1)!.node, classOf) : undefined;
}
