import { dataOf } from '../../../model/test/doubles';
import type { TestCase } from '../../../model/test/test-case';
import { descendants, fingerprint, type Entry, type ObjectValue, type Value } from '../../../model/test/value';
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
import { referencedIds } from '../../../render/set-up/shared-doubles';
import { printCall, printObject } from '../../../render/values/syntax';
import { printToken } from '../../container/print/dialects';
import { HTTP, TEST_BED, type Bed, type Traffic } from '../model/test-bed';

/** What a subject adds to its bed, as text. */
export interface Additions {
  declarations?: string[];
  imports?: string[];
  schemas?: string[];
  providers?: string[];
  httpFeatures?: string[];
}

/** The tests that set TestBed up. */
export interface BedTests {
  tests: readonly TestCase[];
  trafficOf(test: TestCase): Traffic;
  /** Where the doubles start among the arguments of each one's first step. */
  firstDouble: number;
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
    private readonly using: BedTests,
  ) {
    const { tests } = using;
    this.controller = bed.requests?.length ? plan.scope.declare('httpTesting') : undefined;
    this.models = bed.doubles.map((_, index) => {
      const sharing = tests.filter((test) => this.keyOf(test, index) !== undefined);
      const served = (model: TestCase): number => sharing.filter((test) => this.doesWith(test, model, index)).length;
      return sharing.toSorted((a, b) => served(b) - served(a))[0];
    });
  }

  setUp(
    { dialect, stepsOf, values }: SetUpContext,
    additions: Additions,
  ): Required<Pick<SetUp, 'declarations' | 'helpers' | 'before' | 'after'>> {
    const { bed, controller } = this;
    const { tests, trafficOf } = this.using;
    const { imports } = dialect;
    const testBed = imports.value(TEST_BED);
    const doubles = bed.doubles.flatMap(({ token, laidOver }, index) => {
      const model = this.models[index];
      if (!model || laidOver) return [];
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
      ...(bed.requests || bed.blocksHttp ? http() : []),
      ...bed.provided.map((each) => imports.value(each)),
      ...(additions.providers ?? []),
      ...doubles,
    ];
    const { declarations = [], imports: modules = [], schemas = [] } = additions;
    const lists = Object.entries({ declarations, imports: modules, providers, schemas }).filter(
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
        ...(controller && !bed.blocksHttp
          ? [`${controller}.verify(${isLenient ? '{ ignoreCancelled: true }' : ''});`]
          : []),
        ...(bed.resetsByHand ? [`${testBed}.resetTestingModule();`] : []),
      ],
    };
  }

  /** What one test does before it takes anything from TestBed. */
  overrides({ dialect, test, steps, values }: TestContext): string[] {
    const { imports } = dialect;
    const statements = this.bed.doubles.flatMap(({ token, laidOver }, index) => {
      const { id } = this.valueOf(test, index);
      const isAsUsual = laidOver !== undefined || this.isUsual(test, index);
      if (isAsUsual && values.isReferenced({ id }) && values.nameOf(id!) === 'undefined')
        values.setName(id, `${imports.value(TEST_BED)}.inject(${printToken(imports, token)})`);
      if (isAsUsual) return [];
      const double = this.double(test, steps, index);
      return [`${imports.value(TEST_BED)}.overrideProvider(${printToken(imports, token)}, { useValue: ${double} });`];
    });
    return [...values.statements.splice(0), ...statements];
  }

  /** What comes after the overrides, and before the subject is made. */
  injections(dialect: Dialect): string[] {
    const { imports } = dialect;
    const inject = (token: string): string => `${imports.value(TEST_BED)}.inject(${token})`;
    const spies = this.bed.doubles.flatMap(({ token, laidOver }, index) => {
      const given = laidOver ? this.using.tests.map((test) => this.valueOf(test, index)) : [];
      const double = this.plan.doubles.find(({ values }) => given.some((value) => values.has(value)));
      return double ? [`Object.assign(${inject(printToken(imports, token))}, ${double.name});`] : [];
    });
    return [...spies, ...(this.controller ? [`${this.controller} = ${inject(imports.value(HTTP.controller))};`] : [])];
  }

  private isUsual(test: TestCase, index: number): boolean {
    const model = this.models[index];
    return model !== undefined && this.doesWith(test, model, index);
  }

  /** Whether a test can do with another's double: one that is the same, or only has more that it does not read. */
  private doesWith(test: TestCase, model: TestCase, index: number): boolean {
    const key = this.keyOf(test, index);
    if (key === undefined || key === this.keyOf(model, index)) return key !== undefined;
    const [own, usual] = [test, model].map((each) => this.valueOf(each, index));
    if (own?.kind !== 'object' || usual?.kind !== 'object' || own.absent?.length) return false;
    const isShared = (value: Value): boolean => this.plan.doubles.some(({ values }) => values.has(value));
    const given = (value: ObjectValue): Entry[] => (isShared(value) ? dataOf(this.plan.shapes, value) : value.entries);
    return (
      (isShared(usual) || !isShared(own)) &&
      given(own).every((entry) => given(usual).some((each) => fingerprint(each) === fingerprint(entry)))
    );
  }

  private double(test: TestCase, steps: PlainSteps, index: number): string {
    const { name } = creationStepOf(test).signature.parameters[this.using.firstDouble + index]!;
    return steps.argument(this.valueOf(test, index), { name });
  }

  private valueOf(test: TestCase, index: number): Value {
    return creationStepOf(test).args[this.using.firstDouble + index]!;
  }

  /** Equal for doubles that print alike. Undefined for one with a part that its test names. */
  private keyOf(test: TestCase, index: number): string | undefined {
    const value = this.valueOf(test, index);
    const shared = this.plan.doubles.find(({ values }) => values.has(value));
    const own = shared && value.kind === 'object' ? dataOf(this.plan.shapes, value) : undefined;
    const parts = descendants(own?.map((entry) => entry.value) ?? (shared ? [] : [value]));
    const referenced = referencedIds(test);
    return parts.some(({ id }) => id !== value.id && referenced.has(id!))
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
