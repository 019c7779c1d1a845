import path from 'node:path';
import { gistOf, UserError } from '../../model/errors';
import {
  EXCHANGE,
  MUTANT_RUNS,
  SCRATCH_VARIABLE,
  type FailedLoad,
  type SearchOutcome,
  type SearchPlan,
  type SearchResult,
  type SearchStart,
} from '../../model/exchange/search';
import type { SiteTable } from '../../model/subject/sites';
import { secretSources } from '../../project/files/secret-files';
import { permissionWallFor } from '../../runners/permission-wall';
import type { RunOutcome } from '../../runners/runner';
import { builtFile } from '../built-file';
import { runTestFile, type Job } from './job';
import { LoadFailure } from './load-failure';
import { ScratchFolder } from './scratch-folder';

/** How long one step may take, and how long the subject may take to load, before the process counts as stuck. */
const PATIENCE_MS = { step: 6000, load: 90_000 };
const MOST_RESTARTS = 5;
const PROGRESS_MS = 300;

/** A member that had to be given up because it took the whole process with it. */
export interface StoppedMember {
  member: string;
  cause: 'hang' | 'death';
}

/** The search for one source file, in the runner's process. It starts at once and is given its plan later. */
export class SearchSupervisor {
  readonly stoppedMembers: StoppedMember[] = [];
  private readonly stoppedMutants: string[] = [];
  private readonly folder = new ScratchFolder();
  private stop = new AbortController();
  private environment: string | undefined;
  private attempt: Promise<RunOutcome> | undefined;

  constructor(
    private readonly job: Job,
    sites: SiteTable,
  ) {
    this.folder.write(EXCHANGE.start, {
      file: job.file,
      root: job.project.root,
      sites,
      allow: job.project.settings.allow,
    } satisfies SearchStart);
  }

  /** Runs the existing test file with the outside world blocked, and returns what it reaches. */
  async measureExisting(): Promise<{ reached: number[]; outcome: RunOutcome }> {
    const outcome = await runTestFile(this.job, {
      probes: { subject: this.job.file },
      preloads: [builtFile('measure')],
      env: { [SCRATCH_VARIABLE]: this.folder.path },
    });
    return { reached: this.folder.read<number[]>(EXCHANGE.reached) ?? [], outcome };
  }

  start(): void {
    const { runner, testFile, file, overlays, task } = this.job;
    this.stop = new AbortController();
    const signal = AbortSignal.any([task.signal, this.stop.signal]);
    this.attempt = runner.runScript({
      script: builtFile('explore'),
      argument: this.folder.path,
      testFile,
      environment: this.environment,
      overlays,
      signal,
      probes: { subject: file, loops: true },
      env: { TZ: 'UTC' },
      wall: permissionWallFor(this.job.project, [this.folder.path]),
    });
    // It is awaited in `finish`, unless the analysis fails first.
    this.attempt.catch(() => {});
  }

  /** Hands over the plan, and starts again if the process gets stuck or killed: the second time, without the member or mutant at fault. */
  async finish(plan: SearchPlan): Promise<SearchResult> {
    let namesEachStep = false;
    for (;;) {
      this.folder.write(EXCHANGE.plan, {
        ...plan,
        namesEachStep,
        banned: [...this.stoppedMembers.map(({ member }) => member), ...this.stoppedMutants],
      });
      const run = await this.watched();
      const outcome = this.outcome(plan);
      if (outcome && 'tests' in outcome) return outcome;
      const member = this.folder.heartbeat().name;
      const restarts = this.stoppedMembers.length + this.stoppedMutants.length;
      if (outcome || member === '' || restarts >= MOST_RESTARTS) throw this.failure(outcome, run);
      if (namesEachStep && member.startsWith(MUTANT_RUNS)) this.stoppedMutants.push(member);
      else if (namesEachStep) {
        this.stoppedMembers.push({ member, cause: run ? 'death' : 'hang' });
        this.job.task.progress(`Starting again without ${member}`);
      } else {
        // The cause may lie outside. From the very start, the search then gives what it would have given.
        this.folder.forget(EXCHANGE.found);
        namesEachStep = true;
      }
      this.folder.forget(EXCHANGE.heartbeat);
      this.start();
    }
  }

  /** Starts afresh, for a plan that replaces more. */
  restart(): void {
    this.folder.forget(EXCHANGE.plan, EXCHANGE.heartbeat, EXCHANGE.found, EXCHANGE.outcome);
    this.start();
  }

  /** Starts afresh in another of the runner's environments, before any plan is given. */
  async moveTo(environment: string): Promise<void> {
    this.stop.abort();
    await this.attempt?.catch(() => {});
    this.environment = environment;
    this.start();
  }

  async close(): Promise<void> {
    this.stop.abort();
    await this.attempt?.catch(() => {});
    this.folder.remove();
  }

  /** What the source spells out, and the values that the tests give to variables, are no secrets. */
  private outcome({ file }: SearchPlan): SearchOutcome | undefined {
    const { workspace, project, source } = this.job;
    const own = secretSources(project.root).has(this.job.file) ? '' : source;
    workspace.secrets.spare(own + JSON.stringify([file.environment, file.pinnedVariables]));
    return workspace.secrets.hideIn(this.folder.read<SearchOutcome>(EXCHANGE.outcome));
  }

  /** Undefined when the process had to be ended. */
  private async watched(): Promise<RunOutcome | undefined> {
    const patienceMs = (member: string): number => PATIENCE_MS[member === '' ? 'load' : 'step'];
    let shown: string | undefined;
    const reporter = setInterval(() => {
      const phase = this.folder.phase();
      if (phase !== undefined && phase !== shown) this.job.task.progress((shown = phase));
    }, PROGRESS_MS);
    try {
      return await this.folder.watching(this.attempt!, patienceMs, () => this.stop.abort());
    } catch (error) {
      if (!this.stop.signal.aborted || this.job.task.signal.aborted) throw error;
      return undefined;
    } finally {
      clearInterval(reporter);
      this.attempt = undefined;
    }
  }

  private failure(failedLoad: FailedLoad | undefined, run: RunOutcome | undefined): Error {
    const [error] = run ? [...run.tests.flatMap((test) => test.errors), ...run.errors] : [];
    const name = path.basename(this.job.file);
    if (!run)
      return new UserError(
        `Running ${name} does not end.`,
        'Look for an endless loop or a wait in the code that runs when it is imported.',
      );
    const at = error?.location;
    // The search runs in the test file's place, so a line of that file is none of the user's.
    const place = at && at.file !== this.job.testFile ? ` at ${at.file}:${at.line}` : '';
    if (failedLoad) return new LoadFailure(this.job, place, failedLoad);
    return new UserError(
      `The test runner stopped while it explored ${name}${place}: ${error?.message.replace(/\.$/, '') ?? 'it gave no reason'}.`,
      'Run "uta doctor" to check the set-up.',
      error && `${gistOf(error.message)}. That stopped the test runner${place}.`,
    );
  }
}
