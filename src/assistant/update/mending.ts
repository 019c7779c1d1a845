import { CODE_FIXES } from '../../fixes/code-fixes';
import type { FixContext, DraftRun } from '../../fixes/context';
import type { ChangeContext } from '../../fixes/repairs/module-mocks';
import { typeErrorsOf } from '../../fixes/repairs/next-repair';
import type { RepairContext } from '../../fixes/repairs/repair';
import { UserError } from '../../model/errors';
import type { FixOffer, FixResult, FixTarget } from '../../model/trace/fix-offer';
import type { Work } from '../changes/add-tests';
import type { PendingFiles } from '../edits/pending-files';
import { fixContextOf } from '../fix/fix-context';
import { run } from '../run/run';
import type { RunResult } from '../run/run-types';

/** An item whose line is one of `text`, a text that its file had on the way. */
export type Sighted<Item> = Item & { text: string };

export async function orReason<Result>(work: Promise<Result>): Promise<Result | UserError> {
  try {
    return await work;
  } catch (error) {
    if (error instanceof UserError) return error;
    throw error;
  }
}

/** One test file or helper, in the texts that it has in `pending`. */
export class Mending {
  private last: { texts: string; result: RunResult } | undefined;
  private readonly trials = new Map<string, DraftRun>();

  constructor(
    readonly work: Work,
    readonly pending: PendingFiles,
    readonly file: string,
    private readonly testFiles = [file],
  ) {}

  get text(): string {
    return this.pending.textOf(this.file)!;
  }

  /** The same file in other pending texts. */
  in(pending: PendingFiles): Mending {
    return Object.assign(new Mending(this.work, pending, this.file, this.testFiles), { last: this.last });
  }

  /** Runs again only when a text has changed. */
  async run(): Promise<RunResult> {
    const { overlays } = this.pending;
    const texts = JSON.stringify(overlays);
    if (this.last?.texts !== texts) this.last = { texts, result: await this.runWith(overlays) };
    return this.last.result;
  }

  /** The sources as they were before the change, if git knows. */
  get overlaysBefore(): Record<string, string> | undefined {
    const { before } = this.work.scope;
    const texts = [...(before ?? [])].flatMap(([file, text]) => (text === undefined ? [] : [[file, text]]));
    return before && { ...this.pending.unsaved, ...Object.fromEntries(texts) };
  }

  runWith(overlays: Record<string, string>): Promise<RunResult> {
    const { workspace, task } = this.work;
    const request = { files: this.testFiles, overlays, isolate: true, judgesChange: true };
    return run(workspace, request, { ...task, progress: () => {} });
  }

  /** The reason, where the fix is withheld. */
  async fix({ fix, target }: FixOffer): Promise<FixResult | UserError> {
    const context = await this.fixContext(this.pending.overlays, target);
    return orReason(CODE_FIXES[fix as keyof typeof CODE_FIXES](context));
  }

  fixContext(overlays = this.pending.overlays, target?: FixTarget): Promise<FixContext> {
    const { workspace, task, scope } = this.work;
    const { file, testFiles, trials } = this;
    const place = { project: scope.project, file, testFiles, overlays, target, trials, sources: this.changedSources };
    return fixContextOf(workspace, place, { ...task, progress: () => {} });
  }

  async changeContext(): Promise<ChangeContext> {
    const { before } = this.work.scope;
    const change = { files: this.changedSources, textBefore: (file: string) => before?.get(file) };
    return { ...(await this.fixContext()), change };
  }

  async repairContext(): Promise<RepairContext> {
    const result = await this.run();
    const context = await this.changeContext();
    return { ...context, run: result, errorsAt: typeErrorsOf(context).map(({ offset }) => offset) };
  }

  /** Without a base, any source that the tests are updated for may have changed. */
  private get changedSources(): string[] {
    const { sources, before } = this.work.scope;
    const files = new Set([...sources.map(({ file }) => file), ...(before?.keys() ?? [])]);
    return [...files].filter((file) => this.pending.textOf(file) !== undefined);
  }
}
