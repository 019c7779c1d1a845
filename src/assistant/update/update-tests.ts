import path from 'node:path';
import { deadMocks } from '../../fixes/repairs/follow-mocks';
import { typeErrorsOf } from '../../fixes/repairs/next-repair';
import type { Location } from '../../model/location';
import { counted } from '../../report/counted';
import type { Work } from '../changes/add-tests';
import { scopesFor } from '../changes/scope';
import { requireSyntax } from '../changes/syntax-check';
import { followLine, hunksBetween, linesOf } from '../edits/line-diff';
import { PendingFiles } from '../edits/pending-files';
import { run } from '../run/run';
import type { RunResult } from '../run/run-types';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import { acceptChangedResults } from './changed-results';
import { coverSources } from './cover-sources';
import { Mending, type Sighted } from './mending';
import { repairSetUp } from './repair-set-up';
import type { ChangedResult, Remark, UpdateRequest, UpdateResult } from './update-types';
import { newTypeErrors, remainingFailures } from './what-remains';

async function runAll({ workspace, task, scope }: Work, { overlays }: PendingFiles): Promise<RunResult> {
  if (scope.testFiles.length === 0) return { tests: [], errors: [], recommendations: [] };
  return run(workspace, { files: scope.testFiles, overlays, isolate: true, coverage: true, isTrial: true }, task);
}

/** The helpers and test files that fail, do not compile or mock what has moved, helpers first. */
async function troubled(work: Work, pending: PendingFiles, { tests, errors }: RunResult): Promise<Mending[]> {
  const { testFiles, helpers } = work.scope;
  const unloaded = testFiles.filter((file) => !tests.some((test) => test.file === file));
  const fails = (file: string): boolean =>
    tests.some((test) => test.file === file && test.status === 'failed') ||
    (errors.length > 0 && (unloaded.includes(file) || errors.length > unloaded.length));
  const found: Mending[] = [];
  for (const file of [...helpers.keys(), ...testFiles]) {
    const users = helpers.get(file) ?? [file];
    const mending = new Mending(work, pending, file, users);
    const context = users.some(fails) ? undefined : await mending.changeContext();
    if (!context || typeErrorsOf(context).length > 0 || deadMocks(context).length > 0) found.push(mending);
  }
  return found;
}

/** Moves items to where their lines are in the pending texts. */
function placed<Item extends Location>(items: Sighted<Item>[], pending: PendingFiles): Item[] {
  return items.map(({ text, ...rest }) => {
    const item = rest as unknown as Item;
    const [before, after] = [linesOf(text), linesOf(pending.textOf(item.file) ?? '')];
    const line = followLine(before, hunksBetween(before, after), item.line - 1) ?? item.line - 1;
    return { ...item, line: Math.min(line + 1, after.length) };
  });
}

async function updateScope(work: Work, { accept, overlays }: UpdateRequest): Promise<UpdateResult> {
  const { scope, task } = work;
  const repaired = new PendingFiles(overlays);
  const first = await runAll(work, repaired);
  task.progress('Checking types');
  const mendings = await troubled(work, repaired, first);
  const repairs: Sighted<Remark>[] = [];
  for (const mending of mendings) {
    task.progress(`Repairing ${path.basename(mending.file)}`);
    repairs.push(...(await repairSetUp(mending, scope.helpers.has(mending.file))));
  }

  // Results are accepted in a copy either way: that is how a test gets to its later assertions.
  const accepted = repaired.copy();
  const changes: Sighted<ChangedResult>[] = [];
  const failures: Sighted<Remark>[] = [];
  const notes: string[] = [];
  for (const mending of mendings.map((each) => each.in(accepted))) {
    if (!scope.helpers.has(mending.file)) {
      const own = await acceptChangedResults(mending);
      const remaining = await remainingFailures(mending, own);
      changes.push(...own);
      failures.push(...remaining.failures);
      if (remaining.unjudged > 0)
        notes.push(
          `${path.basename(mending.file)}: left out ${counted(remaining.unjudged, 'test')} for needing the outside world.`,
        );
    }
    failures.push(...(await newTypeErrors(mending)));
  }

  const { coverage = {} } = accepted.files.length > 0 ? await runAll(work, accepted) : first;
  const pending = accept ? accepted : repaired;
  const mended = pending.files;
  const additions = await coverSources(work, pending, coverage);
  return {
    ...additions,
    sources: scope.sources.map(({ file }) => file),
    testFiles: [...scope.testFiles, ...scope.helpers.keys()],
    files: pending.files,
    mended,
    repairs: placed(repairs, pending),
    changes: placed(changes, pending).map((change) =>
      accept || change.status === 'manual'
        ? { ...change, rewrite: undefined }
        : { ...change, status: 'pending', newTitle: undefined },
    ),
    failures: [...placed(failures, pending), ...additions.failures],
    notes: [...notes, ...additions.notes],
  };
}

export async function updateTests(workspace: Workspace, request: UpdateRequest, task: Task): Promise<UpdateResult> {
  const scopes = await scopesFor(workspace, request);
  scopes.forEach(requireSyntax);
  const results: UpdateResult[] = [];
  for (const scope of scopes) results.push(await updateScope({ workspace, task, scope }, request));
  const all = <Key extends keyof UpdateResult>(key: Key): UpdateResult[Key] =>
    results.flatMap<unknown>((result) => result[key]) as UpdateResult[Key];
  return {
    sources: all('sources'),
    testFiles: all('testFiles'),
    files: all('files'),
    mended: all('mended'),
    added: all('added'),
    repairs: all('repairs'),
    changes: all('changes'),
    failures: all('failures'),
    findings: all('findings'),
    notes: all('notes'),
  };
}
