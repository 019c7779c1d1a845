import { deservesTest, isCode } from '../../model/subject/sites';
import { actionIndex, actionOf, nameOfStep, type Scenario, type Step } from '../../model/test/scenario';
import type { Execution } from '../../runtime/explore/execution';
import type { ScoredScenario, Search } from '../search';
import { callbackStep } from '../values/callbacks';
import type { Target } from '../values/scenario-maker';
import { cloneScenario } from '../values/slots';
import { Archive } from './archive';
import { withDoubtedValueChanged } from './doubts';
import { withEachStubFailing, withLoopsEnded } from './failing-stubs';
import { Frontier } from './frontier';
import { isWorthStubbing, replaceableSeams, usesLastResort, withReplaced } from './last-resort';

/** In executions. The search ends when it has gone this long without a new goal, or this long in all. */
const WORK = { plateau: 500, plateauPerOpenGoal: 80, longestPlateau: 1600, most: 12_000 };
/** The plateau once all code is reached: with a boundary or one outcome of an operand still open, and with nothing. */
const CLOSING_WORK = { someOpen: 300, noneOpen: 50 };
const LAST_RESORT_WORK = { plateau: 300, plateauPerOpenGoal: 60, longestPlateau: 1200, most: 16_000 };
const FIRST_ROUNDS = { plain: 2, all: 8 };
const MOST_LOOP_REPAIRS = 6;
const CALLS_OF_HANDLER = { atOnce: 4, most: 24 };
const MOST_DOUBT_ROUNDS = 3;
const TIME_SHARE = { real: 0.5, lastResort: 0.6 };

export interface Reach {
  archive: Archive;
  /** For each target that no valid scenario has as its action, the commonest reason. */
  obstacles: [string, string][];
}

function keyOf({ subject, name }: Target): string {
  return `${subject} ${name}`;
}

function keyOfAction(scenario: Scenario): string {
  return keyOf({ subject: scenario.subject, name: nameOfStep(actionOf(scenario)) });
}

class GoalSearch {
  readonly archive: Archive;
  private readonly frontier: Frontier;
  /** For each target without a valid scenario, how often each reason was given. */
  private readonly failures: Map<string, Map<string, number>>;
  private readonly loopRepairs = new Map<string, number>();
  private readonly handlerCalls = new Map<number, number>();
  private lastGain: number;
  /** The work that was done before this search. */
  private readonly start: number;
  /**
   * How many goals are open, how many of those are code to run, and how many no scenario reaches well. A member without
   * a normal end counts in each.
   */
  private left: { goals: number; code: number; illReached: number };

  constructor(
    private readonly search: Search,
    private readonly open: ReadonlySet<number>,
    private readonly onFound: (scenario: Scenario) => void,
  ) {
    this.archive = new Archive(search.random, search.owners);
    this.frontier = new Frontier(search.random);
    this.failures = new Map(search.scenarios.targets.map((target) => [keyOf(target), new Map()]));
    this.left = this.count();
    this.start = this.lastGain = search.executor.work;
  }

  get obstacles(): Reach['obstacles'] {
    const commonest = (reasons: Map<string, number>): string =>
      [...reasons].toSorted((a, b) => b[1] - a[1])[0]?.[0] ?? 'its subject could not be constructed';
    const stuck = this.search.scenarios.targets.filter((target) => this.failures.has(keyOf(target)));
    return stuck.map((target) => [target.name, commonest(this.failures.get(keyOf(target))!)]);
  }

  async consider(scenario: Scenario, isPlain = false): Promise<Execution | undefined> {
    const key = keyOfAction(scenario);
    const tried = await this.search.tryOut(scenario, isPlain ? this.search.plainFiller : undefined);
    if (!tried) return undefined;
    this.frontier.note(scenario, tried);
    await (tried.verdict === 'valid' ? this.noteValid(scenario, tried) : this.noteFailure(key, scenario, tried));
    if (tried.verdict === 'valid' && !tried.threw) await this.callHandlers(scenario, tried);
    return tried;
  }

  /** With every import that can run left as it is. */
  async withRealImports(): Promise<void> {
    const { search } = this;
    for (let round = 0; round < FIRST_ROUNDS.all && (round === 0 || !search.isPast(TIME_SHARE.real)); round++) {
      const isPlain = round < FIRST_ROUNDS.plain;
      for (const target of search.scenarios.targets) await this.consider(this.fresh(isPlain, target), isPlain);
    }
    await this.vary();
  }

  /**
   * Tries values that the types forbid, where nothing else reaches a check such as `if (!user) return` on a required
   * `user`.
   */
  async withBrokenPromises(): Promise<void> {
    const { search, archive } = this;
    const opensCode = ({ goal, distance }: Execution['approached'][number]): boolean =>
      distance === 0 && !archive.best.has(goal) && isCode(search.sites.goals[goal]!);
    for (let round = 0; round < MOST_DOUBT_ROUNDS && this.left.code > 0; round++) {
      const before = archive.best.size;
      for (const [goal, { scenario }] of search.isPast(TIME_SHARE.lastResort) ? [] : archive.pursued())
        for (const broken of await withDoubtedValueChanged(search, scenario, goal)) {
          const tried = await search.tryOut(broken, search.plainFiller);
          if (tried?.verdict === 'valid' && tried.approached.some(opensCode)) await this.noteValid(broken, tried);
        }
      if (archive.best.size === before) return;
      await this.vary(LAST_RESORT_WORK, TIME_SHARE.lastResort);
    }
  }

  private async vary(work = WORK, timeShare = TIME_SHARE.real): Promise<void> {
    const { search, archive } = this;
    const { executor, random, scenarios } = search;
    const closing = (): number => CLOSING_WORK[this.left.goals === 0 ? 'noneOpen' : 'someOpen'];
    const goesOn = (): boolean =>
      (executor.work - this.lastGain < (this.left.code === 0 ? closing() : plateauOf(work, this.left.goals)) ||
        this.frontier.isOpen) &&
      executor.work - this.start < work.most &&
      !search.isPast(timeShare);

    while (scenarios.targets.length > 0 && goesOn()) {
      const parent = this.parent();
      const isPlain = random.chance(0.4);
      await this.consider(
        parent ? await search.variationOf(parent, archive.any(), true) : this.fresh(isPlain),
        isPlain,
      );
    }
  }

  /** Goes on with imports stubbed, while code or a member's normal end is still out of reach. */
  async withStubbedImports(): Promise<void> {
    const { search, archive } = this;
    const { executor, random } = search;
    const replaceable = replaceableSeams(search.file);
    const goesOn = (): boolean =>
      this.left.illReached > 0 &&
      executor.work - this.lastGain < plateauOf(LAST_RESORT_WORK, this.left.illReached) &&
      executor.work - this.start < LAST_RESORT_WORK.most &&
      !search.isPast(TIME_SHARE.lastResort);

    // In `decode(parse(text))`, the real `decode` often throws on the invented answer of `parse`, so it is stubbed too.
    const considerOnward = async (scenario: Scenario, isPlain: boolean): Promise<void> => {
      const tried = await this.consider(scenario, isPlain);
      const last = tried?.interruption && [...tried.seams].at(-1);
      if (last && replaceable.includes(last) && !scenario.stubs.some(({ seam }) => seam === last))
        await considerOnward(withReplaced(search, scenario, [last]), true);
    };

    this.lastGain = executor.work;
    this.frontier.reopen();
    while (replaceable.length > 0 && search.scenarios.targets.length > 0 && goesOn()) {
      const parent = this.parent();
      const isPlain = random.chance(0.5);
      if (!parent) {
        const share = random.pick([0.5, 1]);
        const some = replaceable.filter(() => random.chance(share));
        await considerOnward(withReplaced(search, this.fresh(isPlain), some), isPlain);
        continue;
      }
      const called = (await search.guideOf(parent)).realSeams.filter((seam) => replaceable.includes(seam));
      const varies = called.length === 0 || (usesLastResort(parent.scenario) && random.chance(0.6));
      const scenario = varies
        ? await search.variationOf(parent, archive.any(), true)
        : withReplaced(search, parent.scenario, [random.pick(called)]);
      await considerOnward(scenario, isPlain);
    }
  }

  private async noteValid(scenario: Scenario, tried: Execution): Promise<void> {
    const { search, archive } = this;
    this.failures.delete(keyOfAction(scenario));
    const isGain = usesLastResort(scenario)
      ? archive.comesFurther(scenario, tried, (goal) => isWorthStubbing(search.sites.goals[goal]!))
      : archive.wouldGainFrom(scenario, tried, () => search.costOf(scenario, tried));
    const confirmed = isGain ? await search.confirm(scenario, tried) : undefined;
    if (!confirmed || !archive.add(confirmed.scored, confirmed.execution)) return;
    this.onFound(scenario);
    this.lastGain = search.executor.work;
    this.left = this.count();
    for (const failing of this.left.goals > 0 ? withEachStubFailing(search.maker, scenario, confirmed.execution) : [])
      await this.consider(failing);
  }

  /** Calls each function that the scenario returned or gave to a mock, and that nothing has entered yet. No branch distance leads there. */
  private async callHandlers(scenario: Scenario, { world }: Execution): Promise<void> {
    const { search, archive, handlerCalls } = this;
    const isOpen = (entry: number): boolean =>
      !archive.best.has(entry) && (handlerCalls.get(entry) ?? 0) < CALLS_OF_HANDLER.most;
    const tryCalls = async (entry: number | undefined, steps: () => Step[]): Promise<void> => {
      if (entry === undefined || !isOpen(entry)) return;
      handlerCalls.set(entry, (handlerCalls.get(entry) ?? 0) + CALLS_OF_HANDLER.atOnce);
      for (let count = 0; count < CALLS_OF_HANDLER.atOnce; count++) {
        const longer = cloneScenario(scenario);
        if (longer.steps.push(...steps()) > scenario.steps.length) await this.consider(longer, true);
      }
    };
    if (!search.callbacks.entries.some(isOpen)) return;
    for (const callback of search.callbacks.givenIn(scenario, world))
      await tryCalls(callback.entry, () => [callbackStep(search.plainMaker, callback)]);
    for (const entry of search.callbacks.returnedBy(scenario, world))
      await tryCalls(entry, () => search.plainScenarios.stepOn(scenario, actionIndex(scenario), true));
  }

  private async noteFailure(key: string, scenario: Scenario, tried: Execution): Promise<void> {
    const reasons = this.failures.get(key);
    reasons?.set(tried.reason!, (reasons.get(tried.reason!) ?? 0) + 1);
    const repairs = this.loopRepairs.get(key) ?? 0;
    const ended =
      tried.verdict === 'hang' && repairs < MOST_LOOP_REPAIRS ? withLoopsEnded(this.search.maker, scenario, tried) : [];
    this.search.noteFault(scenario, tried);
    if (ended.length > 0) this.loopRepairs.set(key, repairs + 1);
    for (const other of ended) await this.consider(other);
  }

  private count(): GoalSearch['left'] {
    const open = [...this.open].filter((goal) => this.isInSight(goal));
    const goals = open.filter((goal) => !this.archive.best.has(goal));
    const isToRun = (goal: number): boolean => deservesTest(this.search.sites.goals[goal]!);
    const code = goals.filter(isToRun);
    const isDue = (goal: number): boolean =>
      this.archive.best.has(goal) ? isToRun(goal) : isWorthStubbing(this.search.sites.goals[goal]!);
    const ill = open.filter((goal) => isDue(goal) && !this.archive.isReachedWell(goal));
    const members = this.withoutSuccess().length;
    return { goals: goals.length + members, code: code.length + members, illReached: ill.length + members };
  }

  /** Code outside the focus is worth searching for only once a decision that leads to it has run. */
  private isInSight(goal: number): boolean {
    const { plan, sites } = this.search;
    const { offset } = sites.goals[goal]!;
    const isInFocus = plan.ranges?.some(([start, end]) => start <= offset && offset < end) ?? true;
    return isInFocus || this.archive.best.has(goal) || this.archive.isPursued(goal);
  }

  private withoutSuccess(): Target[] {
    return this.search.scenarios.targets.filter((target) => !this.archive.successes.has(keyOf(target)));
  }

  /** A scenario to vary. Undefined when it is time for a new one. */
  private parent(): ScoredScenario | undefined {
    const { random } = this.search;
    const stopped = random.chance(0.3) ? this.frontier.pick() : undefined;
    return stopped ?? (random.chance(this.withoutSuccess().length > 0 ? 0.25 : 0.12) ? undefined : this.archive.pick());
  }

  private fresh(isPlain: boolean, target = this.neediestTarget()): Scenario {
    return (isPlain ? this.search.plainScenarios : this.search.scenarios).scenarioFor(target);
  }

  private neediestTarget(): Target {
    const { random, scenarios } = this.search;
    const stuck = this.withoutSuccess();
    return random.pick(stuck.length > 0 && random.chance(0.6) ? stuck : scenarios.targets);
  }
}

function plateauOf(work: typeof WORK, openGoals: number): number {
  return Math.min(work.longestPlateau, work.plateau + openGoals * work.plateauPerOpenGoal);
}

/** Searches for scenarios that reach every goal. `seeds` are tried first, and `onFound` hears of each that reaches a new one. */
export async function reachGoals(
  search: Search,
  open: ReadonlySet<number>,
  seeds: readonly Scenario[],
  onFound: (scenario: Scenario) => void,
): Promise<Reach> {
  const goals = new GoalSearch(search, open, onFound);
  for (const seed of seeds) await goals.consider(seed);
  await goals.withRealImports();
  await goals.withStubbedImports();
  await goals.withBrokenPromises();
  return { archive: goals.archive, obstacles: goals.obstacles };
}
