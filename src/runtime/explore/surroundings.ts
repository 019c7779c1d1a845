import nodeTimers from 'node:timers';
import { withGlobal, type Clock, type FakeMethod } from '@sinonjs/fake-timers';
import type { PinnedVariable } from '../../model/test/module-mock';
import type { Scenario } from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { PINNED_NOW } from '../../model/words/samples';
import { limitAllocations } from './allocations';
import { quieten } from './quiet';

const MOST_TIMERS = 40;
const MOST_JOB_ROUNDS = 30;
const FAKED: FakeMethod[] = [
  'setTimeout',
  'clearTimeout',
  'setInterval',
  'clearInterval',
  'setImmediate',
  'clearImmediate',
  'Date',
  'performance',
  'hrtime',
];

// Not the globals, which a DOM environment may lack or replace.
const { setImmediate: realImmediate, setTimeout: realTimeout } = nodeTimers;
const { now: realNow } = Date;
const { nextTick } = process;

/** The true time, which the pinned clock does not touch. */
export function wallClock(): number {
  return realNow();
}

/** Resolves once every promise job that is due has run. */
export function drain(): Promise<void> {
  return new Promise((resolve) => realImmediate(resolve));
}

/**
 * Resolves when `settling` does, or else once the promise jobs and ticks that are due have run. Unlike `drain` it gives
 * the event loop no turn, in which work in Node's thread pool might or might not end.
 */
export function settleByJobs(settling: PromiseLike<void>): Promise<void> {
  return new Promise((resolve) => {
    let rounds = MOST_JOB_ROUNDS;
    const round = (): void => (rounds-- > 0 ? void Promise.resolve().then(() => nextTick(round)) : resolve());
    void settling.then(() => ((rounds = 0), resolve()));
    round();
  });
}

export function pause(ms: number): Promise<void> {
  return new Promise((resolve) => realTimeout(resolve, ms));
}

/** Pins the clock, randomness and environment for each scenario, and notes which of them it uses. */
export class Surroundings {
  uses: TestCase['uses'] = { clock: false, random: false, environment: [], atConstruction: false };
  overallocated = false;
  private readonly unlimit = limitAllocations(() => (this.overallocated = true));
  private readonly clock: Clock;
  private scenario: Scenario | undefined;
  private readonly realEnvironment = process.env;
  private readonly unquieten = quieten();

  constructor(
    variables: readonly string[],
    private readonly pinned: readonly PinnedVariable[],
  ) {
    const timers = withGlobal(globalThis);
    this.clock = timers.install({ now: PINNED_NOW, toFake: FAKED.filter((name) => name in timers.timers) });
    // Everything that the clock fakes goes through this one property.
    let now = this.clock.now;
    Object.defineProperty(this.clock, 'now', {
      get: () => ((this.uses.clock = true), now),
      set: (value: number) => (now = value),
    });
    Math.random = (): number => ((this.uses.random = true), this.scenario?.random ?? 0);
    if (variables.length === 0) return;
    process.env = new Proxy(this.realEnvironment, {
      get: (target, name: string) => (variables.includes(name) ? this.variable(name) : target[name]),
      // A validator such as `schema.parse(process.env)` lists the keys, so the pinned variables must be among them.
      ownKeys: (target) => [
        ...Object.keys(target).filter((name) => !variables.includes(name)),
        ...variables.filter((name) => this.variable(name) !== undefined),
      ],
      getOwnPropertyDescriptor: (target, name: string) => {
        const value = variables.includes(name) ? this.variable(name) : target[name];
        return value === undefined ? undefined : { value, enumerable: true, writable: true, configurable: true };
      },
      set: (target, name: string, value: string) => Reflect.set(target, name, value),
    });
  }

  enter(scenario: Scenario): void {
    this.clock.reset();
    this.scenario = scenario;
    this.overallocated = false;
    this.uses = { clock: false, random: false, environment: [], atConstruction: false };
  }

  /** The runner needs its timers back to finish. */
  release(): void {
    this.clock.uninstall();
    this.unlimit();
    this.unquieten();
    process.env = this.realEnvironment;
  }

  setTimeZone(zone: string): void {
    this.realEnvironment.TZ = zone;
  }

  /** Runs some work without noting that it reads the clock or randomness. */
  readonly unwatched = async <Result>(work: () => Promise<Result>): Promise<Result> => {
    const { clock, random } = this.uses;
    return work().finally(() => Object.assign(this.uses, { clock, random }));
  };

  /** What has been used so far was used by the subject's constructor. */
  noteConstruction(): void {
    this.uses.atConstruction = this.uses.random || this.uses.environment.length > 0;
    this.uses.timerAtConstruction = this.hasTimers;
  }

  get hasTimers(): boolean {
    return this.uses.clock && this.clock.countTimers() > 0;
  }

  /** Fires the next timer, and returns the time that passed. */
  async fireNext(): Promise<number> {
    const before = this.clock.now;
    this.clock.next();
    // While a runner moves its clock, a timer without delay that a promise job starts is due a millisecond later.
    Object.assign(this.clock, { duringTick: true });
    await drain();
    Object.assign(this.clock, { duringTick: false });
    return this.clock.now - before;
  }

  /** As the runners' `advanceTimersByTimeAsync`, without its real delays. False when too many timers are due. */
  async advance(ms: number): Promise<boolean> {
    await drain();
    const end = this.clock.now + ms;
    for (let fired = 0; (this.delays()[0] ?? Infinity) <= end - this.clock.now; fired++) {
      if (fired > MOST_TIMERS) return false;
      await this.fireNext();
    }
    this.clock.tick(Math.max(0, end - this.clock.now));
    return true;
  }

  /** How long until each timer is due, the next first. */
  delays(): number[] {
    const { timers } = this.clock as { timers?: Map<number, { callAt: number }> };
    return [...(timers?.values() ?? [])].map((timer) => timer.callAt - this.clock.now).sort((a, b) => a - b);
  }

  private variable(name: string): string | undefined {
    if (!this.uses.environment.includes(name)) this.uses.environment.push(name);
    return [...(this.scenario?.environment ?? []), ...this.pinned].find((variable) => variable.name === name)?.value;
  }
}
