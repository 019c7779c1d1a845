/** What one phase of a generation cost. */
export interface Timing {
  phase: string;
  ms: number;
  /** Of the process that took the time: the engine, or for the search's parts the test worker. */
  cpuMs: number;
  /** In runs of the code under test, of which a long one counts as several. */
  work?: number;
  parts?: Timing[];
}

/** Taken now, because the search pins the clocks. */
const { cpuUsage } = process;
const { bigint: nanoseconds } = process.hrtime;

interface Reading {
  ms: number;
  cpuMs: number;
  work: number;
}

/** Times phases that follow one another. A phase that comes round again is added to its first time. */
export class Stopwatch {
  private readonly laps = new Map<string, Timing>();
  private current: (Reading & { phase: string }) | undefined;

  constructor(
    private readonly work: () => number = () => 0,
    private readonly onEnter?: (phase: string) => void,
  ) {}

  /** Ends the phase under way, and begins the next. */
  enter(phase: string): void {
    this.stop();
    this.current = { phase, ...this.read() };
    this.onEnter?.(phase);
  }

  /** Ends the phase under way, of which another process may have timed the `parts`. Gives all phases so far. */
  stop(parts?: Timing[]): Timing[] {
    const [before, now] = [this.current, this.read()];
    this.current = undefined;
    if (before) {
      const { phase } = before;
      const { ms = 0, cpuMs = 0, work = 0 } = this.laps.get(phase) ?? {};
      this.laps.set(phase, {
        phase,
        ms: ms + now.ms - before.ms,
        cpuMs: cpuMs + now.cpuMs - before.cpuMs,
        work: work + now.work - before.work || undefined,
        parts,
      });
    }
    return [...this.laps.values()];
  }

  private read(): Reading {
    const { user, system } = cpuUsage();
    return {
      ms: Number(nanoseconds() / 1_000_000n),
      cpuMs: Math.round((user + system) / 1000),
      work: Math.round(this.work()),
    };
  }
}
