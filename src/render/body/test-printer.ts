import {
  actionIndex,
  actionOf,
  ALL_FIELDS,
  constructionLength,
  isAwaitedEvent,
  loadsAgain,
  type Check,
  type Step,
  type StepRun,
} from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { capitalize, nounOf } from '../../model/words/names';
import type { BodyContext, TestContext } from '../kind-printer';
import type { Repeatable } from '../set-up/helpers';
import { referencedIds } from '../set-up/shared-doubles';
import type { DraftStub, SharedStubs } from '../set-up/shared-stubs';
import type { SubjectSource } from '../set-up/subject-source';
import { stepName } from '../titles/title-words';
import { ExpectedPrinter } from '../values/expected-printer';
import { Marks } from '../values/marks';
import { readsResponse } from '../values/readings';
import { Scope } from '../values/scope';
import { iterableOf } from '../values/syntax';
import { ValuePrinter, type PrintOptions } from '../values/value-printer';
import { CheckPrinter } from './check-printer';
import { ClaimPrinter } from './claim-printer';
import { folded } from './loops';
import { absenceOf, StepPrinter, type SuiteContext } from './step-printer';

/** An action and its one assertion that fit in this many characters share a line. */
const LONGEST_ONE_LINER = 90;

/** A stub's value that the action hands on is named after what the action returns. */
function wishesOf({ scenario, checks: [main] }: TestCase): Map<number, string> {
  const noun = nounOf(stepName(actionOf(scenario)));
  return new Map(
    main?.observation.at === 'result' && main.expected.kind === 'same' && noun ? [[main.expected.of, noun]] : [],
  );
}

function writtenKeysOf({ checks }: TestCase): (readonly [id: number, key: string])[] {
  return checks.flatMap(({ observation }) =>
    observation.at === 'member' && observation.isWritten && observation.member !== ALL_FIELDS
      ? [[observation.of, observation.member] as const]
      : [],
  );
}

/** One `Object.assign` for the collaborators that a container would put in. */
function withAssignmentsMerged(statements: readonly string[], variable: string): string[] {
  const start = `Object.assign(${variable}, { `;
  return statements.reduce<string[]>((merged, statement) => {
    const last = merged.at(-1);
    return last?.startsWith(start) && statement.startsWith(start)
      ? merged.with(-1, `${last.slice(0, -' });'.length)}, ${statement.slice(start.length)}`)
      : [...merged, statement];
  }, []);
}

/** A step as it is left to print, with the statements that follow it. */
interface Started {
  expression: string;
  run: StepRun;
  after: string[];
}

export interface TestOptions extends PrintOptions {
  stubs?: SharedStubs;
  /** Its variables go into the scope that it is given, which other printers share. */
  inScope?: boolean;
}

/** Prints the body of one test. */
export class TestPrinter {
  private readonly values: ValuePrinter;
  private readonly steps: StepPrinter;
  private readonly expected: ExpectedPrinter;
  private readonly checks: CheckPrinter;
  private readonly constructionSteps: Step[];

  constructor(
    private readonly suite: SuiteContext,
    private readonly test: TestCase,
    scope: Scope,
    private readonly options: TestOptions,
  ) {
    this.values = new ValuePrinter(suite.dialect, suite.file.shapes, options.inScope ? scope : new Scope([], scope), {
      ...options,
      checksIndexes: suite.file.checksIndexes,
      referenced: referencedIds(test),
      wishes: wishesOf(test),
      writtenKeys: writtenKeysOf(test),
      optionalResults: new Set(
        test.scenario.steps.filter((step) => absenceOf(suite.file.shapes, step) === 'nullish').map(({ id }) => id),
      ),
    });
    this.steps = new StepPrinter(suite, test, this.values);
    this.expected = new ExpectedPrinter(suite.dialect, (id) => this.values.nameOf(id), options.cells);
    this.checks = new CheckPrinter(suite, test, this.values, this.steps, this.expected);
    this.constructionSteps = test.scenario.steps.slice(0, constructionLength(test.scenario));
  }

  /** Whether a variable so far is referred to again, so that the statements cannot move to `beforeEach`. */
  get hasDeclaredWhatItNeedsLater(): boolean {
    return this.values.hasDeclaredReferenced;
  }

  /** What the text so far holds that other tests may hold too. */
  get repeatables(): Repeatable[] {
    return this.steps.repeatables;
  }

  /** The statements that make the subject, with the stubs that its constructor needs. */
  construction(variable: string, declare = ''): string[] {
    this.beforeConstruction();
    this.values.setName(this.constructionSteps[0]!.id, variable);
    const plainly = (): void =>
      this.constructionSteps.forEach((step, index) => {
        const expression = this.steps.expression(step);
        if (index === 0) this.noteConstruction(expression, variable);
        this.values.statements.push(
          this.steps.statement(expression, this.test.runs[index]!, index === 0 ? variable : undefined, declare),
        );
      });
    if (this.suite.kind?.construction) this.suite.kind.construction(this.context, declare, plainly);
    else plainly();
    return withAssignmentsMerged(this.values.statements.splice(0), variable);
  }

  body(source: SubjectSource): string {
    if (this.suite.kind?.body) {
      this.steps.pinSurroundings();
      return this.suite.kind.body(this.bodyContext);
    }
    const { scenario } = this.test;
    const action = actionIndex(scenario);
    const isConstructed = this.constructionSteps.length > 0 && action > 0;
    const declare = source.from === 'test-alone' ? 'const ' : '';
    const given = isConstructed ? this.construction(source.variable, declare) : [];
    if (source.from === 'suite') given.length = this.repeatables.length = 0;
    if (!isConstructed) this.beforeConstruction();
    if (!this.pinsEarly) this.steps.pinSurroundings();
    for (const { key, print } of this.stubs('late')) {
      const { length } = this.values.statements;
      // A stub that `beforeEach` makes is printed and then removed, because printing it names the mock and its answer.
      print();
      if (this.options.stubs?.covers(this.test, key)) this.values.statements.length = length;
    }
    if (this.test.rule) return new ClaimPrinter(this.suite, this.test, this.values, this.steps).body(given, source);
    for (let index = isConstructed ? this.constructionSteps.length : 0; index < action; index++) this.prepare(index);
    const started = this.start(action, this.withEvents(this.steps.expression(scenario.steps[action]!)));
    const { expression } = started;
    const lines = this.values.statements.splice(0).map((text) => ({ text, asserts: false }));
    given.push(...folded(lines, () => this.values.scope.declare('count')).map(({ text }) => text));
    const subject = this.constructionSteps.length > 0 && action === 0 ? { name: source.variable, declare } : undefined;
    if (subject) this.noteConstruction(expression, subject.name);
    const { when, then } =
      this.suite.kind?.action?.({ ...this.bodyContext, expression }) ?? this.act(action, started, subject);
    const section = (title: string, lines: string[]): string[] =>
      lines.length > 0 ? [[`// ${title}`, ...lines].join('\n')] : [];
    if (!this.suite.placeholder)
      return [given, when, then].flatMap((part) => (part.length > 0 ? part.join('\n') : [])).join('\n\n');
    return [...section('Given', given), ...section('When', when), ...section('Then', then)].join('\n\n');
  }

  /** How the test would answer for each mock that its constructor does not call, if `beforeEach` made the spies. */
  drafts(): DraftStub[] {
    return this.stubs('late', () => true).map(({ key, mock, print }) => {
      this.values.hasDeclaredReferenced = false;
      print();
      const text = this.values.statements.splice(0).join('\n');
      return { key, mock, text: this.values.hasDeclaredReferenced ? undefined : text };
    });
  }

  /** The statements of one stub. */
  stub(key: string): string[] {
    this.stubs('late')
      .find((each) => each.key === key)!
      .print();
    return this.values.statements.splice(0);
  }

  private stubs(
    when: 'early' | 'late',
    isShared = (key: string): boolean => this.options.stubs?.keys.includes(key) ?? false,
  ): ReturnType<StepPrinter['stubs']> {
    return this.steps
      .stubs(isShared)
      .filter(({ mock }) => this.test.calledAtConstruction.includes(mock.id!) === (when === 'early'));
  }

  private get context(): TestContext {
    return { dialect: this.suite.dialect, test: this.test, values: this.values, steps: this.steps };
  }

  private get bodyContext(): BodyContext {
    const assert = (check: Check): string[] => this.assert(check, '');
    return { ...this.context, expected: this.expected, assert, placeholder: this.suite.placeholder };
  }

  private get pinsEarly(): boolean {
    return this.test.uses.atConstruction || loadsAgain(this.suite.file, this.test.scenario);
  }

  private noteConstruction(expression: string, variable: string): void {
    const helper = { name: `create${capitalize(variable)}`, parameters: '', body: expression };
    this.repeatables.push({ expression, scope: this.values.scope, helper, args: '' });
  }

  private beforeConstruction(): void {
    if (this.pinsEarly) this.steps.pinSurroundings();
    if (this.suite.kind?.earlyAnswers) this.suite.kind.earlyAnswers(this.context);
    else for (const { print } of this.stubs('early')) print();
  }

  /** Keeps the action's promise in a variable, and sends the events that it waits for. */
  private withEvents(expression: string): string {
    const events = [...this.test.scenario.steps.entries()].filter(([, step]) => isAwaitedEvent(step));
    if (events.length === 0) return expression;
    const name = this.values.scope.declare('promise');
    this.values.statements.push(`const ${name} = ${expression};`);
    for (const [index] of events) this.prepare(index);
    return name;
  }

  /**
   * Where a kind must act before the step's promise can settle, this prints `const promise = …` and then the kind's
   * statements.
   */
  private start(index: number, expression: string): Started {
    const run = this.test.runs[index]!;
    const after = this.suite.kind?.after?.(this.context, index) ?? [];
    if (after.length === 0 || run.ending !== 'awaited' || this.test.scenario.steps[index]!.kind === 'wait')
      return { expression, run, after };
    const name = this.values.scope.declare('promise');
    this.values.statements.push(
      `const ${name} = ${this.steps.promise(expression, { ...run, elapsedMs: 0 })};`,
      ...after,
    );
    return { expression: name, run: { ...run, read: undefined }, after: [] };
  }

  private prepare(index: number): void {
    const step = this.test.scenario.steps[index]!;
    const { expression, run, after } = this.start(index, this.steps.expression(step));
    if (expression === '') return;
    const name = this.values.isReferenced(step)
      ? this.values.scope.declare(
          ...this.steps
            .namesFor(step)
            .filter((each, at) => each !== 'result' || at === 0)
            .map((each) => each.replace(/^result$/, 'earlier')),
        )
      : undefined;
    if (name !== undefined) this.values.setName(step.id, name);
    this.values.statements.push(this.steps.statement(expression, run, name), ...after);
  }

  private act(
    index: number,
    { expression, run, after }: Started,
    subject?: { name: string; declare: string },
  ): { when: string[]; then: string[] } {
    const { scenario, checks } = this.test;
    const { assertions } = this.suite.dialect;
    const step = scenario.steps[index]!;
    const [main, ...others] = checks;
    const isLast = scenario.steps.slice(index + 1).every(isAwaitedEvent);
    const isAsync = run.ending === 'awaited' || run.iterated === 'async';
    const body = step.kind === 'set' ? `{ ${expression}; }` : expression;
    const consumed = run.iterated === 'sync' ? `[...${iterableOf(expression)}]` : body;
    if (main?.observation.at === 'thrown') {
      const error = this.expected.error(main.expected);
      const promise =
        run.iterated === 'async'
          ? `(async () => { for await (const item of ${iterableOf(expression)}) void item; })()`
          : expression;
      const failure = isAsync
        ? assertions.rejects(this.steps.promise(promise, run), error)
        : assertions.throws(consumed, error);
      return { when: [], then: [failure, ...after, ...others.flatMap((check) => this.assert(check, ''))] };
    }
    if (!main && after.length === 0 && !isAsync && !this.suite.placeholder && (isLast || this.test.title !== undefined))
      return { when: [], then: [assertions.doesNotThrow(consumed)] };
    const isSimple =
      main?.observation.at === 'result' &&
      others.every((check) => check.observation.at === 'calls' && this.isToldAlready(check)) &&
      after.length === 0 &&
      isLast &&
      run.elapsedMs === 0 &&
      run.iterated !== 'async' &&
      !readsResponse(run) &&
      !this.values.isReferenced(step);
    if (isSimple && !this.suite.placeholder && !subject) {
      const lines = this.assert(main, isAsync ? `await ${this.steps.promise(consumed, run)}` : consumed);
      if (Marks.strip(lines.join('')).length <= LONGEST_ONE_LINER) return { when: [], then: lines };
    }
    const isUsed =
      this.values.isReferenced(step) || !main || checks.some(({ observation }) => observation.at === 'result');
    const name =
      subject?.name ??
      (isUsed
        ? this.values.scope.declare(
            ...(readsResponse(run)
              ? ['response']
              : [
                  ...this.steps.namesFor(step).filter((each) => !this.values.scope.has(each) && each !== 'returned'),
                  'result',
                ]),
          )
        : undefined);
    if (name !== undefined) this.values.setName(step.id, name);
    const statement = this.steps.statement(
      expression,
      run,
      subject && !isUsed && isLast ? undefined : name,
      subject?.declare,
    );
    this.values.statements.push(...after);
    for (let later = index + 1; !isLast && later < scenario.steps.length; later++) this.prepare(later);
    const when = [statement, ...this.values.statements.splice(0)];
    const then = main
      ? checks.flatMap((check) => this.assert(check, name!))
      : [assertions.identical(name!, 'undefined')];
    const { placeholder } = this.suite;
    return { when, then: placeholder ? then.map((line) => `${line} // ${placeholder}`) : then };
  }

  private isToldAlready(check: Check): boolean {
    return this.suite.kind?.assertion?.(this.bodyContext, check, '')?.length === 0;
  }

  private assert(check: Check, result: string): string[] {
    return this.suite.kind?.assertion?.(this.bodyContext, check, result) ?? this.checks.assert(check, result);
  }
}
