import {
  arityOf,
  awaitedShape,
  COMMON,
  isNullish,
  optionOfKind,
  optionsOf,
  type Member,
  type Parameter,
  type Shape,
  type ShapeId,
  type Shapes,
  type Signature,
} from '../model/subject/shape';
import type { Subject } from '../model/subject/subject';
import { lastName } from '../model/test/reference';
import type { Step } from '../model/test/scenario';
import type { Value } from '../model/test/value';
import { mayChangeState, showsState } from '../model/words/vocabulary';
import type { PatternContext } from './context';

/** Something that a step can do: call a function or method, read a property, or assign one. */
export interface Operation {
  name: string;
  kind: 'function' | 'method' | 'get' | 'set';
  parameters: Parameter[];
  /** How many arguments a call needs. */
  arity: number;
  /** Its result, once awaited. */
  returns: ShapeId;
  /** Whether the file under test declares it. */
  isOwn: boolean;
  step(id: number, args: Value[], on: number): Step;
}

/** Queries that tell what a collection holds, as opposed to what it has been through. */
const CONTENT = /^(get)?(size|length|count|isEmpty|empty|all|items|list|keys|values|entries|toArray)$/i;
const MOST_QUERIES = 8;
const DEEPEST_TYPE = 3;

function described(
  shapes: Shapes,
  signatures: readonly Signature[],
): { signature: Signature } & Pick<Operation, 'parameters' | 'arity' | 'returns'> {
  const signature = signatures[0]!;
  const returns = awaitedShape(shapes, signature.returns);
  return { signature, parameters: signature.parameters, arity: arityOf(signature), returns };
}

export function methodsIn(shapes: Shapes, members: readonly Member[]): Operation[] {
  return members.flatMap(({ name, kind, shape, range }): Operation[] => {
    const signatures = kind === 'method' ? optionOfKind(shapes, shape, 'function')?.signatures : undefined;
    if (!signatures?.length) return [];
    const { signature, ...facts } = described(shapes, signatures);
    const step: Operation['step'] = (id, args, on) => ({ kind: 'method', id, on, member: name, signature, args });
    return [{ name, kind: 'method', ...facts, isOwn: range !== undefined, step }];
  });
}

export function methodsOf({ file, subject }: PatternContext): Operation[] {
  return methodsIn(file.shapes, subject.instances?.members ?? []);
}

export function functionsOf(shapes: Shapes, { callables }: Subject): Operation[] {
  return callables.map(({ name, callee, signatures }) => {
    const { signature, ...facts } = described(shapes, signatures);
    const call = { kind: 'call', callee, constructs: false, createsSubject: false, signature } as const;
    return { name, kind: 'function', ...facts, isOwn: true, step: (id, args) => ({ ...call, id, args }) };
  });
}

/** A method that the types do not list, such as `next` of an iterator; with no name, a call of the receiver itself. */
export function untypedMethod(member: string | undefined): Operation {
  const signature = { parameters: [], returns: COMMON.unknown };
  const step: Operation['step'] = (id, args, on) => ({ kind: 'method', id, on, member, signature, args });
  return { name: member ?? '', kind: 'method', ...signature, arity: 0, isOwn: false, step };
}

export function readerOf({ name, shape, range }: Member): Operation {
  const step: Operation['step'] = (id, args, on) => ({ kind: 'get', id, on, member: name, shape, args });
  return { name, kind: 'get', parameters: [], arity: 0, returns: shape, isOwn: range !== undefined, step };
}

export function writerOf({ name, shape, range }: Member): Operation {
  const parameters = [{ name, shape, optional: false, rest: false }];
  const step: Operation['step'] = (id, args, on) => ({ kind: 'set', id, on, member: name, args });
  return { name, kind: 'set', parameters, arity: 1, returns: COMMON.void, isOwn: range !== undefined, step };
}

/** The subject's properties, and its methods that only report on it. */
export function queriesOf(context: PatternContext): Operation[] {
  const properties = (context.subject.instances?.members ?? []).filter(({ kind }) => kind !== 'method');
  const isQuery = ({ name, arity, returns, parameters }: Operation): boolean =>
    (context.file.typing === 'untyped' ? parameters.length : arity) === 0 &&
    returns !== COMMON.void &&
    showsState(name);
  return [...properties.map(readerOf), ...methodsOf(context).filter(isQuery)];
}

export function visibleState(context: PatternContext): Operation[] {
  return queriesOf(context).slice(0, MOST_QUERIES);
}

/** The queries that tell what the subject holds. `noun` is what it holds, as in `addTag` and `getTags`. */
export function contentQueries(context: PatternContext, noun = ''): Operation[] {
  const stem = noun.toLowerCase().replace(/y$/, '');
  const isAboutNoun = (name: string): boolean =>
    stem !== '' && ['s', 'es', 'ies', 'ys', 'count', 'ycount'].some((ending) => name === stem + ending);
  return queriesOf(context).filter(
    ({ name }) => CONTENT.test(name) || isAboutNoun(name.toLowerCase().replace(/^(get(all)?|list)/, '')),
  );
}

/** The methods that may change the subject. */
export function commandsOf(context: PatternContext): Operation[] {
  return methodsOf(context).filter(({ name }) => mayChangeState(name));
}

export function named(operations: readonly Operation[], names: readonly string[]): Operation | undefined {
  return names.map((name) => operations.find((operation) => operation.name === name)).find(Boolean);
}

/** Operations whose names are two opposite verbs before the same noun, such as `addTag` and `removeTag`. */
export function opposites(
  operations: readonly Operation[],
  verbs: Record<string, string[]>,
): { verb: string; noun: string; first: Operation; second: Operation }[] {
  return operations.flatMap((first) => {
    const [, verb = '', noun = ''] = /^([a-z]+)([A-Z]\w*)?$/.exec(first.name) ?? [];
    const names = Object.hasOwn(verbs, verb) ? verbs[verb]!.map((each) => each + noun) : [];
    const second = named(operations, names);
    return second && (first.isOwn || second.isOwn) ? [{ verb, noun, first, second }] : [];
  });
}

/** The alternatives of a type, without null and undefined. */
export function presentOptions(shapes: Shapes, id: ShapeId): Shape[] {
  return optionsOf(shapes, id)
    .map((option) => shapes[option]!)
    .filter((shape) => !isNullish(shape));
}

/** Types without a name are the same when they are made of the same. */
export function isSameType(shapes: Shapes, one: ShapeId, other: ShapeId, depth = 0): boolean {
  const [first, second] = [shapes[one]!, shapes[other]!];
  if (one === other || depth > DEEPEST_TYPE) return one === other;
  if (first.kind === 'array' && second.kind === 'array')
    return isSameType(shapes, first.element, second.element, depth + 1);
  if (first.kind !== 'object' || second.kind !== 'object' || first.name || second.name) return false;
  const hasMatch = ({ name, shape }: Member): boolean =>
    second.members.some((member) => member.name === name && isSameType(shapes, shape, member.shape, depth + 1));
  return first.members.length > 0 && first.members.length === second.members.length && first.members.every(hasMatch);
}

/** Whether a value of the one type may be a value of the other. */
export function overlap(shapes: Shapes, one: ShapeId, other: ShapeId): boolean {
  const options = presentOptions(shapes, other);
  return (
    one === COMMON.unknown ||
    other === COMMON.unknown ||
    isSameType(shapes, one, other) ||
    presentOptions(shapes, one).some((shape) => options.includes(shape))
  );
}

export function performs(step: Step, { name, kind }: Pick<Operation, 'name' | 'kind'>): boolean {
  if (step.kind === 'call') return kind === 'function' && !step.constructs && lastName(step.callee) === name;
  return step.kind === kind && 'member' in step && step.member === name;
}
