import { ts } from 'ts-morph';
import { Origins } from '../../analysis/boundary/origins';
import { PROTOTYPE, spyTargetOf } from '../../analysis/boundary/spy-target';
import { withCasts, withoutCasts } from '../../analysis/casts';
import { ShapeBuilder } from '../../analysis/shape-builder';
import { signatureAt } from '../../analysis/signatures';
import { isUntyped } from '../../analysis/symbols';
import { UserError } from '../../model/errors';
import type { CallRecord } from '../../model/fix-offer';
import { globalReference, memberOf, type Reference } from '../../model/reference';
import { COMMON, type ShapeId, type Shapes } from '../../model/shape';
import { quote } from '../../render/syntax';
import type { FixContext } from '../context';
import type { Draft } from '../editing/draft';
import { calledName, findAll, nearest } from '../editing/syntax';
import { callsLike, changedSinceRun } from '../editing/tests';

/** A recorded call, found again in the source, with what the compiler knows about it. */
export interface SourceCall {
  record: CallRecord;
  node: ts.CallExpression | ts.NewExpression;
  name: string;
  builder: ShapeBuilder;
  shapes: Shapes;
  returns: ShapeId;
  /** What the code reads a `Response` as. */
  body: { as: 'json'; shape: ShapeId } | { as: 'text' };
  /** Set when a test can name the callee itself: an export, a global, or a member of one. */
  callee: Reference | undefined;
  /** The class that declares the method, when a test can import it. */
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

function calleeOf(builder: ShapeBuilder, call: SourceCall['node'], record: CallRecord): Reference | undefined {
  const imported = spyTargetOf(
    builder.checker,
    builder.references,
    new Origins(builder.checker, builder.root).trace(call),
  );
  if (imported && !imported.path.includes(PROTOTYPE)) return imported;
  if (record.callee.module === 'globalThis') return globalReference(record.callee.exportName!);
  const access = withoutCasts(call.expression);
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
  const access = withoutCasts(call.expression);
  if (!ts.isPropertyAccessExpression(access)) return undefined;
  const file = record.declaration && compiler.getSourceFile(record.declaration.file);
  const exported = file ? [...builder.references.exportsOfFile(file)] : [];
  const ran = exported.find(
    ([symbol]) => symbol.flags & ts.SymbolFlags.Class && symbol.name === record.callee.className,
  );
  const declared = builder.checker.getNonNullableType(builder.checker.getTypeAtLocation(access.expression));
  const symbol = builder.checker.getApparentType(declared).getSymbol();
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

export function sourceCallOf(context: FixContext): SourceCall {
  const record = targetCall(context);
  const site = record.site!;
  const file = context.compiler.getSourceFile(site.file);
  const node = file && nearest(callsLike(file, record), site.line);
  if (!node) throw changedSinceRun(`The call of ${record.label}`);
  const builder = new ShapeBuilder(context.compiler, context.project.root, file);
  builder.references.lookFrom(context.file);
  const { returns } = signatureAt(builder, node, 0);
  const body = bodyReadNear(builder, node);
  const [callee, owner] = [calleeOf(builder, node, record), ownerOf(context, builder, node, record)];
  return { record, node, name: calledName(node)!, builder, returns, body, callee, owner, shapes: builder.finish() };
}
