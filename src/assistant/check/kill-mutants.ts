import path from 'node:path';
import { keyOfTest, type MutationRecord } from '../../model/mutation-exchange';
import { NO_MUTANT } from '../../model/sites';
import type { TestResult } from '../../runners/runner';
import { currentText } from '../files';
import { runMutants, type Mutated, type MutationOutcome } from './mutation-run';
import { withTestsRepeated } from './repeated-tests';

/** Starting a test file costs far more than running a test, so one start repeats its tests for about this long. */
const REPEATS = { ms: 1500, most: 60, mostTests: 4000 };
const LIMITS = { ms: 15_000, timesSlower: 4, ticks: 100_000, timesMoreTicks: 100 };

/** A test, as it ran without a mutant. Tests with equal titles are told apart by `rank`. */
export interface Baseline {
  test: TestResult;
  rank: number;
  record: MutationRecord | undefined;
}

function grouped<Item extends Pick<MutationRecord, 'file' | 'titles'>>(items: Item[]): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) groups.set(keyOfTest(item), [...(groups.get(keyOfTest(item)) ?? []), item]);
  return groups;
}

export function baselinesOf({ tests, records }: MutationOutcome): Baseline[] {
  const recordsByKey = grouped(records);
  return [...grouped(tests.filter(({ status }) => status !== 'skipped'))].flatMap(([key, namesakes]) =>
    namesakes.map((test, rank) => ({ test, rank, record: recordsByKey.get(key)?.[rank] })),
  );
}

/** Tries mutants on one test file. */
class FileTrial {
  private readonly baselines: Baseline[];
  private readonly namesakes: Map<string, TestResult[]>;
  /** For each test that passes, the mutants that it has yet to try. */
  private readonly untried: Map<Baseline, number[]>;
  /** The mutants that get a run of the file to themselves. */
  private readonly loners: Set<number>;
  private readonly limits: { limitMs: number; tickLimit: number };

  constructor(
    private readonly mutated: Mutated,
    private readonly file: string,
    private readonly unmutated: MutationOutcome,
    private readonly alive: Set<number>,
  ) {
    const records = unmutated.records.filter((record) => record.file === file);
    this.baselines = baselinesOf(unmutated).filter(({ test }) => test.file === file);
    this.namesakes = grouped(this.baselines.map(({ test }) => test));
    const passing = this.baselines.filter(({ test }) => test.status === 'passed');
    this.untried = new Map(passing.map((each) => [each, each.record?.infecting ?? []]));
    this.loners = new Set(records.flatMap(({ titles, infecting }) => (titles ? [] : infecting)));
    this.limits = {
      limitMs: LIMITS.ms + LIMITS.timesSlower * unmutated.durationMs,
      tickLimit: LIMITS.ticks + LIMITS.timesMoreTicks * Math.max(0, ...records.map(({ ticks }) => ticks)),
    };
  }

  async run(report: () => void): Promise<void> {
    const text = currentText(this.file, this.mutated.overlays)!;
    const testMs = this.baselines.reduce((sum, { test }) => sum + test.durationMs + 1, 0);
    // A snapshot is filed under the number of times that its title has come up.
    const most = /Snapshot\(/.test(text) ? 1 : Math.min(REPEATS.most, REPEATS.mostTests / this.baselines.length);
    const turns = Math.max(1, Math.floor(Math.min(most, REPEATS.ms / testMs)));
    for (let plan = this.nextTurns(turns); plan.size > 0; plan = this.nextTurns(turns)) {
      report();
      if (await this.tryTogether(plan, text, turns > 1)) continue;
      for (const mutant of [...plan.values(), ...this.untried.values()].flat()) this.loners.add(mutant);
      break;
    }
    for (const mutant of this.loners) {
      report();
      if (this.alive.has(mutant) && (await this.killsAlone(mutant))) this.alive.delete(mutant);
    }
  }

  /** Gives each test its next mutants, first those that the fewest other tests try in this run. */
  private nextTurns(turns: number): Map<Baseline, number[]> {
    const plan = new Map<Baseline, number[]>();
    const takers = new Map<number, number>();
    for (const [baseline, all] of this.untried) {
      const open = all.filter((mutant) => this.alive.has(mutant));
      open.sort((a, b) => (takers.get(a) ?? 0) - (takers.get(b) ?? 0));
      const taken = open.splice(0, turns);
      for (const mutant of taken) takers.set(mutant, (takers.get(mutant) ?? 0) + 1);
      this.untried.set(baseline, open);
      if (taken.length > 0) plan.set(baseline, taken);
    }
    return plan;
  }

  /**
   * Runs each test once for each of its mutants, and once more without. False when a test fails without a mutant: then
   * tests leave something behind for each other, and no failure proves a kill.
   */
  private async tryTogether(plan: Map<Baseline, number[]>, text: string, repeats: boolean): Promise<boolean> {
    const { mutated, file } = this;
    const times = Math.max(...[...plan.values()].map(({ length }) => length)) + Number(repeats);
    const indexOf = ({ test, rank }: Baseline, turn: number): number =>
      turn * this.namesakes.get(keyOfTest(test))!.length + rank;
    const turns: Record<string, number[]> = {};
    for (const [baseline, mutants] of plan)
      mutants.forEach((mutant, turn) => ((turns[keyOfTest(baseline.test)] ??= [])[indexOf(baseline, turn)] = mutant));
    const overlays = { ...mutated.overlays, ...(repeats && { [file]: withTestsRepeated(text, file, times) }) };
    const outcome = await runMutants({ ...mutated, overlays }, { ...this.limits, testFiles: [file], turns });
    if (!outcome) return false;

    const results = grouped(outcome.tests.filter(({ status }) => status !== 'skipped'));
    const records = grouped(outcome.records);
    const killed: number[] = [];
    for (const baseline of this.untried.keys()) {
      const key = keyOfTest(baseline.test);
      for (let turn = 0; turn < times; turn++) {
        const mutant = plan.get(baseline)?.[turn] ?? NO_MUTANT;
        const status = results.get(key)?.[indexOf(baseline, turn)]?.status;
        if (status === undefined || (status === 'failed' && mutant === NO_MUTANT)) return false;
        if (status === 'failed') killed.push(mutant);
      }
      // Code that remembers its results is not run again by a repeated test.
      const again = repeats ? (records.get(key)?.[indexOf(baseline, times - 1)]?.infecting ?? []) : undefined;
      for (const mutant of plan.get(baseline) ?? []) if (again && !again.includes(mutant)) this.loners.add(mutant);
    }
    for (const mutant of killed) this.alive.delete(mutant);
    return true;
  }

  private async killsAlone(standing: number): Promise<boolean> {
    const outcome = await runMutants(this.mutated, { ...this.limits, testFiles: [this.file], standing });
    const passes = outcome?.tests.filter(({ status }) => status === 'passed').length ?? 0;
    return passes < this.untried.size || outcome!.errors.length > this.unmutated.errors.length;
  }
}

/** The mutants among `wanted` that no test fails on. `testFiles` are tried in their order. */
export async function survivorsAmong(
  mutated: Mutated,
  wanted: readonly number[],
  testFiles: readonly string[],
  unmutated: MutationOutcome,
): Promise<Set<number>> {
  const alive = new Set(wanted);
  const name = path.basename(mutated.file);
  const report = (): void =>
    mutated.task.progress(`${name}: ${wanted.length - alive.size} of ${wanted.length} mutants killed`);
  const passing = testFiles.filter((file) =>
    unmutated.tests.some((test) => test.file === file && test.status === 'passed'),
  );
  for (const file of passing) await new FileTrial(mutated, file, unmutated, alive).run(report);
  return alive;
}
