import {
  allows,
  arityOf,
  type BuiltIn,
  COMMON,
  fitsTemplate,
  isBuiltInPart,
  isNullish,
  type Member,
  type ObjectShape,
  optionOfKind,
  type ShapeId,
  type Shapes,
  type Signature,
} from '../subject/shape';
import { nounOf, singular } from '../words/names';
import { likelyKind, qualifiedName, SAMPLE_DATES, sampleNumbers, sampleStrings } from '../words/samples';
import { callGlobal, errorValue, literal, newGlobal, type Behavior, type Value } from './value';

/** Past this depth collections are empty and unions are null where they may be, which ends recursive types. */
const SPARSE_DEPTH = 3;
const DEEPEST = 8;

/** A built-in object around the sample text that suits it. `turn` picks among the samples. */
export function builtInValue(builtIn: BuiltIn, slot: ShapeId, turn = 0): Value {
  const text = (samples: string[]): Value[] => [literal(samples[turn % samples.length], COMMON.string)];
  const bytes: Value = {
    kind: 'array',
    items: [1, 2, 3].map((byte) => literal(byte + turn, COMMON.number)),
    element: COMMON.number,
    slot: COMMON.array,
  };
  switch (builtIn) {
    case 'Date':
      return newGlobal('Date', text(SAMPLE_DATES), slot);
    case 'RegExp':
      return { kind: 'regexp', source: ['o', '\\s+', '^a', ',? +'][turn % 4]!, flags: turn % 8 > 3 ? 'g' : '', slot };
    case 'Error':
      return errorValue(turn % 2 ? 'timed out' : 'something went wrong', slot);
    case 'Buffer':
      return callGlobal('Buffer.from', text(['hello', 'world']), slot);
    case 'Uint8Array':
      return newGlobal('Uint8Array', [bytes], slot);
    case 'ArrayBuffer':
      return newGlobal('ArrayBuffer', [literal(4 + turn, COMMON.number)], slot);
    case 'URL':
      return newGlobal('URL', text(sampleStrings('url')), slot);
    case 'URLSearchParams':
      return newGlobal('URLSearchParams', text(['page=2', 'sort=name']), slot);
    case 'AbortSignal':
      return turn % 2
        ? callGlobal('AbortSignal.abort', [], slot)
        : callGlobal('AbortSignal.any', [{ kind: 'array', items: [], slot: COMMON.array }], slot);
    case 'File': {
      const parts: Value = { kind: 'array', items: text(['hello', 'world']), slot: COMMON.array };
      return newGlobal('File', [parts, ...text(['notes.txt', 'report.txt'])], slot);
    }
    case 'Headers':
      return newGlobal('Headers', [], slot);
  }
}

function plainObject(shapes: Shapes, id: ShapeId, shape: ObjectShape, slot: ShapeId, depth: number): Value {
  const [creator] = shape.creators;
  if (creator && shape.role === 'data' && depth < DEEPEST && !isRecordClass(shape)) {
    return { kind: 'call', ...creator, args: plainArguments(shapes, creator.signature, depth + 1), shape: id, slot };
  }
  const inPart = isBuiltInPart(shape);
  const leadsOn = (member: Member): boolean =>
    shape.isEndless === true && (shapes[member.shape] as ObjectShape).isEndless === true;
  const wanted = shape.members.filter(
    (member) => depth < DEEPEST && !member.optional && (member.used || !inPart) && !leadsOn(member),
  );
  const entries = wanted.map(({ name, shape: member, examples }) => ({
    key: name,
    value: examples?.length
      ? literal(examples[0], member)
      : plainValue(shapes, member, qualifiedName(shape.name, name), depth + 1),
  }));
  return { kind: 'object', shape: id, entries, slot };
}

/** A class of fields alone, such as a DTO, whose instances read best as object literals. */
export function isRecordClass(shape: ObjectShape): boolean {
  const takesArguments =
    shape.creators.some((creator) => creator.signature.parameters.length > 0) &&
    !shape.members.some(({ isUnset }) => isUnset);
  return (
    !shape.hasFactory &&
    !shape.isEntity &&
    !takesArguments &&
    shape.members.some((member) => member.kind === 'property') &&
    !shape.members.some((member) => member.kind !== 'property' && (member.used || !isBuiltInPart(shape)))
  );
}

/** The plainest plausible value of a type for something of this name. Its mocks are not stubbed. */
export function plainValue(shapes: Shapes, slot: ShapeId, name: string, depth = 0, id = slot): Value {
  const shape = shapes[id]!;
  const inner = (element: ShapeId, innerName = name): Value => plainValue(shapes, element, innerName, depth + 1);
  const list = (items: () => Value[], element?: ShapeId): Value => ({
    kind: 'array',
    items: depth < SPARSE_DEPTH ? items() : [],
    element,
    slot,
  });
  switch (shape.kind) {
    case 'string':
      return literal(sampleStrings(name)[0], slot);
    case 'number':
      return literal(sampleNumbers(name)[0], slot);
    case 'bigint':
      return literal(1n, slot);
    case 'boolean':
      return literal(true, slot);
    case 'symbol':
      return callGlobal('Symbol', [literal(name, COMMON.string)], slot);
    case 'void':
      return literal(undefined, slot);
    case 'unknown':
      // A constructor may take its own class, as in `value instanceof Version`, so each guess is followed only once.
      if (shape.likely !== undefined)
        return plainValue(
          shapes.with(id, { ...shape, likely: undefined }),
          slot,
          name,
          Math.min(depth, 1),
          shape.likely,
        );
      return plainValue(shapes, slot, name, SPARSE_DEPTH, COMMON[likelyKind(name)]);
    case 'literal':
      return literal(shape.value, slot);
    case 'constant':
      return { kind: 'reference', reference: shape.reference, slot };
    case 'template': {
      const fitting = sampleStrings(name).find((sample) => fitsTemplate(shapes, shape, sample));
      if (fitting) return literal(fitting, slot);
      const holes = shape.holes
        .map((hole) => inner(hole))
        .map((value) => (value.kind === 'literal' ? String(value.value) : ''));
      return literal(shape.texts.map((text, index) => text + (holes[index] ?? '')).join(''), slot);
    }
    case 'branded':
      return plainValue(shapes, slot, shape.name ?? name, depth, shape.base);
    case 'union': {
      const [sample] = sampleStrings(name);
      if (optionOfKind(shapes, id, 'template') && allows(shapes, id, sample)) return literal(sample, slot);
      const option = shape.options.find((each) => isNullish(shapes[each]!) === depth >= SPARSE_DEPTH);
      return plainValue(shapes, slot, name, depth, option ?? shape.options[0]);
    }
    case 'array':
      return list(() => [inner(shape.element, singular(name))], shape.element);
    case 'tuple':
      return { kind: 'array', items: depth < DEEPEST ? shape.elements.map((element) => inner(element)) : [], slot };
    case 'set':
      return newGlobal('Set', [list(() => [inner(shape.element, singular(name))], shape.element)], slot);
    case 'map':
      return newGlobal(
        'Map',
        [
          list(() => [
            { kind: 'array', items: [inner(shape.key, 'key'), inner(shape.element, 'value')], slot: COMMON.array },
          ]),
        ],
        slot,
      );
    case 'promise':
      return callGlobal('Promise.resolve', shapes[shape.element]!.kind === 'void' ? [] : [inner(shape.element)], slot);
    case 'built-in':
      return builtInValue(shape.builtIn, slot);
    case 'function':
      return { kind: 'mock', shape: id, behaviors: [], slot };
    case 'object':
      return plainObject(shapes, id, shape, slot, depth);
  }
}

export function plainArguments(shapes: Shapes, signature: Signature, depth = 0): Value[] {
  return signature.parameters
    .slice(0, arityOf(signature))
    .map((parameter) => plainValue(shapes, parameter.shape, parameter.name, depth));
}

/** Returns, or resolves to, the plainest value of a function's return type. */
export function plainBehavior(shapes: Shapes, returns: ShapeId, functionName: string): Behavior & { value: Value } {
  const promise = optionOfKind(shapes, returns, 'promise');
  const value = plainValue(shapes, promise?.element ?? returns, nounOf(functionName) ?? 'result');
  return { does: promise ? 'resolve' : 'return', value };
}
