import path from 'node:path';
import { UserError } from '../../model/errors';
import { keyOfTest, type MutationRecord } from '../../model/exchange/mutation';
import { counted } from '../../report/counted';
import type { RunOutcome, TestResult } from '../../runners/runner';
import { runMutants, type Mutated, type MutationOutcome, type MutationRun } from './mutation-run';
import type { Patience } from './time-limits';

const RUN_LIMIT_MS = 600_000;
const PATIENCE = { leastMs: 5000, mostMs: 120_000, timesSlower: 4 };

/** A test, as it ran without a mutant. Tests with equal titles are told apart by `rank`. */
export interface Baseline {
  test: TestResult;
  rank: number;
  record: MutationRecord | undefined;
}

/** How the tests of a source run with its probes, and without any mutant. */
export interface Unmutated extends MutationOutcome {
  baselines: Baseline[];
  /** The tests that fail only because of the probes. */
  disturbed: TestResult[];
  /** What keeps a slow test from passing for one that a mutant made endless. */
  patience: Patience;
}

export function grouped<Item extends Pick<MutationRecord, 'file' | 'titles'>>(items: Item[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOfTest(item), [...(groups.get(keyOfTest(item)) ?? []), item]);
  return groups;
}

export function testsThatRan({ tests }: RunOutcome): Map<string, TestResult[]> {
  return grouped(tests.filter(({ status }) => status !== 'skipped'));
}

function baselinesOf(outcome: MutationOutcome): Baseline[] {
  const records = grouped(outcome.records);
  return [...testsThatRan(outcome)].flatMap(([key, namesakes]) =>
    namesakes.map((test, rank) => ({ test, rank, record: records.get(key)?.[rank] })),
  );
}

function failuresIn({ tests, errors }: RunOutcome): number {
  return errors.length + tests.filter(({ status }) => status === 'failed').length;
}

/** Probes slow a tight loop down many times, so what fails only with them runs again with more time. */
export async function runUnmutated(mutated: Mutated, testFiles: string[]): Promise<Unmutated> {
  const run = async (options: Pick<MutationRun, 'unprobed' | 'patience'>): Promise<MutationOutcome> => {
    if (testFiles.length === 0) return { tests: [], errors: [], records: [], durationMs: 0 };
    mutated.task.progress(`${path.basename(mutated.file)}: running ${counted(testFiles.length, 'test file')}`);
    const outcome = await runMutants(mutated, { ...options, testFiles, limitMs: RUN_LIMIT_MS });
    if (outcome) return outcome;
    throw new UserError(
      `The tests of ${mutated.file} did not end within ${RUN_LIMIT_MS / 60_000} minutes.`,
      'Skip the test that hangs.',
    );
  };
  const first = await run({});
  const plain = failuresIn(first) > 0 ? await run({ unprobed: true }) : first;
  const isSlowed = failuresIn(plain) < failuresIn(first);
  const outcome = isSlowed ? await run({ patience: { testMs: PATIENCE.mostMs, hookMs: PATIENCE.mostMs } }) : first;

  const [baselines, plainTests] = [baselinesOf(outcome), testsThatRan(plain)];
  const passesPlain = ({ test, rank }: Baseline): boolean =>
    plainTests.get(keyOfTest(test))?.[rank]?.status === 'passed';
  const roomFor = (ms: number): number => Math.max(PATIENCE.leastMs, PATIENCE.timesSlower * ms);
  const passing = baselines.filter(({ test }) => test.status === 'passed');
  return {
    ...outcome,
    baselines,
    disturbed: baselines.filter((each) => each.test.status === 'failed' && passesPlain(each)).map(({ test }) => test),
    patience: {
      testMs: roomFor(Math.max(0, ...passing.map(({ test }) => test.durationMs))),
      hookMs: isSlowed ? roomFor(outcome.durationMs) : undefined,
    },
  };
}
