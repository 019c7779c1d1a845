import { setImmediate } from 'node:timers/promises';
import { sitesOf } from '../../instrument/instrument';
import { UserError } from '../../model/errors';
import type { SiteTable } from '../../model/subject/sites';
import { writeTextFile } from '../../project/files/text-file';
import { learningFrom } from '../examples/from-test';
import { ownExamples } from '../examples/own-examples';
import { DIAGRAM_EXTENSION, generateFromDiagrams } from '../patterns/generate-from-diagrams';
import type { Task } from '../task';
import type { Workspace } from '../workspace';
import { requireUtf8Imports } from './encodings';
import { betterOf, jobBeside } from './file-beside';
import type { GenerateRequest, GenerateResult } from './generation-types';
import { circumstancesOf, openJob, type Job } from './job';
import { LoadFailure } from './load-failure';
import { inOwnSuites } from './own-suites';
import { SearchSupervisor } from './search-supervisor';
import type { Preparation } from './stages';

/** Undefined for a text that does not parse, which the compiler will explain better. */
export function sitesIn({ source, file }: Job): SiteTable | undefined {
  try {
    return sitesOf(source, file);
  } catch (error) {
    if (error instanceof SyntaxError) return undefined;
    throw error;
  }
}

/** Sets the runner to work, so that it starts its test worker while this process loads the compiler. */
function prepare(job: Job, sites: SiteTable, startsAfresh: boolean): Preparation {
  const supervisor = new SearchSupervisor(job, sites);
  if (!job.previousText) {
    supervisor.start();
    return { sites, supervisor, existing: Promise.resolve(undefined) };
  }
  const existing = supervisor.measureExisting().then(async (measured) => {
    const examples = job.examples ?? (await ownExamples(job, sites, measured, startsAfresh));
    supervisor.start();
    return { ...measured, examples };
  });
  // It is awaited after the analysis, unless that fails.
  existing.catch(() => {});
  return { sites, supervisor, existing };
}

/** Makes the new text of the job's test file. `only` narrows the goals that get tests, and `pick` the tests. */
export async function generateText(
  job: Job,
  request: GenerateRequest,
  sites: SiteTable | undefined,
  only?: Preparation['only'],
  pick?: Preparation['pick'],
): Promise<GenerateResult> {
  const preparation = sites && { ...prepare(job, sites, pick !== undefined), only, pick };
  try {
    job.stopwatch.enter('Loading the compiler');
    job.task.progress('Reading types');
    await setImmediate();
    const program = await job.workspace.programFor(job.project, job.overlays);
    const stages = await import(/* webpackChunkName: "compiler" */ './stages');
    job.stopwatch.enter('Reading types');
    const file = stages.analyze(
      program,
      job.project,
      job.file,
      circumstancesOf(job),
      stages.ANALYSES,
      request.injection,
    );
    const kinds = new stages.KindStage(job, program, file, request);
    await kinds.prepare();
    job.task.signal.throwIfAborted();
    if (request.skeleton) return await kinds.complete(await stages.writeSkeleton(job, program, file, request));
    if (!preparation)
      throw new UserError(`${job.file} uses syntax that cannot be instrumented.`, 'Generate a skeleton instead.');
    const result = await stages.writeTests(job, program, file, request, preparation);
    // Its conditions quote the source, which may itself be one with secrets.
    job.workspace.secrets.hideIn(result.measures);
    return await kinds.complete(result, (other) => generateText(job, other, sites, only, pick));
  } catch (error) {
    if (error instanceof LoadFailure) await requireUtf8Imports(job);
    throw error;
  } finally {
    await preparation?.supervisor.close();
  }
}

/** As `generateText`, but the text may be that of another test file, which the result names. */
export async function generateWherePossible(
  job: Job,
  request: GenerateRequest,
  sites: SiteTable | undefined,
  only?: Preparation['only'],
): Promise<GenerateResult> {
  const result = await generateText(job, request, sites, only);
  const beside = jobBeside(job, result);
  const best = beside ? betterOf(result, await generateText(beside, request, sites, only)) : result;
  return inOwnSuites(job, best, request.skeleton);
}

export async function generate(workspace: Workspace, request: GenerateRequest, task: Task): Promise<GenerateResult> {
  if (DIAGRAM_EXTENSION.test(request.file)) return generateFromDiagrams(workspace, request, task);
  const job = openJob(workspace, request, task);
  const result = await learningFrom(job, request, (each) =>
    generateWherePossible(each, request, request.skeleton ? undefined : sitesIn(each)),
  );
  task.signal.throwIfAborted();
  if (request.write && result.status !== 'unchanged')
    writeTextFile(result.testFile, result.text, { expected: result.previousText });
  return result;
}
