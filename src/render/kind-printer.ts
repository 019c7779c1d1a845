import type { Shapes } from '../model/subject/shape';
import type { Check, Scenario, Step } from '../model/test/scenario';
import type { TestCase } from '../model/test/test-case';
import type { MockValue, Value } from '../model/test/value';
import type { Project } from '../project/project';
import type { Dialect } from './dialects/dialect';
import type { SharedDouble } from './set-up/shared-doubles';
import type { ExpectedPrinter } from './values/expected-printer';
import type { Scope } from './values/scope';
import type { Place, ValuePrinter } from './values/value-printer';

/** The tests of one subject, before any is printed. */
export interface SuitePlan {
  shapes: Shapes;
  tests: readonly TestCase[];
  doubles: readonly SharedDouble[];
  /** The name that is reserved for the subject's instance. */
  variable: string;
  /** Declares further names in the `describe` block. */
  scope: Scope;
}

/** Prints the parts of a test's steps in the ordinary way. */
export interface PlainSteps {
  expression(step: Step): string;
  argument(value: Value, place: Place): string;
  /** Adds the statements that answer for an import. */
  stub(stub: Scenario['stubs'][number]): void;
  /** The test's mocks of imports and of the shared doubles, each with what adds the statements that answer for it. */
  stubs(isShared: (key: string) => boolean): { key: string; mock: MockValue; print(): void }[];
}

/** One test that is being printed. Statements that must come first go to `values.statements`. */
export interface TestContext {
  dialect: Dialect;
  test: TestCase;
  values: ValuePrinter;
  steps: PlainSteps;
}

export interface BodyContext extends TestContext {
  expected: ExpectedPrinter;
  /** Prints a check of anything but the action's result. */
  assert(check: Check): string[];
  /** In a skeleton, the comment that marks what the user must fill in. */
  placeholder?: string;
}

export interface ActionContext extends BodyContext {
  /** The action's step, printed. */
  expression: string;
}

export interface SetUpContext {
  dialect: Dialect;
  values: ValuePrinter;
  stepsOf(test: TestCase): PlainSteps;
  /** `beforeEach` makes the subject. */
  isShared: boolean;
  /** Some test leaves the subject's variable unset. */
  mayBeUnbuilt: boolean;
  subjectType(): string;
}

/** What stands around the tests of a `describe` block. */
export interface SetUp {
  /** They include that of the subject's variable, if it needs one. */
  declarations: string[];
  /** Functions, each a block of its own. */
  helpers?: string[];
  /** Functions that use nothing of their `describe` block, so that one copy serves all that have the same. */
  freeHelpers?: string[];
  /** For `beforeEach`, ahead of the construction. */
  before?: string[];
  after?: string[];
}

export interface PrintedAction {
  when: string[];
  then: string[];
}

/** Prints what is special about the tests of one subject. Where a method is absent or returns undefined, printing is as usual. */
export interface KindSuite {
  /** `afterEach` closes the subject, so each test must make exactly one, in the suite's variable. */
  readonly closes?: boolean;
  /** Where not all tests can share one construction, those of each member may. */
  readonly sharesByMember?: boolean;
  /** Like tests may not be folded into `it.each`. */
  readonly forbidsTables?: boolean;
  setUp(context: SetUpContext): SetUp;
  /** Adds the statements that make the subject ready. `declare` is `const ` or nothing; `byHand` adds the ordinary ones. */
  construction?(context: TestContext, declare: string, byHand: () => void): void;
  /** Prints the answers that the construction needs, where `beforeEach` has given most of them. */
  earlyAnswers?(context: TestContext): void;
  /** The whole body of a test, for a kind that `findsOwnSteps`. */
  body?(context: BodyContext): string;
  /** A method step as an expression. */
  step?(context: TestContext, step: Step & { kind: 'method' }, plainly: () => string): string | undefined;
  /** A step that sets a member, as an expression. */
  assignment?(context: TestContext, step: Step & { kind: 'set' }): string | undefined;
  /** The statements that follow the start of the step at `index`, and that its result may wait for. */
  after?(context: TestContext, index: number): string[];
  /** One check of a test. `result` is the action's. */
  assertion?(context: BodyContext, check: Check, result: string): string[] | undefined;
  /** The action with its assertions. */
  action?(context: ActionContext): PrintedAction | undefined;
  /** The statement that pins the clock to `date`. */
  pinClock?(dialect: Dialect, date: string): string;
}

/** A module that the tests of several sources import. It is written once, and then belongs to the user. */
export interface Fixture {
  file: string;
  text: string;
}

/** The part of a kind that prints its tests. It runs in the engine. */
export interface KindPrinter<Data = unknown> {
  name: string;
  suite(data: Data, plan: SuitePlan): KindSuite;
  fixture?(data: Data, project: Project): Fixture | undefined;
}

/** A `let` for the `describe` block, or nothing without a name. */
export function declareVariable({ imports }: Dialect, name: string | false | undefined, type: () => string): string[] {
  if (!name) return [];
  return [imports.typed ? `let ${name}: ${type()};` : `let ${name};`];
}

/** The step that makes the subject, in a test whose construction a kind prints. */
export function creationStepOf({ scenario }: TestCase): Step & { kind: 'call' } {
  return scenario.steps[0] as Step & { kind: 'call' };
}
