import {
  isBuiltInPart,
  optionOfKind,
  parameterAt,
  type ObjectShape,
  type ShapeId,
  type Shapes,
} from '../../model/subject/shape';
import { dataOf, isInnerDouble, isSharedMethod } from '../../model/test/doubles';
import { RESULT } from '../../model/test/module-mock';
import { idsInRule } from '../../model/test/rule';
import {
  childrenOfExpected,
  constructionLength,
  originOf,
  valuesOf,
  type Expected,
  type Step,
} from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { descendants, type Entry, type Value } from '../../model/test/value';
import { capitalize, variableName } from '../../model/words/names';
import type { Dialect } from '../dialects/dialect';
import { looseDoubleType, type MockDialect } from '../dialects/mock-dialect';
import { objectShapeOf } from '../values/completeness';
import type { Scope } from '../values/scope';
import { printDouble, printKey, printObject } from '../values/syntax';

/** A collaborator of the subject, made once in `beforeEach` and stubbed by each test. */
export interface SharedDouble {
  name: string;
  /** Absent when the collaborator is itself a function. */
  shape?: ShapeId;
  methods: string[];
  /** The methods of the collaborators that it holds, by their keys. */
  inner: Map<string, string[]>;
  /** Whether its mocks have the real methods' types. */
  typed: boolean;
  /** It is only a part of its type and each test passes it, so it is cast once, where it is made. */
  isCastOnce?: boolean;
  values: Set<Value>;
}

/** The ids of the values and steps that something else in a test refers to. */
export function referencedIds({ scenario, checks, rule }: TestCase): Set<number> {
  const inExpected = (expected: Expected): number[] =>
    expected.kind === 'same' ? [expected.of] : childrenOfExpected(expected).flatMap(inExpected);
  const values = descendants([
    ...valuesOf(scenario),
    ...checks.flatMap(({ observation }) => ('args' in observation ? (observation.args ?? []) : [])),
  ]);
  return new Set([
    ...idsInRule(rule),
    ...values.flatMap((value) => (value.kind === 'same' ? [value.of] : [])),
    ...scenario.steps.flatMap(idsActedOn),
    ...checks.flatMap(({ observation, expected }) => [
      ...('of' in observation ? [observation.of] : []),
      ...inExpected(expected),
    ]),
  ]);
}

/** What a test constructs its subject with and, if `withArguments`, the doubles that it passes to its action. */
function collaboratorsOf(
  shapes: Shapes,
  { scenario }: TestCase,
  withArguments: boolean,
): { name: string; value: Value; isArgument: boolean }[] {
  const isDouble = (value: Value): boolean =>
    value.kind === 'mock' || (value.kind === 'object' && objectShapeOf(shapes, value).role === 'collaborator');
  const origin = originOf(scenario);
  const all = scenario.steps.flatMap((step, at) => {
    const isArgument = at >= constructionLength(scenario);
    return (isArgument && !(withArguments && step === origin) ? [] : step.args).flatMap((value, index) => {
      const name =
        'signature' in step ? parameterAt(step.signature, index)?.name : step.kind === 'set' && step.injects?.name;
      if ('signature' in step && parameterAt(step.signature, index)?.isPlayedByKind) return [];
      return isArgument && (!name || !isDouble(value)) ? [] : [{ name: name || 'value', value, isArgument }];
    });
  });
  // In `constructor({ db }, { mailer })` both parameters get the same made-up name, so their types tell them apart.
  const isSame = (one: (typeof all)[number], other: (typeof all)[number]): boolean =>
    one.name === other.name && (one.isArgument || other.isArgument || one.value.slot === other.value.slot);
  return all.filter((each, index) => all.findIndex((other) => isSame(each, other)) === index);
}

function canBeTyped(
  shapes: Shapes,
  shape: ObjectShape,
  entries: readonly Entry[],
  tests: readonly TestCase[],
): boolean {
  const calledBack = new Set(
    tests.flatMap(({ scenario }) => scenario.steps.flatMap((step) => (step.kind === 'callback' ? [step.mock] : []))),
  );
  return (
    shape.type !== undefined &&
    entries.every(({ key, value }) => {
      const member = shape.members.find(({ name }) => name === key);
      const isFaked =
        value.kind === 'mock' && value.behaviors.some(({ does }) => does === 'look-up' || does === 'call-back');
      return (
        member &&
        optionOfKind(shapes, member.shape, 'function')?.hardToType === false &&
        !isFaked &&
        !calledBack.has(value.id!)
      );
    })
  );
}

/** Whether an object of these methods alone has the type. */
export function isWholeWith({ members, unresolved, nominal }: ObjectShape, methods: readonly string[]): boolean {
  return !nominal && [...members, ...unresolved].every(({ name, optional }) => optional || methods.includes(name));
}

function keysOf(entries: readonly Entry[]): string[] {
  return [...new Set(entries.map(({ key }) => key))].sort();
}

export function findSharedDoubles(
  shapes: Shapes,
  tests: readonly TestCase[],
  scope: Scope,
  {
    loosened,
    withArguments,
    isExample,
  }: { loosened: boolean; withArguments: boolean; isExample(value: Value): boolean },
): SharedDouble[] {
  const groups = new Map<string, { name: string; values: Value[]; isArgument: boolean }>();
  for (const test of tests) {
    const referenced = referencedIds(test);
    for (const { name, value, isArgument } of collaboratorsOf(shapes, test, withArguments && !test.rule)) {
      const shape = value.kind === 'object' ? objectShapeOf(shapes, value) : undefined;
      const isDouble =
        value.kind === 'object' &&
        (isBuiltInPart(shape!) ||
          shape!.members.length === 0 ||
          value.entries.some((entry) => isInnerDouble(shapes, shape!, entry)));
      // A test that adds data to a shared double passes a copy, which would not be the object that it asserts on.
      const isCopied = value.kind === 'object' && referenced.has(value.id!) && dataOf(shapes, value).length > 0;
      if ((value.kind !== 'mock' && (!isDouble || isCopied)) || isExample(value)) continue;
      const key = `${name} ${value.kind === 'object' ? value.shape : ''}`;
      groups.set(key, { name, isArgument, values: [...(groups.get(key)?.values ?? []), value] });
    }
  }
  return [...groups.values()].flatMap(({ name, values, isArgument }): SharedDouble[] => {
    if (isArgument && values.length < 2) return [];
    const [first] = values as [Value];
    if (first.kind !== 'object')
      return values.length * 2 > tests.length
        ? [{ name: scope.declare(name), methods: [], inner: new Map(), typed: false, values: new Set(values) }]
        : [];
    const shape = objectShapeOf(shapes, first);
    const all = values.flatMap((value) => (value.kind === 'object' ? value.entries : []));
    const entries = all.filter((entry) => isSharedMethod(shape, entry));
    const held = all.filter((entry) => isInnerDouble(shapes, shape, entry));
    if (entries.length === 0 && held.every(({ value }) => value.entries.length === 0)) return [];
    const shared = keysOf([...entries, ...held]);
    const lacksOne = (value: Value): boolean =>
      value.kind === 'object' && shared.some((key) => value.absent?.includes(key));
    const methodsOf = (key: string): string[] =>
      keysOf(held.flatMap((entry) => (entry.key === key ? entry.value.entries : [])));
    const wishes = name.length > 2 || !shape.name ? [name] : [variableName(shape.name)];
    if (scope.has(name) && held.length > 0) wishes.push(`${held[0]!.key}${capitalize(name)}`);
    const typed = !loosened && held.length === 0 && canBeTyped(shapes, shape, entries, tests);
    return [
      {
        name: scope.declare(...wishes),
        shape: first.shape,
        methods: keysOf(entries),
        inner: new Map(keysOf(held).map((key) => [key, methodsOf(key)])),
        typed,
        isCastOnce:
          isArgument && !loosened && held.length === 0 && !!shape.type && !isWholeWith(shape, keysOf(entries)),
        values: new Set(values.filter((value) => !lacksOne(value))),
      },
    ];
  });
}

function looseTypeOf(double: SharedDouble, mocks: MockDialect): string {
  const { methods, inner } = double;
  const others = methods.filter((method) => method !== RESULT);
  if (others.length < methods.length)
    return [
      mocks.looseType(),
      ...(others.length + inner.size > 0 ? [looseTypeOf({ ...double, methods: others }, mocks)] : []),
    ].join(' & ');
  if (inner.size === 0) return looseDoubleType(mocks, methods);
  const members = [
    ...methods.map((method) => `${printKey(method)}: ${mocks.looseType()}`),
    ...[...inner].map(
      ([key, names]) => `${printKey(key)}: ${names.length > 0 ? looseDoubleType(mocks, names) : 'object'}`,
    ),
  ];
  return `{ ${members.join('; ')} }`;
}

/** The `let` for the suite, and the assignment for its `beforeEach`. */
export function declareDouble(
  double: SharedDouble,
  shapes: Shapes,
  { imports, mocks }: Dialect,
): { declaration: string; assignment: string } {
  const { name, shape, methods, inner, typed } = double;
  const typeName = (): string => imports.type(shapes[shape!]!.type!);
  const { mockExtended, mocks: library } = imports.project.conventions;
  if (mockExtended && library === 'native' && typed && imports.typed) {
    const declaration = `let ${name}: ${imports.named(mockExtended, 'MockProxy', true)}<${typeName()}>;`;
    return { declaration, assignment: `${name} = ${imports.named(mockExtended, 'mock')}<${typeName()}>();` };
  }
  const known = (): string => (typed ? mocks.doubleType(typeName(), methods) : looseTypeOf(double, mocks));
  const type = (): string => (shape === undefined ? mocks.looseType() : known());
  const mocksFor = (names: string[]): [string, string][] => names.map((method) => [method, mocks.newMock(typed)]);
  const held = [...inner].map(([key, names]): [string, string] => [key, printObject(mocksFor(names))]);
  const value = shape === undefined ? mocks.newMock() : printDouble([...mocksFor(methods), ...held]);
  const whole = double.isCastOnce && imports.typed && mocks.wholeDoubleType;
  if (whole) {
    const cast = typed ? whole(typeName()) : `typeof ${name}`;
    const declaration = `let ${name}: ${typed ? cast : `${typeName()} & ${known()}`};`;
    return { declaration, assignment: `${name} = ${value} as unknown as ${cast};` };
  }
  return { declaration: `let ${name}${imports.typed ? `: ${type()}` : ''};`, assignment: `${name} = ${value};` };
}

function idsActedOn(step: Step): number[] {
  if ('on' in step) return [step.on];
  return step.kind === 'callback' ? [step.mock] : [];
}
