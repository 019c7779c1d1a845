import type { Program } from '../../analysis/compiler/program';
import type { Generated, Review } from '../../analysis/kind-analysis';
import { ANALYSES, PRINTERS } from '../../kinds/engine';
import { UserError } from '../../model/errors';
import { partFor } from '../../model/subject/kind';
import type { Subject, SubjectFile } from '../../model/subject/subject';
import { formatCode } from '../../project/conventions/format';
import { relativePath } from '../../project/files/paths';
import { writeTextFile } from '../../project/files/text-file';
import type { Fixture } from '../../render/kind-printer';
import { currentText } from '../edits/files';
import { focusOf } from './focus';
import type { GenerateRequest, GenerateResult } from './generation-types';
import type { Job } from './job';

function failuresIn({ members }: GenerateResult): number {
  return members?.withoutSuccess.length ?? 0;
}

/** The part that the kinds of a file's subjects have in one generation: a fixture module, notes and a second try. */
export class KindStage {
  private fixture: Fixture | undefined;

  constructor(
    private readonly job: Job,
    private readonly program: Program,
    private readonly file: SubjectFile,
    private readonly request: GenerateRequest,
  ) {}

  /**
   * Lets the compiler and the runner see a fixture module that is yet to be written. One that exists is the user's.
   * Throws if no subject that was asked for can get tests.
   */
  async prepare(): Promise<void> {
    const { job } = this;
    const refusals = this.refusals();
    if (refusals.every((refusal) => refusal !== undefined)) throw new UserError(...refusals[0]!);
    const [fixture] = this.file.subjects.flatMap(({ kind }) => {
      const printer = partFor(PRINTERS, kind);
      return printer?.part.fixture?.(printer.data, job.project) ?? [];
    });
    if (!fixture || currentText(fixture.file, job.overlays) !== undefined) return;
    const { file } = fixture;
    const text = await formatCode(job.project, file, fixture.text, { like: job.source });
    this.fixture = { file, text };
    job.overlays = { ...job.overlays, [file]: text };
    this.program.open(file, text);
  }

  /** Adds the kinds' notes and writes the fixture module. `again` generates for another request, if a kind asks for that. */
  async complete(
    result: GenerateResult,
    again?: (request: GenerateRequest) => Promise<GenerateResult>,
  ): Promise<GenerateResult> {
    const { job, request, fixture } = this;
    const reviews = this.reviewsOf(result);
    const notes = new Set([...this.file.subjects, ...reviews].flatMap((each) => each.notes ?? []));
    for (const refusal of result.account ? [] : this.refusals()) if (refusal) notes.add(refusal.join(' '));
    const retry = reviews.find((review) => review.retry)?.retry;
    if (retry && again) {
      const second = await again({ ...request, injection: retry.injection });
      if (result.tests.length === 0 || failuresIn(second) < failuresIn(result))
        return { ...second, notes: [retry.note, ...notes, ...second.notes] };
    }
    if (!fixture || result.status === 'unchanged') return { ...result, notes: [...notes, ...result.notes] };
    job.task.signal.throwIfAborted();
    // In a folder's run, another source of the same module may have written it meanwhile.
    if (request.write && currentText(fixture.file, {}) !== fixture.text)
      writeTextFile(fixture.file, fixture.text, { expected: undefined });
    const shared = `The tests share the new fixture module ${relativePath(job.project.root, fixture.file)}.`;
    return { ...result, fixture, notes: [shared, ...notes, ...result.notes] };
  }

  private refusals(): Subject['refusal'][] {
    return focusOf(this.file, this.request).subjects.map((index) => this.file.subjects[index]!.refusal);
  }

  private reviewsOf(result: GenerateResult): Review[] {
    const { tests, dropped, text, previousText, notes, members } = result;
    const generated: Generated = {
      injection: this.request.injection ?? this.job.project.settings.injection,
      options: this.program.options,
      hasFailed: tests.length === 0 && (dropped > 0 || previousText === undefined),
      lacksSuccesses: members !== undefined && 2 * failuresIn(result) > members.total,
      text,
      previousText,
      notes,
    };
    return this.file.subjects.flatMap(({ kind }) => partFor(ANALYSES, kind)?.part.review?.(generated) ?? []);
  }
}
