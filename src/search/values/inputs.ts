import {
  allows,
  COMMON,
  optionOfKind,
  optionsOf,
  parameterAt,
  soleKeyOf,
  type FunctionShape,
  type ObjectShape,
  type Primitive,
  type ShapeId,
  type Shapes,
  type Signature,
} from '../../model/subject/shape';
import type { InputPath, Link } from '../../model/test/change';
import { dottedName } from '../../model/test/reference';
import { actionIndex, constructionLength, nameOfStep, type Scenario, type Step } from '../../model/test/scenario';
import { isFailure, literal, timeOf, type MockValue, type Value } from '../../model/test/value';
import { plural, singular } from '../../model/words/names';
import { answerName, qualifiedName } from '../../model/words/samples';

/** A value of a scenario as its caller sees it: an argument, an answer of a mock, or a part of one. */
export interface Input {
  /** Equal for the same place in two scenarios. */
  key: string;
  path: InputPath;
  value: Value;
  /** The name to draw samples for. */
  name: string;
  examples?: readonly Primitive[];
  /** Changes the scenario in place. */
  set(value: Value): void;
}

/** A step with a key that is equal for its counterpart in another scenario. */
export interface KeyedStep {
  key: string;
  step: Step;
  role: 'construction' | 'earlier' | 'action';
}

/** What a step does, whatever its arguments. */
export function nameOfCall(step: Step): string {
  if (step.kind === 'callback') return `callback ${step.path.join()}`;
  return step.kind === 'set' ? `set ${step.member}` : nameOfStep(step);
}

export function keyedSteps(scenario: Scenario): KeyedStep[] {
  const [first, action] = [constructionLength(scenario), actionIndex(scenario)];
  const counts = new Map<string, number>();
  return scenario.steps.map((step, index) => {
    if (index === action) return { key: 'action', step, role: 'action' };
    const name = `${index > action ? 'then ' : ''}${nameOfCall(step)}`;
    counts.set(name, (counts.get(name) ?? 0) + 1);
    return { key: `${name} ${counts.get(name)}`, step, role: index < first ? 'construction' : 'earlier' };
  });
}

function typeNameOf(shapes: Shapes, value: Value): string | undefined {
  const row = value.kind === 'array' && value.element !== undefined ? shapes[value.element]! : undefined;
  if (row?.kind === 'object' && row.name && optionOfKind(shapes, value.slot, 'array')?.holdsOne)
    return plural(row.name);
  const isOfClass = (value.kind === 'object' || value.kind === 'call') && value.shape !== undefined;
  return (isOfClass ? shapes[value.shape!] : optionOfKind(shapes, value.slot, 'object'))?.name;
}

function inputAt(
  shapes: Shapes,
  owner: Pick<Input, 'key' | 'path'>,
  link: InputPath[number],
  input: Omit<Input, 'key' | 'path'>,
): Input {
  const place = 'name' in link ? link.name : String('index' in link ? link.index : link.turn);
  // Spelled out, since spreading objects here took a twentieth of the search's time.
  const { value, name, examples, set } = input;
  const path = owner.path.concat(Object.assign({ type: typeNameOf(shapes, value) }, link));
  return { key: `${owner.key}/${place}`, path, value, name, examples, set };
}

function argumentsIn(
  shapes: Shapes,
  owner: Pick<Input, 'key' | 'path'>,
  { args, signature }: { args: Value[]; signature?: Signature },
  fallback: string,
  linkOf: (name: string) => Link,
): Input[] {
  return args.map((value, index) => {
    const parameter = signature && parameterAt(signature, index);
    const name = parameter?.rest ? singular(parameter.name) : (parameter?.name ?? fallback);
    const set = (other: Value): void => void (args[index] = other);
    const input = inputAt(shapes, owner, linkOf(name), { value, name, examples: parameter?.examples, set });
    return { ...input, key: `${owner.key}/${index}` };
  });
}

export function argumentsOf(shapes: Shapes, { key, step, role }: KeyedStep): Input[] {
  const fallback = (step.kind === 'set' && step.injects?.name) || nameOfStep(step);
  // A field that was set before the action is an input of the action, as an argument is.
  const of = step.kind === 'set' && role === 'earlier' ? 'action' : role;
  return argumentsIn(shapes, { key, path: [] }, step, fallback, (name) => ({ by: 'argument', name, of }));
}

export function stubsOf({ stubs }: Scenario): Input[] {
  return stubs.map((stub) => ({
    key: `import ${stub.seam}`,
    path: [{ by: 'import', name: stub.seam.replace(/^ *(new )?|\.prototype(?=\.)/g, '') }],
    value: stub.mock,
    name: stub.seam.split(/[ .]/).at(-1)!,
    set: (mock) => (stub.mock = mock as MockValue),
  }));
}

function answersOf(shapes: Shapes, input: Input, { behaviors, shape }: MockValue): Input[] {
  const answer = answerName(input.name, soleKeyOf((shapes[shape] as FunctionShape).signatures));
  return behaviors.flatMap((behavior, turn) => {
    const link: Link = { by: isFailure(behavior) ? 'failure' : 'answer', turn, turns: behaviors.length };
    if ('args' in behavior)
      return argumentsIn(shapes, { ...input, key: `${input.key}/${turn}` }, behavior, answer, () => link);
    if (!('value' in behavior) || behavior.does === 'delegate') return [];
    const set = (other: Value): void => void (behavior.value = other);
    return [inputAt(shapes, input, link, { value: behavior.value, name: isFailure(behavior) ? 'error' : answer, set })];
  });
}

/** The inputs directly inside one. A date or a URL has none, and a `Set` or a promise stands for what it holds. */
export function partsOf(shapes: Shapes, input: Input): Input[] {
  const { value } = input;
  if (value.kind === 'mock') return answersOf(shapes, input, value);
  if (value.kind === 'array')
    return value.items.map((item, index) => {
      const set = (other: Value): void => void (value.items[index] = other);
      return inputAt(shapes, input, { by: 'item', index }, { value: item, name: singular(input.name), set });
    });
  if (value.kind === 'object') {
    const { name: owner, members } = shapes[value.shape] as ObjectShape;
    return value.entries.map((entry) =>
      inputAt(
        shapes,
        input,
        { by: 'key', name: entry.key, label: members.find(({ name }) => name === entry.key)?.label },
        {
          value: entry.value,
          name: qualifiedName(owner, entry.key),
          examples: members.find(({ name }) => name === entry.key)?.examples,
          set: (other) => (entry.value = other),
        },
      ),
    );
  }
  if (value.kind !== 'call') return [];
  const byName = (name: string): Link => ({ by: 'key', name });
  const prepared = (value.prepare ?? []).flatMap((each, index) =>
    argumentsIn(shapes, { ...input, key: `${input.key}/${each.member} ${index}` }, each, each.member, byName),
  );
  const [wrapped] =
    !value.defers && (shapes[value.shape ?? COMMON.unknown] as ObjectShape).creators?.[0]?.wraps ? value.args : [];
  if (wrapped) return [{ ...input, key: `${input.key}/`, value: wrapped, set: (other) => (value.args[0] = other) }];
  if (value.signature) return [...argumentsIn(shapes, input, value, input.name, byName), ...prepared];
  const at = value.args.length - 1;
  const held = /^(Map|Set|Promise|Object)$/.test(value.callee.name) ? value.args[at] : undefined;
  return held ? [{ ...input, key: `${input.key}/`, value: held, set: (other) => (value.args[at] = other) }] : [];
}

/** Every input of a scenario, each before its parts: the action's own first, and those of the construction last. */
export function inputsOf(shapes: Shapes, scenario: Scenario): Input[] {
  const withParts = (input: Input): Input[] => [input, ...partsOf(shapes, input).flatMap(withParts)];
  const steps = keyedSteps(scenario);
  const of = (wanted: KeyedStep['role']): Input[] =>
    steps.filter(({ role }) => role === wanted).flatMap((step) => argumentsOf(shapes, step));
  return [...of('action'), ...stubsOf(scenario), ...of('earlier'), ...of('construction')].flatMap(withParts);
}

/** The primitive that code sees in a literal or a member of an enum, or the time of a date. */
export function primitiveOf(shapes: Shapes, value: Value): { value: Primitive } | undefined {
  if (value.kind === 'literal') return value;
  const time = timeOf(value);
  if (time !== undefined) return { value: time };
  const constant = optionsOf(shapes, value.slot)
    .map((option) => shapes[option]!)
    .find(
      (shape) =>
        value.kind === 'reference' &&
        shape.kind === 'constant' &&
        dottedName(shape.reference) === dottedName(value.reference),
    );
  return constant?.kind === 'constant' ? { value: constant.value } : undefined;
}

/** The literal or member of an enum that puts a primitive in a slot, if the slot's type allows it. */
export function valueIn(shapes: Shapes, slot: ShapeId, primitive: Primitive): Value | undefined {
  const constant = optionsOf(shapes, slot)
    .map((option) => shapes[option]!)
    .find((shape) => shape.kind === 'constant' && shape.value === primitive);
  if (constant?.kind === 'constant') return { kind: 'reference', reference: constant.reference, slot };
  return allows(shapes, slot, primitive) ? literal(primitive, slot) : undefined;
}
