import { ts } from 'ts-morph';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { isMemberCall, textOf } from '../../../analysis/syntax/expressions';
import { COMMON, type Member, type ObjectShape, type ShapeId } from '../../../model/subject/shape';
import { exportOf } from '../../../model/test/reference';
import { callsIn, isFrameworkType, isSignal } from './angular-syntax';

const ADDRESSES = ['/orders/42', '/settings'];

export function dataShape(members: Member[], more: Partial<ObjectShape> = {}): ObjectShape {
  return { kind: 'object', members, unresolved: [], nominal: false, role: 'data', creators: [], local: true, ...more };
}

export function property(name: string, shape: ShapeId, optional = false): Member {
  return { name, shape, kind: 'property', optional, writable: false, used: true };
}

/** A signal as a function without parameters. No mock has its type. */
export function signalShape(builder: ShapeBuilder, type: ts.Type): ShapeId {
  const returns = builder.idOf(type.getCallSignatures()[0]!.getReturnType(), 0.5);
  return builder.add({
    kind: 'function',
    signatures: [{ parameters: [], returns }],
    hardToType: true,
    onlyReturns: true,
  });
}

/** A real `ParamMap`, with the keys that the code asks any for. */
function paramMapShape(builder: ShapeBuilder, code: readonly ts.Node[]): ShapeId {
  const { checker } = builder;
  const sure = new Set<string>();
  const keys = callsIn(code).flatMap((call) => {
    const isAsked =
      isMemberCall(call) && isFrameworkType(checker.getTypeAtLocation(call.expression.expression), /^ParamMap$/);
    const key = isAsked && call.arguments[0] ? textOf(checker, call.arguments[0]) : undefined;
    // The code counts on a key whose absence it does not allow for.
    if (key && (ts.isNonNullExpression(call.parent) || ts.isAsExpression(call.parent))) sure.add(key);
    return key ?? [];
  });
  const shape = builder.add(dataShape([...new Set(keys)].map((key) => property(key, COMMON.string, !sure.has(key)))));
  const signature = { parameters: [{ name: 'params', shape, optional: false, rest: false }], returns: COMMON.unknown };
  const creators = [{ callee: exportOf('@angular/router', 'convertToParamMap'), constructs: false, signature }];
  return builder.add(dataShape([], { nominal: true, local: false, hasFactory: true, creators }));
}

/** Has the builder take a signal that is only read for a function, and make a `ParamMap` as Angular's tests do. */
export function simplifyAngularTypes(builder: ShapeBuilder): void {
  let paramMap: ShapeId | undefined;
  const signals = new Map<ts.Type, ShapeId>();
  builder.substitute = (type) => {
    if (!type.isUnion() && isFrameworkType(type, /^ParamMap$/))
      return (paramMap ??= paramMapShape(builder, [builder.file]));
    if (!isSignal(type) || type.getProperties().some((member) => builder.usage.uses(member))) return undefined;
    if (!signals.has(type)) signals.set(type, signalShape(builder, type));
    return signals.get(type);
  };
}

/** The URLs that the router knows lie within the application. A route has only what the code reads, whatever the router asks of it. */
export function fitRouterShapes(builder: ShapeBuilder): void {
  for (const shape of builder.finish()) {
    if (shape.kind !== 'object') continue;
    // The injector looks for this hook on whatever it provides.
    shape.members = shape.members.filter(({ name, range }) => name !== 'ngOnDestroy' || range);
    shape.unresolved = shape.unresolved.filter(({ name }) => name !== 'ngOnDestroy');
    if (shape.local) continue;
    if (/^ActivatedRoute(Snapshot)?$/.test(shape.name ?? ''))
      Object.assign(shape, { members: shape.members.filter(({ used }) => used), unresolved: [], nominal: true });
    if (!/^Router(StateSnapshot)?$/.test(shape.name ?? '')) continue;
    for (const member of shape.members) if (member.name === 'url') member.examples = ADDRESSES;
  }
}
