import path from 'node:path';
import { UserError } from '../../model/errors';
import { sampleTests } from '../../project/conventions/existing-tests';
import { realPath } from '../../project/files/paths';
import { loadProject } from '../../project/load-project';
import { isSourceIn } from '../bulk/sources';
import { publicGap, totalStrength } from '../check/strength';
import { generateText, sitesIn } from '../generation/generate';
import type { GenerateResult } from '../generation/generation-types';
import { openJob, readSource, type Job } from '../generation/job';
import { unchangedResult } from '../generation/unchanged-result';
import type { Task } from '../task';
import { Gate } from '../verify/gate';
import { subjectsOf } from '../verify/subjects';
import type { Workspace } from '../workspace';
import type { Facts, FactsRequest } from './facts-types';

/** A test file stands for the source that it is about. */
async function jobFor(workspace: Workspace, request: FactsRequest, task: Task): Promise<Job> {
  const { overlays = {} } = request;
  const file = realPath(request.file);
  const text = readSource(file, overlays);
  const project = loadProject(file);
  const isTest = !isSourceIn(project.root, file) && sampleTests([file]).length > 0;
  if (!isTest) return openJob(workspace, { file, overlays, write: false }, task);
  const [source] = subjectsOf(await workspace.programFor(project, overlays), file, text, overlays);
  if (source) return openJob(workspace, { file: source, out: file, overlays, write: false }, task);
  throw new UserError(`${path.basename(file)} imports no source with code of its own.`, 'Name the source instead.');
}

/** The same seed gives the same tests, so a generated file's are found again by starting without it. */
async function generateAfresh(job: Job): Promise<GenerateResult> {
  const request = { file: job.file, write: false, explains: true };
  try {
    return await generateText({ ...job, previousText: undefined }, request, sitesIn(job));
  } catch (error) {
    if (!(error instanceof UserError) || !job.previousText) throw error;
    return { ...unchangedResult(job), notes: [error.message] };
  }
}

export async function gatherFacts(workspace: Workspace, request: FactsRequest, task: Task): Promise<Facts> {
  const job = await jobFor(workspace, request, task);
  const { file: source, testFile, project, previousText } = job;
  const { cases = [], findings, notes, ...generated } = await generateAfresh(job);
  const isDraft = !previousText && generated.status !== 'unchanged';
  const draft = isDraft ? { text: generated.text, fixture: generated.fixture } : undefined;
  const text = draft?.text ?? previousText;
  const overlays = { ...job.overlays, ...(draft?.fixture && { [draft.fixture.file]: draft.fixture.text }) };
  const gate = new Gate({ workspace, task, project, overlays }, {}, source);
  const verdict = text ? await gate.judge({ [testFile]: text }) : undefined;
  const measured = verdict?.sources.filter(({ file }) => file === source) ?? [];
  const written = new Set(verdict?.tests.map(({ titles }) => titles.at(-1)));
  return {
    ...{ source, testFile, draft, findings },
    tests: workspace.secrets.hideIn(cases).map((each) => ({ ...each, isWritten: written.has(each.titles.at(-1)) })),
    strength: measured.length > 0 ? totalStrength(measured) : undefined,
    gaps: measured.flatMap(({ gaps }) => gaps).map(publicGap),
    problems: verdict?.problems ?? [],
    warnings: verdict?.warnings ?? [],
    notes: [...notes, ...(verdict?.notes ?? [])],
  };
}
