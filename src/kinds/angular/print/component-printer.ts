import { exportOf } from '../../../model/test/reference';
import type { Check } from '../../../model/test/scenario';
import type { TestCase } from '../../../model/test/test-case';
import { descendants, fingerprint, type Value } from '../../../model/test/value';
import type { Dialect } from '../../../render/dialects/dialect';
import type { Imports } from '../../../render/file/imports';
import {
  declareVariable,
  type BodyContext,
  type KindPrinter,
  type KindSuite,
  type SetUp,
  type SetUpContext,
  type SuitePlan,
} from '../../../render/kind-printer';
import { mostCommon } from '../../../render/most-common';
import { referencedIds } from '../../../render/set-up/shared-doubles';
import { access, printCall, printObject, quote } from '../../../render/values/syntax';
import type { Code } from '../../dom/model/code';
import { actionsOf, argumentsOf, entriesOf, type ViewTest } from '../../dom/model/view-test';
import { Body } from '../../dom/print/body';
import { printGaps } from '../../dom/print/dom-gaps';
import type { MountPrinter } from '../../dom/print/mount-printer';
import { Preamble } from '../../dom/print/preamble';
import { Seeds } from '../../dom/print/seeds';
import {
  COMPONENT_KIND,
  FIRST_DOUBLE,
  leftOutIn,
  moduleFor,
  NO_ERRORS_SCHEMA,
  type Component,
} from '../model/component';
import { TEST_BED, type Traffic } from '../model/test-bed';
import { BedPrinter } from './bed-printer';
import { ExchangePrinter } from './exchanges';
import { FixtureHelpers } from './fixture-helpers';
import { FixturePage } from './page';
import { SharedAnswers } from './shared-answers';

const FEWEST_TESTS_TO_SHARE = 3;

function trafficOf({ kindData }: TestCase): Traffic {
  return ((kindData as ViewTest | undefined)?.notes as Traffic | undefined) ?? { exchanges: [], hasCancelled: false };
}

function printCode(imports: Imports, code: Code): string {
  if (code.is === 'call')
    return printCall(
      imports.value(code.callee),
      code.args.map((each) => printCode(imports, each)),
    );
  return code.is === 'list' ? `[${code.items.map((each) => printCode(imports, each)).join(', ')}]` : 'undefined';
}

class ComponentSuite implements KindSuite {
  readonly forbidsTables = true;
  private readonly tests: readonly TestCase[];
  private readonly bed: BedPrinter;
  private readonly answers: SharedAnswers;
  private readonly seeds: Seeds;
  private readonly preamble: Preamble;
  private readonly helpers: FixtureHelpers;
  private readonly fixture: string;
  private readonly render: string;
  private readonly movesClock: boolean;
  /** The inputs that `render` gives unless a test names others. */
  private readonly defaults: Map<string, Value>;

  constructor(
    private readonly component: Component,
    plan: SuitePlan,
  ) {
    const { tests, scope, doubles } = plan;
    this.tests = tests;
    this.bed = new BedPrinter(component.bed, plan, { tests, trafficOf, firstDouble: FIRST_DOUBLE });
    this.answers = new SharedAnswers(tests, doubles);
    this.seeds = new Seeds(component, tests, () => '');
    this.preamble = new Preamble(tests.some((test) => trafficOf(test).exchanges.length > 0) ? [] : tests, scope);
    [this.fixture, this.render] = [scope.declare('fixture'), scope.declare('render')];
    this.movesClock = tests.some(({ scenario }) =>
      actionsOf(scenario).some(({ action }) => /^(advance|unmount)$/.test(action.does)),
    );
    this.helpers = new FixtureHelpers(
      this.fixture,
      component.typing,
      this.movesClock && tests.some(({ uses }) => uses.clock),
      scope,
    );
    const all = tests.map((test) => this.inputsOf(test));
    const common = [...(all[0]?.keys() ?? [])].flatMap((name): [string, Value][] => {
      const values = all.flatMap((inputs) => inputs.get(name) ?? []);
      const usual = mostCommon(values, fingerprint);
      return values.length === all.length && usual.length >= FEWEST_TESTS_TO_SHARE ? [[name, usual[0]!]] : [];
    });
    this.defaults = new Map(common);
  }

  pinClock({ imports, runner }: Dialect, date: string): string {
    if (this.movesClock) return runner.pinClock(date);
    const isJest = imports.project.runner.name === 'jest';
    const options = isJest ? "doNotFake: ['setTimeout', 'queueMicrotask', 'nextTick']" : "toFake: ['Date']";
    return `${imports.fromRunner(isJest ? 'jest' : 'vi')}.useFakeTimers({ now: ${date}, ${options} });`;
  }

  setUp(context: SetUpContext): SetUp {
    const { component, tests } = this;
    const { dialect } = context;
    const { imports } = dialect;
    const answers = this.answers.statements(context);
    const providers = component.providers.map((code) => printCode(imports, code));
    const module = moduleFor(component, tests.at(-1)!.scenario);
    const bed = this.bed.setUp(context, {
      declarations: component.declarations?.map((each) => imports.value(each)),
      imports: [
        ...module.imports.map((each) => imports.value(each)),
        ...component.roots.map((code) => printCode(imports, code)),
      ],
      providers,
      schemas: module.isLenient ? [imports.value(NO_ERRORS_SCHEMA)] : [],
    });
    const gaps = printGaps(tests, dialect);
    const type = (): string =>
      imports.type([exportOf(TEST_BED.module!, 'ComponentFixture'), '<', component.reference, '>']);
    const render = this.renderHelper(context);
    const storage = component.storage
      .filter((area) => !component.bed.storage.includes(area))
      .map((area) => `${area}.clear();`);
    return {
      declarations: [...bed.declarations, ...declareVariable(dialect, this.fixture, type)],
      helpers: [render, ...this.helpers.all, ...this.preamble.helpers(dialect), ...bed.helpers],
      before: [
        ...gaps.before,
        ...storage,
        ...answers,
        ...bed.before,
        ...this.withoutChildren(imports),
        ...this.seeds.statements(context),
      ],
      after: [...bed.after, ...gaps.after],
    };
  }

  body(context: BodyContext): string {
    const { test, values, dialect } = context;
    const exchanges = new ExchangePrinter(context, this.bed.controller ?? '');
    const after = (step: number): string[] => {
      const own = trafficOf(test).exchanges.filter((each) => each.step === step);
      const answers = exchanges.print(own, () => `await ${this.helpers.settle(dialect)}();`);
      return answers.length > 0 ? [...answers, `${this.fixture}.detectChanges();`] : [];
    };
    const page = new FixturePage(this.component, context, this.helpers, after);
    this.answers.printOwn(context);
    this.seeds.printOwn(context);
    values.statements.push(...this.bed.overrides(context));
    const mounting = this.mounting(context, page, (check) => exchanges.assertion(check));
    return new Body(this.component, context, () => ({ mounting, page }), this.preamble).print([]);
  }

  private mounting(
    context: BodyContext,
    page: FixturePage,
    check: (check: Check) => string[] | undefined,
  ): MountPrinter {
    const { test, values, dialect } = context;
    const { fixture } = this;
    const detecting = (statement: string): string => `${statement}\n${fixture}.detectChanges();`;
    const indexOf = (does: string): number =>
      actionsOf(test.scenario).findIndex(({ action }) => action.does === does) + 1;
    const unused = (): string => '';
    return {
      container: `${fixture}.nativeElement`,
      mount: () => this.mount(context),
      opening: (mount) => {
        const statements = [page.followed(`${mount};`, 0), ...this.subscriptions(context)];
        return [...values.statements.splice(0), ...statements];
      },
      refusal: (mount, message) => dialect.assertions.throws(mount, { message: quote(message) }),
      rerender: ({ args: [value] }, name) => {
        const setting = `${fixture}.componentRef.setInput(${quote(String(name))}, ${values.print(value!, { name: String(name) })});`;
        return page.followed(detecting(setting), indexOf('rerender'));
      },
      unmount: () => `${fixture}.destroy();`,
      advance: (advancing) => page.followed(detecting(`await ${advancing};`), indexOf('advance')),
      dispatch: (target, event) => page.followed(`${this.helpers.send()}(${target}, ${event});`, indexOf('dispatch')),
      check,
      callee: unused,
      reading: unused,
      call: unused,
      watched: unused,
    };
  }

  private inputsOf({ scenario }: TestCase): Map<string, Value> {
    return new Map(
      [...entriesOf(argumentsOf(scenario)[0])].filter(([name]) => !Object.hasOwn(this.component.outputs ?? {}, name)),
    );
  }

  private mount({ test, values }: BodyContext): string {
    const named = referencedIds(test);
    const own = [...this.inputsOf(test)].filter(
      ([name, value]) =>
        fingerprint(this.defaults.get(name)) !== fingerprint(value) ||
        descendants([value]).some(({ id }) => named.has(id!)),
    );
    const inputs = own.map(([name, value]) => [name, values.print(value, { name })] as const);
    return `${this.component.startsLate ? 'await ' : ''}${printCall(this.render, inputs.length > 0 ? [printObject(inputs)] : [])}`;
  }

  private subscriptions({ test, values, dialect }: BodyContext): string[] {
    const props = entriesOf(argumentsOf(test.scenario)[0]);
    return Object.entries(this.component.outputs ?? {}).flatMap(([prop, output]) => {
      const listener = props.get(prop);
      if (!listener || !values.isReferenced(listener)) return [];
      const name = values.scope.declare(prop);
      values.setName(listener.id, name);
      return [
        `const ${name} = ${dialect.mocks.newMock()};\n${access(`${this.fixture}.componentInstance`, output)}.subscribe(${name});`,
      ];
    });
  }

  private renderHelper({ dialect, values }: SetUpContext): string {
    const { component, fixture, tests } = this;
    const { imports } = dialect;
    const takesInputs = tests.some((test) => this.inputsOf(test).size > 0);
    const defaults = [...this.defaults].map(([name, value]) =>
      printObject([[name, values.print(value, { name })]])
        .slice(1, -1)
        .trim(),
    );
    const given = defaults.length > 0 ? `{ ${defaults.join(', ')}, ...inputs }` : 'inputs';
    const statements = [
      ...values.statements.splice(0),
      ...this.bed.injections(dialect),
      `${fixture} = ${imports.value(TEST_BED)}.createComponent(${imports.value(component.reference)});`,
      ...(takesInputs
        ? [`for (const [name, value] of Object.entries(${given})) ${fixture}.componentRef.setInput(name, value);`]
        : []),
      `${fixture}.detectChanges();`,
      ...(component.startsLate ? [`await ${this.helpers.settle(dialect)}();`] : []),
    ];
    const [start, result] = component.startsLate ? ['async function', 'Promise<void>'] : ['function', 'void'];
    return `${start} ${this.render}(${takesInputs ? 'inputs: Record<string, unknown> = {}' : ''}): ${result} {\n${statements.join('\n')}\n}`;
  }

  private withoutChildren(imports: Imports): string[] {
    if (this.component.declarations) return [];
    const children = leftOutIn(this.tests.at(-1)!.scenario).map((each) => imports.value(each));
    if (children.length === 0) return [];
    const change = `{ remove: { imports: [${children.join(', ')}] }, add: { schemas: [${imports.value(NO_ERRORS_SCHEMA)}] } }`;
    return [`${imports.value(TEST_BED)}.overrideComponent(${imports.value(this.component.reference)}, ${change});`];
  }
}

export const componentPrinter: KindPrinter<Component> = {
  name: COMPONENT_KIND,
  suite: (component, plan) => new ComponentSuite(component, plan),
};
