import { ts } from 'ts-morph';
import { decide, type Decision, type Policy } from '../../model/boundary/decision';
import { optionOfKind, type ObjectShape, type ShapeId, type Shapes, type Signature } from '../../model/subject/shape';
import type { Collaborator, Subject, SubjectFile } from '../../model/subject/subject';
import { prefersDouble } from '../../model/test/doubles';
import { rangeOf } from '../compiler/symbols';
import { expressionOf, type Mentions, type Name, type Range } from '../syntax/mentions';

/** How far into an object of options collaborators are looked for. */
const DEEPEST = 2;
const PLAIN_VALUES = ['', 0, [], new Date(0), new Map(), new Set(), /./, Promise.resolve()].map(Object);
const BUILT_BY_CONTAINER: Decision = {
  treatment: 'real',
  reason: 'is built by the real wiring, and is not known to reach outside',
  setting: '"containers": { "mock": […] }',
};

/** A collaborator that comes by constructor, setter, property or argument. */
export interface HandedIn extends Collaborator {
  type?: string;
}

/** A place that a test fills with a value. */
interface Slot {
  /** The parameter's name, and the members that lead on from it. */
  path: string[];
  shape: ShapeId;
  /** The subject is constructed with it. */
  isDependency: boolean;
  /** The code that can use it. */
  scope: Range;
}

function slotsOf(shapes: Shapes, { callables, instances, range, kind }: Subject): Slot[] {
  const taken = (signatures: readonly Signature[], scope: Range, isDependency = false): Slot[] =>
    signatures.flatMap(({ parameters }) =>
      parameters.map(({ name, shape }) => ({ path: [name], shape, isDependency, scope })),
    );
  // The arguments of a route are the parts of a request.
  const members = kind?.isServed ? [] : (instances?.members ?? []);
  return [
    ...taken(instances?.creators.map(({ signature }) => signature) ?? [], range, true),
    ...(instances?.injected ?? []).map(({ name, shape }) => ({
      path: [name],
      shape,
      isDependency: true,
      scope: range,
    })),
    ...callables.flatMap((callable) => taken(callable.signatures, callable.range)),
    ...members.flatMap((member) =>
      member.range ? taken(optionOfKind(shapes, member.shape, 'function')?.signatures ?? [], member.range) : [],
    ),
  ];
}

/** The slot, and the members that the code uses of an object literal in it, such as `mailer` in `{ mailer, from }`. */
function withMembers(shapes: Shapes, slot: Slot): Slot[] {
  const object = optionOfKind(shapes, slot.shape, 'object');
  if (object?.role !== 'data' || object.creators.length > 0 || slot.path.length > DEEPEST) return [slot];
  const inner = object.members
    .filter(({ used, kind }) => used && kind !== 'method')
    .flatMap(({ name, shape }) =>
      withMembers(shapes, { ...slot, path: [...slot.path, name], shape, isDependency: false }),
    );
  return [slot, ...inner];
}

/** As the search builds it. Undefined for plain data, whose methods the code does not call. */
function getsDouble(shape: ObjectShape, isDependency: boolean): boolean | undefined {
  if (shape.role === 'data' && !shape.members.some(({ kind, used }) => kind === 'method' && used)) return undefined;
  if (shape.creators.length === 0) return true;
  return !shape.hasFactory && !shape.members.some(({ range }) => range) && prefersDouble(shape, isDependency);
}

/** Without a type, a value gets a double when the code calls it, or a method of it that no plain value has. */
function isCalledAsCollaborator(name: Name): boolean {
  let callee = expressionOf(name);
  const isItself = ts.isCallExpression(callee.parent);
  while (ts.isPropertyAccessExpression(callee.parent)) callee = callee.parent;
  const { parent: call } = callee;
  if (!ts.isCallExpression(call) || call.expression !== callee) return false;
  if (isItself || ts.isAwaitExpression(call.parent)) return true;
  const method = (callee as ts.PropertyAccessExpression).name.text;
  return !PLAIN_VALUES.some((value) => method in value);
}

function isCollaborator(shapes: Shapes, { shape, isDependency }: Slot, names: readonly Name[]): boolean | undefined {
  if (shapes[shape]!.kind === 'unknown') return names.some(isCalledAsCollaborator) || undefined;
  if (optionOfKind(shapes, shape, 'function')) return true;
  const object = optionOfKind(shapes, shape, 'object');
  return object && getsDouble(object, isDependency);
}

/** Where the code takes the slot's value, and uses it. */
function namesOf(mentions: Mentions, { path, scope, isDependency }: Slot): Name[] {
  const bare = (text: string): string => text.replace(/^[#_]+(?=.)/, '');
  return mentions.following(scope, (name) => {
    const { parent } = name;
    if (bare(name.text) !== bare(path.at(-1)!) || (parent as ts.NamedDeclaration).name !== name) return false;
    if (path.length > 1) return ts.isBindingElement(parent) || ts.isPropertyAccessExpression(parent);
    if (ts.isPropertyDeclaration(parent)) return isDependency;
    // A method's own parameter may have the name of one of the constructor's.
    return (
      ts.isParameter(parent) && !(isDependency && ts.isMethodDeclaration(parent.parent) && !isMaker(parent.parent))
    );
  });
}

/** A static method that makes an instance, or a setter method. */
function isMaker(method: ts.MethodDeclaration): boolean {
  const isStatic = (ts.getCombinedModifierFlags(method) & ts.ModifierFlags.Static) !== 0;
  return isStatic || /^(set|use|inject)[A-Z]/.test(method.name.getText());
}

function inSlot(shapes: Shapes, slot: Slot, mentions: Mentions, policy: Policy): HandedIn[] {
  const names = namesOf(mentions, slot);
  const doubled = isCollaborator(shapes, slot, names);
  if (doubled === undefined || (slot.path.length > 1 && names.length === 0)) return [];
  // A destructured parameter has no name of its own.
  const isDestructured = namesOf(mentions, { ...slot, path: slot.path.slice(0, 1) }).length === 0;
  const name = slot.path.slice(slot.path.length > 1 && isDestructured ? 1 : 0).join('.');
  const decision = decide(
    { origin: { from: 'parameter', name, path: [] }, names: [], isCollaborator: doubled },
    policy,
  );
  const shape = shapes[slot.shape]!;
  const type = names[0] && shape.kind !== 'unknown' ? mentions.typeOf(names[0]) : shape.name;
  return [{ name, type, decision, ranges: names.map(rangeOf) }];
}

/** The classes that a container builds for the subject. */
function providersOf({ realCollaborators = [], range }: Subject, mentions: Mentions): HandedIn[] {
  return realCollaborators.map(({ name, module }) => {
    const names = mentions.following(range, (each) => ts.isParameter(each.parent) && mentions.typeOf(each) === name);
    const ranges = names.map(rangeOf);
    return { name: names[0]?.text ?? name, type: name, module, decision: BUILT_BY_CONTAINER, ranges };
  });
}

/** What the tests of a file hand to its subjects, apart from plain data. One that several functions take is listed once. */
export function handedIn({ shapes, subjects }: SubjectFile, mentions: Mentions, policy: Policy): HandedIn[] {
  const all = subjects.flatMap((subject) => [
    ...slotsOf(shapes, subject)
      .flatMap((slot) => withMembers(shapes, slot))
      .flatMap((slot) => inSlot(shapes, slot, mentions, policy)),
    ...providersOf(subject, mentions),
  ]);
  const merged = new Map<string, HandedIn>();
  for (const each of all) {
    const key = JSON.stringify([each.name, each.type, each.decision.treatment]);
    merged.set(key, { ...each, ranges: [...(merged.get(key)?.ranges ?? []), ...each.ranges] });
  }
  return [...merged.values()];
}
