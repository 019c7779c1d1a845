import {
  COMMON,
  isBuiltInPart,
  isNullish,
  optionsOf,
  parameterAt,
  streams,
  type ObjectShape,
  type Shapes,
} from '../../model/subject/shape';
import type { TypeText } from '../../model/test/reference';
import { constructionLength, nameOfStep, type Scenario, type Step } from '../../model/test/scenario';
import { descendants, timeOf, type MockValue, type Value } from '../../model/test/value';
import { nounOf, singular } from '../../model/words/names';
import { baseForm, isVerb } from '../../model/words/verbs';
import { contentsOf } from './assemblies';

/** Whether a value is the same in any test: it holds no mock but idle ones, refers to no other value, and takes no statements to build. */
export function isData(shapes: Shapes, value: Value, isIdle?: (mock: MockValue) => boolean): boolean {
  const isWhole = (part: Value): boolean =>
    part.kind !== 'object' ||
    part.entries.every((entry) => entry.value.kind !== 'mock') ||
    !isBuiltInPart(shapes[part.shape] as ObjectShape);
  return descendants([value]).every(
    (part) =>
      (part.kind !== 'mock' || (part !== value && isIdle?.(part) === true)) &&
      isWhole(part) &&
      part.kind !== 'same' &&
      !(
        part.kind === 'call' &&
        (part.prepare?.length || part.defers || (shapes[part.shape ?? COMMON.unknown] as ObjectShape).hasFactory)
      ) &&
      !(part.kind === 'array' && streams(shapes, part)),
  );
}

/** `findUser` gives a user, and `rows` gives rows. */
export function nameOfAnswer(method: string): string {
  return nounOf(method) ?? (/^[a-z]+s$/.test(method) && !isVerb(baseForm(method)) ? method : 'result');
}

export interface NamedData {
  /** The parameter or key that holds it, or what the mock that gives it is named after. */
  name: string;
  value: Value;
  /** It is given to the constructor, and is no answer of a mock. */
  isOfConstruction: boolean;
}

/** The outermost data of a test: its arguments, the answers of its mocks, and the fields of its doubles. */
export function dataIn(
  shapes: Shapes,
  scenario: Scenario,
  entersArguments = false,
  isIdle?: (mock: MockValue) => boolean,
  isRecord?: (value: Value) => boolean,
): NamedData[] {
  const standsAlone = (value: Value): boolean =>
    descendants([value]).every(
      (part) =>
        part.kind === 'object' ||
        part.kind === 'mock' ||
        isData(shapes, { ...part, ...(part.kind === 'array' && { items: [] }) }),
    );
  const within = (value: Value, name: string, isOfConstruction: boolean, enters = false): NamedData[] => {
    const { isEntity, variant, isObservable, creators } = shapes[
      (value.kind === 'call' && value.shape) || COMMON.unknown
    ] as ObjectShape;
    // For `Order.create(props)`, tests share `props`, as each differs in only one of them.
    const hasProperties = isEntity && value.kind === 'call' && value.args.some(({ kind }) => kind === 'object');
    if (value.kind === 'call' && (variant || hasProperties))
      return value.args.flatMap((argument, at) =>
        within(argument, variant ? name : parameterAt(value.signature!, at)!.name, isOfConstruction),
      );
    if (value.kind === 'call' && (isObservable || creators?.[0]?.wraps) && !value.defers && value.signature)
      return value.args.flatMap((argument, at) =>
        within(argument, parameterAt(value.signature!, at)!.name, isOfConstruction),
      );
    // An instance is made anew for each test, in a variable, which takes a type that can be written.
    const isWrapper = (): boolean =>
      !typeTextOf(shapes, value) &&
      descendants([value]).some((part) => part.kind === 'call' && timeOf(part) === undefined);
    if (
      (isData(shapes, value, isIdle) &&
        !(value.kind === 'object' && (enters || (shapes[value.shape] as ObjectShape).isBag || isWrapper()))) ||
      (isRecord?.(value) && standsAlone(value))
    )
      return [{ name, value, isOfConstruction }];
    if (value.kind === 'object')
      return value.entries.flatMap((entry) => within(entry.value, entry.key, isOfConstruction));
    if (value.kind === 'array') return value.items.flatMap((item) => within(item, singular(name), isOfConstruction));
    if (value.kind === 'call' && value.assembles)
      return contentsOf(value).flatMap((content) => within(content.value, content.key, isOfConstruction));
    if (value.kind !== 'mock') return [];
    const answers = value.behaviors.flatMap((each) =>
      each.does === 'return' || each.does === 'resolve' ? [each.value] : [],
    );
    return answers.flatMap((answer) => within(answer, nameOfAnswer(name), false));
  };
  const ofStep = (step: Step, index: number): NamedData[] =>
    step.args.flatMap((value, at) => {
      const name = ('signature' in step ? parameterAt(step.signature, at)?.name : nameOfStep(step)) ?? 'value';
      return within(value, name, index < constructionLength(scenario), entersArguments);
    });
  return [
    ...scenario.steps.flatMap(ofStep),
    ...scenario.stubs.flatMap(({ seam, mock }) => within(mock, seam.split(/[ .]/).at(-1)!, false)),
  ];
}

/** How a test can write the type of an object, a list or an instance. */
export function typeTextOf(shapes: Shapes, value: Value): TypeText | undefined {
  const present = optionsOf(shapes, value.slot).filter((option) => !isNullish(shapes[option]!));
  const own = value.kind === 'object' || value.kind === 'call' ? shapes[value.shape ?? COMMON.void]! : undefined;
  const { type } = own?.kind === 'object' && own.type ? own : shapes[present.length === 1 ? present[0]! : value.slot]!;
  if (!type || type[0] === 'unknown') return undefined;
  const mayBeMissing = type === shapes[value.slot]!.type && present.length < optionsOf(shapes, value.slot).length;
  return mayBeMissing ? ['NonNullable<', ...type, '>'] : type;
}
