import { partFor } from '../../model/kind';
import { variableName, wordsOf } from '../../model/names';
import { PINNED_NOW, PINNED_RANDOM } from '../../model/samples';
import { actsOnInstance, constructionLength, loadsAgain, valuesOf, type TestCase } from '../../model/scenario';
import type { Subject, SubjectFile } from '../../model/subject';
import { descendants } from '../../model/value';
import { isRoleWord } from '../../model/vocabulary';
import { isLoadedByNode } from '../../project/runner-names';
import { mostCommon } from '../values/builders';
import { dialectFor, type Dialect } from '../dialects/dialect';
import { Imports } from './imports';
import { declareVariable, type KindPrinter, type SetUp } from '../kind-printer';
import type { ModuleMocks } from '../set-up/module-mocks';
import type { ExportMock } from '../dialects/runner-dialect';
import { Scope } from '../values/scope';
import { declareDouble, findSharedDoubles } from '../set-up/shared-doubles';
import { StepPrinter, typeArgumentsOf, type SuiteContext } from '../body/step-printer';
import { printSubclass } from '../set-up/subclass';
import type { SubjectSource } from '../set-up/subject-source';
import { printPrimitive, quote } from '../values/syntax';
import { columnsOf, groupIntoTables, type Cells } from './tables';
import { TestPrinter } from '../body/test-printer';
import { ValuePrinter, type PrintOptions } from '../values/value-printer';

export interface TitledTest {
  test: TestCase;
  /** The subject's name, the member's if it has members, and the test's own title. */
  titles: string[];
}

export interface SuiteOptions extends PrintOptions {
  /** Gives up on typing the doubles' mocks. */
  loosened: boolean;
  /** Leaves all data in the tests, where it can be cast. */
  builderless?: boolean;
  /** Tests that may not be rows of a table. */
  untabled: ReadonlySet<TestCase>;
  placeholder?: string;
  /** Leaves all set-up in the tests themselves. */
  standsAlone?: boolean;
  moduleMocks?: ModuleMocks;
  /** Needed when a subject has a kind. */
  kinds?: readonly KindPrinter[];
}

function callback(body: string, parameters = ''): string {
  return `${/\bawait\b/.test(body.replace(/'(\\.|[^'\\])*'/g, '')) ? 'async ' : ''}(${parameters}) => {\n${body}\n}`;
}

function movesClock({ scenario, runs }: TestCase): boolean {
  return (
    scenario.steps.some(({ kind }) => kind === 'wait') ||
    runs.some(({ ending, elapsedMs }) => elapsedMs > 0 || ending.startsWith('pending'))
  );
}

/** Prints the `describe` block of one subject. */
export class SuitePrinter {
  /** After `print`, the functions in its text that could stand at the top of the file. */
  freeHelpers: readonly string[] = [];
  private readonly scope: Scope;
  private readonly context: SuiteContext;
  private readonly variable: string;
  private readonly tests: TestCase[];
  /** The tests whose subject is made in `beforeEach`. */
  private readonly sharing: TestCase[];

  constructor(
    private readonly dialect: Dialect,
    file: SubjectFile,
    subject: Subject,
    private readonly titled: readonly TitledTest[],
    fileScope: Scope,
    private readonly options: SuiteOptions,
  ) {
    this.tests = titled.map(({ test }) => test);
    this.scope = new Scope([], fileScope);
    const subclass =
      subject.instances?.subclass && this.tests.some((test) => constructionLength(test.scenario) > 0)
        ? fileScope.declare(`Test${subject.name}`)
        : undefined;
    const printsAll = subject.kind?.findsOwnSteps === true;
    const standsAlone = options.standsAlone || printsAll;
    const doubles = findSharedDoubles(file.shapes, standsAlone ? [] : this.tests, this.scope, options.loosened);
    const role = wordsOf(subject.name).at(-1) ?? '';
    this.variable = subject.instances
      ? this.scope.declare(...(isRoleWord(role) ? [role] : []), variableName(subject.name), 'instance')
      : '';
    const printer =
      printsAll || this.tests.some(({ scenario }) => actsOnInstance(scenario))
        ? partFor(options.kinds ?? [], subject.kind)
        : undefined;
    const plan = { shapes: file.shapes, tests: this.tests, doubles, variable: this.variable, scope: this.scope };
    this.context = {
      dialect,
      file,
      subject,
      doubles,
      subclass,
      kind: printer?.part.suite(printer.data, plan),
      spies: [],
      placeholder: options.placeholder,
      moduleMocks: options.moduleMocks,
    };
    this.sharing = standsAlone ? [] : this.findSharing();
  }

  get spies(): readonly ExportMock[] {
    return this.context.spies;
  }

  print(): string {
    const { subject, subclass } = this.context;
    const members = [...new Set(this.titled.map(({ titles }) => (titles.length > 2 ? titles[1] : undefined)))];
    const blocks = members.flatMap((member) => {
      const tests = this.printTests(
        this.titled.filter(({ titles }) => (titles.length > 2 ? titles[1] : undefined) === member),
      );
      return member === undefined ? tests : [this.describe(member, tests)];
    });
    const suite = this.describe(subject.name, [...this.setUp(), ...blocks]);
    return subclass ? `${printSubclass(this.context, this.tests)}\n\n${suite}` : suite;
  }

  private describe(title: string, blocks: readonly string[]): string {
    return `${this.dialect.imports.fromRunner('describe')}(${quote(title)}, () => {\n${blocks.join('\n\n')}\n});`;
  }

  /** The most common construction goes into `beforeEach`, unless it would disturb the tests that make their own. */
  private findSharing(): TestCase[] {
    const { project, file } = this.dialect.imports;
    const draft = { ...this.context, dialect: dialectFor(new Imports(project, file)), spies: [] };
    const constructing = this.tests.filter(
      ({ scenario }) => actsOnInstance(scenario) && !loadsAgain(this.context.file, scenario),
    );
    const drafts = constructing.flatMap((test) => {
      const printer = new TestPrinter(draft, test, this.scope, { builders: this.options.builders });
      const text = printer.construction(this.variable).join('\n');
      return printer.hasDeclaredWhatItNeedsLater ? [] : [{ test, text }];
    });
    const common = mostCommon(drafts, ({ text }) => text).map(({ test }) => test);
    // A test that made a second subject would leave the first one open.
    if (this.context.kind?.closes) return common.length === constructing.length ? common : [];
    const isAll = common.length === this.tests.length;
    const isDisturbed = ({ checks, calledAtConstruction, scenario }: TestCase): boolean =>
      checks.some(({ observation }) => observation.at === 'calls' && calledAtConstruction.includes(observation.of)) ||
      // Sinon refuses to stub a method twice, node:test does not restore it, and stubs for single calls would be used up.
      (scenario.stubs.length > 0 && (project.conventions.mocks === 'sinon' || project.runner.name === 'node:test')) ||
      descendants(valuesOf(scenario)).some((value) => value.kind === 'mock' && value.behaviors.length > 1);
    const others = this.tests.filter((test) => !common.includes(test));
    // The shared subject's timer would fire in a test that moves the clock for its own.
    if (common.some(({ uses }) => uses.timerAtConstruction) && others.some(movesClock)) return [];
    const isQuiet =
      common.every(({ calledAtConstruction }) => calledAtConstruction.length === 0) || !others.some(isDisturbed);
    return (isAll && (common.length > 1 || this.context.doubles.length > 0)) ||
      (isQuiet && common.length > 1 && common.length * 5 >= constructing.length * 2)
      ? common
      : [];
  }

  private setUp(): string[] {
    const { imports, mocks, runner } = this.dialect;
    const { file, subject, subclass, doubles, spies } = this.context;
    const usesClock = this.tests.some(({ uses }) => uses.clock);
    const usesRandom = this.tests.some(({ uses }) => uses.random);
    const reloads = this.tests.some(({ scenario }) => loadsAgain(file, scenario));
    const pinned = reloads ? file.pinnedVariables.map(({ name }) => name) : [];
    const variables = [...new Set([...this.tests.flatMap(({ uses }) => uses.environment), ...pinned])].sort();
    const baseline = (name: string): string =>
      printPrimitive(file.pinnedVariables.find((each) => each.name === name)?.value);
    const declared = doubles.map((double) => declareDouble(double, file.shapes, this.dialect));
    const declarations = declared.map(({ declaration }) => declaration);
    const type = (): string => subclass ?? imports.type([subject.reference]) + typeArgumentsOf(subject, this.dialect);
    const special = this.setUpOfKind(type);
    this.freeHelpers = special?.freeHelpers ?? [];
    const now = `new Date(${quote(new Date(PINNED_NOW).toISOString())})`;
    const before = [
      ...(usesClock ? [this.context.kind?.pinClock?.(this.dialect, now) ?? runner.pinClock(now)] : []),
      ...(usesRandom
        ? [`${mocks.stub(mocks.spyOn('Math', 'random'), [{ does: 'return', value: String(PINNED_RANDOM) }])};`]
        : []),
      ...runner.setVariables(variables.map((name) => [name, baseline(name)])),
      ...declared.map(({ assignment }) => assignment),
      ...(special?.before ?? []),
    ];
    const [first] = this.sharing;
    declarations.push(...(special?.declarations ?? []));
    if (first) {
      if (!special) declarations.push(...declareVariable(this.dialect, this.variable, type));
      before.push(...new TestPrinter(this.context, first, this.scope, this.options).construction(this.variable));
    }
    const after = new Set([
      ...(special?.after ?? []),
      ...spies.flatMap(({ restore }) => restore),
      ...(usesRandom ? [mocks.restoreAll()] : []),
      ...(variables.length > 0 ? [runner.releaseVariables()] : []),
      ...(usesClock ? [runner.releaseClock()] : []),
    ]);
    const hook = (name: string, lines: string[]): string =>
      lines.length > 0 ? `${imports.fromRunner(name)}(${callback(lines.join('\n'))});` : '';
    return [
      declarations.join('\n'),
      ...(special?.helpers ?? []),
      ...this.freeHelpers,
      ...(this.options.moduleMocks?.hooks() ?? []),
      hook('beforeEach', [...new Set(spies.flatMap(({ reset }) => reset ?? [])), ...before]),
      hook('afterEach', [...after]),
    ].filter(Boolean);
  }

  private setUpOfKind(subjectType: () => string): SetUp | undefined {
    const { dialect, context } = this;
    const { castLevels, marks } = this.options;
    const values = new ValuePrinter(dialect, context.file.shapes, new Scope([], this.scope), { castLevels, marks });
    const isShared = this.sharing.length > 0;
    const mayBeUnbuilt = !isShared && !this.tests.every(({ scenario }) => actsOnInstance(scenario));
    const stepsOf = (test: TestCase): StepPrinter => new StepPrinter(context, test, values);
    return context.kind?.setUp({ dialect, values, stepsOf, isShared, mayBeUnbuilt, subjectType });
  }

  private printTests(titled: readonly TitledTest[]): string[] {
    const { imports } = this.dialect;
    const { shapes } = this.context.file;
    const it = (): string => imports.fromRunner(imports.project.conventions.testFunction);
    const titleOf = (test: TestCase): string => titled.find((each) => each.test === test)!.titles.at(-1)!;
    const tests = titled.map(({ test }) => test);
    const mayHaveTables =
      !isLoadedByNode(imports.project.runner) &&
      !this.options.placeholder &&
      !this.context.kind?.forbidsTables &&
      !tests.some((test) => this.options.untabled.has(test));
    return (mayHaveTables ? groupIntoTables(shapes, tests) : tests.map((test) => [test])).map((rows) => {
      const [first] = rows as [TestCase];
      if (rows.length > 1) return this.marked(rows, `${it()}.each${this.printTable(rows, rows.map(titleOf))};`);
      return this.marked(first, `${it()}(${quote(titleOf(first))}, ${callback(this.body(first, this.scope))});`);
    });
  }

  /** The two argument lists of `it.each`. */
  private printTable(rows: readonly TestCase[], titles: readonly string[]): string {
    const scope = new Scope([], this.scope);
    const columns = columnsOf(this.context.file.shapes, rows).map((column) => ({
      ...column,
      name: scope.declare(column.name),
    }));
    const cells = new Map(columns.flatMap(({ name, literals }) => literals.map((literal) => [literal, name] as const)));
    // A lint rule sees only the title that is written in the call.
    const [start = ''] = /^should /i.exec(titles[0]!) ?? [];
    const table = titles.map(
      (title, row) =>
        `[${[quote(title.slice(start.length)), ...columns.map((column) => printPrimitive(column.rows[row]))].join(', ')}],`,
    );
    const body = callback(this.body(rows[0]!, scope, cells), ['_title', ...columns.map(({ name }) => name)].join(', '));
    return `([\n${table.join('\n')}\n])('${start}%s', ${body})`;
  }

  private marked(thing: object, text: string): string {
    return this.options.marks?.around(thing, text) ?? text;
  }

  private body(test: TestCase, scope: Scope, cells?: Cells): string {
    const usesVariable = this.context.kind?.closes ? actsOnInstance(test.scenario) : this.sharing.length > 0;
    const inTest = usesVariable ? 'test' : 'test-alone';
    const from = this.sharing.includes(test) ? 'suite' : inTest;
    const source: SubjectSource = { from, variable: this.variable };
    return new TestPrinter(this.context, test, scope, { ...this.options, cells }).body(source);
  }
}
