import { awaitedShape, isNullish, optionsOf, parameterAt, type Shapes } from '../../model/subject/shape';
import type { Injection, Subject } from '../../model/subject/subject';
import { dataOf } from '../../model/test/doubles';
import { RESULT } from '../../model/test/module-mock';
import { lastName } from '../../model/test/reference';
import { loadsAgain, resultShapeOf, type Step, type StepRun } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { type MockValue, type Value } from '../../model/test/value';
import { camelCase, nounOf, shortNameOf, singular, wordsOf } from '../../model/words/names';
import { PINNED_RANDOM } from '../../model/words/samples';
import { subscribes } from '../../model/words/vocabulary';
import type { Dialect } from '../dialects/dialect';
import type { KindSuite } from '../kind-printer';
import type { Repeatable } from '../set-up/helpers';
import { declareSpy, SeamPrinter, type SeamContext } from '../set-up/seam-printer';
import { isWholeWith, type SharedDouble } from '../set-up/shared-doubles';
import { objectShapeOf } from '../values/completeness';
import { needsNoAnswer } from '../values/idle-answers';
import { printOpened } from '../values/openings';
import { readsResponse, withReading } from '../values/readings';
import { access, iterableOf, memberOfDouble, printCall, printKey, printObject, quote } from '../values/syntax';
import type { Place, ValuePrinter } from '../values/value-printer';

/** What all the tests of one `describe` block have in common. */
export interface SuiteContext extends SeamContext {
  subject: Subject;
  doubles: readonly SharedDouble[];
  /** The name of the test's subclass of an abstract subject. */
  subclass?: string;
  kind?: KindSuite;
  /** The comment that marks each argument as a placeholder, in a skeleton. */
  placeholder?: string;
}

/** How the type of a step's result says that there may be none. `!` does not rule out `void`. */
export function absenceOf(shapes: Shapes, step: Step | undefined): 'void' | 'nullish' | undefined {
  const shape = step && resultShapeOf(step);
  const options = shape === undefined ? [] : optionsOf(shapes, awaitedShape(shapes, shape)).map((id) => shapes[id]!);
  if (options.length > 1 && options.some(({ kind }) => kind === 'void')) return 'void';
  return options.some(isNullish) ? 'nullish' : undefined;
}

export function keyOfImport(seam: string): string {
  return `import ${seam}`;
}

/** Prints the steps and stubs of one test. What they need beforehand goes to the value printer's statements. */
export class StepPrinter {
  readonly repeatables: Repeatable[] = [];
  readonly seams: SeamPrinter;
  /** The variables of the functions taken from mocks so far, by the expression that takes each. */
  private readonly handlers = new Map<string, string>();

  constructor(
    private readonly suite: SuiteContext,
    private readonly test: TestCase,
    private readonly values: ValuePrinter,
  ) {
    this.seams = new SeamPrinter(suite, values);
  }

  pinSurroundings(): void {
    const { imports, mocks, runner } = this.suite.dialect;
    const { scenario, uses } = this.test;
    const variables = scenario.environment.filter(({ name }) => uses.environment.includes(name));
    this.values.statements.push(...runner.setVariables(variables.map(({ name, value }) => [name, quote(value)])));
    if (loadsAgain(this.suite.file, scenario))
      this.values.statements.push(
        ...runner.resetModules(this.suite.file.file),
        ...imports.again(this.suite.subject.reference),
      );
    if (uses.random && scenario.random !== PINNED_RANDOM)
      this.values.statements.push(
        mocks.stub(mocks.restub('Math', 'random'), [{ does: 'return', value: String(scenario.random) }]) + ';',
      );
  }

  stub(stub: TestCase['scenario']['stubs'][number]): void {
    this.seams.stub(stub);
  }

  /** The test's stubs of imports and of the shared doubles' methods, each with a key that is the same in other tests. */
  stubs(isShared: (key: string) => boolean): { key: string; mock: MockValue; print(): void }[] {
    const { dialect, file } = this.suite;
    const { stubs, steps } = this.test.scenario;
    const ofDoubles = steps
      .flatMap((step) => step.args)
      .flatMap((value) => {
        const double = this.doubleOf(value);
        return (double ? this.sharedPartsOf(value) : []).flatMap(({ path, value: mock }) => {
          const [target, key] = [path.reduce(memberOfDouble, double!.name), path.findLast((each) => each !== RESULT)];
          this.values.setName(mock.id, target);
          if (mock.kind !== 'mock') return [];
          const type = (): string => `${dialect.imports.type(file.shapes[double!.shape!]!.type!)}[${quote(key!)}]`;
          const print = (): void => {
            const stubbings = needsNoAnswer(file.shapes, mock, isShared(target))
              ? []
              : this.values.stubbings(mock, key ?? double!.name, double!.typed ? type : undefined);
            if (stubbings.length > 0) this.values.statements.push(`${dialect.mocks.stub(target, stubbings)};`);
          };
          return [{ key: target, mock, print }];
        });
      });
    const ofImports = stubs.map((stub) => {
      const key = keyOfImport(stub.seam);
      return { key, mock: stub.mock, print: () => this.seams.stub(stub, isShared(key)) };
    });
    return [...ofImports, ...ofDoubles];
  }

  /** The step as an expression, not yet awaited. Empty when it needs no statement of its own. */
  expression(step: Step): string {
    const { dialect } = this.suite;
    const context = { dialect, test: this.test, values: this.values, steps: this };
    switch (step.kind) {
      case 'call':
        return this.call(step);
      case 'method':
        return this.suite.kind?.step?.(context, step, () => this.method(step)) || this.method(step);
      case 'get':
        return access(this.receiver(step.on), step.member);
      case 'set':
        if (step.injects) return this.injection(step.on, step.injects, step.args[0]!);
        return (
          this.suite.kind?.assignment?.(context, step) ??
          `${access(this.receiver(step.on), step.member)} = ${this.values.print(step.args[0]!, { name: step.member, type: () => this.typeOfMember(step.on, step.member) })}`
        );
      case 'override':
        return this.override(step.on, step.member, step.args[0] as MockValue);
      case 'callback':
        return this.callback(step);
      case 'wait':
        return `await ${dialect.runner.advanceClock(step.ms)}`;
    }
  }

  /** The promise to wait for, which moves the clock too where the step needs time to pass. */
  promise(expression: string, run: StepRun): string {
    const { imports, runner } = this.suite.dialect;
    const promise = withReading(expression, run, imports);
    return run.elapsedMs > 0 ? `Promise.all([${promise}, ${runner.advanceClock(run.elapsedMs)}])` : promise;
  }

  /** The step as statements that keep its result in `name`, if there is one. `declare` is `const ` or nothing. */
  statement(expression: string, run: StepRun, name: string | undefined, declare = 'const '): string {
    const assign = (text: string, target = name): string =>
      target === undefined ? `${text};` : `${declare}${target} = ${text};`;
    if (run.ending.startsWith('pending')) {
      const promise = this.promise(expression, { ...run, elapsedMs: 0 });
      const start = run.ending === 'pending' ? `void ${promise};` : `${promise}.catch(() => {});`;
      return `${start}\nawait ${this.suite.dialect.runner.advanceClock(0)};`;
    }
    if (run.iterated === 'sync') return assign(`[...${iterableOf(expression)}]`);
    if (run.iterated === 'async')
      return `const ${name ?? 'items'}${this.suite.dialect.imports.typed ? ': unknown[]' : ''} = [];\nfor await (const item of ${iterableOf(expression)}) ${name ?? 'items'}.push(item);`;
    if (run.ending === 'returned' || (readsResponse(run) && !run.read?.isPromised)) return assign(expression);
    return assign(
      `await ${this.promise(expression, run)}`,
      run.elapsedMs > 0 && name !== undefined ? `[${name}]` : name,
    );
  }

  /** Names for a step's result, the most telling first. */
  namesFor(step: Step): string[] {
    const { shapes } = this.suite.file;
    const member = 'member' in step ? (step.member ?? '') : '';
    const called = step.kind === 'call' ? lastName(step.callee) : member;
    const returns = resultShapeOf(step);
    const shape =
      returns === undefined
        ? undefined
        : optionsOf(shapes, awaitedShape(shapes, returns))
            .map((option) => shapes[option]!)
            .find((option) => !isNullish(option));
    if (shape?.kind === 'function') return [subscribes(called) ? 'unsubscribe' : (nounOf(called) ?? 'returned')];
    return [
      step.kind === 'get' ? step.member : undefined,
      nounOf(called),
      shape?.kind === 'object' &&
      shape.name &&
      !/^(Omit|Pick|Partial|Record|Required|Readonly|Observable)$/.test(shape.name)
        ? shortNameOf(shape.name)
        : undefined,
      'result',
    ].filter((name) => name !== undefined);
  }

  /** A value, and all in it that the shared double stands for. */
  private sharedPartsOf(value: Value, path: string[] = []): { path: string[]; value: Value }[] {
    const data = value.kind === 'object' ? dataOf(this.suite.file.shapes, value) : [];
    const shared = value.kind === 'object' ? value.entries.filter((entry) => !data.includes(entry)) : [];
    return [{ path, value }, ...shared.flatMap((entry) => this.sharedPartsOf(entry.value, [...path, entry.key]))];
  }

  private doubleOf(value: Value): SharedDouble | undefined {
    return this.suite.doubles.find((double) => double.values.has(value));
  }

  private receiver(id: number): string {
    const { dialect, file } = this.suite;
    const name = this.values.nameOf(id);
    const absence =
      dialect.imports.typed &&
      absenceOf(
        file.shapes,
        this.test.scenario.steps.find((step) => step.id === id),
      );
    if (absence === 'void') return `(${name} as Exclude<typeof ${name}, void | null>)`;
    return absence ? `${name}!` : name;
  }

  private typeOfMember(on: number, member: string): string {
    const owner = this.values.nameOf(on);
    return this.receiver(on) === owner
      ? `typeof ${access(owner, member)}`
      : `${this.receiver(on).endsWith('!') ? `NonNullable<typeof ${owner}>` : `Exclude<typeof ${owner}, void | null>`}[${quote(member)}]`;
  }

  private injection(on: number, { member, name, by }: Injection, value: Value): string {
    const target = access(this.receiver(on), member);
    const type = (): string => (by === 'setter' ? `Parameters<typeof ${target}>[0]` : `typeof ${target}`);
    if (by === 'container')
      return `Object.assign(${this.receiver(on)}, ${printObject([[member, this.argument(value, { name })]])})`;
    const argument = this.argument(value, { name, type });
    return by === 'setter' ? printCall(target, [argument]) : `${target} = ${argument}`;
  }

  private override(on: number, member: string, mock: MockValue): string {
    const target = access(this.receiver(on), member);
    const isAbstract = this.suite.subject.instances!.subclass!.abstract.some(({ name }) => name === member);
    const { mocks } = this.suite.dialect;
    const stubbings = this.values.stubbings(mock, member, isAbstract ? undefined : () => `typeof ${target}`);
    if (isAbstract) this.values.setName(mock.id, target);
    else declareSpy(this.values, mock, mocks.stub(mocks.spyOn(this.receiver(on), member), stubbings), member);
    return isAbstract && stubbings.length > 0 ? mocks.stub(target, stubbings) : '';
  }

  argument(value: Value, place: Place): string {
    const double = this.doubleOf(value);
    if (!double) return this.values.print(value, place);
    if (value.kind !== 'object') return this.values.marked(value, this.values.cast(value, double.name, place));
    const shape = objectShapeOf(this.suite.file.shapes, value);
    const data = dataOf(this.suite.file.shapes, value).map(
      ({ key, value: entry }) => [key, this.values.inner(entry, key)] as const,
    );
    const withData = (): string =>
      shape.isCallable
        ? `Object.assign(${double.name}, ${printObject(data)})`
        : printObject(data).replace('{', `{ ...${double.name},`);
    const text = data.length === 0 ? double.name : withData();
    const { mockExtended, mocks } = this.suite.dialect.imports.project.conventions;
    const passesForWhole =
      (mockExtended !== undefined && mocks === 'native' && double.typed) ||
      (double.isCastOnce === true && this.suite.dialect.mocks.wholeDoubleType !== undefined);
    const isWhole = (passesForWhole && data.length === 0) || isWholeWith(shape, double.methods);
    return this.values.marked(value, this.values.cast(value, text, place, !isWhole, true));
  }

  /** Takes the function from the calls of the mock that was given it. */
  private callback(step: Step & { kind: 'callback' }): string {
    const { dialect, file } = this.suite;
    const mark = dialect.imports.typed && file.checksIndexes ? '!' : '';
    const [call, index, ...keys] = step.path as [number, number, ...(number | string)[]];
    const calls = (this.seams.foreignMocks.get(step.mock) ?? dialect.mocks).callsOf(this.values.nameOfMock(step.mock));
    // A listener is found by its event's name, so that the test survives a new order of the `on(…)` calls.
    const byEvent = `${calls}.find(([event]) => event === ${quote(step.event ?? '')})${dialect.imports.typed ? '!' : ''}`;
    const argument = access(step.isByEvent ? byEvent : access(calls, call) + mark, index);
    if (step.isByEvent) {
      const { typed } = dialect.imports;
      const body = access(`${calls}.find(([name]) => name === event)${typed ? '!' : ''}`, index);
      const helper = { name: 'handlerOf', parameters: typed ? 'event: string' : 'event', body };
      this.repeatables.push({ expression: argument, scope: this.values.scope, helper, args: quote(step.event ?? '') });
    }
    const type = keys.reduceRight<string>(
      (inner, key) => (typeof key === 'number' ? `Array<${inner}>` : `{ ${printKey(key)}: ${inner} }`),
      '(...args: unknown[]) => unknown',
    );
    const isTyped =
      dialect.imports.typed && (this.seams.foreignMocks.has(step.mock) || this.values.mocksOfRealType.has(step.mock));
    const holder = isTyped ? `(${argument} as ${keys.length > 0 ? 'unknown as ' : ''}${type})` : argument;
    const found = keys.reduce<string>(
      (owner, key) => access(owner, key) + (isTyped && typeof key === 'number' ? mark : ''),
      holder,
    );
    const name =
      this.handlers.get(found) ??
      this.values.scope.declare(
        ...keys.filter((key) => typeof key === 'string').slice(-1),
        ...(step.event === undefined ? [] : [camelCase(['on', ...wordsOf(step.event)])]),
        'callback',
        'handler',
        'listener',
      );
    if (!this.handlers.has(found)) this.values.statements.push(`const ${name} = ${found};`);
    this.handlers.set(found, name);
    const args = this.values.printArguments(step.args, step.signature);
    return step.withThis
      ? printCall(`${name}.call`, [this.values.nameOf(this.test.scenario.steps[0]!.id), ...args])
      : printCall(name, args);
  }

  private method(step: Step & { kind: 'method' }): string {
    const { dialect, placeholder } = this.suite;
    const isUnsure = step.optional && dialect.imports.typed;
    const target =
      step.member === undefined
        ? this.receiver(step.on)
        : access(this.receiver(step.on), step.member) + (isUnsure ? '!' : '');
    const type =
      step.member === undefined
        ? `NonNullable<typeof ${this.values.nameOf(step.on)}>`
        : this.typeOfMember(step.on, step.member);
    const args = step.args.map((value, index) => {
      const parameter = parameterAt(step.signature, index);
      return this.argument(value, {
        name: parameter?.rest ? singular(parameter.name) : (parameter?.name ?? 'value'),
        type: () => `Parameters<${isUnsure ? `NonNullable<${type}>` : type}>[${index}]`,
        declareWith: placeholder,
      });
    });
    return printCall(target, args);
  }

  private call(step: Step & { kind: 'call' }): string {
    const { dialect, subject, subclass, placeholder } = this.suite;
    const isSubclass = step.createsSubject && step.constructs && subclass !== undefined;
    const callee = isSubclass ? subclass : dialect.imports.value(step.callee);
    const isGeneric = step.createsSubject && step.constructs && !isSubclass && dialect.imports.typed;
    const typed = callee + (isGeneric ? typeArgumentsOf(subject, dialect) : '');
    const args = step.args.map((value, index) => {
      const type = (): string => `${step.constructs ? 'Constructor' : ''}Parameters<typeof ${typed}>[${index}]`;
      return this.argument(value, {
        name: parameterAt(step.signature, index)?.name ?? 'value',
        type,
        declareWith: step.createsSubject ? undefined : placeholder,
      });
    });
    const call = printCall(typed, args, step.constructs);
    return step.opens ? printOpened(call, step, dialect.imports) : call;
  }
}

export function typeArgumentsOf({ instances }: Subject, { imports }: Dialect): string {
  return instances?.typeArguments.length
    ? `<${instances.typeArguments.map((type) => imports.type(type)).join(', ')}>`
    : '';
}
