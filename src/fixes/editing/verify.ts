import { typeErrorsIn } from '../../analysis/compiler/type-errors';
import { UserError } from '../../model/errors';
import { applyEdits, editBetween, type TextEdit } from '../../model/location';
import { ACCIDENT_TEXT } from '../../model/test/assertion';
import type { FileEdits } from '../../model/trace/fix-offer';
import { capitalize } from '../../model/words/names';
import { formatCode } from '../../project/conventions/format';
import { normalPath } from '../../project/files/paths';
import { readTextFileIfExists } from '../../project/files/text-file';
import type { FixContext, DraftRun, DraftTest } from '../context';
import type { Draft } from './draft';
import { harmBetween } from './harm';

/** Changed files, by path. */
export type Texts = Record<string, string>;

/** Looks at the run of the changed files, and gives the reason if the change does not do its job. */
export type Proof = (tried: { texts: Texts; after: DraftRun }) => Promise<string | undefined>;

/** What a fix asks beyond what every edit must meet. */
export interface Demands {
  proof?: Proof;
  /** The tests whose outcome the fix is meant to change. */
  mayFail?(test: DraftTest): boolean;
}

/** An edit can push a line of the user's over the width. In a file that the formatter accepted, that line is broken too. */
async function keptFormatted({ context, file }: Draft, edits: TextEdit[]): Promise<TextEdit[]> {
  const before = file.text;
  if (edits.length === 0 || before === '') return edits;
  const format = (text: string): Promise<string> =>
    formatCode(context.project, file.fileName, text, { like: before }).catch(() => text);
  const edited = applyEdits(before, edits);
  const after = await format(edited);
  if (after === edited || (await format(before)) !== before) return edits;
  return [editBetween(before, after)];
}

export async function editsOf(drafts: Draft[]): Promise<{ files: FileEdits[]; texts: Texts }> {
  const files: FileEdits[] = [];
  const texts: Texts = {};
  for (const draft of drafts) {
    const file = normalPath(draft.file.fileName);
    const edits = await keptFormatted(draft, await draft.edits());
    const exists = file in draft.context.overlays || readTextFileIfExists(file) !== undefined;
    if (edits.length > 0) files.push({ file, previousText: exists ? draft.file.text : undefined, edits });
    texts[file] = applyEdits(draft.file.text, edits);
  }
  return { files, texts };
}

/** Tells the type errors that a change brings from those that the file already had. */
class TypeCheck {
  private readonly known = new Map<string, string[]>();

  constructor(private readonly context: FixContext) {}

  newError(drafts: Draft[], texts: Texts): string | undefined {
    const { program } = this.context;
    for (const [file, text] of Object.entries(texts)) program.open(file, text);
    for (const { file } of drafts) {
      const path = normalPath(file.fileName);
      const errors = typeErrorsIn(program, path, texts[path]!).map(({ message }) => message);
      if (errors.length === 0) continue;
      if (!this.known.has(path))
        this.known.set(
          path,
          typeErrorsIn(program, path, file.text).map(({ message }) => message),
        );
      const old = [...this.known.get(path)!];
      const added = errors.find((message) => !old.includes(message) || !old.splice(old.indexOf(message), 1));
      if (added) return added;
    }
    return undefined;
  }
}

export function withheld(reason: string, remedy: string): UserError {
  const headline = `${capitalize(reason)}, so the fix was withheld.`;
  return new UserError(`The fix was withheld, because ${reason}.`, remedy, headline);
}

const MOST_PROOFS = 3;

function quotesAccident({ file }: Draft, texts: Texts): boolean {
  const count = (text: string): number => text.match(new RegExp(ACCIDENT_TEXT, 'g'))?.length ?? 0;
  return count(texts[normalPath(file.fileName)]!) > count(file.text);
}

/** Why a change that compiles cannot be kept. The whole file runs, since any edit may touch what its tests share. */
async function objectionTo(
  context: FixContext,
  texts: Texts,
  { proof, mayFail }: Demands,
): Promise<string | undefined> {
  const after = await context.trial({ texts });
  const allPass = after.errors.length === 0 && after.tests.every(({ status }) => status === 'passed');
  return (
    (await proof?.({ texts, after })) ?? (allPass ? undefined : harmBetween(await context.trial({}), after, mayFail))
  );
}

/** The edits of each attempt that brings no type error. */
async function* compiling(
  context: FixContext,
  attempts: Iterable<Draft | Draft[]>,
  objections: string[],
): AsyncIterable<{ files: FileEdits[]; texts: Texts }> {
  const check = new TypeCheck(context);
  const tried = new Set<string>();
  for (const attempt of attempts) {
    const drafts = [attempt].flat();
    const { files, texts } = await editsOf(drafts);
    if (tried.has(JSON.stringify(texts))) continue;
    tried.add(JSON.stringify(texts));
    const error = files.length > 0 ? check.newError(drafts, texts) : undefined;
    if (error) objections.push(`it would not compile (${error})`);
    else if (drafts.some((draft) => quotesAccident(draft, texts)))
      objections.push('the test would then expect a crash');
    else yield { files, texts };
  }
}

/**
 * The one way in which a test file is changed: the edits of the first attempt that compiles, stands the proof in a run,
 * and leaves every passing test passing. With `'unrun'`, for code that must not run yet, it has only to compile.
 */
export async function firstSound(
  context: FixContext,
  attempts: Iterable<Draft | Draft[]>,
  demands: Demands | 'unrun' = {},
): Promise<FileEdits[]> {
  const [failedRuns, objections]: [string[], string[]] = [[], []];
  for await (const { files, texts } of compiling(context, attempts, objections)) {
    const failure = files.length === 0 || demands === 'unrun' ? undefined : await objectionTo(context, texts, demands);
    if (!failure) return files;
    if (failedRuns.push(failure) === MOST_PROOFS) break;
  }
  throw withheld(
    failedRuns[0] ?? objections[0] ?? 'there is no way to write it',
    'Nothing was changed; make this change by hand.',
  );
}
