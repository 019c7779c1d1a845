import path from 'node:path';
import { sitesOf } from '../../instrument/instrument';
import { messageOf, UserError } from '../../model/errors';
import { NothingToTest } from '../../model/nothing-to-test';
import type { Goal } from '../../model/subject/sites';
import { reachedIn } from '../bulk/other-tests';
import { skipReason } from '../bulk/skip-reason';
import { addTests, type Work } from '../changes/add-tests';
import type { ScopedSource } from '../changes/scope';
import type { PendingFiles } from '../edits/pending-files';
import { gotNoTests } from '../generation/generation-types';
import type { Coverage } from '../run/run-types';
import type { UpdateResult } from './update-types';

type Additions = Pick<UpdateResult, 'added' | 'findings' | 'failures' | 'notes'>;

/** Which goals want a test: undefined for all, and `false` for none. */
function openGoals(
  { file, text, lines }: ScopedSource,
  coverage: Coverage,
): ((goal: number) => boolean) | undefined | false {
  const covered = coverage[file];
  const isCalled = covered !== undefined && Object.values(covered.f).some(Boolean);
  if (!isCalled && !lines) return undefined;
  const { goals } = sitesOf(text!, file);
  const isReached = covered ? reachedIn(covered, goals) : () => false;
  const isOpen = ({ kind, line }: Goal, id: number): boolean =>
    (kind === 'branch' || kind === 'statement') && (lines?.has(line) ?? true) && !isReached(id);
  return goals.some(isOpen) && ((id) => isOpen(goals[id]!, id));
}

/** Adds tests for the code that `coverage` shows unreached. A source without any test gets some only if it is singled out. */
export async function coverSources(work: Work, pending: PendingFiles, coverage: Coverage): Promise<Additions> {
  const { task, scope } = work;
  const additions: Additions = { added: [], findings: [], failures: [], notes: [] };
  for (const source of scope.sources) {
    const { file, text, isSingledOut, testFiles } = source;
    if (text === undefined || skipReason(text, file) || (!isSingledOut && testFiles.length === 0)) continue;
    const name = path.basename(file);
    const fail = (why: string): void =>
      void additions.failures.push({
        file,
        line: 1,
        column: 1,
        message: `${name} needs new tests, and got none. ${why}`,
      });
    try {
      const only = openGoals(source, coverage);
      if (only === false) continue;
      const progress = (message: string): void => task.progress(`${name}: ${message}`);
      const result = await addTests({ ...work, task: { ...task, progress } }, pending, file, { only });
      const unmet = result.unmet === undefined ? [] : [`No input was found for the case in which ${result.unmet}.`];
      additions.added.push(...result.tests.map((titles) => ({ file: result.testFile, titles })));
      additions.findings.push(...result.findings);
      if (gotNoTests(result)) fail(result.notes.join(' '));
      else additions.notes.push(...[...unmet, ...result.notes].map((note) => `${name}: ${note}`));
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      if (!(error instanceof NothingToTest)) fail(messageOf(error));
    }
  }
  return additions;
}
