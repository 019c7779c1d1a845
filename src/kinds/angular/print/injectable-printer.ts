import { exportOf } from '../../../model/test/reference';
import { actionIndex, actsOnInstance, LISTENS, type Check, type Step } from '../../../model/test/scenario';
import type { TestCase } from '../../../model/test/test-case';
import { capitalize } from '../../../model/words/names';
import type { Imports } from '../../../render/file/imports';
import {
  declareVariable,
  type BodyContext,
  type KindPrinter,
  type KindSuite,
  type SetUp,
  type SetUpContext,
  type SuitePlan,
  type TestContext,
} from '../../../render/kind-printer';
import { firstValueOf } from '../../../render/values/observables';
import { access, printCall, quote, operand } from '../../../render/values/syntax';
import { printToken } from '../../container/print/dialects';
import {
  DOUBLE,
  INJECTABLE_KIND,
  READER,
  type Injectable,
  type InjectableTest,
  type Setter,
} from '../model/injectable';
import { HTTP, TEST_BED, type Traffic } from '../model/test-bed';
import { BedPrinter, type Additions } from './bed-printer';
import { ExchangePrinter } from './exchanges';
import { SharedAnswers } from './shared-answers';

function dataOf({ kindData }: TestCase): Partial<InjectableTest> {
  return kindData ?? {};
}

function trafficOf(test: TestCase): Traffic {
  return { exchanges: [], hasCancelled: false, ...dataOf(test) };
}

class InjectableSuite implements KindSuite {
  readonly closes = true;
  readonly sharesByMember = true;
  readonly forbidsTables: boolean;
  private readonly bed: BedPrinter;
  private readonly answers: SharedAnswers;
  private readonly variable: string;
  /** The variable of a component's fixture, if a test needs that. */
  private readonly fixture: string | undefined;
  private readonly headers: string[];
  /** The function through which several tests call a subject that is one. */
  private readonly runner: string | undefined;

  constructor(
    private readonly injectable: Injectable,
    plan: SuitePlan,
  ) {
    const tests = plan.tests.filter(({ scenario }) => actsOnInstance(scenario));
    const exchanges = tests.flatMap((test) => trafficOf(test).exchanges);
    this.bed = new BedPrinter(injectable.bed, plan, { tests, trafficOf, firstDouble: 0 });
    this.answers = new SharedAnswers(tests, plan.doubles, (test, { id }) => test.calledAtConstruction.includes(id!));
    const named = injectable.intercepts ? 'http' : injectable.component && 'component';
    this.variable = named && named !== plan.variable ? plan.scope.declare(named) : plan.variable;
    const setsInputs = tests.some(({ scenario }) =>
      scenario.steps.some((step) => step.kind === 'set' && this.setterOf(step.member)?.by === 'setInput'),
    );
    this.fixture = setsInputs ? plan.scope.declare('fixture') : undefined;
    this.headers = injectable.intercepts
      ? [...new Set(exchanges.flatMap(({ headers }) => headers.map(([name]) => name)))]
      : [];
    const isCalledOften = injectable.form === 'function' && !injectable.intercepts && tests.length > 1;
    this.runner = isCalledOften ? plan.scope.declare(`run${capitalize(injectable.reference.name)}`) : undefined;
    this.forbidsTables = exchanges.length > 0 || tests.some((test) => dataOf(test).result !== undefined);
  }

  setUp(context: SetUpContext): SetUp {
    const { dialect, subjectType } = context;
    const { intercepts, form, reference, component } = this.injectable;
    const { imports } = dialect;
    const answers = this.answers.statements(context);
    const setUp = this.bed.setUp(context, this.additions(dialect.imports));
    const type = intercepts ? (): string => dialect.imports.type([HTTP.client]) : subjectType;
    const own = declareVariable(dialect, (intercepts || form === 'class') && this.variable, type);
    const fixtureType = (): string =>
      imports.type([exportOf(TEST_BED.module!, 'ComponentFixture'), '<', reference, '>']);
    const emptying = (): string => `${imports.value(TEST_BED)}.overrideTemplate(${imports.value(reference)}, '');`;
    return {
      ...setUp,
      before: [...answers, ...setUp.before, ...(component?.fixture ? [emptying()] : [])],
      declarations: [...setUp.declarations, ...declareVariable(dialect, this.fixture, fixtureType), ...own],
      helpers: [...setUp.helpers, ...this.runnerOf(dialect.imports)],
    };
  }

  private runnerOf(imports: Imports): string[] {
    if (!this.runner) return [];
    const subject = imports.value(this.injectable.reference);
    const call = `${imports.value(TEST_BED)}.runInInjectionContext(() => ${subject}(...args))`;
    return [`const ${this.runner}: typeof ${subject} = (...args) => ${call};`];
  }

  earlyAnswers(context: TestContext): void {
    this.answers.printOwn(context);
  }

  construction(context: TestContext): void {
    const { dialect, values } = context;
    const { intercepts, form } = this.injectable;
    values.setName(context.test.scenario.steps[0]!.id, this.variable);
    const statements = [
      ...this.bed.overrides(context),
      ...this.bed.injections(dialect),
      ...(intercepts || form === 'class' ? this.making(dialect.imports) : []),
      ...this.after(context, 0),
    ];
    values.statements.push(...statements);
  }

  assignment(
    { dialect: { imports }, values }: TestContext,
    { member, args }: Step & { kind: 'set' },
  ): string | undefined {
    const double = member.startsWith(DOUBLE) && this.injectable.bed.doubles[Number(member.slice(DOUBLE.length))]!;
    if (double) {
      const injected = `${imports.value(TEST_BED)}.inject(${printToken(imports, double.token)})`;
      return `Object.assign(${injected}, ${values.inner(args[0]!, 'data')})`;
    }
    const [setter, held] = [this.setterOf(member), access(this.variable, member)];
    if (!setter) return undefined;
    if (setter.by === 'setInput')
      return `${this.fixture}.componentRef.setInput(${quote(setter.name)}, ${values.print(args[0]!, { name: member })})`;
    const place =
      setter.by === 'set'
        ? { name: member, type: () => `ReturnType<typeof ${held}>` }
        : { name: 'formValue', type: () => `typeof ${held}.value` };
    return `${held}${setter.mayBeMissing && imports.typed ? '!' : ''}.${setter.by}(${values.print(args[0]!, place)})`;
  }

  step(
    { dialect: { imports }, test, steps }: TestContext,
    step: Step & { kind: 'method' },
    plainly: () => string,
  ): string {
    const { intercepts, form, reference, mayBeObservable } = this.injectable;
    const index = test.scenario.steps.indexOf(step);
    const isOnSubject = step.on === test.scenario.steps[0]!.id;
    const inContext = (call: string): string => `${imports.value(TEST_BED)}.runInInjectionContext(() => ${call})`;
    const expression = (): string => {
      const args = (): string[] =>
        step.args.map((value, at) =>
          steps.argument(value, {
            name: step.signature.parameters[at]?.name ?? 'value',
            type: () => `Parameters<typeof ${imports.value(reference)}>[${at}]`,
          }),
        );
      if (isOnSubject && step.member === LISTENS && this.injectable.component)
        return `${access(this.variable, String(Object(step.args[0]).value))}.subscribe(${steps.argument(step.args[1]!, { name: step.signature.parameters[1]!.name })})`;
      if (isOnSubject && intercepts)
        return printCall(`${this.variable}.${step.args.length > 1 ? 'request' : 'get'}`, args());
      if (isOnSubject && form === 'function')
        return this.runner ? printCall(this.runner, args()) : inContext(printCall(imports.value(reference), args()));
      if (form === 'function' && step.member === undefined) return inContext(plainly());
      return (isOnSubject && this.reading(imports, step.member)) || plainly();
    };
    const isSubscribed = dataOf(test).subscribed?.includes(index);
    const isUnsure =
      (isSubscribed || test.runs[index]?.read) &&
      imports.typed &&
      (!isOnSubject || mayBeObservable.includes(step.member!));
    const observable = isUnsure
      ? `(${expression()} as ${imports.type([exportOf('rxjs', 'Observable')])}<unknown>)`
      : expression();
    return isSubscribed ? `${observable}.subscribe()` : observable;
  }

  after(context: TestContext, index: number): string[] {
    const { dialect, test } = context;
    const { runsEffects } = this.injectable.bed;
    const exchanges = trafficOf(test).exchanges.filter(({ step }) => step === index);
    const effects =
      runsEffects && (index === 0 || !dataOf(test).skipsEffects)
        ? [`${dialect.imports.value(TEST_BED)}.${runsEffects}();`]
        : [];
    const wait = (ms: number): string =>
      test.uses.clock
        ? `await ${dialect.runner.advanceClock(ms)};`
        : 'await new Promise((resolve) => setTimeout(resolve));';
    const hasWaited = test.scenario.steps[index]!.kind === 'wait';
    const answers = this.exchanges(context).print(
      hasWaited ? exchanges.map((each) => ({ ...each, afterMs: undefined })) : exchanges,
      wait,
    );
    return [...effects, ...answers, ...(answers.length > 0 ? effects : [])];
  }

  assertion(context: BodyContext, check: Check, result: string): string[] | undefined {
    const { observation, expected } = check;
    const { imports, assertions } = context.dialect;
    // What came from the server is a copy in the application, so its identity is no behaviour.
    const compare = (actual: string): string[] =>
      expected.kind === 'same'
        ? [assertions.equal(actual, context.expected.value(expected), false)]
        : context.expected.assert(actual, expected);
    const isAnswer = expected.kind === 'same' && trafficOf(context.test).exchanges.length > 0;
    const { scenario } = context.test;
    const reading =
      observation.at === 'member' &&
      observation.of === scenario.steps[0]!.id &&
      this.reading(imports, observation.member);
    if (reading) return compare(reading);
    if (isAnswer && observation.at === 'result') return compare(result);
    if (isAnswer && observation.at === 'member' && !observation.args?.length && !observation.isWritten)
      return compare(
        access(context.values.nameOf(observation.of), observation.member) + (observation.args ? '()' : ''),
      );
    if (observation.at === 'calls') return this.exchanges(context).assertion(check);
    if (observation.at !== 'result' || actionIndex(scenario) === 0) return undefined;
    const redirect = (): string => `(${result} as ${imports.type([exportOf('@angular/router', 'RedirectCommand')])})`;
    switch (dataOf(context.test).result) {
      case 'url':
        return context.expected.assert(`String(${result})`, expected);
      case 'redirect':
        return context.expected.assert(`String(${redirect()}.redirectTo)`, expected);
      case 'response':
        return expected.kind === 'object'
          ? context.expected.assert(`${operand(result)}.body`, expected.entries[0]![1])
          : undefined;
      default:
        return undefined;
    }
  }

  private setterOf(member: string): Setter | undefined {
    const { setters } = this.injectable;
    return Object.hasOwn(setters, member) ? setters[member] : undefined;
  }

  private making(imports: Imports): string[] {
    const { variable, fixture } = this;
    const { intercepts, reference, component } = this.injectable;
    const [testBed, subject] = [imports.value(TEST_BED), imports.value(intercepts ? HTTP.client : reference)];
    if (!component?.fixture) return [`${variable} = ${testBed}.inject(${subject});`];
    const created = `${testBed}.createComponent(${subject})`;
    return [...(fixture ? [`${fixture} = ${created};`] : []), `${variable} = ${fixture ?? created}.componentInstance;`];
  }

  /** The current value of the form or observable that the search reads through this member, if it is such a one. */
  private reading(imports: Imports, member: string | undefined): string | undefined {
    const form = this.injectable.forms.find((each) => each + READER === member);
    if (form) return `${access(this.variable, form)}${Object(this.setterOf(form)).mayBeMissing ? '?' : ''}.value`;
    const name = this.injectable.observables.find((each) => each + READER === member);
    return name && `await ${firstValueOf(access(this.variable, name), imports)}`;
  }

  private exchanges(context: TestContext): ExchangePrinter {
    return new ExchangePrinter(context, this.bed.controller ?? '', this.headers);
  }

  private additions(imports: Imports): Additions {
    const { intercepts, form, reference, component } = this.injectable;
    if (component?.fixture) return { [component.fixture]: [imports.value(reference)] };
    if (!intercepts) return {};
    if (form === 'function')
      return { httpFeatures: [`${imports.value(HTTP.withFunctions)}([${imports.value(reference)}])`] };
    return {
      httpFeatures: [`${imports.value(HTTP.withClasses)}()`],
      providers: [`{ provide: ${imports.value(HTTP.classes)}, useClass: ${imports.value(reference)}, multi: true }`],
    };
  }
}

export const injectablePrinter: KindPrinter<Injectable> = {
  name: INJECTABLE_KIND,
  suite: (injectable, plan) => new InjectableSuite(injectable, plan),
};
