import { ts } from 'ts-morph';
import { COMMON, type Member, type ObjectShape, type ShapeId } from '../../model/subject/shape';
import { isVariantQuery } from '../../model/subject/variants';
import { RESULT } from '../../model/test/module-mock';
import { DAY_MS, PINNED_NOW } from '../../model/words/samples';
import { escapeRegExp } from '../../model/words/text-patterns';
import { namesHolder, namesServiceType } from '../../model/words/vocabulary';
import {
  declarationOf,
  decoratorNames,
  hasModifier,
  isPrivate,
  isProtected,
  isSymbolKeyed,
  isUntyped,
  memberNameOf,
  rangeOf,
} from '../compiler/symbols';
import { declaredValues } from '../samples/declared-values';
import { ruleSamplesOf } from '../samples/rule-samples';
import { creatorsOf } from './creators';
import { keyedCreators } from './keyed-creators';
import { libraryValueCreators } from './library-values';
import { untypedBy } from './shape-by-use';
import type { ShapeTable } from './shape-table';
import { usedSignature } from './signatures';
import { isObservable, streamCreators } from './stream-creators';
import { isVariantType } from './variants';

/** A type with more members than this has only those resolved that the code under test mentions. */
const MOST_MEMBERS = { local: 60, library: 14 };
const DEPTH = { used: 0.3, unused: 1.2 };
const MOST_CALLS = 24;
const MOMENTS_IN_SECONDS = [30, 60].map((days) => (PINNED_NOW + days * DAY_MS) / 1000);

const INJECTABLE = /^(Injectable|Service|Controller|Resolver|injectable|singleton)$/;

function isMethod(symbol: ts.Symbol): boolean {
  return (symbol.flags & ts.SymbolFlags.Method) !== 0;
}

function disposes(symbol: ts.Symbol): boolean {
  return /^\[Symbol\.(asyncD|d)ispose\]$/.test(memberNameOf(symbol));
}

/** As in `new Date(subscription.period_end * 1000)`. */
function isTakenForSeconds({ parent }: ts.Node): boolean {
  return ts.isBinaryExpression(parent) && /^new Date\([^()]*\* 1_?000,?\s*\)$/.test(parent.parent.getText());
}

function isNeverAssigned(field: ts.Declaration | undefined): boolean {
  if (!field || !ts.isPropertyDeclaration(field) || field.initializer || field.questionToken) return false;
  const code = field.parent.getText();
  const isAssigned = new RegExp(`this\\.${escapeRegExp(field.name.getText())}\\s*=|\\(this,`).test(code);
  return !isAssigned && !hasModifier(field, ts.ModifierFlags.Abstract);
}

export function describeMember(builder: ShapeTable, owner: ts.Type, symbol: ts.Symbol, depth: number): Member {
  const { checker, usage } = builder;
  const declaration = declarationOf(symbol);
  const own = symbol.declarations?.filter((each) => each.getSourceFile() === builder.file) ?? [];
  if (declaration) builder.references.lookFrom(declaration.getSourceFile());
  const used =
    usage.uses(symbol) ||
    (disposes(symbol) && /\busing\s+\w+\s*=/.test(builder.file.text)) ||
    (!isMethod(symbol) && usage.mentions(symbol.name));
  const inner = own.length > 0 ? depth + DEPTH.used / 3 : depth + (used ? DEPTH.used : DEPTH.unused);
  const type = checker.getTypeOfSymbol(symbol);
  const signatures = checker.getNonNullableType(type).getCallSignatures();
  const hardToType = signatures.length !== 1 || signatures[0]!.typeParameters !== undefined;
  const isVague = hardToType || isUntyped(checker.getAwaitedType(signatures[0]!.getReturnType()));
  const calls =
    (isVague && own.every(ts.isMethodSignature)) || (own.length === 0 && !builder.isLocal(symbol))
      ? usage.callsOf(symbol, owner).slice(0, MOST_CALLS)
      : [];
  const isAccessor = (symbol.flags & ts.SymbolFlags.Accessor) !== 0;
  const isFunction = calls.length > 0 || isMethod(symbol) || (signatures.length > 0 && !isAccessor);
  // In plain JavaScript the declaration is only the left side of `Class.prototype.name = function …`.
  const extent = (node: ts.Node): ts.Node => (ts.isBinaryExpression(node.parent) ? node.parent : node);
  const dataKind = isAccessor || (declaration && ts.isCallExpression(declaration)) ? 'accessor' : 'property';
  const declared =
    declaration && builder.isLocal(symbol) ? declaredValues(checker, declaration, symbol.name, []) : undefined;
  const examples = usage.readsOf(symbol).some(isTakenForSeconds) ? MOMENTS_IN_SECONDS : declared;
  const ofData = (): ShapeId =>
    isUntyped(type) ? untypedBy(builder, usage.readsOf(symbol)) : builder.idOf(type, inner);
  return {
    name: memberNameOf(symbol),
    ...(examples?.length && { examples }),
    shape:
      calls.length > 0
        ? builder.add({
            kind: 'function',
            signatures: calls.map((call) => usedSignature(builder, call, inner, hardToType)),
            hardToType,
          })
        : ofData(),
    kind: isFunction ? 'method' : dataKind,
    optional: (symbol.flags & ts.SymbolFlags.Optional) !== 0,
    writable: isAccessor
      ? (symbol.flags & ts.SymbolFlags.SetAccessor) !== 0
      : !hasModifier(declaration, ts.ModifierFlags.Readonly),
    used,
    ...(used && own.length === 0 && builder.isLocal(symbol) && isNeverAssigned(declaration) && { isUnset: true }),
    ...(usage.linksAfter(symbol) > 0 && { isLink: true }),
    ...(isFunction && usage.implements(symbol.name) && { isImplemented: true }),
    ...(own.length > 0 && { range: [rangeOf(extent(own[0]!))[0], extent(own.at(-1)!).end] }),
  };
}

/** A library's class is built for real only where the code under test does so itself, or asks whether it has one. */
function isBuiltHere(builder: ShapeTable, symbol: ts.Symbol): boolean {
  return new RegExp(`\\b(new|instanceof)\\s+([\\w$]+\\.)*${symbol.name.replaceAll('$', '\\$')}\\b`).test(
    builder.file.text,
  );
}

/** An object that the code also calls or constructs, as it does a Mongoose model, has that as one more method. */
function invocationOf(builder: ShapeTable, type: ts.Type, depth: number): Member[] {
  const isInvocable = type.getConstructSignatures().length + type.getCallSignatures().length > 0;
  const calls = isInvocable ? builder.usage.invocationsOf(type).slice(0, MOST_CALLS) : [];
  if (calls.length === 0) return [];
  const signatures = calls.map((call) => usedSignature(builder, call, depth + DEPTH.used, true));
  const shape = builder.add({
    kind: 'function',
    signatures,
    hardToType: true,
    constructs: calls.some(ts.isNewExpression),
  });
  return [{ name: RESULT, shape, kind: 'method', optional: false, writable: false, used: true }];
}

/** A class such as an application's context, which is little but a way to other collaborators. Building it builds them all. */
function holdsServices({ usage }: ShapeTable, symbol: ts.Symbol, members: readonly ts.Symbol[]): boolean {
  const fields = members.filter((member) => !isMethod(member));
  const longestCall = Math.max(0, ...fields.map((field) => usage.linksAfter(field)));
  const services = fields.filter(({ name }) => namesServiceType(name)).length;
  return usage.passesThrough(symbol) || (namesHolder(symbol.name) && (longestCall > 1 || services > 1));
}

export function objectShape(builder: ShapeTable, type: ts.Type, depth: number): ObjectShape {
  const { checker, usage } = builder;
  const symbol = type.getSymbol();
  const all = checker.getPropertiesOfType(type);
  const visible = all.filter(
    (member) => !isPrivate(member) && !isProtected(member) && (!isSymbolKeyed(member) || disposes(member)),
  );
  const local =
    builder.isLocal(symbol) ||
    builder.isLocal(type.aliasSymbol) ||
    (visible.length > 0 && visible.every((member) => builder.isLocal(member)));
  const isSmall = visible.length <= MOST_MEMBERS[local ? 'local' : 'library'];
  const isVariant = isVariantType(type);
  const isResolved = (member: ts.Symbol): boolean =>
    isSmall ||
    member.name === 'id' ||
    (isVariant && isVariantQuery(member.name)) ||
    disposes(member) ||
    usage.uses(member) ||
    usage.implements(member.name) ||
    (!isMethod(member) && usage.mentions(member.name)) ||
    declarationOf(member)?.getSourceFile() === builder.file;
  const invocation = invocationOf(builder, type, depth);
  const members = [
    ...invocation,
    ...visible.filter(isResolved).map((member) => describeMember(builder, type, member, depth)),
  ];
  const unresolved = visible
    .filter((member) => !isResolved(member))
    .map((member) => ({
      name: memberNameOf(member),
      isMethod: isMethod(member),
      optional: (member.flags & ts.SymbolFlags.Optional) !== 0,
    }));

  const isClass =
    symbol !== undefined && (symbol.flags & ts.SymbolFlags.Class) !== 0 && type.getConstructSignatures().length === 0;
  const classReference = isClass ? builder.references.to(symbol) : undefined;
  const isService =
    namesServiceType(symbol?.name ?? '') || decoratorNames(declarationOf(symbol)).some((name) => INJECTABLE.test(name));
  const isHolder = isClass && holdsServices(builder, symbol, visible);
  const isBuildable =
    classReference !== undefined &&
    !isHolder &&
    (builder.isLocal(symbol) || isBuiltHere(builder, symbol!)) &&
    !decoratorNames(declarationOf(symbol)).some((name) => INJECTABLE.test(name));
  const usual = [streamCreators, keyedCreators].flatMap((find) => find(builder, type, depth + DEPTH.used));
  const ofValue = local ? [] : libraryValueCreators(builder, type);
  const creators =
    isBuildable && usual.length + ofValue.length === 0
      ? creatorsOf(builder, symbol!, classReference, depth + (local ? 0.1 : 0.5))
      : [...usual, ...ofValue];
  const methods =
    members.filter((member) => member.kind === 'method' && !member.optional).length +
    unresolved.filter((member) => member.isMethod).length;
  const isMostlyMethods = methods > 0 && (methods * 2 > visible.length || !isSmall);
  // What an entity inherits from its ORM is no part of its data, and would only clutter a literal.
  const inheritsMethods =
    visible.some((member) => builder.isLocal(member)) &&
    visible.filter(isMethod).every((member) => !builder.isLocal(member) && !usage.uses(member)) &&
    visible.some(isMethod);
  const index = type.getStringIndexType() ?? type.getNumberIndexType();
  const openIndex = all.length === 0 ? COMMON.unknown : undefined;
  return {
    kind: 'object',
    members,
    unresolved,
    index: index ? builder.idOf(index, depth + DEPTH.used) : openIndex,
    nominal:
      inheritsMethods ||
      visible.length < all.length ||
      type.getCallSignatures().length + type.getConstructSignatures().length > 0,
    role:
      isHolder || (methods > 0 && (isService || (isMostlyMethods && !inheritsMethods && creators.length === 0)))
        ? 'collaborator'
        : 'data',
    creators,
    ...(usual.length > 0 && { hasFactory: true }),
    ...(ofValue.length > 0 && { isEntity: true }),
    ...(isBuildable && local && { ruleSamples: ruleSamplesOf(symbol!) }),
    ...(isObservable(type) && { isObservable: true }),
    ...(visible.length < all.length && { isOpaque: true }),
    ...(invocation.length > 0 && { isCallable: true, role: 'collaborator' }),
    classReference,
    local,
  };
}
