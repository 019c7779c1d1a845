import { ts } from 'ts-morph';
import { PROTOTYPE, spyTargetOf } from '../../analysis/boundary/spy-target';
import { calleeOf, type Invocation, type Traced } from '../../analysis/boundary/traced';
import { TracedCalls } from '../../analysis/boundary/traced-calls';
import { isUntyped } from '../../analysis/compiler/symbols';
import { ShapeBuilder } from '../../analysis/shapes/shape-builder';
import { signatureAt } from '../../analysis/shapes/signatures';
import { withCasts, withoutCasts } from '../../analysis/syntax/casts';
import type { Dependency } from '../../model/boundary/decision';
import { UserError } from '../../model/errors';
import { COMMON, type ShapeId, type Shapes, type Signature } from '../../model/subject/shape';
import { globalReference, memberOf, type Reference } from '../../model/test/reference';
import type { CallRecord } from '../../model/trace/fix-offer';
import { quote } from '../../render/values/syntax';
import type { FixContext } from '../context';
import type { Draft } from '../editing/draft';
import { calledName, findAll, nearest } from '../editing/syntax';
import { callsLike, changedSinceRun } from '../editing/tests';

/** A recorded call, found again in the source, with what the compiler knows about it. */
export interface SourceCall {
  record: CallRecord;
  /** Of a chain, the call that starts it. */
  node: Invocation;
  name: string;
  traced: Traced;
  dependency: Dependency | undefined;
  parameters: Signature['parameters'];
  builder: ShapeBuilder;
  shapes: Shapes;
  returns: ShapeId;
  /** What the code reads a `Response` as. */
  body: { as: 'json'; shape: ShapeId } | { as: 'text' };
  /** Set when a test can name the callee itself: an export, a global, or a member of one. */
  callee: Reference | undefined;
  /** The class that has the method on its prototype, when a test can import it. */
  owner: Reference | undefined;
}

function bodyReadNear(builder: ShapeBuilder, call: ts.Node): SourceCall['body'] {
  const { checker } = builder;
  const calls = findAll(ts.findAncestor(call, ts.isFunctionLike) ?? call.getSourceFile(), ts.isCallExpression);
  const json = calls.find((each) => calledName(each) === 'json');
  if (!json) return { as: 'text' };
  const outer = withCasts(json);
  const read = withCasts(ts.isAwaitExpression(outer.parent) ? outer.parent : outer);
  const types = [checker.getTypeAtLocation(read), checker.getContextualType(read)].map(
    (type) => type && checker.getAwaitedType(type),
  );
  const known = types.find((type) => !isUntyped(type));
  return { as: 'json', shape: known ? builder.idOf(known) : COMMON.object };
}

function namedCallee(
  builder: ShapeBuilder,
  call: Invocation,
  record: CallRecord,
  imported: Reference | undefined,
): Reference | undefined {
  if (imported && !imported.path.includes(PROTOTYPE)) return imported;
  if (record.callee.module === 'globalThis') return globalReference(record.callee.exportName!);
  const access = withoutCasts(calleeOf(call));
  if (!ts.isPropertyAccessExpression(access)) return undefined;
  const receiver = builder.checker.getTypeAtLocation(access.expression);
  const isClass = receiver.getConstructSignatures().length > 0;
  const symbol = isClass ? receiver.getSymbol() : builder.checker.getSymbolAtLocation(access.expression);
  const isThis = access.expression.kind === ts.SyntaxKind.ThisKeyword;
  const object = symbol && (isClass || !isThis) ? builder.references.to(symbol) : undefined;
  return object && memberOf(object, access.name.text);
}

/** The class is the one that ran, which may be a subclass or an implementation of the declared type. */
function ownerOf(
  { compiler }: FixContext,
  builder: ShapeBuilder,
  call: SourceCall['node'],
  record: CallRecord,
): Reference | undefined {
  const access = withoutCasts(calleeOf(call));
  if (!ts.isPropertyAccessExpression(access)) return undefined;
  const file = record.declaration && compiler.getSourceFile(record.declaration.file);
  const exported = file ? [...builder.references.exportsOfFile(file)] : [];
  const ran = exported.find(
    ([symbol]) => symbol.flags & ts.SymbolFlags.Class && symbol.name === record.callee.className,
  );
  const declared = builder.checker.getNonNullableType(builder.checker.getTypeAtLocation(access.expression));
  const symbol = builder.checker.getApparentType(declared).getSymbol();
  const method = (ran ? builder.checker.getDeclaredTypeOfSymbol(ran[0]) : declared).getProperty(access.name.text);
  // An arrow field is a function of the instance, and no prototype has it.
  if (method?.declarations?.some((each) => ts.isPropertyDeclaration(each) && each.initializer)) return undefined;
  return ran?.[1] ?? (symbol && builder.references.to(symbol));
}

/** The type of the called function, as a test can write it. */
export function functionTypeOf({ imports }: Draft, { callee, owner, name }: SourceCall): string {
  if (callee) return imports.type(['typeof ', callee]);
  return owner ? imports.type([owner, `[${quote(name)}]`]) : '(...args: unknown[]) => unknown';
}

export function targetCall({ target }: FixContext): CallRecord {
  if (target.call?.site) return target.call;
  throw new UserError('This fix works on a call.', 'Choose one in the flow tree, or name one with --call.');
}

/** A call that is still in its place is taken as it is; otherwise the source has been edited, and the nearest like it is. */
function findCall(calls: TracedCalls, file: ts.SourceFile, record: CallRecord): Invocation | undefined {
  const inPlace = calls.at(record.site!);
  const isSame = inPlace && record.label.endsWith(calledName(inPlace) ?? '');
  return isSame ? inPlace : nearest(callsLike(file, record), record.site!.line);
}

export function sourceCallOf(context: FixContext): SourceCall {
  const recorded = targetCall(context);
  const calls = new TracedCalls(context.compiler, context.project.root);
  const file = context.compiler.getSourceFile(recorded.site!.file);
  const found = file && findCall(calls, file, recorded);
  if (!found) throw changedSinceRun(`The call of ${recorded.label}`);
  const node = recorded.chainStart ? calls.chainStartOf(found) : found;
  // What the run saw of a link's receiver does not hold for the start of its chain.
  const record = node === found ? recorded : { ...recorded, reach: undefined };
  const builder = new ShapeBuilder(context.compiler, context.project.root, file);
  builder.references.lookFrom(context.file);
  const { returns, parameters } = signatureAt(builder, node, 0);
  const body = bodyReadNear(builder, node);
  const traced = calls.origins.trace(node);
  const spied = spyTargetOf(builder.checker, builder.references, traced);
  const dependency = calls.dependencyOf(node);
  const imported: Reference | undefined = spied && dependency?.isUnwritten ? { ...spied, unwritten: true } : spied;
  const ofPrototype = spied?.path.at(-2) === PROTOTYPE ? { ...spied, path: spied.path.slice(0, -2) } : undefined;
  return {
    record,
    node,
    name: calledName(node) ?? 'call',
    traced,
    dependency,
    parameters,
    builder,
    returns,
    body,
    callee: namedCallee(builder, node, record, imported),
    owner: record.declaration
      ? ownerOf(context, builder, node, record)
      : (ofPrototype ?? ownerOf(context, builder, node, record)),
    shapes: builder.finish(),
  };
}
