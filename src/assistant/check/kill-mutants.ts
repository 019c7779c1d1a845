import path from 'node:path';
import { keyOfTest } from '../../model/exchange/mutation';
import { NO_MUTANT } from '../../model/subject/sites';
import { grouped, type Baseline, type Unmutated } from './baselines';
import { FileRuns, type Schedule } from './file-runs';
import type { Mutated } from './mutation-run';
import { withSuitesRepeated, withTestsRepeated } from './repeated-tests';

/** Starting a test file costs far more than running a test, so one start repeats its tests for about this long. */
const REPEATS = { ms: 1500, most: 60, mostTests: 4000 };

/** Each mutant between two turns without any, after up to as many turns again that show the test to bear repeating. */
function provingTurns({ test }: Baseline, mutants: readonly number[]): number[] {
  const affordable = Math.max(2, Math.floor(REPEATS.ms / test.durationMs));
  const control = Array<number>(Math.min(2 * mutants.length + 1, affordable)).fill(NO_MUTANT);
  return [...control, ...mutants.flatMap((mutant) => [mutant, NO_MUTANT])];
}

/** Tries mutants on one test file. A mutant is killed only when two runs have failed on it. */
class FileTrial {
  /** For each test that passes, the mutants that it has yet to try. */
  private readonly untried: Schedule;
  /** The mutants on which a test has failed once, with that test. */
  readonly suspects = new Map<number, Baseline>();
  /** The mutants that get runs of the file to themselves. */
  private readonly loners: Set<number>;

  constructor(
    private readonly runs: FileRuns,
    { records }: Unmutated,
    private readonly alive: Set<number>,
  ) {
    this.untried = new Map(runs.passing.map((each) => [each, each.record?.infecting ?? []]));
    const outsideTests = records.filter(({ file, titles }) => file === runs.file && !titles);
    this.loners = new Set(outsideTests.flatMap(({ infecting }) => infecting));
  }

  async run(report: () => void): Promise<void> {
    const { runs, alive, suspects, loners } = this;
    report();
    const isOrderly = (await this.findSuspects()) && (await this.confirmSuspects());
    // Where tests leave something behind for each other, one may notice the mutant of another.
    const doubtful = isOrderly ? suspects.keys() : runs.passing.flatMap(({ record }) => record?.infecting ?? []);
    for (const mutant of new Set([...loners, ...doubtful])) {
      report();
      if (!alive.has(mutant) || !(await runs.failsWith(mutant))) continue;
      if (suspects.has(mutant) || (await runs.failsWith(mutant))) alive.delete(mutant);
    }
  }

  /** Runs each test once for each of its mutants, and once more without. False when one fails without a mutant. */
  private async findSuspects(): Promise<boolean> {
    const { text, file, baselines, testMs } = this.runs;
    // A snapshot is filed under the number of times that its title has come up.
    const repeats = !/Snapshot\(/.test(text);
    const most = Math.min(REPEATS.most, REPEATS.mostTests / baselines.length, REPEATS.ms / testMs);
    const size = repeats ? Math.max(1, Math.floor(most)) : 1;
    for (let schedule = this.nextTurns(size); schedule.size > 0; schedule = this.nextTurns(size)) {
      const times = Math.max(...[...schedule.values()].map(({ length }) => length)) + Number(repeats);
      const results = await this.runs.inTurns(repeats ? withSuitesRepeated(text, file, times) : text, schedule);
      if (!results) return false;
      for (const [baseline, turns] of results) {
        if (turns.length < times || turns.some(({ mutant, failed }) => failed && mutant === NO_MUTANT)) return false;
        for (const { mutant, failed, infecting } of turns.filter((turn) => turn.mutant !== NO_MUTANT)) {
          if (failed && !this.suspects.has(mutant)) this.suspects.set(mutant, baseline);
          // Code that remembers its results is not run again by a repeated test.
          if (repeats && ![infecting, turns.at(-1)!.infecting].every((each) => each.includes(mutant)))
            this.loners.add(mutant);
        }
      }
    }
    return true;
  }

  /** Gives each test its next mutants, first those that the fewest other tests try in this run. */
  private nextTurns(size: number): Schedule {
    const schedule: Schedule = new Map();
    const takers = new Map<number, number>();
    for (const [baseline, all] of this.untried) {
      const open = all.filter((mutant) => this.alive.has(mutant) && !this.suspects.has(mutant));
      open.sort((a, b) => (takers.get(a) ?? 0) - (takers.get(b) ?? 0));
      const taken = open.splice(0, size);
      for (const mutant of taken) takers.set(mutant, (takers.get(mutant) ?? 0) + 1);
      this.untried.set(baseline, open);
      if (taken.length > 0) schedule.set(baseline, taken);
    }
    return schedule;
  }

  /**
   * Repeats each test that failed by itself, so that no other test's mutant comes between its turns. A suspect stays one
   * if its test does not bear that. False when a test passes on the mutant that it had failed on.
   */
  private async confirmSuspects(): Promise<boolean> {
    const { text, file, baselines } = this.runs;
    const namesakes = grouped(baselines.map(({ test }) => test));
    const schedule: Schedule = new Map();
    for (const baseline of new Set(this.suspects.values())) {
      const { location } = baseline.test;
      const own = [...this.suspects].filter(([, suspecting]) => suspecting === baseline).map(([mutant]) => mutant);
      // Only the rows of one table take their turns in a known order.
      const isTold = namesakes.get(keyOfTest(baseline.test))!.every((test) => test.location?.line === location?.line);
      if (location && isTold) schedule.set(baseline, provingTurns(baseline, own));
    }
    if (schedule.size === 0) return true;
    const times = [...schedule].map(([{ test }, { length }]): [number, number] => [test.location!.line, length]);
    const results = await this.runs.inTurns(withTestsRepeated(text, file, times), schedule);
    let isConsistent = true;
    for (const [baseline, turns] of results ?? []) {
      if (turns.some(({ mutant, failed }) => failed && mutant === NO_MUTANT)) continue;
      if (turns.length < (schedule.get(baseline)?.length ?? 0)) continue;
      for (const { mutant, failed, infecting } of turns.filter((turn) => turn.mutant !== NO_MUTANT)) {
        if (failed) this.alive.delete(mutant);
        else if (infecting.includes(mutant) && !/Snapshot\(/.test(text)) isConsistent = false;
      }
    }
    return isConsistent;
  }
}

/** The mutants among `wanted` that no test fails on, and for most others a test that does. `testFiles` are tried in their order. */
export async function survivorsAmong(
  mutated: Mutated,
  wanted: readonly number[],
  testFiles: readonly string[],
  unmutated: Unmutated,
): Promise<{ survivors: Set<number>; killers: Map<number, Baseline> }> {
  const alive = new Set(wanted);
  const killers = new Map<number, Baseline>();
  const name = path.basename(mutated.file);
  const report = (): void =>
    mutated.task.progress(`${name}: ${wanted.length - alive.size} of ${wanted.length} mutants killed`);
  for (const file of testFiles) {
    const runs = new FileRuns(mutated, file, unmutated);
    if (runs.passing.length === 0) continue;
    const trial = new FileTrial(runs, unmutated, alive);
    await trial.run(report);
    for (const [mutant, test] of trial.suspects) if (!alive.has(mutant)) killers.set(mutant, test);
  }
  return { survivors: alive, killers };
}
