import { analyze } from '../../analysis/analyze';
import type { Program } from '../../analysis/compiler/program';
import { ANALYSES } from '../../kinds/engine';
import { chosenCallOf, type Examples } from '../../model/exchange/examples';
import type { MeasuredTest, SearchPlan } from '../../model/exchange/search';
import { environmentOf } from '../../model/subject/kind';
import { isCode, type SiteTable } from '../../model/subject/sites';
import type { SubjectFile } from '../../model/subject/subject';
import { PLACEHOLDER } from '../../model/trace/offers';
import { skeletonTests } from '../../patterns/skeleton';
import type { TitledTest } from '../../render/file/suite-printer';
import type { RunOutcome } from '../../runners/runner';
import { notesOnExamples } from '../examples/example-notes';
import { caseFactOf } from '../facts/case-facts';
import { PatternStage } from '../patterns/pattern-stage';
import { accountFor, type Observations } from './account';
import { findingsOf } from './findings';
import { focusOf, rangesOf } from './focus';
import type { GenerateRequest, GenerateResult } from './generation-types';
import { searchIsolated } from './isolated-search';
import { circumstancesOf, type Job } from './job';
import { KindStage } from './kind-stage';
import { measure, unenteredFunctions, unmetCondition } from './measures';
import { MOST_REASONS, notesOnDropped, notesOnFrozenExports, notesOnGaps, notesOnImports, successesOf } from './notes';
import type { SearchSupervisor } from './search-supervisor';
import { destinationOf, readTypes, TypedText, warmUp } from './typed-text';
import { unchangedResult } from './unchanged-result';
import { verify } from './verification';

export { ANALYSES, analyze, KindStage, readTypes };

const DEFAULT_SEED = 1;
const DEFAULT_BUDGET_SECONDS = 60;

/** What is under way while the compiler loads. */
export interface Preparation {
  sites: SiteTable;
  supervisor: SearchSupervisor;
  existing: Promise<{ reached: number[]; outcome: RunOutcome; examples?: Examples } | undefined>;
  /** Narrows the goals that tests are wanted for. */
  only?: (goal: number) => boolean;
  /** Searches as if there were no tests yet, and chooses among the tests found. */
  pick?: (tests: MeasuredTest[]) => MeasuredTest[];
}

function resultOf(job: Job, text: string, titled: readonly TitledTest[]): GenerateResult {
  const change = job.previousText === undefined ? 'created' : 'extended';
  return {
    ...unchangedResult(job),
    status: titled.length === 0 ? 'unchanged' : change,
    text,
    tests: titled.map(({ titles }) => titles),
  };
}

export async function writeSkeleton(
  job: Job,
  program: Program,
  file: SubjectFile,
  request: GenerateRequest,
): Promise<GenerateResult> {
  const printer = new TypedText(job, program, file, destinationOf(job, program, job.previousText), PLACEHOLDER);
  const { text, titled } = await printer.print(skeletonTests(file, focusOf(file, request)));
  return {
    ...resultOf(job, text, titled),
    dropped: printer.refused,
    notes: printer.refusals.slice(0, MOST_REASONS).map((reason) => `A test did not compile: ${reason}`),
  };
}

/** Plans the search, explores, and prints and verifies what it found. */
export async function writeTests(
  job: Job,
  program: Program,
  analysed: SubjectFile,
  request: GenerateRequest,
  { sites, supervisor, only, pick, ...preparation }: Preparation,
): Promise<GenerateResult> {
  const existing = await preparation.existing;
  const alreadyReached = pick ? [] : (existing?.reached ?? []);
  const examples = job.examples ?? existing?.examples;
  const chosen = chosenCallOf(examples);
  const isPartial = only !== undefined || chosen !== undefined || alreadyReached.length > 0;
  const isWanted = (goal: number): boolean =>
    !chosen && !alreadyReached.includes(goal) && isCode(sites.goals[goal]!) && (only?.(goal) ?? true);
  const patterns = new PatternStage(job, program, analysed);
  const plan: SearchPlan = {
    ...planFor(job, analysed, chosen ? { ...request, offset: chosen.offset } : request),
    examples,
    rules: only || pick || chosen ? undefined : patterns.stated,
    wanted: isPartial ? [...sites.goals.keys()].filter(isWanted) : undefined,
  };

  job.stopwatch.enter('Exploring');
  job.task.progress('Exploring');
  const environment = environmentOf(analysed.subjects);
  if (environment) await supervisor.moveTo(environment);
  const searching = searchIsolated(job, supervisor, plan, (evidence) =>
    analyze(program, job.project, job.file, { ...circumstancesOf(job), evidence }, ANALYSES, request.injection),
  );
  const destination = destinationOf(job, program, job.previousText);
  const [{ file, found }] = await Promise.all([searching, warmUp(program, destination)]);
  job.stopwatch.stop(found.timings);

  const sound = await patterns.confirm(file, found);
  const printer = new TypedText(job, program, file, destination);
  const { text, titled, dropped, note } = await verify(job, printer, pick?.(sound) ?? sound, existing?.outcome);

  job.stopwatch.enter('Confirming findings');
  const tests = titled.map(({ test }) => test as MeasuredTest);
  const { ranges } = plan;
  const reachedAnyway = [...found.loaded, ...alreadyReached];
  const reached = new Set([...reachedAnyway, ...tests.flatMap(({ goals }) => goals)]);
  const stopped = supervisor.stoppedMembers;
  const seen: Observations = {
    plan: { ...plan, file },
    sites,
    found,
    stopped,
    sound,
    written: tests,
    dropped,
    reached,
  };
  const account = accountFor(seen);
  const result: GenerateResult = {
    ...resultOf(job, text, titled),
    members: isPartial ? undefined : successesOf(seen),
    account,
    cases: request.explains ? titled.map(caseFactOf) : undefined,
    dropped: found.wavering + dropped.length,
    measures: measure(job.file, sites, ranges, tests, reachedAnyway, !isPartial),
    reach: pick && tests.map(({ goals, kills }) => ({ goals, kills })),
    unmet: only && unmetCondition(sites.goals, new Set([...found.reached, ...alreadyReached]), only),
    findings: [
      ...(await findingsOf(job, program, file, sites, found.faults)),
      ...(found.remarks ?? []).map((remark) => ({ ...remark, file: job.file, plausible: true })),
    ],
    notes: [
      ...notesOnExamples(seen),
      ...notesOnGaps(seen, account, only || chosen ? [] : unenteredFunctions(sites, ranges, [...reached])),
      ...(only ? [] : notesOnFrozenExports(job.project, found)),
      ...notesOnDropped(seen, account, isWanted),
      ...notesOnImports(job.project),
      ...(note ? [note] : []),
    ],
  };
  const completed = await patterns.complete(result, { ...plan, file });
  return request.timings ? { ...completed, timings: job.stopwatch.stop() } : completed;
}

function planFor({ project }: Job, file: SubjectFile, request: GenerateRequest): SearchPlan {
  const focus = focusOf(file, request);
  return {
    file,
    focus,
    ranges: rangesOf(file, focus),
    budgetMs: 1000 * (request.budgetSeconds ?? project.settings.budgetSeconds ?? DEFAULT_BUDGET_SECONDS),
    seed: request.seed ?? DEFAULT_SEED,
    banned: [],
  };
}
