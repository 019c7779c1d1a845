import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { inspect } from 'node:util';
import type { TestCase } from '../../model/test/test-case';
import type { TitledTest } from '../../render/file/suite-printer';
import type { RunOutcome, TestResult } from '../../runners/runner';
import { plainMessage } from '../plain-message';
import { requireReadable } from './encodings';
import type { Job } from './job';
import { loosened } from './loosening';
import { runInOwnBuild } from './own-build';
import { refusedTests } from './refused-tests';
import { type RunOptions, runText, runWatched, type Watched } from './run-text';
import type { Printed, TypedText } from './typed-text';

const MOST_ROUNDS = 6;
const ELSEWHERE: RunOptions = { shuffleSeed: 20, env: { TZ: 'Asia/Kathmandu' }, typesChecked: true };

export interface Verified extends Printed {
  dropped: Dropped[];
  /** What the user should know of how far the tests are verified. */
  note?: string;
}

export interface Dropped {
  test: TestCase;
  /** Absent where there are none to show. */
  titles?: string[];
  /** A clause, such as "it did not end". */
  reason: string;
}

interface Failure extends Dropped {
  /** Looser assertions would not help. */
  isFinal?: boolean;
}

function allFor(reason: string, titled: readonly TitledTest[]): Dropped[] {
  return titled.map(({ test, titles }) => ({ test, titles, reason }));
}

function asFinal(failures: readonly Dropped[]): Failure[] {
  return failures.map((each) => ({ ...each, isFinal: true }));
}

function whyNotPassed(result: TestResult | undefined, { errors, tests }: RunOutcome, testFile: string): string {
  const error = result?.errors[0] ?? errors[0];
  if (error) return `it failed in the test runner: ${plainMessage(error.message)}`;
  if (result?.status !== 'skipped' || tests.every(({ status }) => status === 'skipped')) return 'it did not run';
  return `${path.basename(testFile)} has a test marked .only, which keeps others from running`;
}

function keyOf({ titles }: { titles: string[] }): string {
  return JSON.stringify(titles);
}

function brokenTest(existing: RunOutcome, { tests }: RunOutcome): TestResult | undefined {
  const failed = new Set(tests.filter(({ status }) => status === 'failed').map(keyOf));
  return existing.tests.find((test) => test.status === 'passed' && failed.has(keyOf(test)));
}

/** The new tests that failed. An error that belongs to none of them falls on the likeliest culprits. */
function culprits(
  { testFile }: Job,
  titled: readonly TitledTest[],
  outcome: RunOutcome,
  existing: RunOutcome | undefined,
): Dropped[] {
  // A user's test may have the same title; ours come last in the file.
  const results = new Map<string, TestResult>(
    outcome.tests
      .toSorted((a, b) => (a.location?.line ?? 0) - (b.location?.line ?? 0))
      .map((result) => [keyOf(result), result]),
  );
  const failed = titled.flatMap((each) => {
    const result = results.get(keyOf(each));
    return result?.status === 'passed' ? [] : allFor(whyNotPassed(result, outcome, testFile), [each]);
  });
  const broken = existing && brokenTest(existing, outcome);
  const newError = outcome.errors.length > (existing?.errors.length ?? 0) ? outcome.errors[0]?.message : undefined;
  const stray = broken
    ? `it breaks "${broken.titles.join(' > ')}"`
    : newError && `it left an error behind: ${newError}`;
  if (failed.length > 0 || stray === undefined) return failed;
  const suspicions = [
    ({ runs }: TestCase): boolean => runs.some(({ ending }) => ending.startsWith('pending')),
    ({ scenario }: TestCase): boolean => scenario.stubs.length > 0,
    ({ uses, runs }: TestCase): boolean => uses.clock || runs.some(({ ending }) => ending === 'awaited'),
    (): boolean => true,
  ];
  const suspects = suspicions
    .map((isSuspect) => titled.filter(({ test }) => isSuspect(test)))
    .find((found) => found.length > 0)!;
  return allFor(stray, suspects);
}

/** The test that hung. Each hang costs seconds, so the second in one suite takes the rest of that suite with it. */
function hanging(titled: readonly TitledTest[], hung: TitledTest, hungSuites: Set<string>): Failure[] {
  const suiteOf = ({ titles }: TitledTest): string => keyOf({ titles: titles.slice(0, -1) });
  const dropped = hungSuites.has(suiteOf(hung)) ? titled.filter((each) => suiteOf(each) === suiteOf(hung)) : [hung];
  hungSuites.add(suiteOf(hung));
  return asFinal(allFor('it did not end', dropped));
}

/** The new tests that would put a secret in the file. One in their shared set-up falls on them all. */
function revealing({ workspace: { secrets }, previousText = '' }: Job, { text, titled }: Printed): Dropped[] {
  if (secrets.countIn(text) <= secrets.countIn(previousText)) return [];
  const whole = { depth: null, maxArrayLength: null, maxStringLength: null };
  const holders = titled.filter(
    ({ titles, test }) => secrets.countIn(inspect([titles, test.scenario, test.checks], whole)) > 0,
  );
  return allFor('it would hold a secret', holders.length > 0 ? holders : titled).map((each) => ({
    ...each,
    titles: undefined,
  }));
}

/**
 * Prints the tests and loosens or drops those that fail, until the text passes both shuffled in another time zone and as
 * it is. The shuffled run goes on beside the type check, and stands if that adds nothing but casts.
 */
export async function verify(
  job: Job,
  printer: TypedText,
  tests: readonly TestCase[],
  existing: RunOutcome | undefined,
): Promise<Verified> {
  const dropped: Dropped[] = [];
  const hungSuites = new Set<string>();
  let kept = tests;
  let alone: Promise<RunOutcome> | undefined;
  for (let round = 1; ; round++) {
    job.stopwatch.enter('Printing, checking types');
    job.task.progress('Checking types');
    const isGivenUp = round > MOST_ROUNDS + 2 * hungSuites.size;
    const [refused, refusals, rewrites] = [printer.refused, printer.refusals.length, printer.rewrites];
    const draft = printer.draft(isGivenUp ? [] : kept);
    const draftRun = draft.titled.length > 0 ? runWatched(job, draft.text, draft.titled, ELSEWHERE) : undefined;
    // It is awaited after the type check, unless that fails. The pause lets the job reach the runner first.
    draftRun?.catch(() => {});
    await setImmediate();
    const { text, titled } = await printer.print(isGivenUp ? [] : kept);
    const lost =
      isGivenUp || printer.refused > refused ? kept.filter((test) => !titled.some((each) => each.test === test)) : [];
    const reason = isGivenUp ? 'others beside it kept failing' : `it did not compile: ${printer.refusals[refusals]}`;
    dropped.push(...lost.map((test) => ({ test, reason })));
    job.stopwatch.enter('Running the tests');
    if (titled.length > 0) job.task.progress(`Verifying ${titled.length} tests`);
    const ofDraft = await draftRun;
    if (titled.length === 0) return { text, titled, dropped };
    await requireReadable(job, text);
    const run = (options: RunOptions): Promise<Watched<TitledTest>> => runWatched(job, text, titled, options);
    const failuresIn = async (outcome: Watched<TitledTest>, before: RunOutcome | undefined): Promise<Failure[]> => {
      if ('hung' in outcome) return hanging(titled, outcome.hung, hungSuites);
      const mistyped = refusedTests(job.testFile, text, titled, outcome);
      if (mistyped.length > 0)
        return asFinal(
          allFor(`the project's compiler refused it: ${plainMessage(outcome.errors[0]!.message)}`, mistyped),
        );
      // This run is stricter than the one that measured the user's tests, so one of them may fail in it without ours.
      const isInDoubt = before && job.previousText && brokenTest(before, outcome);
      return culprits(job, titled, outcome, isInDoubt ? await (alone ??= runText(job, job.previousText!)) : before);
    };
    let failed: Failure[] = revealing(job, { text, titled });
    if (failed.length === 0) {
      // An error of the whole file names lines of the draft, and a cast may have mended it since.
      const stands = ofDraft && printer.rewrites === rewrites && ('hung' in ofDraft || ofDraft.errors.length === 0);
      const elsewhere = stands ? ofDraft : await run(ELSEWHERE);
      // The user's own tests need not bear shuffling.
      failed = await failuresIn(elsewhere, existing && { ...existing, tests: [] });
    }
    if (failed.length === 0) failed = await failuresIn(await run({ typesChecked: printer.vouchesForTypes }), existing);
    const built =
      failed.length === 0 && job.project.runner.ownCommand ? await runInOwnBuild(job, text, titled) : undefined;
    if (built && 'outcome' in built) failed = asFinal(culprits(job, titled, built.outcome, undefined));
    if (failed.length === 0) return { text, titled, dropped, note: built && 'note' in built ? built.note : undefined };
    kept = titled.flatMap(({ test }) => {
      const failure = failed.find((each) => each.test === test);
      if (!failure) return [test];
      const looser = failure.isFinal ? undefined : loosened(test, printer.file.literals);
      if (!looser) dropped.push(failure);
      return looser ?? [];
    });
  }
}
