import { ts } from 'ts-morph';
import type { Member } from '../../model/subject/shape';
import type { Callable, Instances, Subclass, Subject } from '../../model/subject/subject';
import { lastName, memberOf, type Reference, type TypeText } from '../../model/test/reference';
import { isTypeScript } from '../../project/files/paths';
import {
  declarationOf,
  hasModifier,
  isPrivate,
  isProtected,
  isSymbolKeyed,
  memberNameOf,
  rangeOf,
} from '../compiler/symbols';
import { creatorsOf } from '../shapes/creators';
import { describeMember } from '../shapes/object-shape';
import type { ShapeBuilder } from '../shapes/shape-builder';
import { declaredSignature } from '../shapes/signatures';
import { contentOf } from '../syntax/expressions';
import { isWrapping } from './extent';
import { hiddenHandlers, routerSubjects } from './handler-maps';
import { injectionsOf } from './injections';
import { eventsOf, keepsState, onlyReads } from './instance-facts';

function rangeIn(file: ts.SourceFile, symbol: ts.Symbol): [number, number] | undefined {
  const own = (symbol.declarations ?? []).filter(
    (each) => each.getSourceFile() === file && !ts.isInterfaceDeclaration(each),
  );
  const extent = (node: ts.Node): ts.Node => (node.parent && ts.isBinaryExpression(node.parent) ? node.parent : node);
  return own.length > 0 ? [rangeOf(extent(own[0]!))[0], extent(own.at(-1)!).end] : undefined;
}

/** Plain JavaScript marks with an underscore what TypeScript would declare private. */
function isForCallers(symbol: ts.Symbol): boolean {
  const declaration = declarationOf(symbol);
  const isTypedMethod =
    declaration && ts.isMethodDeclaration(declaration) && isTypeScript(declaration.getSourceFile().fileName);
  return (
    !isPrivate(symbol) &&
    (isSymbolKeyed(symbol)
      ? memberNameOf(symbol) !== symbol.name
      : isTypedMethod === true || !symbol.name.startsWith('_')) &&
    symbol.name !== 'prototype' &&
    symbol.name !== 'constructor'
  );
}

function summaryOf({ checker }: ShapeBuilder, symbol: ts.Symbol): string | undefined {
  const comment = ts.displayPartsToString(symbol.getDocumentationComment(checker));
  return (
    comment
      .split(/\.(?:\s|$)|\n\s*\n/)[0]!
      .replace(/\s+/g, ' ')
      .trim() || undefined
  );
}

function callableOf(builder: ShapeBuilder, symbol: ts.Symbol, callee: Reference): Callable[] {
  const type = builder.checker.getTypeOfSymbol(symbol);
  const range = rangeIn(builder.file, symbol);
  const code = symbol.declarations?.findLast((each) => each.getSourceFile() === builder.file);
  // Where overloads are declared, these are they, and the implementation's own signature is left out.
  const signatures = type
    .getCallSignatures()
    .map((signature) => declaredSignature(builder, signature, 0, undefined, code));
  return range && signatures.length > 0
    ? [{ name: lastName(callee), callee, signatures, range, summary: summaryOf(builder, symbol) }]
    : [];
}

function isGroupOfFunctions(member: ts.Symbol): boolean {
  const declaration = declarationOf(member);
  return (
    declaration !== undefined &&
    ts.isPropertyAssignment(declaration) &&
    ts.isObjectLiteralExpression(declaration.initializer)
  );
}

function methodsOn(builder: ShapeBuilder, symbol: ts.Symbol, reference: Reference): Callable[] {
  const members = builder.checker.getTypeOfSymbol(symbol).getProperties();
  return members
    .filter(
      (member) =>
        isForCallers(member) &&
        !isSymbolKeyed(member) &&
        !isProtected(member) &&
        builder.checker.getTypeOfSymbol(member).getConstructSignatures().length === 0,
    )
    .flatMap((member) =>
      (isGroupOfFunctions(member) ? methodsOn : callableOf)(builder, member, memberOf(reference, member.name)),
    );
}

function isDefaultOnly(symbol: ts.Symbol): boolean {
  const declaration = declarationOf(symbol);
  const statements = declaration && ts.isMethodDeclaration(declaration) ? declaration.body?.statements : undefined;
  return (
    statements !== undefined &&
    statements.length <= 1 &&
    !statements.some((statement) => /[(?]/.test(statement.getText()))
  );
}

function subclassOf(builder: ShapeBuilder, symbol: ts.Symbol, type: ts.Type): Subclass {
  const all = type.getProperties();
  const isAbstract = (member: ts.Symbol): boolean => hasModifier(declarationOf(member), ts.ModifierFlags.Abstract);
  const exposed = all.filter(
    (member) =>
      isProtected(member) &&
      member.flags & ts.SymbolFlags.Method &&
      !isAbstract(member) &&
      rangeIn(builder.file, member),
  );
  const [constructor] = builder.checker.getTypeOfSymbol(symbol).getConstructSignatures();
  return {
    abstract: all.filter(isAbstract).map((member) => describeMember(builder, type, member, 0)),
    exposed: exposed.map((member) => member.name),
    hooks: exposed.filter(isDefaultOnly).map((member) => member.name),
    needsConstructor: hasModifier(constructor?.declaration, ts.ModifierFlags.Protected),
  };
}

/** A type argument whose constraint no test can name, as the constructor's parameter that has it. */
function takenByConstructor(
  { checker }: ShapeBuilder,
  symbol: ts.Symbol,
  reference: Reference,
  argument: ts.Type,
): TypeText {
  const [constructor] = checker.getTypeOfSymbol(symbol).getConstructSignatures();
  const index = constructor?.parameters.findIndex((each) => checker.getTypeOfSymbol(each) === argument) ?? -1;
  return index < 0 ? ['unknown'] : ['ConstructorParameters<typeof ', reference, `>[${index}]`];
}

function instancesOf(builder: ShapeBuilder, symbol: ts.Symbol, reference: Reference): Instances {
  const type = builder.checker.getDeclaredTypeOfSymbol(symbol) as ts.InterfaceType;
  const declaration = declarationOf(symbol);
  for (const base of type.getBaseTypes() ?? []) {
    if (builder.isLocal(base.getSymbol())) builder.usage.collect(declarationOf(base.getSymbol())!);
  }
  const subclass = hasModifier(declaration, ts.ModifierFlags.Abstract) ? subclassOf(builder, symbol, type) : undefined;
  const injected = injectionsOf(builder, type);
  const isReachable = (member: ts.Symbol): boolean =>
    isForCallers(member) &&
    (!isSymbolKeyed(member) || rangeIn(builder.file, member) !== undefined) &&
    !injected.some((injection) => injection.member === member.name) &&
    (!isProtected(member) || subclass?.exposed.includes(member.name) === true) &&
    !hasModifier(declarationOf(member), ts.ModifierFlags.Abstract);
  const describe = (member: ts.Symbol): Member => ({
    ...describeMember(builder, type, member, builder.isLocal(member) ? 0 : 2),
    summary: summaryOf(builder, member),
    ...(onlyReads(member) && { onlyReads: true }),
  });
  const typeParameters = type.typeParameters ?? [];
  const needsArguments = typeParameters.some((parameter) => !parameter.getDefault());
  return {
    shape: builder.idOf(type),
    creators: creatorsOf(builder, symbol, reference, 0, subclass !== undefined),
    members: type.getProperties().filter(isReachable).map(describe),
    injected,
    events: eventsOf(type),
    keepsState: keepsState(type),
    typeArguments: needsArguments
      ? typeParameters.map(
          (parameter) => builder.types.write(parameter) ?? takenByConstructor(builder, symbol, reference, parameter),
        )
      : [],
    subclass,
  };
}

/** As `export const router = t.router` is, which has no code of the project. */
function isAliasOfLibrary(builder: ShapeBuilder, symbol: ts.Symbol): boolean {
  const content = contentOf(declarationOf(symbol)!);
  const member = content && ts.isPropertyAccessExpression(content) && builder.checker.getSymbolAtLocation(content.name);
  return Boolean(member && declarationOf(member) && !builder.isLocal(member));
}

function subjectOf(builder: ShapeBuilder, exported: ts.Symbol, reference: Reference): Subject[] {
  const type = builder.checker.getTypeOfSymbol(exported);
  // `export const Name = class {…}` and `exports.Name = Name` export a variable that holds the class.
  const holdsClass = type.getConstructSignatures().length > 0 && (type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class;
  const symbol = holdsClass ? type.symbol : exported;
  const range = rangeIn(builder.file, symbol);
  if (!range || !(symbol.flags & ts.SymbolFlags.Value) || symbol.flags & ts.SymbolFlags.Enum) return [];
  if (isAliasOfLibrary(builder, symbol)) return [];
  const routers = routerSubjects(builder, symbol, reference);
  if (routers) return routers;
  const instances = holdsClass ? instancesOf(builder, symbol, reference) : undefined;
  const callables = [
    ...(instances ? [] : callableOf(builder, symbol, reference)),
    ...methodsOn(builder, symbol, reference),
  ];
  if (!instances && callables.length === 0) callables.push(...hiddenHandlers(builder, symbol, reference));
  const content = contentOf(declarationOf(symbol)!);
  const isWrapped = content !== undefined && isWrapping(builder.checker, content);
  return instances || callables.length > 0
    ? [{ name: lastName(reference), reference, range, callables, instances, ...(isWrapped && { isWrapped }) }]
    : [];
}

/** The exports of the builder's file that hold code, in the order of the source. */
export function findSubjects(builder: ShapeBuilder): Subject[] {
  const exports = [...builder.references.exportsOfFile(builder.file)];
  const subjects = exports.flatMap(([symbol, reference]) => subjectOf(builder, symbol, reference));
  // A function in a namespace, or a static method of `module.exports`, is both an export and its owner's member.
  const isMemberOfAnother = (subject: Subject): boolean =>
    !subject.instances &&
    subjects.some(
      (other) =>
        other !== subject &&
        other.callables.some(({ name, range }) => name === subject.name && range[0] === subject.range[0]),
    );
  // An exported instance of a class that has tests of its own would only share state between tests.
  const isInstanceOfAnother = ({ instances, callables }: Subject): boolean =>
    !instances &&
    callables.every(({ range }) =>
      subjects.some((other) => other.instances?.members.some((member) => member.range?.[0] === range[0])),
    );
  const isAlias = (subject: Subject, index: number): boolean =>
    subjects
      .slice(0, index)
      .some(({ instances }) => instances !== undefined && instances.shape === subject.instances?.shape);
  return subjects
    .filter(
      (subject, index) => !isAlias(subject, index) && !isMemberOfAnother(subject) && !isInstanceOfAnother(subject),
    )
    .toSorted((a, b) => a.range[0] - b.range[0]);
}
