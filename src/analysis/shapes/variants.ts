import { ts } from 'ts-morph';
import type { ObjectShape, Parameter, Shape } from '../../model/subject/shape';
import { namesVariantType, variantAskedBy, variantNamed, type Variant } from '../../model/subject/variants';
import { lastName, memberOf, type Reference } from '../../model/test/reference';
import { declarationOf, isPrivate, isProtected } from '../compiler/symbols';
import type { ShapeTable } from './shape-table';

const CONTENT_DEPTH = 0.1;

/** A function or a constant, such as `ok` or `None`, that gives one case of a type. */
interface Maker {
  variant: Variant;
  callee: Reference;
  signature?: ts.Signature;
  /** The type as the maker declares it. */
  made: ts.Type;
}

function partsOf(type: ts.Type): readonly ts.Type[] {
  return type.isUnionOrIntersection() ? type.types.flatMap(partsOf) : [type];
}

function argumentsOf(checker: ts.TypeChecker, type: ts.Type): readonly ts.Type[] {
  const isReference =
    type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  return isReference ? checker.getTypeArguments(type as ts.TypeReference) : (type.aliasTypeArguments ?? []);
}

/** A Result or an Option with methods. One that is plain data needs no maker. */
export function isVariantType(type: ts.Type): boolean {
  const members = type.getProperties();
  const hasMethods = members.some(({ flags }) => flags & ts.SymbolFlags.Method);
  const questions = new Set(members.flatMap(({ name }) => variantAskedBy(name) ?? []));
  return questions.size > 1 || (hasMethods && namesVariantType(type.getSymbol()?.name ?? ''));
}

/** The type's static members and the exports near it that are named after a case. */
function candidatesFor({ checker, references }: ShapeTable, symbol: ts.Symbol): [ts.Symbol, Reference][] {
  const near = references.near(declarationOf(symbol)!.getSourceFile());
  const owners = near.filter(
    ([each, { name }]) => each.flags & ts.SymbolFlags.Value && (each === symbol || namesVariantType(name)),
  );
  const statics = owners.flatMap(([owner, reference]) =>
    checker
      .getTypeOfSymbol(owner)
      .getProperties()
      .filter((member) => !isPrivate(member) && !isProtected(member))
      .map((member): [ts.Symbol, Reference] => [member, memberOf(reference, member.name)]),
  );
  return [...near, ...statics].filter(
    ([each, reference]) => each.flags & ts.SymbolFlags.Value && variantNamed(lastName(reference)),
  );
}

function makersOf(builder: ShapeTable, symbol: ts.Symbol): Maker[] {
  const own = variantNamed(symbol.name);
  const makers = candidatesFor(builder, symbol).flatMap(([candidate, callee]): Maker[] => {
    const type = builder.checker.getTypeOfSymbol(candidate);
    const variant = variantNamed(lastName(callee))!;
    const signatures = [...type.getCallSignatures(), ...type.getConstructSignatures()];
    const signature = signatures.find(({ parameters }) => parameters.length > 0) ?? signatures[0];
    const made = partsOf(signature?.getReturnType() ?? type).find(
      (part) => (part.aliasSymbol?.name === 'Readonly' ? part.aliasTypeArguments![0]! : part).getSymbol() === symbol,
    );
    return made && (own ?? variant) === variant && (signature || variant === 'none')
      ? [{ variant, callee, signature, made }]
      : [];
  });
  // A function reads better than `new`, where there are both.
  const inOrder = makers.toSorted((a, b) => Number(constructs(a)) - Number(constructs(b)));
  return (['success', 'failure', 'none'] as const).flatMap(
    (each) => inOrder.find(({ variant }) => variant === each) ?? [],
  );
}

function constructs({ signature }: Maker): boolean {
  const declaration = signature?.declaration;
  return (
    declaration !== undefined &&
    (ts.isConstructorDeclaration(declaration) || ts.isConstructSignatureDeclaration(declaration))
  );
}

/** What the maker takes to give this very type. Undefined where the type rules its case out. */
function parametersOf(
  builder: ShapeTable,
  { signature, made }: Maker,
  type: ts.Type,
  depth: number,
): Parameter[] | undefined {
  const { checker } = builder;
  const [parameter] = signature!.parameters;
  if (!parameter) return [];
  const declared = checker.getTypeOfSymbol(parameter);
  const index = argumentsOf(checker, made).findIndex(
    (each) => each.isTypeParameter() && partsOf(declared).includes(each),
  );
  const content = argumentsOf(checker, type)[index] ?? declared;
  if (content.flags & ts.TypeFlags.Never) return undefined;
  if (
    content.flags & ts.TypeFlags.Void &&
    checker.isOptionalParameter(parameter.valueDeclaration as ts.ParameterDeclaration)
  )
    return [];
  return [{ name: parameter.name, shape: builder.idOf(content, depth + CONTENT_DEPTH), optional: false, rest: false }];
}

/** One option for each case of a Result or an Option, each made by the function for it. Undefined for any other type. */
export function variantShape(builder: ShapeTable, type: ts.Type, depth: number, whole: ObjectShape): Shape | undefined {
  const symbol = type.getSymbol();
  const declaration = declarationOf(symbol);
  if (!symbol || !declaration || declaration.getSourceFile() === builder.file || !isVariantType(type)) return undefined;
  const awaited = builder.checker.getAwaitedType(type);
  if (awaited && awaited !== type) builder.idOf(awaited, depth);
  const cases = makersOf(builder, symbol).flatMap((maker): Shape[] => {
    const { variant, callee, signature } = maker;
    if (!signature) return [{ kind: 'constant', reference: callee, variant }];
    const parameters = parametersOf(builder, maker, type, depth)?.map((each) => ({
      ...each,
      name: variant === 'failure' ? 'error' : 'value',
    }));
    if (!parameters) return [];
    const creator = { callee, constructs: constructs(maker), signature: { parameters, returns: builder.idOf(type) } };
    return [
      {
        ...whole,
        name: variantNamed(symbol.name) ? 'Result' : symbol.name.replace(/(Type|Impl)$/, ''),
        role: 'data',
        creators: [creator],
        hasFactory: true,
        variant,
      },
    ];
  });
  return cases.length > 1 ? { kind: 'union', options: cases.map((each) => builder.add(each)) } : cases[0];
}
