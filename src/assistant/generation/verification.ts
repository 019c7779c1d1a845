import { ALLOW_VARIABLE } from '../../model/search-exchange';
import type { TestCase } from '../../model/scenario';
import type { TitledTest } from '../../render/suite-printer';
import { permissionWallFor } from '../../runners/permission-wall';
import type { RunOutcome, TestJob, TestResult } from '../../runners/runner';
import { builtFile } from '../built-file';
import { limited } from '../task';
import { runTestFile, type Job } from './job';
import { loosened } from './loosening';
import type { TypedText } from './typed-text';

const MOST_ROUNDS = 6;
const REPRODUCTION_LIMIT_MS = 30_000;
const ELSEWHERE = { shuffleSeed: 20, env: { TZ: 'Asia/Kathmandu' } };

export interface Verified {
  text: string;
  titled: TitledTest[];
  /** Why tests were dropped. */
  failures: string[];
}

function keyOf({ titles }: { titles: string[] }): string {
  return JSON.stringify(titles);
}

/** Runs a text in the test file's place: uninstrumented, and with the outside world blocked. */
export function runText(
  job: Job,
  text: string,
  extra: Pick<TestJob, 'shuffleSeed' | 'env' | 'titlePattern'> = {},
): Promise<RunOutcome> {
  return runTestFile(job, {
    ...extra,
    invented: true,
    wall: permissionWallFor(job.project),
    overlays: { ...job.overlays, [job.testFile]: text },
    preloads: [builtFile('verify')],
    env: { ...extra.env, [ALLOW_VARIABLE]: JSON.stringify(job.project.settings.allow) },
  });
}

/** Runs the reproductions of findings. Should they not end, nothing is reproduced, and the verified tests still stand. */
export async function runReproductions(job: Job, text: string): Promise<RunOutcome> {
  const late = new Error('The reproductions did not end.');
  const task = { ...job.task, signal: limited(job.task.signal, REPRODUCTION_LIMIT_MS, late) };
  try {
    return await runText({ ...job, task }, text);
  } catch (error) {
    if (error !== late) throw error;
    return { tests: [], errors: [] };
  }
}

/** The new tests that failed. An error that belongs to none of them falls on the likeliest culprits. */
function culprits(
  titled: readonly TitledTest[],
  outcome: RunOutcome,
  existing: RunOutcome | undefined,
): [TestCase, string][] {
  // A user's test may have the same title; ours come last in the file.
  const results = new Map<string, TestResult>(
    outcome.tests
      .toSorted((a, b) => (a.location?.line ?? 0) - (b.location?.line ?? 0))
      .map((result) => [keyOf(result), result]),
  );
  const failed = titled.flatMap((each): [TestCase, string][] => {
    const result = results.get(keyOf(each));
    return result?.status === 'passed'
      ? []
      : [
          [
            each.test,
            `${each.titles.join(' > ')}: ${(result?.errors[0] ?? outcome.errors[0])?.message ?? 'it did not run'}`,
          ],
        ];
  });
  const broken = existing?.tests.find(
    (test) => test.status === 'passed' && results.get(keyOf(test))?.status === 'failed',
  );
  const newError = outcome.errors.length > (existing?.errors.length ?? 0) ? outcome.errors[0]?.message : undefined;
  const stray = broken ? `it breaks "${broken.titles.join(' > ')}"` : newError;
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
  return suspects.map(({ test, titles }) => [test, `${titles.join(' > ')}: ${stray}`]);
}

/** Prints the tests and loosens or drops those that fail, until the text passes both as it is and shuffled in another time zone. */
export async function verify(
  job: Job,
  printer: TypedText,
  tests: readonly TestCase[],
  existing: RunOutcome | undefined,
): Promise<Verified> {
  const failures: string[] = [];
  let kept = tests;
  for (let round = 1; ; round++) {
    job.task.progress('Checking types');
    const { text, titled } = await printer.print(round > MOST_ROUNDS ? [] : kept);
    if (titled.length === 0) return { text, titled, failures };
    job.task.progress(`Verifying ${titled.length} tests`);
    let failed = culprits(titled, await runText(job, text), existing);
    // The user's own tests need not bear shuffling.
    if (failed.length === 0)
      failed = culprits(titled, await runText(job, text, ELSEWHERE), existing && { ...existing, tests: [] });
    if (failed.length === 0) return { text, titled, failures };
    const reasons = new Map(failed);
    kept = titled.flatMap(({ test }) => {
      if (!reasons.has(test)) return [test];
      const looser = loosened(test, printer.file.literals);
      if (!looser) failures.push(reasons.get(test)!);
      return looser ?? [];
    });
  }
}
