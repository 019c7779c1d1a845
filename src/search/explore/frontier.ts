import type { Scenario } from '../../model/test/scenario';
import type { Execution } from '../../runtime/explore/execution';
import type { ScoredScenario } from '../search';
import type { Random } from '../values/random';
import { cloneScenario } from '../values/slots';

const KEPT_PER_STATEMENT = 3;
const MOST_ATTEMPTS = 120;

interface Stop {
  scenarios: ScoredScenario[];
  attempts: number;
}

/**
 * The statements that no scenario has got past, because a crash or another file's error ended it there. No branch
 * distance leads beyond them, so the search varies the scenarios that stopped.
 */
export class Frontier {
  private readonly stops = new Map<number, Stop>();
  private readonly passed = new Set<number>();

  constructor(private readonly random: Random) {}

  get isOpen(): boolean {
    return this.open().length > 0;
  }

  note(scenario: Scenario, { interruption, verdict, ending, approached }: Execution): void {
    const statement = interruption?.statement;
    if (statement !== undefined && !this.passed.has(statement)) this.keep(statement, scenario);
    if (verdict !== 'valid' || ending === 'stub-failed') return;
    for (const { goal, distance } of approached) {
      if (distance > 0 || goal === statement) continue;
      this.passed.add(goal);
      this.stops.delete(goal);
    }
  }

  /** A scenario that stopped at the statement which has had the fewest attempts. */
  pick(): ScoredScenario | undefined {
    const [stop] = this.open().toSorted((a, b) => a.attempts - b.attempts);
    if (!stop) return undefined;
    stop.attempts++;
    return this.random.pick(stop.scenarios);
  }

  /** Gives every statement its attempts anew, for a search with further means. */
  reopen(): void {
    for (const stop of this.stops.values()) stop.attempts = 0;
  }

  private open(): Stop[] {
    return [...this.stops.values()].filter(({ attempts }) => attempts < MOST_ATTEMPTS);
  }

  private keep(statement: number, scenario: Scenario): void {
    const stop = this.stops.get(statement) ?? { scenarios: [], attempts: 0 };
    this.stops.set(statement, stop);
    const kept = { scenario: cloneScenario(scenario), cost: 0 };
    if (stop.scenarios.length < KEPT_PER_STATEMENT) stop.scenarios.push(kept);
    else if (this.random.chance(0.2)) stop.scenarios[this.random.between(1, KEPT_PER_STATEMENT - 1)] = kept;
  }
}
