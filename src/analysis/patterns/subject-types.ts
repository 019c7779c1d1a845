import { ts } from 'ts-morph';
import type { Subject } from '../../model/subject/subject';
import { dottedName } from '../../model/test/reference';
import type { References } from '../compiler/references';
import { resolveAlias } from '../compiler/symbols';

/** The symbol that a subject was made from. For a variable that holds a class, it is the class. */
export function symbolOfSubject(
  checker: ts.TypeChecker,
  references: References,
  source: ts.SourceFile,
  { reference, instances }: Subject,
): ts.Symbol {
  const [symbol] = [...references.exportsOfFile(source)].find(
    ([, each]) => dottedName(each) === dottedName(reference) && each.exported === reference.exported,
  )!;
  return instances ? checker.getTypeOfSymbol(symbol).symbol : symbol;
}

/** A class or interface and all that it extends or implements, nearest first. */
export function lineageOf(checker: ts.TypeChecker, symbol: ts.Symbol): ts.Symbol[] {
  const lineage = new Set([symbol]);
  for (const each of lineage) {
    const clauses = (each.declarations ?? []).flatMap((node) =>
      ts.isClassLike(node) || ts.isInterfaceDeclaration(node) ? [...(node.heritageClauses ?? [])] : [],
    );
    for (const { expression } of clauses.flatMap(({ types }) => [...types])) {
      const base = checker.getSymbolAtLocation(expression);
      if (base) lineage.add(resolveAlias(checker, base));
    }
  }
  return [...lineage];
}
