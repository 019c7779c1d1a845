import { isBuiltin } from 'node:module';
import { ts } from 'ts-morph';
import { argumentsOf, calleeOf, comesFromPackage } from '../../analysis/boundary/traced';
import { COMMON, optionOfKind } from '../../model/subject/shape';
import { plainBehavior, plainValue } from '../../model/test/plain-value';
import { callGlobal, errorValue, literal, newGlobal, type Value } from '../../model/test/value';
import { nounOf } from '../../model/words/names';
import { keepsCallback } from '../../model/words/vocabulary';
import { usesIn } from '../editing/syntax';
import type { SourceCall } from './source-call';
import { readPartOf, StubbedValues } from './stubbed-value';

export interface Answer {
  does: 'return' | 'resolve' | 'throw' | 'reject';
  value: Value;
  /** The mock calls the function that it gets at this position, with the items of `value`. */
  callbackAt?: number;
}

const ERROR_PARAMETER = /^(e|err|error)$/;

function stubbedValuesFor({ shapes, node }: SourceCall): StubbedValues {
  const { pos, end } = ts.findAncestor(node, ts.isFunctionLike) ?? node.getSourceFile();
  return new StubbedValues(shapes, [pos, end]);
}

/** The place of a function that the call must run for the code to go on: a transaction's body, or a library's callback. */
function callbackPositionOf({ node, name, record, shapes, returns, parameters }: SourceCall): number | undefined {
  const position = argumentsOf(node).findLastIndex(ts.isFunctionLike);
  const callback = parameters[position] && optionOfKind(shapes, parameters[position].shape, 'function')?.signatures[0];
  if (!callback || ts.isNewExpression(node) || keepsCallback(name)) return undefined;
  const takesError = ERROR_PARAMETER.test(callback.parameters[0]?.name ?? '');
  const isTransaction = optionOfKind(shapes, returns, 'promise') && optionOfKind(shapes, callback.returns, 'promise');
  return isTransaction || (takesError && !record.declaration) ? position : undefined;
}

/** A double for a parameter needs only the methods that are called on it, unless it is passed on. */
function withCalledMocks(value: Value, parameter: ts.ParameterDeclaration | undefined): Value {
  if (value.kind !== 'object' || !parameter || !ts.isIdentifier(parameter.name)) return value;
  const users = usesIn(parameter.parent).flatMap((use) => (use.text === parameter.name.getText() ? [use.parent] : []));
  if (!users.every(ts.isPropertyAccessExpression)) return value;
  const names = users.map(({ name }) => name.text);
  return { ...value, entries: value.entries.filter(({ key }) => names.includes(key)) };
}

function callbackAnswer(call: SourceCall, callbackAt: number): Answer {
  const { shapes, parameters, returns } = call;
  const [callback] = optionOfKind(shapes, parameters[callbackAt]!.shape, 'function')!.signatures;
  const written = (argumentsOf(call.node)[callbackAt] as ts.FunctionLikeDeclaration).parameters;
  const items = callback!.parameters.map(({ name, shape }, index) => {
    if (ERROR_PARAMETER.test(name)) return literal(null);
    return stubbedValuesFor(call).of(withCalledMocks(plainValue(shapes, shape, name), written[index]), name);
  });
  const does = optionOfKind(shapes, returns, 'promise') ? 'resolve' : 'return';
  return { does, value: { kind: 'array', items, slot: COMMON.array }, callbackAt };
}

/** Whether a mock of the function's own type would refuse the answer, or need a long cast for it. */
export function isHardToType(call: SourceCall): boolean {
  const { builder, node, shapes, returns, traced } = call;
  if (ts.isNewExpression(node) || !comesFromPackage(traced) || isBuiltin(traced.passages.at(-1)!.module)) return false;
  const signatures = builder.checker.getTypeAtLocation(calleeOf(node)).getNonNullableType().getCallSignatures();
  const isChain = optionOfKind(shapes, returns, 'object')?.isChain === true;
  return isChain || signatures.length > 1 || signatures.some(({ typeParameters }) => typeParameters);
}

/** What `new` gives is a double of the members that the code uses, never the real class. */
function instanceDouble({ shapes, returns }: SourceCall): Value {
  const members = optionOfKind(shapes, returns, 'object')?.members.filter(({ used }) => used) ?? [];
  const entries = members.map(({ name, shape }) => ({ key: name, value: plainValue(shapes, shape, name, 1) }));
  return {
    kind: 'object',
    shape: shapes[returns]!.kind === 'object' ? returns : COMMON.object,
    entries,
    slot: returns,
  };
}

function response({ shapes, body }: SourceCall, slot: number): Value {
  if (body.as === 'text') return newGlobal('Response', [literal('ok', COMMON.string)], slot);
  return callGlobal('Response.json', [{ ...plainValue(shapes, body.shape, 'body'), slot: COMMON.unknown }], slot);
}

/** The plainest value of the call's type. Where types say nothing, the way that the code waits for it tells whether it is a promise. */
export function plainAnswer(call: SourceCall): Answer {
  const { shapes, returns, name, node, record } = call;
  const stubbed = stubbedValuesFor(call);
  if (ts.isNewExpression(node)) return { does: 'return', value: stubbed.of(instanceDouble(call), name) };
  const callbackAt = callbackPositionOf(call);
  if (callbackAt !== undefined) return callbackAnswer(call, callbackAt);
  const { does, value } = plainBehavior(shapes, returns, name);
  const wasPromise = ['resolved', 'rejected', 'promise'].includes(record.outcome.kind);
  const isChained = ts.isPropertyAccessExpression(node.parent) && /^(then|catch)$/.test(node.parent.name.text);
  const shape = shapes[value.slot]!;
  const isResponse = shape.name === 'Response' && shape.kind === 'object' && !shape.local;
  return {
    does: does === 'resolve' || wasPromise || isChained ? 'resolve' : 'return',
    value: isResponse
      ? response(call, value.slot)
      : stubbed.of(isHardToType(call) ? readPartOf(shapes, value) : value, name),
  };
}

export function failingAnswer(call: SourceCall): Answer {
  return { does: plainAnswer(call).does === 'resolve' ? 'reject' : 'throw', value: errorValue(`${call.name} failed`) };
}

/** What to call the answer's variable. */
export function answerName({ name, node }: SourceCall): string {
  const holder = ts.isAwaitExpression(node.parent) ? node.parent.parent : node.parent;
  const kept =
    ts.isVariableDeclaration(holder) && ts.isIdentifier(holder.name) && holder.name.text.length > 2
      ? holder.name.text
      : undefined;
  const general = ts.isNewExpression(node) ? 'result' : `${name}Result`;
  return nounOf(name) ?? kept ?? (name === 'fetch' ? 'response' : general);
}
