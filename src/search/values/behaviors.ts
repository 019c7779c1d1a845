import {
  allows,
  COMMON,
  optionOfKind,
  optionsOf,
  soleKeyOf,
  type FunctionShape,
  type ShapeId,
  type Signature,
} from '../../model/subject/shape';
import { literal, type Behavior, type Value } from '../../model/test/value';
import { answerName, likelyKind, sampleStrings } from '../../model/words/samples';
import { converts, keepsCallback, listens, redirects } from '../../model/words/vocabulary';
import type { ValueMaker } from './value-maker';

function failure(maker: ValueMaker): Value {
  return maker.identified(maker.error());
}

/** An error, or now and then a text where the code asks `error instanceof Error`. */
function thrown(maker: ValueMaker): Value {
  const isText = maker.file.errorReading.doubtsClass && maker.random.chance(0.3);
  return isText ? literal(sampleStrings('reason')[0]!) : failure(maker);
}

function callbackOf({ shapes }: ValueMaker, { parameters, returns }: Signature): FunctionShape | undefined {
  // A callback is mostly the last parameter, but not in `await db.transaction(work, options)`.
  const candidates = optionOfKind(shapes, returns, 'promise') ? parameters : parameters.slice(-1);
  return candidates.map(({ shape }) => optionOfKind(shapes, shape, 'function')).findLast(Boolean);
}

/** Node's convention: a last argument that gets an error, or null and the results. */
function outcomeCallback(maker: ValueMaker, signature: Signature, name: string): Signature | undefined {
  const outcome = callbackOf(maker, signature)?.signatures[0];
  const first = outcome?.parameters[0];
  const isErrorFirst = first && /^(err|error)$/.test(first.name) && optionsOf(maker.shapes, first.shape).length > 1;
  return isErrorFirst && !keepsCallback(name) ? outcome : undefined;
}

function departure({ parameters: [first] }: Signature, name: string): Behavior {
  return { does: 'leave', says: first && redirects(name) ? `${name} to` : name, takes: first?.name };
}

/** How a mock with this signature reports a failure. */
export function failingBehavior(
  maker: ValueMaker,
  signature: Signature,
  name: string,
  error = failure(maker),
): Behavior {
  if (signature.neverReturns) return departure(signature, name);
  if (outcomeCallback(maker, signature, name)) return { does: 'call-back', args: [error] };
  const slot = signature.returns;
  const failing = optionOfKind(maker.shapes, slot, 'object')?.creators.find(({ defers }) => defers);
  // An observable fails by what it emits.
  if (failing)
    return {
      does: 'return',
      value: maker.identified({ kind: 'call', ...failing, args: [error], shape: failing.signature.returns, slot }),
    };
  return { does: optionOfKind(maker.shapes, signature.returns, 'promise') ? 'reject' : 'throw', value: error };
}

function result(maker: ValueMaker, slot: ShapeId, name: string): Value {
  const { shapes, random } = maker;
  const all = optionsOf(shapes, slot);
  const plain = all.filter((option) => shapes[option]!.kind !== 'promise');
  const want = { slot, name, depth: 1 };
  const mayBePromise = plain.length < all.length && plain.length > 0;
  return mayBePromise ? maker.identified(maker.ofShape(random.pick(plain), want)) : maker.make(want);
}

/** Something that the signature allows a mock of this name to do. Undefined where it best does nothing. */
export function randomBehavior(
  maker: ValueMaker,
  signature: Signature,
  name: string,
  mayFail: boolean,
): Behavior | undefined {
  const { shapes, random } = maker;
  if (signature.neverReturns) return departure(signature, name);
  const outcome = outcomeCallback(maker, signature, name);
  if (outcome) {
    if (mayFail && random.chance(0.5)) return { does: 'call-back', args: [failure(maker)] };
    const results = outcome.parameters.slice(1).map((parameter) => maker.forParameter(parameter, 1));
    return { does: 'call-back', args: [literal(null, COMMON.null), ...results] };
  }
  const promise = optionOfKind(shapes, signature.returns, 'promise');
  const isAsync = promise !== undefined && (promise === shapes[signature.returns] || random.chance(0.5));
  if (mayFail && !converts(name) && random.chance(0.3))
    return { does: isAsync ? 'reject' : 'throw', value: thrown(maker) };
  if (mayFail && isAsync && random.chance(0.1)) return { does: 'stay-pending' };
  const callback = callbackOf(maker, signature);
  // A listener for a named event is called when a test sends that event.
  const isListener = listens(name) && typeof signature.parameters[0]?.examples?.[0] === 'string';
  if (callback && !isListener && random.chance(keepsCallback(name) ? 0.1 : 0.7)) {
    return { does: 'call-back', args: maker.arguments(random.pick(callback.signatures), 1) };
  }
  // Where no type says so, the name may tell that the answer is yes or no.
  const answer = likelyKind(name) === 'boolean' ? name : answerName(name, soleKeyOf([signature]));
  if (isAsync && signature.site?.isUnread && allows(shapes, promise.element, undefined))
    return { does: 'resolve', value: literal(undefined, promise.element) };
  if (isAsync) return { does: 'resolve', value: result(maker, promise.element, answer) };
  return shapes[signature.returns]!.kind === 'void'
    ? undefined
    : { does: 'return', value: result(maker, signature.returns, answer) };
}
