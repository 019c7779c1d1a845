import { ts } from 'ts-morph';
import {
  BUILT_INS,
  COMMON,
  COMMON_SHAPES,
  optionsOf,
  type Shape,
  type ShapeId,
  type Shapes,
} from '../../model/subject/shape';
import { variantNamed } from '../../model/subject/variants';
import { memberOf } from '../../model/test/reference';
import type { DeclaredSignatures } from '../compiler/declaration-file';
import { References } from '../compiler/references';
import { declarationOf, isProjectFile } from '../compiler/symbols';
import { standInFor, TypeWriter } from '../compiler/type-text';
import { classesOfType } from './class-values';
import { keysReadFrom } from './keyed-creators';
import { objectShape } from './object-shape';
import { scopedShape } from './scoped-values';
import type { ShapeTable } from './shape-table';
import { declaredSignature } from './signatures';
import { Usage } from './usage';
import { variantShape } from './variants';

/** Past these, object types are left without members, which bounds recursive and ever-growing types. */
const DEEPEST = 5;
const MOST_SHAPES = 2500;
const MOST_UNION_OPTIONS = 40;
/** Each wrapper costs a little depth, so that a type that grows through arrays or unions alone also ends. */
const WRAPPER_DEPTH = 0.1;

const COLLECTIONS = new Map<string, 'array' | 'set' | 'promise'>([
  ['ReadonlyArray', 'array'],
  ['Iterable', 'array'],
  ['ArrayLike', 'array'],
  ['Set', 'set'],
  ['ReadonlySet', 'set'],
  ['Promise', 'promise'],
  ['PromiseLike', 'promise'],
]);

const KEYWORDS: [ts.TypeFlags, ShapeId][] = [
  [ts.TypeFlags.Any | ts.TypeFlags.Unknown, COMMON.unknown],
  [ts.TypeFlags.String | ts.TypeFlags.StringMapping, COMMON.string],
  [ts.TypeFlags.Number, COMMON.number],
  [ts.TypeFlags.Boolean, COMMON.boolean],
  [ts.TypeFlags.Void | ts.TypeFlags.Never, COMMON.void],
  [ts.TypeFlags.NonPrimitive, COMMON.object],
];

/** Turns the compiler's types into a table of plain shapes, the nearest ones first. */
export class ShapeBuilder implements ShapeTable {
  readonly checker: ts.TypeChecker;
  readonly references: References;
  readonly types: TypeWriter;
  readonly usage: Usage;
  /** A kind's own shapes for the types of its framework. */
  substitute: ((type: ts.Type) => ShapeId | undefined) | undefined;
  private readonly table: Shape[] = [...COMMON_SHAPES];
  private readonly ids = new Map<ts.Type, ShapeId>();
  private readonly names = new Map<ts.Type, string>();
  private readonly waiting = new Map<ShapeId, { type: ts.Type; depth: number }>();

  /** `file` is the code under test: what it mentions decides which members of big types are resolved. */
  constructor(
    program: ts.Program,
    readonly root: string,
    readonly file: ts.SourceFile,
    readonly declared?: DeclaredSignatures,
  ) {
    this.checker = program.getTypeChecker();
    this.references = new References(this.checker, root);
    this.references.lookFrom(file);
    this.types = new TypeWriter(this.checker, this.references);
    this.usage = new Usage(this.checker);
    this.usage.collect(file);
  }

  /** The shape itself is ready after `finish`. */
  idOf(type: ts.Type, depth = 0): ShapeId {
    const common = KEYWORDS.find(([flags]) => type.flags & flags)?.[1] ?? this.substitute?.(type);
    if (common !== undefined) return common;
    if (type.flags & (ts.TypeFlags.InstantiableNonPrimitive | ts.TypeFlags.Index)) {
      const standIn = type.isTypeParameter()
        ? standInFor(this.checker, type)
        : this.checker.getBaseConstraintOfType(type);
      return standIn && standIn !== type && depth < DEEPEST
        ? this.idOf(standIn, depth + WRAPPER_DEPTH)
        : COMMON.unknown;
    }
    let id = this.ids.get(type);
    if (id === undefined) {
      this.ids.set(type, (id = this.add(COMMON_SHAPES[COMMON.unknown]!)));
      this.waiting.set(id, { type, depth });
    }
    const waiting = this.waiting.get(id);
    if (waiting) waiting.depth = Math.min(waiting.depth, depth);
    return id;
  }

  suggestName(type: ts.Type, name: string): void {
    if (!this.names.has(type)) this.names.set(type, name);
  }

  add(shape: Shape): ShapeId {
    return this.table.push(shape) - 1;
  }

  at(id: ShapeId): Shape {
    return this.table[id]!;
  }

  isUnknown(id: ShapeId): boolean {
    return this.table[id]!.kind === 'unknown' && !this.waiting.has(id);
  }

  isLocal(symbol: ts.Symbol | undefined): boolean {
    const declaration = declarationOf(symbol);
    return declaration !== undefined && isProjectFile(this.root, declaration.getSourceFile().fileName);
  }

  /** Resolves every type met so far. More may be asked for afterwards. */
  finish(): Shapes {
    while (this.waiting.size > 0) {
      const nearest = Math.min(...[...this.waiting.values()].map(({ depth }) => depth));
      for (const [id, { type, depth }] of [...this.waiting].filter(([, each]) => each.depth < nearest + 0.5)) {
        this.waiting.delete(id);
        const symbol = type.aliasSymbol ?? type.getSymbol();
        // The symbol of a default export is called `default`.
        const name =
          symbol?.name === 'default' ? ts.getNameOfDeclaration(declarationOf(symbol))?.getText() : symbol?.name;
        const built = this.build(type, depth);
        this.table[id] = {
          ...built,
          type: built.type ?? this.types.write(type),
          name: built.name ?? (name?.startsWith('__') ? undefined : name) ?? this.names.get(type),
        };
      }
    }
    // A Result is a union of its cases, and may itself be an option of a union.
    for (const shape of this.table)
      if (shape.kind === 'union') shape.options = shape.options.flatMap((option) => optionsOf(this.table, option));
    return this.table;
  }

  /** A framework's types can fill the table. The project's own types, promises and arrays then get as much room again. */
  private hasRoomFor(type: ts.Type): boolean {
    if (this.table.length <= MOST_SHAPES) return true;
    const symbol = type.getSymbol();
    const isNeeded = this.isLocal(symbol) || symbol?.name === 'Promise' || this.checker.isArrayType(type);
    return isNeeded && this.table.length <= 2 * MOST_SHAPES;
  }

  private build(type: ts.Type, depth: number): Shape {
    const primitive = this.primitive(type, depth);
    if (primitive) return primitive;
    const exhausted = depth > DEEPEST || !this.hasRoomFor(type);
    if (type.isUnion()) return this.union(type, depth);
    if (exhausted)
      return {
        kind: 'object',
        members: [],
        unresolved: [],
        index: COMMON.unknown,
        nominal: true,
        role: 'data',
        creators: [],
        local: false,
      };
    const standard = this.standard(type, depth + WRAPPER_DEPTH) ?? scopedShape(this, type);
    if (standard) return standard;
    const classes = classesOfType(this, type);
    if (classes.length > 0)
      return { kind: 'union', options: classes.map((reference) => this.add({ kind: 'constant', reference })) };
    const signatures = type.getCallSignatures();
    const isUsedAsObject = type.getProperties().some((member) => this.usage.uses(member));
    if (signatures.length === 0 || isUsedAsObject) {
      const whole = objectShape(this, type, depth);
      return variantShape(this, type, depth, whole) ?? whole;
    }
    const hardToType = signatures.length > 1 || signatures.some((signature) => signature.typeParameters?.length);
    return {
      kind: 'function',
      signatures: signatures.slice(0, 8).map((signature) => declaredSignature(this, signature, depth)),
      hardToType,
    };
  }

  private primitive(type: ts.Type, depth: number): Shape | undefined {
    if (type.flags & ts.TypeFlags.Undefined) return { kind: 'literal', value: undefined };
    if (type.flags & ts.TypeFlags.Null) return { kind: 'literal', value: null };
    if (type.flags & ts.TypeFlags.BooleanLiteral)
      return { kind: 'literal', value: this.checker.typeToString(type) === 'true' };
    if (type.flags & ts.TypeFlags.BigInt) return { kind: 'bigint' };
    if (type.flags & ts.TypeFlags.ESSymbolLike) return { kind: 'symbol' };
    if (type.isLiteral()) {
      const value =
        typeof type.value === 'object' ? BigInt(type.value.base10Value) * (type.value.negative ? -1n : 1n) : type.value;
      return this.enumMember(type, value) ?? { kind: 'literal', value };
    }
    if (type.flags & ts.TypeFlags.TemplateLiteral) {
      const { texts, types } = type as ts.TemplateLiteralType;
      return { kind: 'template', texts: [...texts], holes: types.map((hole) => this.idOf(hole, depth)) };
    }
    const base = type.isIntersection()
      ? type.types.find((part) => part.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.NumberLike))
      : undefined;
    if (base) return { kind: 'branded', base: this.idOf(base, depth) };
    return type.flags & ts.TypeFlags.Enum ? { kind: 'number' } : undefined;
  }

  private enumMember(type: ts.Type, value: string | number | bigint): Shape | undefined {
    let declaration = type.flags & ts.TypeFlags.EnumLiteral ? declarationOf(type.getSymbol()) : undefined;
    if (declaration && ts.isEnumDeclaration(declaration)) declaration = declaration.members[0];
    if (!declaration || !ts.isEnumMember(declaration)) return undefined;
    const owner = this.references.to(this.checker.getSymbolAtLocation(declaration.parent.name)!);
    const name = this.checker.getSymbolAtLocation(declaration.name)!.name;
    return owner && { kind: 'constant', reference: memberOf(owner, name), value };
  }

  private union(type: ts.UnionType, depth: number): Shape {
    const isBoolean = type.types.filter((option) => option.flags & ts.TypeFlags.BooleanLiteral).length === 2;
    const rest = type.types.filter((option) => !(isBoolean && option.flags & ts.TypeFlags.BooleanLiteral));
    const kept = rest.length > MOST_UNION_OPTIONS ? this.mostRelevant(rest) : rest;
    const isFailure = (option: ts.Type): number =>
      Number((variantNamed((option.aliasSymbol ?? option.getSymbol())?.name ?? '') ?? 'success') !== 'success');
    const options = [
      ...(isBoolean ? [COMMON.boolean] : []),
      ...kept.toSorted((a, b) => isFailure(a) - isFailure(b)).map((option) => this.idOf(option, depth + WRAPPER_DEPTH)),
    ];
    return { kind: 'union', options: [...new Set(options)] };
  }

  /** Of a large union, the options that the code names, by their value or their tag, and some others for its default. */
  private mostRelevant(options: readonly ts.Type[]): ts.Type[] {
    const { checker, usage } = this;
    const isNamed = (type: ts.Type): boolean => type.isStringLiteral() && usage.mentions(type.value);
    const hasNamed = (option: ts.Type, key: string): boolean => {
      const tag = option.getProperty(key);
      const type = tag && checker.getTypeOfSymbol(tag);
      return type !== undefined && (type.isUnion() ? type.types : [type]).some(isNamed);
    };
    const objects = options.filter(({ flags }) => flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection));
    // What all options have in common, such as `object: 'event'`, is no tag.
    const tags = (objects[0]?.getProperties() ?? [])
      .map(({ name }) => name)
      .filter((key) => usage.mentions(key) && !objects.every((option) => hasNamed(option, key)));
    const isWanted = (option: ts.Type): boolean =>
      isNamed(option) ||
      (option.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)) !== 0 ||
      tags.some((key) => hasNamed(option, key));
    const [wanted, others] = [options.filter(isWanted), options.filter((option) => !isWanted(option))];
    const room = objects.length > MOST_UNION_OPTIONS ? 0 : MOST_UNION_OPTIONS - wanted.length;
    return [...wanted, ...others.slice(0, Math.max(1, room))];
  }

  /** The types of the language and of Node that have a way of their own to be written. */
  private standard(type: ts.Type, depth: number): Shape | undefined {
    const isReference =
      type.flags & ts.TypeFlags.Object && (type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
    const typeArguments = isReference ? this.checker.getTypeArguments(type as ts.TypeReference) : [];
    const argument = (index: number): ShapeId =>
      typeArguments[index] ? this.idOf(typeArguments[index], depth) : COMMON.unknown;
    if (this.checker.isTupleType(type))
      return {
        kind: 'tuple',
        elements: (type as ts.TupleTypeReference).target.elementFlags.map((_, index) => argument(index)),
      };
    if (this.checker.isArrayType(type)) return { kind: 'array', element: argument(0) };
    const symbol = type.getSymbol();
    if (!symbol || !/\/typescript\/lib\/|\/@types\/node\//.test(declarationOf(symbol)?.getSourceFile().fileName ?? ''))
      return undefined;
    const { name } = symbol;
    const collection = COLLECTIONS.get(name);
    if (collection) return { kind: collection, element: argument(0) };
    if (/^Async(Iterable(Iterator)?|Generator)$/.test(name))
      return { kind: 'array', element: argument(0), streams: true };
    if (name === 'Map' || name === 'ReadonlyMap') return { kind: 'map', key: argument(0), element: argument(1) };
    if (name === 'Function') return COMMON_SHAPES[COMMON.function];
    if (name === 'Object') return COMMON_SHAPES[COMMON.object];
    const builtIn = /^(Type|Range|Syntax)Error$|^ErrnoException$/.test(name)
      ? 'Error'
      : BUILT_INS.find((each) => each === name);
    return builtIn && keysReadFrom(this, type).length === 0 ? { kind: 'built-in', builtIn } : undefined;
  }
}
