import type { Program } from '../../analysis/compiler/program';
import { ContractSuites, type ContractSuite } from '../../analysis/patterns/contract-suites';
import type { SubjectFile } from '../../model/subject/subject';
import type { Finding } from '../../model/test/finding';
import { lastName } from '../../model/test/reference';
import type { Step } from '../../model/test/scenario';
import { descendants, fingerprint } from '../../model/test/value';
import { construction } from '../../patterns/skeleton';
import { additionOf } from '../../render/file/addition';
import { printAppliedSuite, type AppliedSuite } from '../../render/file/contract-suite-printer';
import { formatted, type Addition, type Destination } from '../../render/file/test-file';
import type { TestResult } from '../../runners/runner';
import type { GenerateResult } from '../generation/generation-types';
import type { Job } from '../generation/job';
import { runText } from '../generation/run-text';
import { destinationOf } from '../generation/typed-text';
import { locationIn, refusalOf, withTests } from './additions';

export { analyze } from '../../analysis/analyze';
export { ANALYSES } from '../../kinds/engine';
export { ContractSuites };

/** Ways to apply a suite: with empty lists first, as a contract usually starts from nothing. */
function applicationsOf(
  file: SubjectFile,
  { suite, typeName, subject }: ContractSuite,
  all: readonly ContractSuite[],
): AppliedSuite[] {
  const { name, instances } = file.subjects[subject]!;
  const hasRivals = all.filter((other) => other.subject === subject && other.typeName === typeName).length > 1;
  const title = `${name} keeps the contract of ${typeName}${hasRivals ? ` in ${lastName(suite)}` : ''}`;
  const plain = construction(file.shapes, instances!);
  const empty = plain.map((step): Step => ({
    ...step,
    args: step.args.map((value) =>
      value.kind === 'array' && value.element !== undefined ? { ...value, items: [] } : value,
    ),
  }));
  return (fingerprint(empty) === fingerprint(plain) ? [plain] : [empty, plain]).map((steps) => ({
    title,
    suite,
    subject,
    construction: steps,
  }));
}

/** Applies the user's reusable contracts to one file's classes. */
class ContractApplier {
  constructor(
    private readonly job: Job,
    private readonly program: Program,
    private readonly file: SubjectFile,
  ) {}

  /** The first way that passes is added. If none does, that is a finding, or a note where no test even ran. */
  async apply(result: GenerateResult, ways: readonly AppliedSuite[]): Promise<GenerateResult> {
    const { job, program } = this;
    const destination = destinationOf(job, program, result.text);
    const { title } = ways[0]!;
    if (destination.outline.titles.some(([first]) => first === title)) return result;
    job.task.progress(`Checking that ${title}`);
    let failure: { way: AppliedSuite; test: TestResult } | undefined;
    let obstacle: string | undefined;
    for (const way of ways) {
      const addition = this.additionFor(destination, way);
      obstacle = refusalOf(program, destination, addition);
      if (obstacle !== undefined) continue;
      const text = await formatted(destination, addition, job.source);
      const { tests, errors } = await runText(job, text);
      const own = tests.filter(({ titles, status }) => titles[0] === title && status !== 'skipped');
      const failed = own.find(({ status }) => status === 'failed');
      if (own.length > 0 && !failed)
        return withTests(
          result,
          text,
          own.map(({ titles }) => titles),
        );
      if (failed) failure ??= { way, test: failed };
      obstacle = errors[0]?.message ?? 'the suite declares no tests';
    }
    if (failure) return { ...result, findings: [...result.findings, await this.findingOf(failure.way, failure.test)] };
    return { ...result, notes: [...result.notes, `Could not check that ${title}: ${obstacle!.split('\n')[0]}`] };
  }

  private additionFor(destination: Destination, way: AppliedSuite): Addition {
    return additionOf(destination, (dialect, scope) => printAppliedSuite(dialect, scope, this.file, way));
  }

  private async findingOf(way: AppliedSuite, { titles, errors: [error] }: TestResult): Promise<Finding> {
    const { job, program, file } = this;
    const { name, range } = file.subjects[way.subject]!;
    const destination = destinationOf(job, program, undefined);
    const text = await formatted(destination, this.additionFor(destination, way), job.source);
    return {
      ...locationIn(job.file, job.source, range[0]),
      // Doubles that do nothing are no fair basis for a verdict.
      kind: descendants(way.construction.flatMap(({ args }) => args)).some(({ kind }) => kind === 'mock')
        ? 'suspicion'
        : 'broken-contract',
      message: `${name} fails "${titles.slice(1).join(' > ')}" of ${lastName(way.suite)}: ${error?.message.split('\n')[0]}`,
      input: text
        .split(/\r?\n/)
        .filter((line) => /^\s+\S/.test(line))
        .map((line) => line.trim())
        .join('\n'),
      stack: error?.stack,
      plausible: true,
      reproduction: { testFile: job.testFile, text },
    };
  }
}

/** A result with a `describe` block added for each suite in `files` that one of these subjects is under. */
export async function withSuitesIn(
  files: readonly string[],
  job: Job,
  program: Program,
  file: SubjectFile,
  subjects: readonly number[],
  result: GenerateResult,
): Promise<GenerateResult> {
  if (files.length === 0) return result;
  const found = new ContractSuites(program, job.project.root, files, [job.file]).forSubjects(file, subjects);
  const applier = new ContractApplier(job, program, file);
  let extended = result;
  for (const suite of found) extended = await applier.apply(extended, applicationsOf(file, suite, found));
  return extended;
}
