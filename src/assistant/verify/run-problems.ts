import path from 'node:path';
import { findTest } from '../../fixes/editing/tests';
import type { Location } from '../../model/location';
import { DAY_MS } from '../../model/words/samples';
import { scriptEnv } from '../../project/runner/wrappers';
import { counted } from '../../report/counted';
import type { TestError, TestResult } from '../../runners/runner';
import { quoted } from '../check/gaps';
import { run } from '../run/run';
import type { RunResult } from '../run/run-types';
import { assertionsIn, whyEmpty } from './assertions';
import { placeAt, placeOfTest, type Candidate } from './candidate';
import { PATIENCE_MS, runGuarded, type GuardedRun, type Variant } from './guarded-run';
import { withTestsReversed } from './reversed-tests';
import { quotedTitle, type Problem, type Warning } from './verify-types';

const OTHER_ZONE = 'Asia/Kathmandu';
const YEARS_AHEAD = 10;
const YEAR_MS = 365 * DAY_MS;
const LONGEST_ERROR = 400;

/** What running a test file shows. */
export interface RunVerdict {
  /** False when it did not load, did not end, or ran no test. */
  hasRun: boolean;
  problems: Problem[];
  warnings: Warning[];
  tests: TestResult[];
  reads: string[];
  notes: string[];
}

export const NOT_RUN: RunVerdict = { hasRun: false, problems: [], warnings: [], tests: [], reads: [], notes: [] };

type Titled = { titles: string[] };

function isSame(a: string[] | undefined, b: string[] | undefined): boolean {
  return JSON.stringify(a) === JSON.stringify(b);
}

/** On one line, without the code frame and the stack that some runners add. */
function summaryOf(error: TestError | undefined): string {
  const lines = (error?.message ?? '').split(/\n\s*(?:at |>? *\d+ \|)/, 1)[0]!;
  const text = lines.replace(/\s+/g, ' ').trim();
  return text.length > LONGEST_ERROR ? `${text.slice(0, LONGEST_ERROR)}…` : text;
}

function placeOfError(candidate: Candidate, error: TestError | undefined, test?: TestResult): Location {
  if (error?.location?.file === candidate.file) return error.location;
  return test ? placeOfTest(candidate, test) : placeAt(candidate.syntax, 0);
}

function outsideProblems(candidate: Candidate, { accesses, tests, errors }: GuardedRun): Problem[] {
  const blocked = accesses.filter(({ access }) => access.blocked);
  return blocked
    .filter(({ titles }, index) => blocked.findIndex((other) => isSame(other.titles, titles)) === index)
    .map(({ titles, access: { api, target } }) => {
      const test = tests.find((each) => isSame(each.titles, titles));
      const who = titles ? quotedTitle(titles) : 'Before or between its tests, the file';
      return {
        kind: 'outside',
        ...placeOfError(candidate, (test?.errors ?? errors)[0], test),
        message: `${who} reaches outside through ${api}(${target}). Mock that call, or name it under "allow" in uta.config.json.`,
        test: titles,
      };
    });
}

function failure(candidate: Candidate, test: TestResult, { recommendations }: RunResult): Problem {
  const { titles, errors } = test;
  const change = recommendations.find((each) => each.kind === 'changed-outcome' && isSame(each.test, titles))?.change;
  const why = change ? `it expects ${change.old}, and the code gives ${change.new}.` : summaryOf(errors[0]);
  return {
    kind: 'fails',
    ...placeOfError(candidate, errors[0], test),
    message: `${quotedTitle(titles)} fails: ${why}`,
    test: titles,
    mismatch: change && { expected: change.old, actual: change.new },
  };
}

/** The problem of a run in which no test came to an end. */
function standstill(candidate: Candidate, { hung, errors: [error] }: GuardedRun): Problem {
  const { titles } = hung ?? {};
  if (titles) {
    const message = `${quotedTitle(titles)} does not end within ${PATIENCE_MS.test / 1000} seconds.`;
    return { kind: 'fails', ...placeOfTest(candidate, { titles }), message, test: titles };
  }
  const why = error ? `No test ran: ${summaryOf(error)}` : 'No test ran: the file has none that is not skipped.';
  const message = hung ? `Loading the file, or one of its hooks, does not end.` : why;
  return { kind: 'fails', ...placeOfError(candidate, error), message };
}

function failedIn({ tests, hung }: GuardedRun, { titles }: Titled): TestResult | boolean {
  return tests.find((each) => each.status === 'failed' && isSame(each.titles, titles)) ?? isSame(hung?.titles, titles);
}

/** Runs the tests backwards in another time zone. Where one then fails, further runs tell why. */
async function unstableProblems(candidate: Candidate, passed: TestResult[]): Promise<Problem[]> {
  const text = withTestsReversed(candidate.syntax);
  // Tests may count on a zone that their own command sets.
  const env: Variant['env'] = 'TZ' in scriptEnv(candidate.project.runner) ? {} : { TZ: OTHER_ZONE };
  const second = await runGuarded(candidate, { text, env });
  const shaky = passed.filter((test) => failedIn(second, test));
  if (shaky.length === 0) return [];
  const causes: [GuardedRun, string][] = [
    [await runGuarded(candidate), 'in one run and fails in the next'],
    [await runGuarded(candidate, { text }), 'in the order of the file, and fails when the tests run backwards'],
    [await runGuarded(candidate, { env }), `here, and fails in the time zone ${OTHER_ZONE}`],
    [second, 'in some runs and fails in others'],
  ];
  return shaky.map((test) => {
    const [failing, cause] = causes.find(([each]) => failedIn(each, test))!;
    const result = failedIn(failing, test);
    const why = typeof result === 'object' ? summaryOf(result.errors[0]) : 'it does not end.';
    const message = `${quotedTitle(test.titles)} passes ${cause}: ${why}`;
    return { kind: 'unstable', ...placeOfTest(candidate, test), message, test: test.titles };
  });
}

/** The tests that made no assertion in the run, and those whose every assertion holds whatever the code does. */
function emptyProblems(candidate: Candidate, { tests }: RunResult): Problem[] {
  const passed = tests.filter(({ status }) => status === 'passed');
  return passed.flatMap(({ titles, location, assertions }) => {
    const body = findTest(candidate.syntax, { test: titles, testLine: location?.line })?.callback;
    const written = body ? assertionsIn(body) : [];
    const isHollow = written.length > 0 && written.length >= (assertions ?? 0) && written.every(whyEmpty);
    if (assertions !== 0 && !isHollow) return [];
    const unreached = written.length > 0 ? 'the run reaches none of its assertions' : 'it fails only on a crash';
    const why = isHollow ? `${quoted(written[0]!.whole.getText())} ${whyEmpty(written[0]!)}` : unreached;
    const message = `${quotedTitle(titles)} asserts nothing: ${why}.`;
    return { kind: 'no-assertion', ...placeOfTest(candidate, { titles, location }), message, test: titles };
  });
}

function runTraced({ workspace, task, file, overlays }: Candidate, clockShiftMs?: number): Promise<RunResult> {
  const trial = { isolate: true, isTrial: true, judgesChange: true, invented: true };
  return run(workspace, { files: [file], overlays, clockShiftMs, ...trial }, { ...task, progress: () => {} });
}

/** A library keeps the real time meanwhile, so a failure is no proof. */
async function clockWarnings(candidate: Candidate, today: RunResult): Promise<Warning[]> {
  if (!today.recommendations.some(({ kind }) => kind === 'real-clock')) return [];
  const passesToday = ({ titles }: Titled): boolean =>
    today.tests.some((each) => each.status === 'passed' && isSame(each.titles, titles));
  const { tests } = await runTraced(candidate, YEARS_AHEAD * YEAR_MS);
  return tests
    .filter((test) => test.status === 'failed' && passesToday(test))
    .map((test) => ({
      kind: 'real-clock',
      ...placeOfTest(candidate, test),
      message: `${quotedTitle(test.titles)} reads the real clock, and fails when that is ${YEARS_AHEAD} years ahead. Set the time in the test.`,
    }));
}

/** Runs a test file as it is written, then backwards, then under the tracer, which counts its assertions. */
export async function judgeRuns(candidate: Candidate): Promise<RunVerdict> {
  const name = path.basename(candidate.file);
  candidate.task.progress(`${name}: running the tests`);
  const first = await runGuarded(candidate);
  const { tests, errors, accesses } = first;
  const reads = accesses.flatMap(({ access }) => (access.kind === 'file-read' ? access.target : []));
  const outside = outsideProblems(candidate, first);
  const withStatus = (status: TestResult['status']): TestResult[] =>
    tests.filter((test) => test.status === status && !outside.some((problem) => isSame(problem.test, test.titles)));
  if (tests.every(({ status }) => status === 'skipped'))
    return { ...NOT_RUN, reads, problems: [...outside, standstill(candidate, first)] };

  candidate.task.progress(`${name}: running the tests again`);
  const unstable = await unstableProblems(candidate, withStatus('passed'));
  const traced = await runTraced(candidate);
  const skipped = withStatus('skipped');
  return {
    hasRun: true,
    problems: [
      ...withStatus('failed').map((test) => failure(candidate, test, traced)),
      ...errors.map((error): Problem => ({
        kind: 'fails',
        ...placeOfError(candidate, error),
        message: `The run has an error outside any test: ${summaryOf(error)}`,
      })),
      ...outside,
      ...unstable,
      ...emptyProblems(candidate, traced),
    ],
    warnings: await clockWarnings(candidate, traced),
    tests,
    reads,
    notes:
      skipped.length > 0
        ? [`${name}: the runner skipped ${counted(skipped.length, 'test')}, as it does for .skip and beside .only.`]
        : [],
  };
}
