import { keyOfTest } from '../../model/exchange/mutation';
import { NO_MUTANT } from '../../model/subject/sites';
import { currentText } from '../edits/files';
import { grouped, testsThatRan, type Baseline, type Unmutated } from './baselines';
import { runMutants, type Mutated, type MutationOutcome, type MutationRun } from './mutation-run';

const LIMITS = { ms: 15_000, timesSlower: 4 };
/** A mutant may make a short test far longer and still end, but a long one could then not be waited for. */
const TICKS = { least: 100_000, times: 100, leastOfLong: 2_000_000, timesOfLong: 3 };

/** For some tests, the mutant to switch on each time that they run. */
export type Schedule = Map<Baseline, number[]>;

/** One run of a test. */
export interface Turn {
  mutant: number;
  failed: boolean;
  /** The mutants that would have changed a value in it. */
  infecting: number[];
}

/** Runs one test file on the mutants of a source. */
export class FileRuns {
  readonly text: string;
  readonly baselines: Baseline[];
  readonly passing: Baseline[];
  /** How long all of its tests take. */
  readonly testMs: number;
  private readonly tickLimit: number;

  constructor(
    private readonly mutated: Mutated,
    readonly file: string,
    private readonly unmutated: Unmutated,
  ) {
    this.text = currentText(file, mutated.overlays)!;
    this.baselines = unmutated.baselines.filter(({ test }) => test.file === file);
    this.passing = this.baselines.filter(({ test }) => test.status === 'passed');
    this.testMs = this.baselines.reduce((sum, { test }) => sum + test.durationMs + 1, 0);
    const ticks = Math.max(0, ...unmutated.records.map((record) => (record.file === file ? record.ticks : 0)));
    this.tickLimit = Math.min(TICKS.least + TICKS.times * ticks, TICKS.leastOfLong + TICKS.timesOfLong * ticks);
  }

  /**
   * Runs `text`, which repeats tests, in the file's place, and gives the turns of each test that passed before.
   * Undefined when the run did not end, or the runner retried a test, which puts the turns out of step.
   */
  async inTurns(text: string, schedule: Schedule): Promise<Map<Baseline, Turn[]> | undefined> {
    const namesakes = grouped(this.baselines.map(({ test }) => test));
    const indexOf = ({ test, rank }: Baseline, turn: number): number =>
      turn * namesakes.get(keyOfTest(test))!.length + rank;
    const turns: Record<string, number[]> = {};
    for (const [baseline, mutants] of schedule)
      mutants.forEach((mutant, turn) => ((turns[keyOfTest(baseline.test)] ??= [])[indexOf(baseline, turn)] = mutant));
    const times = Math.max(...[...schedule.values()].map(({ length }) => length));
    const outcome = await this.run({ turns }, times, text);
    if (!outcome) return undefined;

    const [results, records] = [testsThatRan(outcome), grouped(outcome.records)];
    if ([...results].some(([key, { length }]) => (records.get(key)?.length ?? 0) > length)) return undefined;
    const turnsOf = (baseline: Baseline): Turn[] => {
      const key = keyOfTest(baseline.test);
      const own = (results.get(key) ?? [])
        .map((_, turn) => indexOf(baseline, turn))
        .filter((at) => results.get(key)![at]);
      return own.map((at) => ({
        mutant: turns[key]?.[at] ?? NO_MUTANT,
        failed: results.get(key)![at]!.status === 'failed',
        infecting: records.get(key)?.[at]?.infecting ?? [],
      }));
    };
    return new Map(this.passing.map((baseline) => [baseline, turnsOf(baseline)]));
  }

  /** Whether the file as it is written fails with a mutant that is on from start to end. */
  async failsWith(standing: number): Promise<boolean> {
    const outcome = await this.run({ standing }, 1, this.text);
    if (!outcome) return true;
    const results = testsThatRan(outcome);
    const known = this.unmutated.errors.map(({ message }) => message);
    return (
      this.passing.some(({ test, rank }) => results.get(keyOfTest(test))?.[rank]?.status !== 'passed') ||
      outcome.errors.some(({ message }) => !known.includes(message))
    );
  }

  private run(
    mutants: Pick<MutationRun, 'turns' | 'standing'>,
    times: number,
    text: string,
  ): Promise<MutationOutcome | undefined> {
    const { mutated, file, tickLimit, unmutated } = this;
    const limitMs = LIMITS.ms + LIMITS.timesSlower * (unmutated.durationMs + times * this.testMs);
    const overlays = { ...mutated.overlays, [file]: text };
    const { patience } = unmutated;
    return runMutants({ ...mutated, overlays }, { ...mutants, testFiles: [file], limitMs, tickLimit, patience });
  }
}
