import { dataOf } from '../../../model/test/doubles';
import type { TestCase } from '../../../model/test/test-case';
import { descendants, fingerprint, type Value } from '../../../model/test/value';
import type { Dialect } from '../../../render/dialects/dialect';
import type { Imports } from '../../../render/file/imports';
import {
  creationStepOf,
  declareVariable,
  type PlainSteps,
  type SetUp,
  type SetUpContext,
  type SuitePlan,
  type TestContext,
} from '../../../render/kind-printer';
import { mostCommon } from '../../../render/most-common';
import { referencedIds } from '../../../render/set-up/shared-doubles';
import { printCall, printObject } from '../../../render/values/syntax';
import { printToken } from '../../container/print/dialects';
import { HTTP, TEST_BED, type Bed, type Traffic } from '../model/test-bed';

/** What a subject adds to its bed, as text. */
export interface Additions {
  imports?: string[];
  providers?: string[];
  httpFeatures?: string[];
}

export function trafficOf({ kindData }: TestCase): Traffic {
  return { exchanges: [], hasCancelled: false, ...kindData };
}

/** Prints how TestBed is configured: once with the doubles that most tests have, and by each test with those that are its own. */
export class BedPrinter {
  /** The variable of the `HttpTestingController`, if a test needs one. */
  readonly controller: string | undefined;
  /** For each double, a test that has the usual one. */
  private readonly models: (TestCase | undefined)[];

  constructor(
    private readonly bed: Bed,
    private readonly plan: SuitePlan,
    private readonly tests: readonly TestCase[],
  ) {
    this.controller = bed.requests?.length ? plan.scope.declare('httpTesting') : undefined;
    this.models = bed.doubles.map((_, index) => {
      const sharing = tests.filter((test) => this.keyOf(test, index) !== undefined);
      return mostCommon(sharing, (test) => this.keyOf(test, index)!)[0];
    });
  }

  setUp(
    { dialect, stepsOf, values }: SetUpContext,
    additions: Additions,
  ): Required<Pick<SetUp, 'declarations' | 'helpers' | 'before' | 'after'>> {
    const { bed, controller, tests } = this;
    const { imports } = dialect;
    const testBed = imports.value(TEST_BED);
    const doubles = bed.doubles.flatMap(({ token, isLaidOver }, index) => {
      const model = this.models[index];
      if (!model || isLaidOver) return [];
      return [
        printObject([
          ['provide', printToken(imports, token)],
          ['useValue', this.double(model, stepsOf(model), index)],
        ]),
      ];
    });
    const http = (): string[] => [
      printCall(imports.value(HTTP.provide), additions.httpFeatures ?? []),
      printCall(imports.value(HTTP.provideTesting), []),
    ];
    const providers = [
      ...(bed.requests ? http() : []),
      ...bed.provided.map((each) => imports.value(each)),
      ...(additions.providers ?? []),
      ...doubles,
    ];
    const lists = Object.entries({ imports: additions.imports ?? [], providers }).filter(
      ([, items]) => items.length > 0,
    );
    const definition = printObject(lists.map(([key, items]) => [key, `[${items.join(', ')}]`]));
    const isLenient = tests.some((test) => trafficOf(test).hasCancelled);
    return {
      declarations: declareVariable(dialect, controller, () => imports.type([HTTP.controller])),
      helpers: this.environment(imports),
      before: [
        ...bed.storage.map((area) => `${area}.clear();`),
        ...values.statements.splice(0),
        ...(lists.length > 0 ? [`${testBed}.configureTestingModule(${definition});`] : []),
      ],
      after: [
        ...(controller ? [`${controller}.verify(${isLenient ? '{ ignoreCancelled: true }' : ''});`] : []),
        ...(bed.resetsByHand ? [`${testBed}.resetTestingModule();`] : []),
      ],
    };
  }

  /** What one test does before it takes anything from TestBed. */
  overrides({ dialect, test, steps, values }: TestContext): string[] {
    const { imports } = dialect;
    const statements = this.bed.doubles.flatMap(({ token, isLaidOver }, index) => {
      if (isLaidOver || this.isUsual(test, index)) return [];
      const double = this.double(test, steps, index);
      return [`${imports.value(TEST_BED)}.overrideProvider(${printToken(imports, token)}, { useValue: ${double} });`];
    });
    return [...values.statements.splice(0), ...statements];
  }

  /** What comes after the overrides, and before the subject is made. */
  injections(dialect: Dialect): string[] {
    const { imports, mocks } = dialect;
    const inject = (token: string): string => `${imports.value(TEST_BED)}.inject(${token})`;
    const spies = this.bed.doubles.flatMap(({ token, isLaidOver }, index) => {
      const isIt = (value: Value): boolean => this.tests.some((test) => creationStepOf(test).args[index] === value);
      const double = isLaidOver ? this.plan.doubles.find(({ values }) => [...values].some(isIt)) : undefined;
      return (double?.methods ?? []).map((method) => {
        const fake = { does: 'fake', value: `${double!.name}.${method}` } as const;
        return `${mocks.stub(mocks.spyOn(inject(printToken(imports, token)), method), [fake])};`;
      });
    });
    return [...spies, ...(this.controller ? [`${this.controller} = ${inject(imports.value(HTTP.controller))};`] : [])];
  }

  isUsual(test: TestCase, index: number): boolean {
    const [model, key] = [this.models[index], this.keyOf(test, index)];
    return model !== undefined && key !== undefined && key === this.keyOf(model, index);
  }

  private double(test: TestCase, steps: PlainSteps, index: number): string {
    const { args, signature } = creationStepOf(test);
    return steps.argument(args[index]!, { name: signature.parameters[index]!.name });
  }

  /** Equal for doubles that print alike. Undefined for one with a part that its test names. */
  private keyOf(test: TestCase, index: number): string | undefined {
    const value = creationStepOf(test).args[index]!;
    const shared = this.plan.doubles.find(({ values }) => values.has(value));
    const own = shared && value.kind === 'object' ? dataOf(this.plan.shapes, value) : undefined;
    const parts = descendants(own?.map((entry) => entry.value) ?? (shared ? [] : [value]));
    const referenced = referencedIds(test);
    return parts.some(({ id }) => referenced.has(id!))
      ? undefined
      : `${shared?.name} ${fingerprint(own ?? (shared ? [] : value))}`;
  }

  private environment(imports: Imports): string[] {
    if (!this.bed.environment) return [];
    for (const module of this.bed.preloaded) imports.ahead(module);
    const [module, platform] = this.bed.environment.map((each) => imports.value(each));
    const testBed = imports.value(TEST_BED);
    const statements = `if (!${testBed}.platform) ${testBed}.initTestEnvironment(${module}, ${platform}());`;
    return [`${imports.fromRunner('beforeAll')}(() => {\n${statements}\n});`];
  }
}
