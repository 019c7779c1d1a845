import { ts } from 'ts-morph';
import { declarationOf, isPrivate, isSymbolKeyed, isUntyped, visitAll } from '../../../analysis/compiler/symbols';
import { declaredValues } from '../../../analysis/samples/declared-values';
import { sampleOf } from '../../../analysis/samples/pattern-sample';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { decorationOf } from '../../../analysis/syntax/expressions';
import { literalOf } from '../../../analysis/syntax/literals';
import { COMMON, type Member, type Primitive, type ShapeId } from '../../../model/subject/shape';
import { qualifiedName, SAMPLE_DATES, sampleNumbers, sampleStrings } from '../../../model/words/samples';

const DEEPEST = 4;

export interface Field {
  shape: ShapeId;
  optional: boolean;
}

export type Fields = Map<string, Field>;

/** Shapes of what a request can carry: plain data, whatever classes the handler declares it as. */
export class RequestShapes {
  private readonly known: Primitive[] = [];

  constructor(readonly builder: ShapeBuilder) {
    visitAll(builder.file, (node) => {
      const found = literalOf(node);
      if (found && (ts.isBinaryExpression(node.parent) || ts.isCaseClause(node.parent))) this.known.push(found.value);
    });
  }

  oneOf(values: readonly Primitive[]): ShapeId {
    const options = [...new Set(values)].map((value) => this.builder.add({ kind: 'literal', value }));
    return options.length === 1 ? options[0]! : this.builder.add({ kind: 'union', options });
  }

  /** Text that the code reads as a number, which it need not be. */
  numeric(): ShapeId {
    return this.builder.add({ kind: 'union', options: [COMMON.number, this.oneOf(['abc'])] });
  }

  matching(constraint: string, name: string): ShapeId {
    const pattern = new RegExp(`^(?:${constraint})$`);
    const fitting = [...sampleStrings(name), ...sampleNumbers(name), ...this.known].filter((each) =>
      pattern.test(String(each)),
    );
    return this.oneOf(fitting.length > 0 ? fitting : [sampleOf(pattern)]);
  }

  /** `isOpen` lets the search add whatever else the code turns out to read. */
  object(fields: Fields, isOpen = false, name?: string): ShapeId {
    const members = [...fields].map(([key, field]): Member => ({
      name: key,
      ...field,
      kind: 'property',
      writable: true,
      used: true,
    }));
    const index = isOpen ? COMMON.unknown : undefined;
    return this.builder.add({
      kind: 'object',
      name,
      members,
      unresolved: [],
      index,
      nominal: false,
      role: 'data',
      creators: [],
      local: true,
    });
  }

  fieldsOf(type: ts.Type, depth = 0): Fields {
    const { checker } = this.builder;
    const fields = type.getProperties().flatMap((member): [string, Field][] => {
      const declared = checker.getTypeOfSymbol(member);
      const node = declarationOf(member);
      if (isPrivate(member) || isSymbolKeyed(member) || declared.getCallSignatures().length > 0) return [];
      const name = qualifiedName(type.getSymbol()?.name, member.name);
      const valid =
        node && !checker.isArrayType(checker.getNonNullableType(declared))
          ? declaredValues(checker, node, name, this.known)
          : undefined;
      const optional =
        (member.flags & ts.SymbolFlags.Optional) !== 0 ||
        (node !== undefined &&
          (decorationOf(node, /^IsOptional$/) !== undefined ||
            (ts.isPropertyDeclaration(node) && node.initializer !== undefined)));
      return [[member.name, { shape: valid?.length ? this.oneOf(valid) : this.of(declared, depth + 1), optional }]];
    });
    return new Map(fields);
  }

  of(declared: ts.Type, depth = 0): ShapeId {
    const { checker } = this.builder;
    if (isUntyped(declared)) return COMMON.unknown;
    const type = checker.getNonNullableType(declared);
    if (type.isStringLiteral() || type.isNumberLiteral()) return this.oneOf([type.value]);
    if (type.flags & ts.TypeFlags.BooleanLike) return COMMON.boolean;
    if (type.isUnion())
      return this.builder.add({ kind: 'union', options: [...new Set(type.types.map((each) => this.of(each, depth)))] });
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection))) return this.builder.idOf(type);
    if (type.getSymbol()?.name === 'Date') return this.oneOf(SAMPLE_DATES);
    if (depth > DEEPEST) return this.object(new Map());
    if (checker.isArrayType(type))
      return this.builder.add({ kind: 'array', element: this.of(type.getNumberIndexType()!, depth + 1) });
    return this.object(this.fieldsOf(type, depth), type.getStringIndexType() !== undefined);
  }
}
