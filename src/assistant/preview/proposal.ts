import path from 'node:path';
import type { FileChange } from '../edits/files';
import { merged } from '../edits/line-diff';
import { UserError } from '../errors';
import type { ChangedResult } from '../update/update-types';
import { addedTests, type ListedTest } from './added-tests';
import type { AnswerUse } from './default-answers';
import { dropTests } from './drop-tests';

export interface ProposedTest extends ListedTest {
  file: string;
}

/** Changes that wait for a person to choose among their new tests and their changed results. */
export class Proposal {
  readonly tests: ProposedTest[];

  /** `mended` has the files as they are without any of the new tests, where that is not their previous text. */
  constructor(
    readonly files: readonly FileChange[],
    private readonly mended: readonly FileChange[] = [],
    private readonly uses: readonly AnswerUse[] = [],
  ) {
    this.tests = files.flatMap((change) =>
      addedTests(change.file, this.baseOf(change) ?? '', change.text).map((test) => ({ ...test, file: change.file })),
    );
  }

  changesWith(kept: readonly ProposedTest[], accepted: readonly ChangedResult[]): FileChange[] {
    const changes = this.files.flatMap((change) => {
      const { file } = change;
      const base = this.baseOf(change);
      const own = this.tests.filter((test) => test.file === file);
      const dropped = own.filter((test) => !kept.includes(test));
      // A new file without tests is one that the new tests import.
      const isUnwanted = own.length > 0 ? dropped.length === own.length : base === undefined && kept.length === 0;
      const uses = this.uses.filter((use) => use.file === file);
      const text = isUnwanted ? base : dropTests({ file, base: base ?? '', text: change.text }, dropped, uses);
      return text === undefined ? [] : [{ ...change, text }];
    });
    return withAccepted(changes, accepted).filter(({ text, previousText }) => text !== previousText);
  }

  private baseOf({ file, previousText }: FileChange): string | undefined {
    return this.mended.find((change) => change.file === file)?.text ?? previousText;
  }
}

/** Merges the rewrites of changed results into `changes`, which must name each file that they touch. */
export function withAccepted(changes: readonly FileChange[], accepted: readonly ChangedResult[]): FileChange[] {
  const byFile = new Map(changes.map((change) => [change.file, change]));
  for (const step of accepted.flatMap(({ rewrite = [] }) => rewrite)) {
    const change = byFile.get(step.file)!;
    const text = merged(step, change.text);
    if (text === undefined) {
      throw new UserError(
        `The line to rewrite in ${path.basename(step.file)} has another change.`,
        'Accept the results above it first, or update the tests again.',
      );
    }
    byFile.set(step.file, { ...change, text });
  }
  return [...byFile.values()];
}
