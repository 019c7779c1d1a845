import type { FunctionShape } from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { lastName, type Reference } from '../../model/test/reference';
import type { Scenario } from '../../model/test/scenario';
import { literal, type MockValue, type Value } from '../../model/test/value';
import { capitalize } from '../../model/words/names';
import { mockInMockedModule, mockOfCallee, type Dialect } from '../dialects/dialect';
import { nativeDialect, type MockDialect } from '../dialects/mock-dialect';
import type { ExportMock } from '../dialects/runner-dialect';
import { needsNoAnswer } from '../values/idle-answers';
import type { ValuePrinter } from '../values/value-printer';
import type { ModuleMocks } from './module-mocks';

export interface SeamContext {
  dialect: Dialect;
  file: SubjectFile;
  /** Collects the mocks of imports and globals, which need lines elsewhere in the file. */
  spies: ExportMock[];
  moduleMocks?: ModuleMocks;
}

/** Adds the statement that makes a spy, with a variable if the test refers to it and cannot reach it otherwise. */
export function declareSpy(
  values: ValuePrinter,
  mock: MockValue,
  statement: string,
  wish: string,
  reachableAs?: string,
): void {
  const variable = !reachableAs && values.isReferenced(mock) ? values.scope.declare(wish, `${wish}Mock`) : undefined;
  const name = reachableAs ?? variable;
  values.hasDeclaredReferenced ||= variable !== undefined;
  if (name !== undefined) values.setName(mock.id, name);
  values.statements.push(`${variable === undefined ? '' : `const ${variable} = `}${statement};`);
}

/** The value that a mock stands for, where the code reads it and does not call it. */
function answerOf({ behaviors: [behavior] }: MockValue): Value {
  return behavior && 'value' in behavior ? behavior.value : literal(undefined);
}

/** Prints how one test answers for imports: by a spy, or through the stand-in of a replaced module. */
export class SeamPrinter {
  /** The mocks that are not of the test's own mock library. */
  readonly foreignMocks = new Map<number, MockDialect>();

  constructor(
    private readonly context: SeamContext,
    private readonly values: ValuePrinter,
  ) {}

  /** `isShared` where `beforeEach` makes the spy too, so that no variable of the test can hold it. */
  stub({ seam: key, mock }: Scenario['stubs'][number], isShared = false): void {
    const { file, moduleMocks } = this.context;
    const { callee, isInStandIn, role } = file.seams.find((seam) => seam.key === key)!;
    if (role === 'global') this.stubGlobal(key, mock);
    else if (!isInStandIn || !moduleMocks) this.spyOn(callee, mock, isShared);
    else if (role === 'setting') this.changeSetting(moduleMocks, key, mock);
    else this.stubStandIn(moduleMocks, key, mock);
  }

  private spyOn(callee: Reference, mock: MockValue, isShared: boolean): void {
    const { values } = this;
    const { dialect, file, spies, moduleMocks } = this.context;
    const spy = moduleMocks?.replaces(callee.module)
      ? mockInMockedModule(dialect, callee)
      : mockOfCallee(dialect, callee);
    spies.push(spy);
    this.foreignMocks.set(mock.id!, spy.dialect);
    const refusals = values.castLevelOf(mock);
    const isLoose = dialect.imports.typed && (refusals > 0 || (file.shapes[mock.shape] as FunctionShape).hardToType);
    const type = (): string => `typeof ${dialect.imports.value(callee)}`;
    const stubbings = values.stubbings(mock, lastName(callee), isLoose ? undefined : type);
    const cast = refusals > 1 ? 'as unknown as' : 'as';
    const target = isLoose && stubbings.length > 0 ? spy.dialect.loosened(spy.mock, cast) : spy.mock;
    const again = (): string =>
      `${dialect.imports.fromRunner(dialect.imports.project.runner.name === 'jest' ? 'jest' : 'vi')}.mocked(${dialect.imports.value(callee)})`;
    const isMocked = spy.mock.includes('.mocked(');
    const reachableAs = (isMocked && spy.mock) || (isShared && values.isReferenced(mock) ? again() : undefined);
    if (mock.behaviors.length === 0 && (isMocked || isShared) && reachableAs)
      return values.setName(mock.id, reachableAs);
    declareSpy(values, mock, values.marked(mock, spy.dialect.stub(target, stubbings)), lastName(callee), reachableAs);
    if (spy.sync) values.statements.push(spy.sync);
  }

  private stubGlobal(name: string, mock: MockValue): void {
    const { values, context } = this;
    const value = values.print(answerOf(mock), { name: `fake${capitalize(name)}` });
    const { statement, restore } = context.dialect.runner.stubGlobal(name, value);
    context.spies.push({ mock: name, dialect: context.dialect.mocks, restore: [restore] });
    values.statements.push(statement);
  }

  private stubStandIn(moduleMocks: ModuleMocks, seam: string, mock: MockValue): void {
    const { values, context } = this;
    const [target, dialect] = [moduleMocks.mockOf(seam), nativeDialect(context.dialect.imports)];
    context.spies.push({ mock: target, dialect, restore: [], reset: moduleMocks.reset(seam) });
    this.foreignMocks.set(mock.id!, dialect);
    values.setName(mock.id, target);
    const stubbings = needsNoAnswer(context.file.shapes, mock)
      ? []
      : values.stubbings(mock, seam.split(/[ .]/).at(-1)!);
    if (stubbings.length > 0) values.statements.push(`${dialect.stub(target, stubbings)};`);
  }

  private changeSetting(moduleMocks: ModuleMocks, seam: string, mock: MockValue): void {
    const { values, context } = this;
    const dialect = nativeDialect(context.dialect.imports);
    const name = seam.split('.').at(-1)!;
    const statement = moduleMocks.changeSetting(seam, (type) => values.print(answerOf(mock), { name, type }));
    context.spies.push({
      mock: moduleMocks.mockOf(seam),
      dialect,
      restore: [dialect.restoreAll()],
      reset: moduleMocks.reset(seam),
    });
    values.statements.push(statement);
  }
}
