import { partFor, suiteTitleOf } from '../../model/subject/kind';
import type { Subject, SubjectFile } from '../../model/subject/subject';
import { isRecordWithMethods } from '../../model/test/doubles';
import { actsOnInstance, constructionLength } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { descendants, fingerprint, timeOf } from '../../model/test/value';
import { variableName, wordsOf } from '../../model/words/names';
import { isRoleWord } from '../../model/words/vocabulary';
import { isLoadedByNode } from '../../project/runner/runner-names';
import { StepPrinter, typeArgumentsOf, type SuiteContext } from '../body/step-printer';
import { TestPrinter } from '../body/test-printer';
import { dialectFor, type Dialect } from '../dialects/dialect';
import type { ExportMock } from '../dialects/runner-dialect';
import { declareVariable, type KindPrinter, type SetUp } from '../kind-printer';
import { printExamples } from '../set-up/example-printer';
import { withHelpers, type Repeatable } from '../set-up/helpers';
import type { ModuleMocks } from '../set-up/module-mocks';
import type { Example } from '../set-up/shared-data';
import { declareDouble, findSharedDoubles } from '../set-up/shared-doubles';
import type { SharedStubs } from '../set-up/shared-stubs';
import { printSubclass } from '../set-up/subclass';
import type { SubjectSource } from '../set-up/subject-source';
import { Scope } from '../values/scope';
import { quote } from '../values/syntax';
import { ValuePrinter, type Cells, type PrintOptions } from '../values/value-printer';
import { Imports } from './imports';
import { pinSurroundings } from './pinned-surroundings';
import { findSharing } from './shared-construction';
import { planStubs } from './stub-plan';
import { printTable } from './table-printer';
import { columnsOf, groupIntoTables, type TableContext } from './tables';

export interface TitledTest {
  test: TestCase;
  /** The subject's name, the member's if it has members, and the test's own title. */
  titles: string[];
}

export interface SuiteOptions extends PrintOptions {
  /** Gives up on typing the doubles' mocks. */
  loosened: boolean;
  /** Leaves all data in the tests, where it can be cast. */
  sharesNoData?: boolean;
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

/** The tests of one `describe` block, with the data that is declared there. */
interface Block {
  /** Absent for those that stand directly in the subject's block. */
  title: string | undefined;
  titled: TitledTest[];
  scope: Scope;
  examples: Example[];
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
  private readonly examples: Example[];
  private readonly blocks: Block[];
  private readonly standsAlone: boolean;
  /** Those whose own `beforeEach` makes the subject, where the subject's cannot. */
  private readonly constructingBlocks: Block[];
  private readonly repeatables: Repeatable[] = [];

  constructor(
    private readonly dialect: Dialect,
    file: SubjectFile,
    subject: Subject,
    titled: readonly TitledTest[],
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
    const standsAlone = (this.standsAlone = options.standsAlone || printsAll);
    const doubles = findSharedDoubles(
      file.shapes,
      standsAlone && !subject.kind?.sharesDoubles ? [] : this.tests,
      this.scope,
      {
        loosened: options.loosened,
        withArguments: !subject.kind && !options.placeholder,
        isExample: (value) => isRecordWithMethods(file.shapes, value) && (options.shared?.holds(value) ?? false),
      },
    );
    const role = wordsOf(subject.name).at(-1) ?? '';
    this.variable = subject.instances
      ? this.scope.declare(
          ...(subject.instances.type ? ['caller'] : []),
          ...(isRoleWord(role) ? [role] : []),
          variableName(subject.name),
          'instance',
        )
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
    this.examples = options.shared?.declareIn([suiteTitleOf(subject)], this.scope) ?? [];
    const titleOf = ({ titles }: TitledTest): string | undefined => (titles.length > 2 ? titles[1] : undefined);
    this.blocks = [...new Set(titled.map(titleOf))].map((title) => {
      const scope = new Scope([], this.scope);
      const examples = (title !== undefined && options.shared?.declareIn([suiteTitleOf(subject), title], scope)) || [];
      return { title, titled: titled.filter((each) => titleOf(each) === title), scope, examples };
    });
    const common = standsAlone
      ? []
      : findSharing(this.context, this.tests, this.variable, (test) => this.draftOf(test, this.scope));
    const constructing = this.tests.filter(({ scenario }) => actsOnInstance(scenario));
    const isByMember = this.context.kind?.sharesByMember && common.length < constructing.length;
    this.constructingBlocks = this.blocks.filter(
      (block) => isByMember && block.title !== undefined && block.titled.every(({ test }) => common.includes(test)),
    );
    this.sharing = isByMember
      ? this.constructingBlocks.flatMap((block) => block.titled.map(({ test }) => test))
      : common;
  }

  get spies(): readonly ExportMock[] {
    return this.context.spies;
  }

  print(): string {
    const { subject, subclass } = this.context;
    const blocks = this.blocks.map(({ title, titled, scope }) => ({
      title,
      scope,
      tests: titled.map(({ test }) => test),
    }));
    const stubs = this.standsAlone
      ? undefined
      : planStubs(this.context, this.scope, blocks, (...it) => this.draftOf(...it));
    const printed = this.blocks.flatMap((block, index) => this.printBlock(block, stubs?.ofBlocks[index]));
    // Type errors are traced through marks to the values of one test, so only the final text has helpers.
    const repeatables = this.options.marks || this.standsAlone ? [] : this.repeatables;
    const { helpers, texts: tests } = withHelpers(printed, repeatables, this.scope);
    const suite = this.describe(suiteTitleOf(subject), [
      ...this.setUp([...helpers, ...tests].join('\n'), this.printStubs(stubs?.ofSubject, this.scope)),
      ...helpers,
      ...tests,
    ]);
    return subclass ? `${printSubclass(this.context, this.tests)}\n\n${suite}` : suite;
  }

  private printBlock(block: Block, shared: SharedStubs | undefined): string[] {
    const { title, scope, examples } = block;
    const tests = this.printTests(block, shared);
    if (title === undefined) return tests;
    const first = this.constructingBlocks.includes(block) ? block.titled.slice(0, 1) : [];
    const stubs = [
      ...first.flatMap(({ test }) =>
        new TestPrinter(this.context, test, scope, this.options).construction(this.variable),
      ),
      ...this.printStubs(shared, scope),
    ];
    const data = this.data(examples, [...tests, ...stubs].join('\n'), scope);
    const setUp = [data.declarations.join('\n'), this.hook('beforeEach', [...data.before, ...stubs])].filter(Boolean);
    return [this.describe(title, [...setUp, ...tests])];
  }

  private printStubs(stubs: SharedStubs | undefined, scope: Scope): string[] {
    const inHook = new Scope([], scope);
    return (stubs?.models ?? []).flatMap(([key, test]) =>
      new TestPrinter(this.context, test, inHook, { ...this.options, stubs, inScope: true }).stub(key),
    );
  }

  /** A printer whose text is only compared, and so must leave no trace in the imports. */
  private draftOf(test: TestCase, scope: Scope): TestPrinter {
    const { project, file } = this.dialect.imports;
    const draft = { ...this.context, dialect: dialectFor(new Imports(project, file)), spies: [] };
    return new TestPrinter(draft, test, scope, { shared: this.options.shared });
  }

  private data(examples: readonly Example[], body: string, scope: Scope): ReturnType<typeof printExamples> {
    const { castLevels, marks } = this.options;
    return printExamples(
      examples,
      body,
      new ValuePrinter(this.dialect, this.context.file.shapes, scope, { castLevels, marks }),
    );
  }

  private hook(name: string, lines: readonly string[]): string {
    return lines.length > 0 ? `${this.dialect.imports.fromRunner(name)}(${callback(lines.join('\n'))});` : '';
  }

  private describe(title: string, blocks: readonly string[]): string {
    return `${this.dialect.imports.fromRunner('describe')}(${quote(title)}, () => {\n${blocks.join('\n\n')}\n});`;
  }

  private setUp(tests: string, stubs: readonly string[]): string[] {
    const { imports } = this.dialect;
    const { file, subject, subclass, doubles, spies } = this.context;
    const surroundings = pinSurroundings(this.context, this.tests);
    const declared = doubles.map((double) => declareDouble(double, file.shapes, this.dialect));
    const declarations = declared.map(({ declaration }) => declaration);
    const type = (): string =>
      subclass ?? imports.type(subject.instances?.type ?? [subject.reference]) + typeArgumentsOf(subject, this.dialect);
    const special = this.setUpOfKind(type);
    this.freeHelpers = special?.freeHelpers ?? [];
    const before = [...surroundings.pin(), ...declared.map(({ assignment }) => assignment), ...(special?.before ?? [])];
    const [first] = this.constructingBlocks.length > 0 ? [] : this.sharing;
    declarations.push(...(special?.declarations ?? []));
    if (first) {
      if (!special) declarations.push(...declareVariable(this.dialect, this.variable, type));
      before.push(...new TestPrinter(this.context, first, this.scope, this.options).construction(this.variable));
    }
    const after = new Set([
      ...(special?.after ?? []),
      ...spies.flatMap(({ restore }) => restore),
      ...surroundings.release(),
    ]);
    const data = this.data(this.examples, [tests, ...before, ...stubs].join('\n'), this.scope);
    return [
      data.declarations.join('\n'),
      declarations.join('\n'),
      ...(special?.helpers ?? []),
      ...this.freeHelpers,
      ...(this.options.moduleMocks?.hooks() ?? []),
      this.hook('beforeEach', [
        ...new Set(spies.flatMap(({ reset }) => reset ?? [])),
        ...data.before,
        ...before,
        ...stubs,
      ]),
      this.hook('afterEach', [...after]),
    ].filter(Boolean);
  }

  private setUpOfKind(subjectType: () => string): SetUp | undefined {
    const { dialect, context } = this;
    const { castLevels, marks } = this.options;
    const shared = context.subject.kind?.findsOwnSteps ? this.options.shared : undefined;
    const scope = new Scope([], this.scope);
    const values = new ValuePrinter(dialect, context.file.shapes, scope, { castLevels, marks, shared });
    const isShared = this.sharing.length > 0;
    const mayBeUnbuilt = !isShared && !this.tests.every(({ scenario }) => actsOnInstance(scenario));
    const stepsOf = (test: TestCase): StepPrinter => new StepPrinter(context, test, values);
    return context.kind?.setUp({ dialect, values, stepsOf, isShared, mayBeUnbuilt, subjectType });
  }

  private printTests({ titled, scope }: Block, stubs: SharedStubs | undefined): string[] {
    const { dialect, options } = this;
    const { imports } = dialect;
    const { shapes, checksIndexes } = this.context.file;
    const it = (): string => imports.fromRunner(imports.project.conventions.testFunction);
    const titleOf = (test: TestCase): string => titled.find((each) => each.test === test)!.titles.at(-1)!;
    const tests = titled.map(({ test }) => test);
    const mayHaveTables =
      !isLoadedByNode(imports.project.runner) && !this.context.kind?.forbidsTables && !this.standsAlone;
    const values = new ValuePrinter(dialect, shapes, new Scope([], scope), { shared: options.shared, checksIndexes });
    const table: TableContext = {
      shapes,
      canStandInRow: (value) =>
        !values.lacksType(value) &&
        !options.castLevels?.has(value) &&
        !options.shared?.exampleFor(value)?.isRenewed &&
        (shapes[value.slot]!.type !== undefined || !imports.typed) &&
        descendants([value]).every((part) => part.kind !== 'call' || timeOf(part) !== undefined),
      titleOf,
      constructs: (test) => !this.sharing.includes(test) && !this.context.kind,
      setUpOf: (test) =>
        options.untabled.has(test)
          ? titleOf(test)
          : fingerprint([this.sharing.includes(test), stubs?.keys.map((key) => stubs.covers(test, key) || key)]),
    };
    return (mayHaveTables ? groupIntoTables(table, tests) : tests.map((test) => [test])).map((rows) => {
      const [first] = rows as [TestCase];
      if (rows.length === 1)
        return this.marked(first, `${it()}(${quote(titleOf(first))}, ${callback(this.body(first, scope, stubs))});`);
      const inTable = new Scope([], scope);
      const test = (parameters: string, cells: Cells): string =>
        callback(this.body(first, inTable, stubs, cells), parameters);
      const printed = printTable(
        { dialect, shapes, scope: inTable, values, callback: test },
        columnsOf(table, rows),
        rows.map(titleOf),
      );
      return this.marked(rows, `${it()}.each${printed};`);
    });
  }

  private marked(thing: object, text: string): string {
    return this.options.marks?.around(thing, text) ?? text;
  }

  private body(test: TestCase, scope: Scope, stubs: SharedStubs | undefined, cells?: Cells): string {
    const usesVariable = this.context.kind?.closes ? actsOnInstance(test.scenario) : this.sharing.length > 0;
    const inTest = usesVariable ? 'test' : 'test-alone';
    const from = this.sharing.includes(test) ? 'suite' : inTest;
    const source: SubjectSource = { from, variable: this.variable };
    const printer = new TestPrinter(this.context, test, scope, { ...this.options, stubs, cells });
    const body = printer.body(source);
    this.repeatables.push(...printer.repeatables);
    return body;
  }
}
