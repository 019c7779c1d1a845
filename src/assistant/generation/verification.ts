import { inspect } from 'node:util';
import type { TestCase } from '../../model/scenario';
import type { TitledTest } from '../../render/file/suite-printer';
import type { RunOutcome, TestResult } from '../../runners/runner';
import { requireReadable } from './encodings';
import type { Job } from './job';
import { loosened } from './loosening';
import { type RunOptions, runWatched } from './run-text';
import type { TypedText } from './typed-text';

const MOST_ROUNDS = 6;
const HUNG = 'it did not end';
const ELSEWHERE: RunOptions = { shuffleSeed: 20, env: { TZ: 'Asia/Kathmandu' }, typesChecked: true };

interface Printed {
  text: string;
  titled: TitledTest[];
}

export interface Verified extends Printed {
  /** Why tests were dropped. */
  failures: string[];
}

function keyOf({ titles }: { titles: string[] }): string {
  return JSON.stringify(titles);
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

/** The test that hung. Each hang costs seconds, so the second in one suite takes the rest of that suite with it. */
function hanging(titled: readonly TitledTest[], hung: TitledTest, hungSuites: Set<string>): [TestCase, string][] {
  const suiteOf = ({ titles }: TitledTest): string => keyOf({ titles: titles.slice(0, -1) });
  const dropped = hungSuites.has(suiteOf(hung)) ? titled.filter((each) => suiteOf(each) === suiteOf(hung)) : [hung];
  hungSuites.add(suiteOf(hung));
  return dropped.map(({ test }) => [test, `${hung.titles.join(' > ')}: ${HUNG}`]);
}

/** The new tests that would put a secret in the file. One in their shared set-up falls on them all. */
function revealing(
  { workspace: { secrets }, previousText = '' }: Job,
  { text, titled }: Printed,
): [TestCase, string][] {
  if (secrets.countIn(text) <= secrets.countIn(previousText)) return [];
  const whole = { depth: null, maxArrayLength: null, maxStringLength: null };
  const holders = titled.filter(
    ({ titles, test }) => secrets.countIn(inspect([titles, test.scenario, test.checks], whole)) > 0,
  );
  return (holders.length > 0 ? holders : titled).map(({ test, titles }) => [
    test,
    secrets.hide(`${titles.join(' > ')}: it would hold a secret`),
  ]);
}

/** Prints the tests and loosens or drops those that fail, until the text passes both as it is and shuffled in another time zone. */
export async function verify(
  job: Job,
  printer: TypedText,
  tests: readonly TestCase[],
  existing: RunOutcome | undefined,
): Promise<Verified> {
  const failures: string[] = [];
  const hungSuites = new Set<string>();
  let kept = tests;
  for (let round = 1; ; round++) {
    job.task.progress('Checking types');
    const { text, titled } = await printer.print(round > MOST_ROUNDS + 2 * hungSuites.size ? [] : kept);
    if (titled.length === 0) return { text, titled, failures };
    await requireReadable(job, text);
    job.task.progress(`Verifying ${titled.length} tests`);
    const failuresWith = async (options: RunOptions, before: RunOutcome | undefined): Promise<[TestCase, string][]> => {
      const outcome = await runWatched(job, text, titled, options);
      return 'hung' in outcome ? hanging(titled, outcome.hung, hungSuites) : culprits(titled, outcome, before);
    };
    let failed = revealing(job, { text, titled });
    if (failed.length === 0) failed = await failuresWith({ typesChecked: printer.vouchesForTypes }, existing);
    // The user's own tests need not bear shuffling.
    if (failed.length === 0) failed = await failuresWith(ELSEWHERE, existing && { ...existing, tests: [] });
    if (failed.length === 0) return { text, titled, failures };
    const reasons = new Map(failed);
    kept = titled.flatMap(({ test }) => {
      if (!reasons.has(test)) return [test];
      const looser = reasons.get(test)!.endsWith(HUNG) ? undefined : loosened(test, printer.file.literals);
      if (!looser) failures.push(reasons.get(test)!);
      return looser ?? [];
    });
  }
}
