import { ts } from 'ts-morph';
import type { TypeText } from '../../model/test/reference';
import type { References } from './references';
import { declarationOf, isUntyped } from './symbols';

const DEEPEST = 4;
const MOST_UNION_OPTIONS = 5;
const KEYWORD =
  ts.TypeFlags.String |
  ts.TypeFlags.Number |
  ts.TypeFlags.Boolean |
  ts.TypeFlags.BigInt |
  ts.TypeFlags.ESSymbol |
  ts.TypeFlags.Void |
  ts.TypeFlags.Undefined |
  ts.TypeFlags.Null |
  ts.TypeFlags.NonPrimitive |
  ts.TypeFlags.Literal;

function joinTypes(types: readonly TypeText[], separator: string): TypeText {
  return types.flatMap((type, index) => (index === 0 ? type : [separator, ...type]));
}

/** The type that stands in for a type parameter: its default, its constraint, or else something easy to read. */
export function standInFor(checker: ts.TypeChecker, parameter: ts.Type): ts.Type {
  const constraint = checker.getBaseConstraintOfType(parameter);
  const isUnconstrained = !constraint || constraint === parameter || isUntyped(constraint);
  const byDefault = checker.getDefaultFromTypeParameter(parameter);
  if (byDefault && !(byDefault.flags & (ts.TypeFlags.Any | ts.TypeFlags.Never))) return byDefault;
  return isUnconstrained ? checker.getStringType() : constraint;
}

/** Writes types as a test can, without `any`. */
export class TypeWriter {
  constructor(
    private readonly checker: ts.TypeChecker,
    private readonly references: References,
  ) {}

  /** Undefined for a type that has no name a test can import. */
  write(type: ts.Type, depth = 0): TypeText | undefined {
    const { checker } = this;
    if (depth > DEEPEST) return undefined;
    if (isUntyped(type)) return ['unknown'];
    if (type.flags & ts.TypeFlags.TypeParameter) return this.write(standInFor(checker, type), depth + 1);
    if (type.flags & KEYWORD && !(type.flags & ts.TypeFlags.EnumLike)) return [checker.typeToString(type)];
    const aliased = type.aliasSymbol && this.named(type.aliasSymbol, type.aliasTypeArguments ?? [], depth);
    if (aliased) return aliased;
    if (checker.isArrayType(type)) {
      const [element] = checker.getTypeArguments(type as ts.TypeReference);
      const text = this.write(element!, depth + 1);
      return text && (text.includes(' | ') ? ['(', ...text, ')[]'] : [...text, '[]']);
    }
    if (type.isUnion() && !(type.flags & ts.TypeFlags.EnumLike)) return this.union(type, depth);
    const isNamed =
      (type.getSymbol()?.flags ?? 0) & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface | ts.SymbolFlags.Enum);
    const objectFlags = type.flags & ts.TypeFlags.Object ? (type as ts.ObjectType).objectFlags : 0;
    if (!isNamed || objectFlags & ts.ObjectFlags.Anonymous) return undefined;
    return this.named(
      type.symbol,
      objectFlags & ts.ObjectFlags.Reference ? checker.getTypeArguments(type as ts.TypeReference) : [],
      depth,
    );
  }

  private union(type: ts.UnionType, depth: number): TypeText | undefined {
    const present = this.checker.getNonNullableType(type);
    const isNullish = (option: ts.Type): boolean => (option.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)) !== 0;
    const options = type.types.some(isNullish) ? [present, ...type.types.filter(isNullish)] : type.types;
    const texts =
      options.length > MOST_UNION_OPTIONS ? [undefined] : options.map((option) => this.write(option, depth + 1));
    return texts.every((text) => text !== undefined) ? joinTypes(texts, ' | ') : undefined;
  }

  /** Trailing type arguments are left to their defaults where they are the defaults, or cannot be written. */
  private named(symbol: ts.Symbol, typeArguments: readonly ts.Type[], depth: number): TypeText | undefined {
    const reference = this.references.to(symbol);
    if (!reference) return undefined;
    const declaration = symbol.declarations?.find((each) => 'typeParameters' in each) ?? declarationOf(symbol);
    const parameters = ts.getEffectiveTypeParameterDeclarations(declaration as ts.DeclarationWithTypeParameters);
    const texts = typeArguments.slice(0, parameters.length).map((argument) => this.write(argument, depth + 1));
    const isNeeded = (text: TypeText | undefined, index: number): boolean => {
      const byDefault = parameters[index]!.default;
      const argument = typeArguments[index]!;
      // A default that follows from other arguments is a type of its own once they are filled in.
      if (parameters.some(({ name }) => byDefault?.getText().split(/\W+/).includes(name.text))) return false;
      return (
        !byDefault ||
        (text !== undefined &&
          !(argument.flags & (ts.TypeFlags.Any | ts.TypeFlags.TypeParameter)) &&
          argument !== this.checker.getTypeFromTypeNode(byDefault))
      );
    };
    const needed = texts.slice(0, texts.findLastIndex(isNeeded) + 1);
    if (needed.length === 0) return [reference];
    return needed.every((text) => text !== undefined) ? [reference, '<', ...joinTypes(needed, ', '), '>'] : undefined;
  }
}
