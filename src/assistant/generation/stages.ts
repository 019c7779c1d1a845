import { analyze } from '../../analysis/analyze';
import type { Program } from '../../analysis/program';
import { ANALYSES } from '../../kinds/engine';
import type { MeasuredTest, SearchPlan } from '../../model/exploration';
import type { SiteTable } from '../../model/sites';
import type { SubjectFile } from '../../model/subject';
import { PLACEHOLDER } from '../../model/trace-offers';
import { skeletonTests } from '../../patterns/skeleton';
import type { RunnerSetup } from '../../project/project';
import type { TitledTest } from '../../render/suite-printer';
import type { RunOutcome } from '../../runners/runner';
import type { GenerateRequest, GenerateResult } from '../generation-types';
import { RuleStage } from '../rules/rule-stage';
import type { Exploration } from './exploration';
import { findingsOf, noteOfCasualty } from './findings';
import { focusOf, rangesOf } from './focus';
import { searchIsolated } from './isolated-search';
import { circumstancesOf, type Job } from './job';
import { KindStage } from './kind-stage';
import { measure, unmetCondition } from './measures';
import { destinationOf, TypedText, warmUp } from './typed-text';
import { unchangedResult } from './unchanged-result';
import { verify } from './verification';

export { ANALYSES, analyze, KindStage };

const DEFAULT_SEED = 1;
const DEFAULT_BUDGET_SECONDS = 60;
const MOST_REASONS = 3;
const WAVERING_NOTE =
  "Dropped what gave another outcome in another order or time zone, as a test does that needs a module's state to be fresh.";

/** What is under way while the compiler loads. */
export interface Preparation {
  sites: SiteTable;
  exploration: Exploration;
  existing: Promise<{ reached: number[]; outcome: RunOutcome } | undefined>;
  /** Narrows the goals that tests are wanted for. */
  only?: (goal: number) => boolean;
}

function noteOnFrozenExports({ frozenExports, replacesModules }: RunnerSetup): string {
  const remedy = replacesModules
    ? 'Name the module in "modules.mock" of uta.config.json to replace it as a whole.'
    : 'Pass the function in as a parameter, or test this file with Vitest, which can replace it.';
  return `Exports of modules cannot be stubbed here: ${frozenExports}. ${remedy}`;
}

function resultOf(job: Job, text: string, titled: readonly TitledTest[]): GenerateResult {
  return {
    ...unchangedResult(job),
    status: titled.length === 0 ? 'unchanged' : job.previousText === undefined ? 'created' : 'extended',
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

export async function writeTests(
  job: Job,
  program: Program,
  analysed: SubjectFile,
  request: GenerateRequest,
  { sites, exploration, only, ...preparation }: Preparation,
): Promise<GenerateResult> {
  const focus = focusOf(analysed, request);
  const existing = await preparation.existing;
  const isPartial = only !== undefined || (existing?.reached.length ?? 0) > 0;
  const isWanted = (goal: number): boolean =>
    !existing?.reached.includes(goal) &&
    ['branch', 'statement'].includes(sites.goals[goal]!.kind) &&
    (only?.(goal) ?? true);
  const budgetMs = 1000 * (request.budgetSeconds ?? job.project.settings.budgetSeconds ?? DEFAULT_BUDGET_SECONDS);
  const rules = new RuleStage(job, program, analysed);
  const plan: SearchPlan = {
    file: analysed,
    focus,
    budgetMs,
    seed: request.seed ?? DEFAULT_SEED,
    banned: [],
    rules: only ? undefined : rules.stated,
    wanted: isPartial ? [...sites.goals.keys()].filter(isWanted) : undefined,
  };

  job.task.progress('Exploring');
  const searching = searchIsolated(job, exploration, plan, (evidence) =>
    analyze(program, job.project, job.file, { ...circumstancesOf(job), evidence }, ANALYSES, request.injection),
  );
  const destination = destinationOf(job, program, job.previousText);
  const [{ file, found }] = await Promise.all([searching, warmUp(program, destination)]);
  const printer = new TypedText(job, program, file, destination);
  const { text, titled, failures } = await verify(job, printer, found.tests, existing?.outcome);
  const tests = titled.map(({ test }) => test as MeasuredTest);
  const reasons = [...failures, ...printer.refusals.map((reason) => `it did not compile: ${reason}`)];
  const covered = new Set([...found.loaded, ...found.tests.flatMap(({ goals }) => goals)]);
  const isLeftUntested = (goal: number): boolean => isWanted(goal) && !covered.has(goal);
  const result: GenerateResult = {
    ...resultOf(job, text, titled),
    dropped: found.wavering + failures.length + printer.refused,
    measures: measure(
      job.file,
      sites,
      rangesOf(file, focus),
      tests,
      [...found.loaded, ...(existing?.reached ?? [])],
      !isPartial,
    ),
    unmet: only && unmetCondition(sites.goals, new Set([...found.reached, ...(existing?.reached ?? [])]), only),
    findings: await findingsOf(job, program, file, sites, found.faults),
    notes: [
      ...(job.project.runner.frozenExports && found.obstacles.length > 0
        ? [noteOnFrozenExports(job.project.runner)]
        : []),
      ...exploration.casualties.map(noteOfCasualty),
      ...(only
        ? []
        : found.obstacles.map(
            ([member, reason]) => `${member} got no tests: ${reason.replace(/^\w*Error: /, 'it crashes with $&')}.`,
          )),
      ...reasons.slice(0, MOST_REASONS).map((reason) => `Dropped a test: ${reason.split('\n')[0]}`),
      ...(found.wavering > 0 && found.reached.some(isLeftUntested) ? [WAVERING_NOTE] : []),
      ...(found.cutShort ? ['The time budget ended the search early, so another run may give other tests.'] : []),
    ],
  };
  return rules.complete(result, { ...plan, file }, found);
}
