import { ts } from 'ts-morph';
import { COMMON, type Parameter, type ShapeId, type Signature } from '../../model/subject/shape';
import { capitalize, isIdentifier, singular } from '../../model/words/names';
import { namesServiceType } from '../../model/words/vocabulary';
import { isDiscarded, outermost as withAwait } from '../boundary/timing';
import { argumentsOf, calleeOf, type Invocation } from '../boundary/traced';
import { isUntyped } from '../compiler/symbols';
import { literalOf } from '../syntax/literals';
import { chainShape } from './chains';
import { shapeByUse, untypedBy } from './shape-by-use';
import type { ShapeTable } from './shape-table';
import { webInputShape } from './web-inputs';

/** What a function is given is built only for its callers and callbacks, so it counts as farther than what it returns. */
const PARAMETER_DEPTH = 0.5;
const RESULT_DEPTH = 2;

/** A type parameter that stands alone, in one parameter, puts no limit on the argument. */
function takesAnything(declaration: ts.ParameterDeclaration, type: ts.Type): boolean {
  const parameter = type.isTypeParameter() ? type.symbol.declarations?.[0] : undefined;
  if (parameter?.parent !== declaration.parent || type.getConstraint()) return false;
  const mention = new RegExp(`\\b${type.symbol.name.replaceAll('$', '\\$')}\\b`);
  return declaration.parent.parameters.filter((each) => mention.test(each.type?.getText() ?? '')).length === 1;
}

function parameterOf(builder: ShapeTable, symbol: ts.Symbol, depth: number, shape?: ShapeId): Parameter {
  const { checker } = builder;
  const declaration =
    symbol.valueDeclaration && ts.isParameter(symbol.valueDeclaration) ? symbol.valueDeclaration : undefined;
  const rest = declaration?.dotDotDotToken !== undefined;
  const declared = checker.getTypeOfSymbol(symbol);
  const type = (rest && declared.getNumberIndexType()) || declared;
  const isInJavaScript = declaration !== undefined && /\.[cm]?jsx?$/.test(declaration.getSourceFile().fileName);
  const byDefault = literalOf(declaration?.initializer);
  // An untyped `= null`, `= []` or `= {}` says nothing about what else may be passed.
  const saysNothing = isInJavaScript && (type.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)) !== 0;
  const isOpen = saysNothing || isUntyped(type) || (declaration !== undefined && takesAnything(declaration, type));
  const byUse = (): ShapeId =>
    declaration?.getSourceFile() === builder.file && !rest ? untypedBy(builder, [declaration.name]) : COMMON.unknown;
  return {
    name: symbol.name.startsWith('__') ? 'options' : symbol.name.replace(/^_+(?=.)/, ''),
    shape: shape ?? (isOpen ? byUse() : builder.idOf(type, depth)),
    optional:
      declaration !== undefined &&
      (checker.isOptionalParameter(declaration) ||
        declaration.initializer !== undefined ||
        (type.flags & ts.TypeFlags.Void) !== 0),
    rest,
    ...(byDefault && { examples: [byDefault.value] }),
  };
}

/** Fills in from the longest overload. What the shortest lacks is optional. */
function addDeclaredTypes(
  builder: ShapeTable,
  parameters: Parameter[],
  overloads: readonly ts.SignatureDeclaration[],
  depth: number,
): void {
  const sorted = overloads.toSorted((a, b) => a.parameters.length - b.parameters.length);
  builder.checker.getSignatureFromDeclaration(sorted.at(-1)!)?.parameters.forEach((symbol, index) => {
    const declared = parameterOf(builder, symbol, depth);
    const own = parameters[index];
    if (own && (!builder.isUnknown(own.shape) || declared.shape === COMMON.unknown)) return;
    parameters[index] = {
      ...declared,
      name: own?.name ?? declared.name,
      optional: declared.optional || index >= sorted[0]!.parameters.length,
    };
  });
}

/** `handler` is the code that a call runs, where a wrapper declares the signature. */
export function declaredSignature(
  builder: ShapeTable,
  signature: ts.Signature,
  depth: number,
  returns?: ShapeId,
  handler: ts.Declaration | undefined = signature.declaration,
): Signature {
  const declaration = signature.getDeclaration() as ts.SignatureDeclaration | undefined;
  if (declaration) builder.references.lookFrom(declaration.getSourceFile());
  const parameters = signature.parameters.map((symbol) => {
    const isOwn = handler?.getSourceFile() === builder.file;
    const web = isOwn ? webInputShape(builder, builder.checker.getTypeOfSymbol(symbol), handler) : undefined;
    return parameterOf(builder, symbol, depth + PARAMETER_DEPTH, web);
  });
  const overloads =
    declaration?.getSourceFile() === builder.file ? (builder.declared?.overloadsOf(declaration) ?? []) : [];
  if (overloads.length > 0) addDeclaredTypes(builder, parameters, overloads, depth + PARAMETER_DEPTH);
  const readsArguments =
    declaration?.getSourceFile() === builder.file &&
    !parameters.at(-1)?.rest &&
    /\barguments\[/.test(declaration.getText());
  if (readsArguments) parameters.push({ name: 'values', shape: COMMON.unknown, optional: true, rest: true });
  return { parameters, returns: returns ?? builder.idOf(signature.getReturnType(), depth) };
}

function outermost(expression: ts.Expression): ts.Expression {
  const { parent } = expression;
  return ts.isParenthesizedExpression(parent) || ts.isNonNullExpression(parent) ? outermost(parent) : expression;
}

/** A query that is limited to one row, or of whose rows the code takes only the first, is answered with one. */
function rowsOf(builder: ShapeTable, call: Invocation, type: ts.Type, depth: number): ShapeId {
  const { parent } = withAwait(call);
  const assigned = ts.isBinaryExpression(parent) ? parent.left : call;
  const target = ts.isVariableDeclaration(parent) ? parent.name : assigned;
  const holdsOne = /\.(limit|take)\(1\)$/.test(call.getText()) || /^\[\s*\w+\s*\]$/.test(target.getText());
  const row = holdsOne && builder.checker.isArrayType(type) ? type.getNumberIndexType() : undefined;
  return row
    ? builder.add({ kind: 'array', element: builder.idOf(row, depth), holdsOne: true })
    : builder.idOf(type, depth);
}

/** The type that the code takes a call's result for, which a cast or an `await` tells better than the declaration. */
function resultAt(builder: ShapeTable, call: Invocation, declared: ts.Type, depth: number): ShapeId {
  const { checker } = builder;
  const { parent } = outermost(call);
  const chain = chainShape(builder, call, (link) => usedSignature(builder, link, depth, true));
  if (chain !== undefined) return chain;
  if (ts.isAsExpression(parent)) return builder.idOf(checker.getTypeAtLocation(parent), depth);
  if (ts.isAwaitExpression(parent) && isUntyped(checker.getAwaitedType(declared)))
    return builder.add({ kind: 'promise', element: shapeByUse(builder, outermost(parent)) });
  const given = ts.isOptionalChain(call) ? declared.getNonNullableType() : declared;
  const isThenable = given.getProperty('then') !== undefined && given.getSymbol()?.name !== 'Promise';
  if (
    isThenable &&
    [ts.isAwaitExpression, ts.isReturnStatement, ts.isArrowFunction, ts.isArrayLiteralExpression].some((is) =>
      is(parent),
    )
  )
    return builder.add({
      kind: 'promise',
      element: rowsOf(builder, call, checker.getAwaitedType(given) ?? given, depth),
    });
  const shape = builder.idOf((isUntyped(declared) && checker.getContextualType(call)) || declared, depth);
  return isUntyped(declared) && shape === COMMON.unknown ? shapeByUse(builder, outermost(call)) : shape;
}

/** What `db.users.findFirst()` gives is a user, though its type has no name. */
function nameRecord(builder: ShapeTable, call: Invocation, result: ts.Type): void {
  const [method = '', owner = ''] = calleeOf(call)
    .getText()
    .split(/\s*\.\s*/)
    .toReversed();
  const found =
    /^find(First|Unique|One|Many)/.test(method) && builder.checker.getAwaitedType(result)?.getNonNullableType();
  if (found && isIdentifier(owner) && !namesServiceType(owner))
    builder.suggestName(found.getNumberIndexType() ?? found, capitalize(singular(owner)));
}

/** A function shape for each method that is called on a value without a type, by its name. */
export function untypedMethods(builder: ShapeTable): [name: string, shape: ShapeId][] {
  return [...builder.usage.methodNames].map((name) => {
    const results = builder.usage
      .untypedCallsOf(name)
      .map((call) => resultAt(builder, call, builder.checker.getAnyType(), RESULT_DEPTH))
      .filter((returns) => returns !== COMMON.unknown);
    const signatures = results.map((returns) => ({ parameters: [], returns }));
    return [
      name,
      results.length > 0 ? builder.add({ kind: 'function', signatures, hardToType: true }) : COMMON.function,
    ];
  });
}

/** The overload and type arguments that one call resolves to, with the callbacks and literals that it really passes. */
export function signatureAt(builder: ShapeTable, call: Invocation, depth: number): Signature {
  const { checker } = builder;
  const resolved = checker.getResolvedSignature(call);
  if (!resolved) return { parameters: [], returns: COMMON.unknown };
  const parameters = argumentsOf(call).map((argument, index): Parameter => {
    const type = checker.getTypeAtLocation(argument);
    const holdsFunctions = (type.getNumberIndexType() ?? type).getCallSignatures().length > 0;
    const example = literalOf(argument);
    const name = (resolved.parameters[index] ?? resolved.parameters.at(-1))?.name ?? 'value';
    return {
      name,
      shape: holdsFunctions ? builder.idOf(type, depth) : COMMON.unknown,
      optional: false,
      rest: false,
      ...(example && { examples: [example.value] }),
    };
  });
  nameRecord(builder, call, resolved.getReturnType());
  const returns = resultAt(builder, call, resolved.getReturnType(), depth);
  const neverReturns = /^(never|Promise<never>)$/.test(resolved.declaration?.type?.getText() ?? '');
  return { parameters, returns, ...(neverReturns && { neverReturns }) };
}

/** The node that has the probe which runs last before a call: its statement, or the body of its arrow function. */
function statementOf(call: ts.Node): ts.Node {
  return ts.findAncestor(
    call,
    (node) => ts.isStatement(node) || (ts.isArrowFunction(node.parent) && node.parent.body === node),
  )!;
}

/**
 * The signature of one call that a mock answers. A result that the code throws away needs no stub, unless it is a
 * promise, which may reject. An untyped mock may resolve that promise to nothing.
 */
export function usedSignature(builder: ShapeTable, call: Invocation, depth: number, isUntypedMock = false): Signature {
  const signature = signatureAt(builder, call, depth);
  const isUnread = isDiscarded(call);
  const site =
    call.getSourceFile() === builder.file ? { statement: statementOf(call).getStart(), isUnread } : undefined;
  const isPromise = withAwait(call) !== outermost(call) || builder.checker.getTypeAtLocation(call).getProperty('then');
  if (isUnread && !isPromise && !ts.isNewExpression(call)) return { ...signature, site, returns: COMMON.void };
  return isUnread && isPromise && isUntypedMock
    ? { ...signature, site, returns: builder.add({ kind: 'promise', element: COMMON.void }) }
    : { ...signature, site };
}
