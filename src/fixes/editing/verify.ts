import { typeErrorsIn } from '../../analysis/type-errors';
import { UserError } from '../../model/errors';
import type { FileEdits } from '../../model/fix-offer';
import { applyEdits, type TextEdit } from '../../model/location';
import { capitalize } from '../../model/names';
import { formatCode } from '../../project/format';
import { readTextFileIfExists } from '../../project/text-file';
import { normalPath } from '../../project/paths';
import type { FixContext, Trial } from '../context';
import type { Draft } from './draft';

/** Changed files, by path. */
export type Texts = Record<string, string>;

/** Runs the changed files, and gives the reason if the change does not do its job. */
export type Proof = (texts: Texts) => Promise<string | undefined>;

/** An edit can push a line of the user's over the width. In a file that the formatter accepted, that line is broken too. */
async function keptFormatted({ context, file }: Draft, edits: TextEdit[]): Promise<TextEdit[]> {
  const before = file.text;
  if (edits.length === 0 || before === '') return edits;
  const format = (text: string): Promise<string> =>
    formatCode(context.project, file.fileName, text, { like: before }).catch(() => text);
  const edited = applyEdits(before, edits);
  const after = await format(edited);
  if (after === edited || (await format(before)) !== before) return edits;
  let [start, tail] = [0, 0];
  while (start < before.length && before[start] === after[start]) start++;
  while (tail < Math.min(before.length, after.length) - start && before.at(-1 - tail) === after.at(-1 - tail)) tail++;
  return [{ start, end: before.length - tail, text: after.slice(start, after.length - tail) }];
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

/** The edits of the first attempt that compiles and stands the proof. */
export async function firstSound(
  context: FixContext,
  attempts: Iterable<Draft | Draft[]>,
  proof?: Proof,
): Promise<FileEdits[]> {
  const check = new TypeCheck(context);
  const tried = new Set<string>();
  const failedProofs: string[] = [];
  let typeError: string | undefined;
  for (const attempt of attempts) {
    const drafts = [attempt].flat();
    const { files, texts } = await editsOf(drafts);
    if (files.length === 0) return files;
    if (tried.has(JSON.stringify(texts))) continue;
    tried.add(JSON.stringify(texts));
    const error = check.newError(drafts, texts);
    typeError ??= error;
    if (error) continue;
    const failure = await proof?.(texts);
    if (!failure) return files;
    if (failedProofs.push(failure) === MOST_PROOFS) break;
  }
  const reason = failedProofs[0] ?? `it would not compile (${typeError})`;
  throw withheld(reason, 'Nothing was changed; make this change by hand.');
}

function failuresOf({ tests, errors }: Trial, except?: string[]): Map<string, string> {
  const failed = tests.filter(({ status, titles }) => status === 'failed' && titles.join() !== except?.join());
  return new Map([
    ...failed.map(({ titles, errors: [error] }): [string, string] => [
      `the test "${titles.at(-1)}"`,
      error?.message ?? '',
    ]),
    ...errors.map(({ message }): [string, string] => ['the file', message]),
  ]);
}

/** No test that passes now may fail afterwards. Without titles, that goes for the whole file, but for the test `except`. */
export function breaksNothing(context: FixContext, test?: string[], except?: string[]): Proof {
  return async (texts) => {
    const after = failuresOf(await context.trial({ texts, test }), except);
    const before = after.size > 0 ? failuresOf(await context.trial({ test })) : after;
    const [broken, message] = [...after].find(([name]) => !before.has(name)) ?? [];
    return broken && `${broken} would then fail (${message!.split('\n')[0]})`;
  };
}
