import { ts } from 'ts-morph';
import type { Creator, Opening, Signature } from '../../model/subject/shape';
import { unwraps } from '../../model/subject/variants';
import { memberOf, type Reference } from '../../model/test/reference';
import { variableName } from '../../model/words/names';
import { declarationOf, hasModifier, isPrivate, isProtected } from '../compiler/symbols';
import type { ShapeTable } from './shape-table';
import { declaredSignature } from './signatures';

const MOST_CONSTRUCTORS = 4;

/** How to get the instance out of what a factory returns. Undefined if it holds none. */
function openingOf(
  checker: ts.TypeChecker,
  returned: ts.Type,
  symbol: ts.Symbol,
  instanceOf: Reference,
): Opening | undefined {
  const optionsOf = (type: ts.Type): readonly ts.Type[] => (type.isUnion() ? type.types : [type]);
  const isIt = (type: ts.Type): boolean => type.getSymbol() === symbol;
  if (optionsOf(returned).some(isIt)) return { instanceOf, path: [], cast: 'content' };
  const contentOf = (owner: ts.Type, name: string): { type: ts.Type; isCalled: boolean } | undefined => {
    const member = owner.getProperty(name);
    if (!member || isPrivate(member) || isProtected(member)) return undefined;
    const type = checker.getTypeOfSymbol(member);
    const [signature] = type.getCallSignatures();
    return { type: signature?.getReturnType() ?? type, isCalled: signature !== undefined };
  };
  const openings = optionsOf(returned).flatMap((option) =>
    option.getProperties().flatMap(({ name }): Opening[] => {
      const own = unwraps(name) ? contentOf(option, name) : undefined;
      if (!own || !optionsOf(own.type).some(isIt)) return [];
      const all = optionsOf(returned).map((each) => contentOf(each, name)?.type);
      const isSure = all.every((type) => type && (isIt(type) || type.flags & ts.TypeFlags.Never));
      const cast = all.includes(undefined) ? 'result' : 'content';
      if (own.isCalled && cast === 'result') return [];
      return [{ instanceOf, path: [name], ...(own.isCalled && { isCalled: true }), ...(!isSure && { cast }) }];
    }),
  );
  return openings.find(({ cast }) => !cast) ?? openings[0];
}

/** The one `value` that an `Email` is made from is an email. */
function namedAfter(symbol: ts.Symbol, signature: Signature): Signature {
  const [only, ...others] = signature.parameters;
  const isVague = only !== undefined && others.length === 0 && /^(value|val|raw|input|text|str|[a-z])$/.test(only.name);
  return isVague ? { ...signature, parameters: [{ ...only, name: variableName(symbol.name) }] } : signature;
}

/** The public constructors of a class, or else the static methods that give an instance of it, perhaps in a Result or a promise. */
export function creatorsOf(
  builder: ShapeTable,
  symbol: ts.Symbol,
  reference: Reference,
  depth: number,
  viaSubclass = false,
): Creator[] {
  const { checker } = builder;
  const statics = checker.getTypeOfSymbol(symbol);
  const instance = builder.idOf(checker.getDeclaredTypeOfSymbol(symbol), depth);
  const hidden = viaSubclass ? ts.ModifierFlags.Private : ts.ModifierFlags.NonPublicAccessibilityModifier;
  const isAbstract = !viaSubclass && hasModifier(declarationOf(symbol), ts.ModifierFlags.Abstract);
  const constructors = isAbstract
    ? []
    : statics.getConstructSignatures().filter((signature) => !hasModifier(signature.declaration, hidden));
  const isOwn = declarationOf(symbol)?.getSourceFile() === builder.file;
  const described = (signature: ts.Signature, returns?: number): Signature => {
    const declared = declaredSignature(builder, signature, depth, returns);
    return isOwn && constructors.length > 0 ? declared : namedAfter(symbol, declared);
  };
  if (constructors.length > 0)
    return constructors
      .slice(0, MOST_CONSTRUCTORS)
      .map((signature) => ({ callee: reference, constructs: true, signature: described(signature, instance) }));
  return statics
    .getProperties()
    .filter((member) => member.flags & ts.SymbolFlags.Method && !isPrivate(member) && !isProtected(member))
    .flatMap((member) =>
      checker
        .getTypeOfSymbol(member)
        .getCallSignatures()
        .flatMap((signature): Creator[] => {
          const returned = signature.getReturnType();
          const given = checker.getAwaitedType(returned) ?? returned;
          const callee = memberOf(reference, member.name);
          const factory: Omit<Creator, 'signature'> = {
            callee,
            constructs: false,
            ...(returned.getProperty('then') && { awaits: true }),
          };
          if (given.getSymbol() === symbol) return [{ ...factory, signature: described(signature) }];
          const opens = openingOf(checker, given, symbol, reference);
          return opens ? [{ ...factory, signature: described(signature, instance), opens }] : [];
        }),
    );
}
