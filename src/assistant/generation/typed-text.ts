import type { Program } from '../../analysis/compiler/program';
import { isAboutMissingTypes, typeErrorsIn } from '../../analysis/compiler/type-errors';
import { outlineOf } from '../../analysis/syntax/test-outline';
import { PRINTERS } from '../../kinds/engine';
import type { SubjectFile } from '../../model/subject/subject';
import type { TestCase } from '../../model/test/test-case';
import { EMPTY_OUTLINE } from '../../model/test/test-file';
import type { Value } from '../../model/test/value';
import { formatCode } from '../../project/conventions/format';
import { isTypeScript } from '../../project/files/paths';
import { installedPackage } from '../../project/packages';
import type { Project } from '../../project/project';
import type { SuiteOptions, TitledTest } from '../../render/file/suite-printer';
import { formatted, merged, printTests, titleTests, type Destination } from '../../render/file/test-file';
import { Marks, type Span } from '../../render/values/marks';
import type { Job } from './job';

const MOST_ROUNDS = 8;
const HIGHEST_CAST = 2;
const OLDEST_LIKE_COMPILER = 5;

export interface Printed {
  text: string;
  titled: TitledTest[];
}

export function destinationOf(
  { project, testFile }: Pick<Job, 'project' | 'testFile'>,
  program: Program,
  text: string | undefined,
): Destination {
  if (!text) return { project, file: testFile, text: '', outline: EMPTY_OUTLINE };
  const { fileName } = program.open(testFile, text);
  return { project, file: testFile, text, outline: outlineOf(program.compiler, fileName) };
}

/** Has the compiler read the runner's types, beside all that is open. Returns the text that imports them. */
export function readTypes(program: Program, project: Project, testFile: string): string {
  const modules = [project.conventions.runnerModule, ...(project.conventions.mocks === 'sinon' ? ['sinon'] : [])];
  const text = modules.map((module) => `import '${module}';`).join('\n');
  if (isTypeScript(testFile) && !project.runner.missing) typeErrorsIn(program, testFile, text);
  return text;
}

/** Reads the runner's types, and loads the formatter, while the search runs. */
export async function warmUp(program: Program, { project, file }: Destination): Promise<void> {
  await formatCode(project, file, readTypes(program, project, file));
}

/** Prints tests so that they compile: it casts what the compiler refuses, and gives up the tests that it still refuses. */
export class TypedText {
  /** Why each test that was given up did not compile. */
  readonly refusals: string[] = [];
  /** How many tests were given up. */
  refused = 0;
  /** The last text and the source compile with no error at all, so the runner need not check them again. */
  vouchesForTypes = false;
  /** How often the compiler has made the text change in more than its casts, which leave no trace in a run. */
  rewrites = 0;
  private readonly castLevels = new Map<Value, number>();
  private readonly untabled = new Set<TestCase>();
  private loosened = false;
  private sharesNoData = false;
  private ownErrors: string[] | undefined;

  constructor(
    private readonly job: Job,
    private readonly program: Program,
    readonly file: SubjectFile,
    private readonly destination: Destination,
    private readonly placeholder?: string,
  ) {}

  /** What `print` starts from: neither checked nor formatted. */
  draft(tests: readonly TestCase[]): Printed {
    const { destination, file } = this;
    const titled = this.titledNew(tests);
    if (titled.length === 0) return { text: destination.text, titled };
    return { text: merged(destination, printTests(destination, file, titled, this.options())), titled };
  }

  async print(tests: readonly TestCase[]): Promise<Printed> {
    let kept = tests;
    for (let round = 1; ; round++) {
      const titled = this.titledNew(kept);
      if (titled.length === 0 || round > MOST_ROUNDS) return { text: this.destination.text, titled: [] };
      const refused = this.check(titled);
      if (!refused)
        return {
          text: await formatted(
            this.destination,
            printTests(this.destination, this.file, titled, this.options()),
            this.job.source,
          ),
          titled,
        };
      this.refused += refused.size;
      kept = kept.filter((test) => !refused.has(test));
    }
  }

  options(marks?: Marks<object>): SuiteOptions {
    return {
      castLevels: this.castLevels,
      untabled: this.untabled,
      loosened: this.loosened,
      sharesNoData: this.sharesNoData,
      placeholder: this.placeholder,
      kinds: PRINTERS,
      marks,
    };
  }

  /** Tests whose titles the file already has are left out. */
  private titledNew(tests: readonly TestCase[]): TitledTest[] {
    const present = new Set(this.destination.outline.titles.map((titles) => JSON.stringify(titles)));
    const isPresent = ({ titles }: TitledTest): boolean =>
      present.has(JSON.stringify(titles)) ||
      (this.placeholder !== undefined && present.has(JSON.stringify(titles.slice(0, -1))));
    return titleTests(this.file, tests, this.job.project.conventions).filter((test) => !isPresent(test));
  }

  /** Undefined when the text compiles; otherwise the tests to give up, after noting what to try for the others. */
  private check(titled: readonly TitledTest[]): Set<TestCase> | undefined {
    const { destination, program } = this;
    if (!isTypeScript(destination.file)) return undefined;
    const marks = new Marks<object>();
    const { text, spans } = marks.resolve(
      merged(destination, printTests(destination, this.file, titled, this.options(marks))),
    );
    this.ownErrors ??= destination.text
      ? typeErrorsIn(program, destination.file, destination.text).map(({ message }) => message)
      : [];
    const allErrors = typeErrorsIn(program, destination.file, text);
    const errors = allErrors.filter(
      ({ message }) => !this.ownErrors!.includes(message) && !isAboutMissingTypes(message),
    );
    this.vouchesForTypes = allErrors.length === 0 && this.compilesForRunner();
    if (errors.length === 0) return undefined;
    const refused = new Set<TestCase>();
    const before = { levels: new Map(this.castLevels), loosened: this.loosened, sharesNoData: this.sharesNoData };
    for (const { offset, message } of errors) {
      const around = spans.filter(({ start, end }) => start <= offset && offset < end);
      const test = this.mend(around, before);
      if (test === 'mended') continue;
      for (const each of test ? [test] : titled.map((one) => one.test)) refused.add(each);
      this.refusals.push(message);
    }
    return refused;
  }

  /** Only ts-jest asks. It uses the project's compiler, and an old one may refuse what ours takes. */
  private compilesForRunner(): boolean {
    const { project, file, source } = this.job;
    const version = project.runner.name === 'jest' && installedPackage(project.root, 'typescript')?.manifest.version;
    return parseInt(String(version)) >= OLDEST_LIKE_COMPILER && typeErrorsIn(this.program, file, source).length === 0;
  }

  /** `around` holds what an error lies in, innermost first: values, then a test or the rows of a table. */
  private mend(
    around: Span<object>[],
    before: { levels: Map<Value, number>; loosened: boolean; sharesNoData: boolean },
  ): 'mended' | TestCase | undefined {
    const things = around.map(({ thing }) => thing);
    const value = things.find(
      (thing): thing is Value =>
        'slot' in thing && (before.levels.get(thing as Value) ?? 0) < HIGHEST_CAST && !isPlainMistake(thing as Value),
    );
    const rows = things.find(Array.isArray) as TestCase[] | undefined;
    if (rows || !value) this.rewrites++;
    if (rows) rows.forEach((row) => this.untabled.add(row));
    else if (value) this.castLevels.set(value, (before.levels.get(value) ?? 0) + 1);
    else if (!before.loosened) this.loosened = true;
    else if (!before.sharesNoData) this.sharesNoData = true;
    else return things.find((thing): thing is TestCase => 'scenario' in thing);
    return 'mended';
  }
}

/** A null that the type forbids is a wrong input, and casting it would only hide that. */
function isPlainMistake(value: Value): boolean {
  return value.kind === 'literal' && !value.forbidden && (value.value ?? null) === null;
}
