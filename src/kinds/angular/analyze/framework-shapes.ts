import { ts } from 'ts-morph';
import type { ShapeBuilder } from '../../../analysis/shapes/shape-builder';
import { isMemberCall, textOf } from '../../../analysis/syntax/expressions';
import {
  COMMON,
  isNullish,
  optionsOf,
  type Member,
  type ObjectShape,
  type ShapeId,
} from '../../../model/subject/shape';
import { exportOf, type Reference } from '../../../model/test/reference';
import { plural, shortNameOf } from '../../../model/words/names';
import { callsIn, isFrameworkType, isSignal, typeArgumentsOf } from './angular-syntax';
import { keysOfRoute } from './route-shapes';

const HTTP = '@angular/common/http';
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

/** Code often takes an id or a page in an address for a number. */
function routeParameter(key: string, shape: ShapeId, optional: boolean): Member {
  const isNumber = shape === COMMON.string && /^(id|page)$|Id$/.test(key);
  return {
    ...property(key, shape, optional),
    ...(isNumber && { examples: key === 'page' ? ['2', '3'] : ['42', '17'] }),
  };
}

/** What a test makes by giving one argument to a function or a class of the framework. */
function madeShape(callee: Reference, constructs: boolean, name: string, shape: ShapeId): ObjectShape {
  const signature = { parameters: [{ name, shape, optional: false, rest: false }], returns: COMMON.unknown };
  return dataShape([], {
    nominal: true,
    local: false,
    hasFactory: true,
    creators: [{ callee, constructs, signature }],
  });
}

/** The keys that the code asks any `ParamMap` or `HttpHeaders` for. */
function askedKeysShape(builder: ShapeBuilder, owner: RegExp): ShapeId {
  const { checker } = builder;
  const sure = new Set<string>();
  const keys = callsIn([builder.file]).flatMap((call) => {
    const isAsked = isMemberCall(call) && isFrameworkType(checker.getTypeAtLocation(call.expression.expression), owner);
    const key = isAsked && call.arguments[0] ? textOf(checker, call.arguments[0]) : undefined;
    // The code counts on a key whose absence it does not allow for.
    if (key && (ts.isNonNullExpression(call.parent) || ts.isAsExpression(call.parent))) sure.add(key);
    return key ?? [];
  });
  return builder.add(dataShape([...new Set(keys)].map((key) => routeParameter(key, COMMON.string, !sure.has(key)))));
}

/** A real response, with its body and what else the code reads of it. */
function responseShape(builder: ShapeBuilder, type: ts.Type): ShapeId {
  const parts = ['body', 'headers', 'status'].flatMap((name) => {
    const member = type.getProperty(name)!;
    const isRead = name === 'body' || builder.usage.uses(member);
    const shape = (): ShapeId => builder.idOf(builder.checker.getTypeOfSymbol(member).getNonNullableType(), 0.5);
    // Older compilers would take a body of null for the response's type.
    return isRead ? [property(name, shape(), name === 'body')] : [];
  });
  const made = madeShape(
    exportOf(HTTP, 'HttpResponse'),
    true,
    'response',
    builder.add(dataShape(parts, { isBag: true })),
  );
  made.creators[0]!.wraps = true;
  return builder.add({ ...made, name: 'HttpResponse', type: builder.types.write(type) });
}

/** A real subject that holds a value, unless the code sends to that of another object, which only a double would show. */
function subjectShape(builder: ShapeBuilder, type: ts.Type): ShapeId | undefined {
  const { checker } = builder;
  const isSentTo = callsIn([builder.file]).some(
    (call) =>
      isMemberCall(call) &&
      /^(?!this\.[\w$#]+\.\w+$).*\.next$/s.test(call.expression.getText()) &&
      checker.getTypeAtLocation(call.expression.expression) === type,
  );
  if (isSentTo) return undefined;
  const shape = builder.idOf(typeArgumentsOf(checker, type)[0]!, 0.5);
  return builder.add(madeShape(exportOf('rxjs', 'BehaviorSubject'), true, 'value', shape));
}

function simplified(builder: ShapeBuilder, type: ts.Type): ShapeId | undefined {
  if (type.isUnion()) return undefined;
  if (isFrameworkType(type, /^ParamMap$/))
    return builder.add(
      madeShape(
        exportOf('@angular/router', 'convertToParamMap'),
        false,
        'params',
        askedKeysShape(builder, /^ParamMap$/),
      ),
    );
  if (isFrameworkType(type, /^HttpHeaders$/))
    return builder.add(
      madeShape(exportOf(HTTP, 'HttpHeaders'), true, 'headers', askedKeysShape(builder, /^HttpHeaders$/)),
    );
  if (isFrameworkType(type, /^HttpResponse$/)) return responseShape(builder, type);
  if (isFrameworkType(type, /^(Behavior)?Subject$/)) return subjectShape(builder, type);
  if (isFrameworkType(type, /^(Data|Params)$/)) {
    const members = keysOfRoute(builder, type).map(([key, shape]) => routeParameter(key, shape, true));
    return builder.add(dataShape(members, { type: builder.types.write(type), name: type.aliasSymbol!.name }));
  }
  const isOnlyRead = isSignal(type) && !type.getProperties().some((member) => builder.usage.uses(member));
  return isOnlyRead ? signalShape(builder, type) : undefined;
}

/** Has the builder make signals, subjects and the parts of a route as Angular's tests do. */
export function simplifyAngularTypes(builder: ShapeBuilder): void {
  const known = new Map<ts.Type, ShapeId | undefined>();
  builder.substitute = (type) => {
    // The type may be met again while its shape is being made.
    if (!known.has(type)) known.set(type, undefined).set(type, simplified(builder, type));
    return known.get(type);
  };
}

/** What an observable emits goes by its type, where that has a name. */
function nameEmitted(builder: ShapeBuilder, { creators }: ObjectShape): void {
  const [parameter] = creators[0]?.signature.parameters ?? [];
  const [emitted] = parameter
    ? optionsOf(builder.finish(), parameter.shape)
        .map((id) => builder.at(id))
        .filter((each) => !isNullish(each))
    : [];
  const item = emitted?.kind === 'array' ? builder.at(emitted.element) : emitted;
  if (parameter && item?.kind !== 'object') creators[0]!.wraps = true;
  else if (item?.kind === 'object' && item.name && (item.local || item.hasFactory))
    parameter!.name = item === emitted ? shortNameOf(item.name) : plural(shortNameOf(item.name));
}

/** The URLs that the router knows lie within the application. A route has only what the code reads, whatever the router asks of it. */
export function fitRouterShapes(builder: ShapeBuilder): void {
  for (const shape of builder.finish()) {
    if (shape.kind !== 'object') continue;
    // The injector looks for this hook on whatever it provides.
    shape.members = shape.members.filter(({ name, range }) => name !== 'ngOnDestroy' || range);
    shape.unresolved = shape.unresolved.filter(({ name }) => name !== 'ngOnDestroy');
    if (shape.local) continue;
    // A service's observable gives one answer or fails.
    if (shape.isObservable) shape.creators = shape.creators.filter(({ callee }) => callee.name !== 'from');
    if (shape.creators[0]?.callee.module === 'rxjs') nameEmitted(builder, shape);
    if (/^ActivatedRoute(Snapshot)?$/.test(shape.name ?? ''))
      Object.assign(shape, { members: shape.members.filter(({ used }) => used), unresolved: [], nominal: true });
    if (!/^Router(StateSnapshot)?$/.test(shape.name ?? '')) continue;
    for (const member of shape.members) if (member.name === 'url') member.examples = ADDRESSES;
  }
}
