import fs from 'node:fs';
import { addCoverage } from '../../report/coverage';
import { Authors } from '../reports/authors';
import { saveReport } from '../reports/reports';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import type { BulkRequest, BulkResult, FileOutcome, Report } from './bulk-types';
import { Memory } from './memory';
import { generateOne, type Run } from './one-file';
import { otherTests } from './other-tests';
import type { PlannedFile } from './plan';
import { Pool } from './pool';
import { Progress } from './progress';
import { coverageOfSources, reportOf } from './report';
import type { SourceFile } from './sources';
import { addSurvey, emptySurvey, survey, type Survey } from './survey';
import { triage, type Triage } from './triage';

/** Told of each file as it is done, with how far the run is. */
export type FileListener = (outcome: FileOutcome, standing: string) => void;

interface Work {
  generated: FileOutcome[];
  tested: Survey;
  coverage: Report['coverage'];
}

function testFilesOf(sources: readonly { root: string; testFile?: string }[]): SourceFile[] {
  return sources.flatMap(({ root, testFile }) => (testFile && fs.existsSync(testFile) ? { root, file: testFile } : []));
}

async function generatePending(
  pool: Pool,
  pending: PlannedFile[],
  run: Run,
  onFile?: FileListener,
): Promise<FileOutcome[]> {
  const outcomes: FileOutcome[] = [];
  const progress = new Progress(pending.map(({ file }) => file));
  await pool.each(pending, async (planned, workspace) => {
    progress.start(planned.file);
    run.task.progress(progress.message);
    const outcome = await generateOne(workspace, planned, run);
    outcomes.push(outcome);
    progress.finish(planned.file);
    onFile?.(outcome, progress.standing);
    run.task.progress(progress.message);
  });
  return outcomes;
}

async function work(
  pool: Pool,
  { sources, settled, pending }: Triage,
  run: Omit<Run, 'others'>,
  onFile?: FileListener,
): Promise<Work> {
  const { request, task } = run;
  const reports = request.report !== undefined;
  const finished = testFilesOf(settled.map(({ root, outcome }) => ({ root, testFile: outcome.testFile })));
  const own = new Set([...finished.map(({ file }) => file), ...pending.map(({ testFile }) => testFile)]);
  // Every shard needs the other tests for its own files, but only the first reports them.
  const reportsOthers = reports && (request.shard?.index ?? 1) === 1;
  const searched = pending.filter(({ project }) => !request.skeleton && !project.runner.missing);
  const roots = new Set((reportsOthers ? sources : searched).map(({ root }) => root));
  const others = [...roots]
    .flatMap((root) => otherTests(root).map((file) => ({ root, file })))
    .filter(({ file }) => !own.has(file));
  const ofOthers = await survey(pool, others, task, 'Running the tests that span files');
  const earlier = await survey(pool, reports ? testFilesOf(pending) : [], task, 'Measuring coverage before');
  const counted = { files: others.map(({ file }) => file), coverage: ofOthers.coverage };
  const generated = await generatePending(pool, pending, { ...run, others: counted }, onFile);
  if (!reports) return { generated, tested: emptySurvey(), coverage: { after: {} } };

  const tested = await survey(pool, finished, task, 'Running the unchanged tests');
  if (reportsOthers) addSurvey(tested, ofOthers);
  const before = addCoverage(earlier.coverage, tested.coverage);
  addSurvey(tested, await survey(pool, testFilesOf(pending), task, 'Measuring coverage after'));
  const files = sources.map(({ file }) => file);
  return { generated, tested, coverage: coverageOfSources(files, before, tested.coverage) };
}

/** Generates tests for folders of sources, and writes each test file as soon as it is verified. */
export async function generateAll(
  workspace: Workspace,
  request: BulkRequest,
  task: Task,
  onFile?: FileListener,
): Promise<BulkResult> {
  const memory = new Memory(request);
  const found = await triage(request, memory, task);
  const authors = new Authors();
  for (const root of new Set(found.sources.map((source) => source.root))) authors.check(root);
  const pool = new Pool(workspace, task.signal, request.jobs);
  const { generated, tested, coverage } = await work(pool, found, { request, memory, task }, onFile).finally(() =>
    pool.close(),
  );
  const files = [...found.settled.map(({ outcome }) => outcome), ...generated];
  files.sort((a, b) => (a.source < b.source ? -1 : 1));
  const report = { ...reportOf(files, tested, authors, request.author), shard: found.shard, coverage };
  const findings = files.flatMap((file) =>
    file.findings.map((each) => [`${each.file}:${each.line} ${each.message}`, each] as const),
  );
  return {
    files,
    findings: authors.attribute([...new Map(findings).values()], request.author),
    report,
    installCommand: found.pending.map(({ project }) => project.runner.missing?.installCommand).find(Boolean),
    written: request.report === undefined ? [] : await saveReport(report, request.report, request.cwd),
  };
}
