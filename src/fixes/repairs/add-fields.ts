import { ts } from 'ts-morph';
import { declarationOf, isPrivate } from '../../analysis/compiler/symbols';
import { withCasts } from '../../analysis/syntax/casts';
import type { Value } from '../../model/test/value';
import { printKey } from '../../render/values/syntax';
import { Draft } from '../editing/draft';
import { findAll, lineOf } from '../editing/syntax';
import { canBeTried } from './beyond-trial';
import { earlierDeclarations } from './earlier-declarations';
import { NewValues, scopesFor } from './new-values';
import { PosedTypes } from './posed-types';
import { isInChangedSource, type RepairContext, type Repairer } from './repair';
import { ownerName } from './stale-names';

/** A required member that some literals lack. */
interface Lack {
  member: ts.Symbol;
  owner: ts.Type;
  literals: ts.ObjectLiteralExpression[];
}

function lacksIn(context: RepairContext): Lack[] {
  const { checker, change, file } = context;
  const posed = new PosedTypes(context);
  const lacks = new Map<ts.Declaration, Lack>();
  for (const literal of findAll(file, ts.isObjectLiteralExpression)) {
    const own = checker.getTypeAtLocation(literal);
    const likenessOf = (type: ts.Type): number =>
      own.getProperties().filter(({ name }) => type.getProperty(name)).length;
    const [owner] = posed
      .of(literal)
      .filter((type) => isInChangedSource(context, declarationOf(type.getSymbol())))
      .sort((a, b) => likenessOf(b) - likenessOf(a));
    for (const member of owner?.getProperties() ?? []) {
      const declaration = declarationOf(member);
      if (!declaration || member.flags & ts.SymbolFlags.Optional || isPrivate(member) || own.getProperty(member.name))
        continue;
      // A cast says that the rest is left out on purpose, which cannot go for a field that was not there yet.
      const isCast = withCasts(literal) !== literal;
      const isNew = earlierDeclarations(change, declaration, member.name)?.length === 0;
      const isData = checker.getTypeOfSymbol(member).getCallSignatures().length === 0;
      if (isCast ? !(isNew && isData) : context.errorsAt.length === 0) continue;
      if (!canBeTried(context, literal)) continue;
      const lack = lacks.get(declaration) ?? { member, owner: owner!, literals: [] };
      lacks.set(declaration, { ...lack, literals: [...lack.literals, literal] });
    }
  }
  return [...lacks.values()];
}

/** Gives the object literals of a type the member that it now requires. */
export const addFields: Repairer = (context) =>
  lacksIn(context).map(({ member, owner, literals }) => {
    const { checker } = context;
    const values = new NewValues(
      context,
      member.name,
      checker.getTypeOfSymbol(member),
      declarationOf(member)!.getSourceFile(),
    );
    const spelled = (value: Value): Draft => {
      const draft = new Draft(context);
      const scopeOf = scopesFor(draft);
      for (const literal of literals)
        draft.addProperty(literal, printKey(member.name), values.print(draft, literal, scopeOf(literal), value, 0));
      return draft;
    };
    return {
      summary: `Added ${member.name} to each ${ownerName(owner)}.`,
      line: lineOf(literals[0]!),
      isCertain: false,
      alternatives: values.choices.map((value) => () => [spelled(value)]),
    };
  });
