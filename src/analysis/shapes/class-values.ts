import { ts } from 'ts-morph';
import type { Reference } from '../../model/test/reference';
import { declarationOf, hasModifier, resolveAlias } from '../compiler/symbols';
import type { ShapeTable } from './shape-table';

const MOST_CLASSES = 4;

/**
 * For a type such as `new () => Shape` whose values the code only compares or passes on, the classes in its sight that
 * make such instances. None for any other type.
 */
export function classesOfType({ checker, file, references, usage }: ShapeTable, type: ts.Type): Reference[] {
  const [signature] = type.getConstructSignatures();
  const isOnlyConstructor =
    type.getCallSignatures().length === 0 && !type.getProperties().some((each) => usage.uses(each));
  if (!signature || !isOnlyConstructor || usage.invocationsOf(type).length > 0) return [];
  const made = checker.getBaseConstraintOfType(signature.getReturnType()) ?? checker.getUnknownType();
  const fits = (symbol: ts.Symbol): boolean =>
    (symbol.flags & ts.SymbolFlags.Class) !== 0 &&
    !hasModifier(declarationOf(symbol), ts.ModifierFlags.Abstract) &&
    checker.isTypeAssignableTo(checker.getDeclaredTypeOfSymbol(symbol), made);
  const inSight = checker
    .getSymbolsInScope(file, ts.SymbolFlags.Class | ts.SymbolFlags.Alias)
    .filter((symbol) => declarationOf(symbol)?.getSourceFile() === file)
    .map((symbol) => resolveAlias(checker, symbol));
  return [...new Set([made.getSymbol() ?? [], inSight].flat())]
    .filter(fits)
    .flatMap((symbol) => references.to(symbol) ?? [])
    .slice(0, MOST_CLASSES);
}
