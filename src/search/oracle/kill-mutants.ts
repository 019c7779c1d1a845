import type { Change } from '../../model/test/change';
import { actsOnInstance, keyOf, nameOfStep, type Check, type Scenario } from '../../model/test/scenario';
import { fingerprint } from '../../model/test/value';
import { showsOnlyType } from '../baseline/bare-results';
import { attempt, isCreation, isSensible, isSteady, type Case } from '../case';
import type { Archive } from '../explore/archive';
import type { ScoredScenario, Search } from '../search';
import type { Chosen, Suite } from '../suite';
import { cloneScenario } from '../values/slots';
import { callRuns, listOrders } from '../variations/arrangements';
import { changesOf } from '../variations/conditions';
import { detailMoves } from '../variations/detail-moves';
import { withNearestParent } from '../variations/differences';
import { stateMoves } from '../variations/earlier-steps';
import { limitMoves } from '../variations/limit-moves';
import type { Move } from '../variations/move';
import { isPlain } from '../variations/plainness';
import { textMoves } from '../variations/text-moves';
import { typeMoves } from '../variations/type-moves';
import { movedTowards, withNeededChanges } from '../variations/witnesses';
import { asAsserted, withoutRepeats } from './choose-checks';
import { effectsOf } from './effects';
import { byTellingness } from './main-checks';
import { failsIn, mutatedRun, noticing } from './observe';

/** `work` is in executions, for one round over all tests. `attempts` are for one mutant, since some can never be killed. */
interface Effort {
  work: number;
  attempts: number;
}

const EFFORT = {
  changes: { work: 2000, attempts: 40 },
  calls: { work: 1200, attempts: 40 },
  arrangements: { work: 2000, attempts: 150 },
} satisfies Record<string, Effort>;
/** In executions, for the random search: in all, and without a kill. */
const WORK = { random: 1500, plateau: 300, plateauPerSurvivor: 40 };
const MOST_ATTEMPTS = { known: 40, random: 200 };
/** How many changes from its baseline a test may have if it only kills a mutant, by how it was found. */
const MOST_CHANGES = { forOperand: 3, systematic: 2, byChance: 1 };
/** The mutants of a decision's operands, which show only once the other operands let them decide. */
const OF_OPERAND = /^(true|false|[<>]=?)$/;
const TIME_SHARE = 0.8;

/** Tries each mutant on the tests, and adds the assertion or the variation that it takes to notice it. */
class MutantHunt {
  private readonly killed = new Set<number>();
  private readonly attempts = new Map<number, number>();
  private readonly atCreation: ReadonlySet<number>;

  constructor(
    private readonly search: Search,
    private readonly suite: Suite,
    private readonly baselines: readonly Case[],
  ) {
    this.atCreation = new Set(baselines.filter(isCreation).flatMap(({ execution }) => execution.infecting));
  }

  /** A mutant that an assertion notices already adds none. */
  async withTests(tests: readonly Chosen[]): Promise<void> {
    const { search } = this;
    for (const mutant of new Set(tests.flatMap((test) => this.livingIn(test)))) {
      let spare: [Chosen, Check] | undefined;
      const isOwn = (test: Case): number => Number(search.owners.ownsMutant(test.member, mutant));
      for (const test of tests
        .filter(({ execution }) => execution.infecting.includes(mutant))
        .toSorted((a, b) => isOwn(b) - isOwn(a))) {
        const mutated = search.isPast(1) ? undefined : await mutatedRun(search, test, mutant);
        if (!mutated) continue;
        if (mutated === 'ends otherwise' || test.checks.some((check) => failsIn(mutated, check))) {
          this.note(test, mutant);
          break;
        }
        const [check] = byTellingness(noticing(test, mutated));
        // A method's test does not assert a field that only the constructor sets.
        const isStray = check?.observation.at === 'member' && this.atCreation.has(mutant) && !isCreation(test);
        if (check && !isStray) spare ??= [test, check];
      }
      if (!spare || this.killed.has(mutant)) continue;
      const [test, check] = spare;
      const at = test.checks.findIndex(({ observation }) => keyOf(observation) === keyOf(check.observation));
      test.checks.splice(at < 0 ? test.checks.length : at, 1, asAsserted(search.file, test, check));
      test.checks = withoutRepeats(test, test.checks);
      this.note(test, mutant);
    }
  }

  async withCase(each: Case, most: number): Promise<Chosen | undefined> {
    const isFit =
      this.livingIn(each, most).length > 0 && !this.suite.has(each) && (await this.isWorthReading(each, 'forOperand'));
    const mutant = isFit ? await this.firstKill(each, most) : undefined;
    if (mutant === undefined) return undefined;
    const plainer = await withNeededChanges(this.search, each, (other) => this.kills(other, mutant));
    const origin = OF_OPERAND.test(this.search.sites.mutants[mutant]!.replacement) ? 'forOperand' : 'systematic';
    return (await this.isWorthReading(plainer, origin)) ? this.add(plainer) : undefined;
  }

  /** Makes further changes to each test that a surviving mutant has a say in, and to each test that this adds. */
  async withChanges(
    movesOf: (parent: Case) => (Iterable<Move> | AsyncIterable<Move>)[],
    { work, attempts }: Effort,
    mutantsOf: (parent: Case) => readonly number[],
  ): Promise<void> {
    const { search } = this;
    const end = search.executor.work + work;
    for (const parent of this.suite.tests) {
      // Each test gets its own attempts at a mutant, so that the first does not use them all.
      this.attempts.clear();
      const mutants = mutantsOf(parent);
      const isWorthIt = (): boolean =>
        mutants.some((mutant) => this.lives(mutant, attempts)) &&
        search.executor.work < end &&
        !search.isPast(TIME_SHARE);
      for (const moves of movesOf(parent))
        for await (const { scenario } of isWorthIt() ? moves : []) {
          if (!isWorthIt()) break;
          const { found } = await attempt(search, scenario, parent);
          if (found?.mode === parent.mode) await this.withCase(withNearestParent(search, found), attempts);
        }
    }
  }

  async atRandom(archive: Archive): Promise<void> {
    const { search, suite } = this;
    const { executor, random } = search;
    const pool = new Map<Scenario, ScoredScenario & { infecting: number[] }>();
    const remember = ({ scenario, execution }: Case): void =>
      void pool.set(scenario, { scenario, cost: 0, infecting: execution.infecting });
    suite.tests.forEach(remember);
    this.attempts.clear();
    const start = executor.work;
    let lastKill = start;
    const consider = async (scenario: Scenario): Promise<void> => {
      const { found } = await attempt(search, scenario);
      const mutant = found && isSensible(found) ? await this.firstKill(found, MOST_ATTEMPTS.random) : undefined;
      if (found && mutant === undefined && random.chance(0.05)) remember(found);
      if (!found || mutant === undefined) return;
      const added = await this.addWitness(found, mutant);
      if (added) [lastKill] = [executor.work, remember(added)];
      else this.attempts.set(mutant, (this.attempts.get(mutant) ?? 0) + MOST_ATTEMPTS.random / 5);
    };
    for (const { scenario } of archive.novel)
      if (executor.work - start < WORK.random / 3) await consider(cloneScenario(scenario));
    while (executor.work - start < WORK.random && !search.isPast(TIME_SHARE)) {
      const living = [...new Set([...pool.values()].flatMap(({ infecting }) => infecting))].filter((mutant) =>
        this.lives(mutant, MOST_ATTEMPTS.random),
      );
      if (living.length === 0 || executor.work - lastKill > WORK.plateau + living.length * WORK.plateauPerSurvivor)
        return;
      const mutant = random.pick(living);
      const parents = [...pool.values()].filter(({ infecting }) => infecting.includes(mutant));
      for (let count = 0; count < 10; count++) {
        const scenario = await search.variationOf(random.pick(parents), archive.any(), false);
        if (await search.tryOut(scenario)) await consider(scenario);
      }
    }
  }

  private async addWitness(witness: Case, mutant: number): Promise<Chosen | undefined> {
    const { search } = this;
    const parents = [...this.baselines, ...this.suite.tests].filter(({ mode }) => mode === witness.mode);
    const shows = async (each: Case): Promise<boolean> =>
      isSensible(each) && each.execution.infecting.includes(mutant) && (await this.kills(each, mutant));
    const near = parents.length > 0 ? await movedTowards(search, parents, witness.scenario, shows) : undefined;
    return near && (await this.isWorthReading(near, 'byChance')) ? this.add(near) : undefined;
  }

  /**
   * Whether a case is plain enough to be a test for one more kill. One with its parent's outcome needs a change that a
   * title can explain, such as "exactly at the limit", and not just another number.
   */
  private async isWorthReading(each: Case, origin: keyof typeof MOST_CHANGES): Promise<boolean> {
    const { search } = this;
    const isSystematic = origin !== 'byChance';
    if (showsOnlyType(each)) return false;
    if (!each.parent || !isSensible(each))
      return isSensible(each) && this.baselines.includes(each) && !search.owners.isInherited(each.member);
    if (!isPlain(search, each, isSystematic, MOST_CHANGES[origin])) return false;
    const speaks = (change: Change): boolean =>
      change.of === 'input' &&
      (change.condition !== undefined || change.to?.kind !== 'literal' || typeof change.to.value !== 'number');
    const [effects, changes] = [await effectsOf(search, each), changesOf(search, each)];
    // After `new Counter(5)` in place of `new Counter(2)`, `counter.value` differs whatever the action does, so state
    // is no effect here.
    const isRebuilt =
      actsOnInstance(each.scenario) &&
      changes.some(
        (change) =>
          change.of === 'input' &&
          change.at.length === 1 &&
          change.at.every((link) => link.by === 'argument' && link.of === 'construction'),
      );
    if (isRebuilt) return effects.some(({ observation }) => observation.at !== 'member');
    return effects.length > 0 || (isSystematic && changes.every(speaks));
  }

  private async add(each: Case): Promise<Chosen | undefined> {
    const test = await this.suite.add(each);
    if (test) await this.withTests([test]);
    return test;
  }

  private async firstKill(each: Case, most: number): Promise<number | undefined> {
    const { owners } = this.search;
    // What a member does to the state may show only in a later call of another.
    const called = each.scenario.steps.map((step) => `${each.scenario.subject} ${nameOfStep(step)}`);
    const isItsConcern = (mutant: number): boolean =>
      [each.member, ...called].some((member) => owners.ownsMutant(member, mutant));
    for (const mutant of this.livingIn(each, most).filter(isItsConcern)) {
      this.attempts.set(mutant, (this.attempts.get(mutant) ?? 0) + 1);
      if (await this.kills(each, mutant)) return mutant;
    }
    return undefined;
  }

  private async kills(each: Case, mutant: number): Promise<boolean> {
    const mutated = await mutatedRun(this.search, each, mutant);
    const isNoticed = (): boolean =>
      mutated === 'ends otherwise' || (mutated !== undefined && noticing(each, mutated).length > 0);
    // What differs from run to run anyway proves nothing.
    return isNoticed() && (await isSteady(this.search, each)) && isNoticed();
  }

  private lives(mutant: number, most = Infinity): boolean {
    return (
      !this.killed.has(mutant) &&
      !this.search.sites.mutants[mutant]!.inLogging &&
      (this.attempts.get(mutant) ?? 0) < most
    );
  }

  private livingIn({ execution }: Case, most?: number): number[] {
    return execution.infecting.filter((mutant) => this.lives(mutant, most));
  }

  private note(test: Chosen, mutant: number): void {
    this.killed.add(mutant);
    test.kills.push(mutant);
  }
}

/** Makes the suite kill what mutants it can: by more assertions, by the `spare` cases, by finer changes, and last by chance. */
export async function killMutants(
  search: Search,
  suite: Suite,
  baselines: readonly Case[],
  spare: readonly Case[],
  archive: Archive,
): Promise<MutantHunt> {
  const hunt = new MutantHunt(search, suite, baselines);
  await hunt.withTests([...suite.tests]);
  // An outcome that many variations share would use up a mutant's attempts, so each is tried once.
  const outcomes = new Set<string>();
  for (const each of spare) {
    const outcome = fingerprint([each.mode, each.goals, each.execution.infecting]);
    if (!outcomes.has(outcome) && !search.isPast(TIME_SHARE)) await hunt.withCase(each, MOST_ATTEMPTS.known);
    outcomes.add(outcome);
  }
  const mutantsOfSame = (keyOf: (each: Case) => unknown): ((parent: Case) => number[]) => {
    const byKey = new Map<unknown, Set<number>>();
    for (const each of spare) {
      const mutants = byKey.get(keyOf(each)) ?? new Set();
      for (const mutant of each.execution.infecting) mutants.add(mutant);
      byKey.set(keyOf(each), mutants);
    }
    return (parent) => [...parent.execution.infecting, ...(byKey.get(keyOf(parent)) ?? [])];
  };
  // Adding `cart.add(item)` before the action also runs the mutants of `add`, so moves that add calls aim at those of
  // the whole subject.
  const [ofMode, ofSubject] = [mutantsOfSame(({ mode }) => mode), mutantsOfSame(({ scenario }) => scenario.subject)];
  const secondChanges = (parent: Case): (Iterable<Move> | AsyncIterable<Move>)[] =>
    parent.parent
      ? [typeMoves(search, parent), textMoves(search, parent), limitMoves(search, parent, [], () => true)]
      : [];
  await hunt.withChanges(secondChanges, EFFORT.changes, ofMode);
  await hunt.withChanges((parent) => [stateMoves(search, parent, baselines)], EFFORT.calls, ofSubject);
  await hunt.withChanges(
    (parent) => [detailMoves(search, parent)],
    EFFORT.changes,
    ({ execution }) => execution.infecting,
  );
  await hunt.withChanges((parent) => (parent.parent ? [] : [listOrders(search, parent)]), EFFORT.arrangements, ofMode);
  await hunt.withChanges(
    (parent) => (parent.parent ? [] : [callRuns(search, parent, baselines)]),
    EFFORT.arrangements,
    ofSubject,
  );
  await hunt.atRandom(archive);
  return hunt;
}
