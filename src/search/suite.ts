import {
  actionOf,
  actsOnInstance,
  changesLoadedVariable,
  nameOfStep,
  originOf,
  type Scenario,
} from '../model/scenario';
import { deservesTest } from '../model/sites';
import type { SubjectFile } from '../model/subject';
import type { Execution } from '../runtime/explore/execution';
import type { Archive } from './explore/archive';
import { showingWhatIsSent, showsOnlyType } from './baseline/bare-results';
import { candidateOf, goalsOf, killOf, observe, type Candidate } from './oracle/observe';
import { penaltyOf } from './explore/cost';
import { memberOf } from './code-owners';
import { healed } from './explore/failing-stubs';
import { listening } from './baseline/listening';
import type { Search } from './search';
import { byOrdinariness } from './ordinariness';
import { prune } from './values/prune';
import { shrink } from './explore/shrink';
import { succeeds, successRank } from './oracle/test-case';
import { wholeScenario } from './whole';

const TIME_SHARE = 0.75;
const MOST_STEPS_FOR_A_KILL = 7;

function changesSettings(file: SubjectFile, scenario: Scenario): boolean {
  const isSetting = (key: string): boolean => file.seams.some((seam) => seam.key === key && seam.role === 'setting');
  return changesLoadedVariable(file, scenario) || scenario.stubs.some(({ seam }) => isSetting(seam));
}

/** The tests chosen so far, with what they reach and kill between them. */
export class Suite {
  candidates: Candidate[] = [];
  private readonly reached = new Set<number>();
  private readonly reachedByOwner = new Set<number>();
  readonly killed = new Set<number>();

  constructor(private readonly search: Search) {}

  /** One test for each member's ordinary case, and one for each wanted goal that no earlier test's action reaches. */
  async cover(archive: Archive, wanted: ReadonlySet<number>): Promise<void> {
    const order = { branch: 0, condition: 1, statement: 2, boundary: 3 };
    const { goals } = this.search.sites;
    for (const success of this.search.plan.wanted ? [] : archive.successes.values()) {
      const scenario = this.search.isPast(TIME_SHARE)
        ? success.scenario
        : await wholeScenario(this.search, success, archive.best.values());
      const reached = goalsOf(await this.search.executor.execute(scenario));
      const goal = reached.findLast((each) => goals[each]!.kind === 'statement');
      const kept = reached.filter((each) => goals[each]!.kind !== 'boundary');
      if (goal !== undefined) await this.add(scenario, { goal }, kept);
    }
    const open = [...archive.best]
      .filter(([goal]) => wanted.has(goal))
      .toSorted(([a], [b]) => order[goals[a]!.kind] - order[goals[b]!.kind] || a - b);
    for (const [goal, { scenario }] of open) {
      const isByOwner = this.search.owners.ownsGoal(memberOf(scenario), goal);
      if ((isByOwner ? this.reachedByOwner : this.reached).has(goal)) continue;
      await this.add(await healed(this.search, scenario, goal), { goal });
    }
  }

  /** Shrinks the scenario as far as its purpose and the goals to keep allow, and adds it. */
  async add(
    scenario: Scenario,
    purpose: Candidate['purpose'],
    goals = 'goal' in purpose ? [purpose.goal] : [],
  ): Promise<Candidate | undefined> {
    const small = this.search.isPast(TIME_SHARE)
      ? scenario
      : await this.shrunk(scenario, goals, 'mutant' in purpose ? [purpose.mutant] : []);
    // One more kill is not worth a test that nobody will read.
    if (small && 'mutant' in purpose && small.steps.length > MOST_STEPS_FOR_A_KILL) return undefined;
    const plain = small && (await candidateOf(this.search, small, purpose));
    if (!plain) return undefined;
    const candidate = (await showingWhatIsSent(this.search, plain)) ?? (await listening(this.search, plain)) ?? plain;
    this.candidates.push(candidate);
    for (const goal of candidate.goals) {
      this.reached.add(goal);
      if (this.search.owners.ownsGoal(candidate.member, goal)) this.reachedByOwner.add(goal);
    }
    for (const mutant of candidate.kills.keys()) this.killed.add(mutant);
    return candidate;
  }

  /** Whether the scenario is valid, reaches these goals and kills these mutants. */
  async serves(
    scenario: Scenario,
    like: Execution,
    goals: readonly number[],
    mutants: readonly number[],
  ): Promise<boolean> {
    const execution =
      mutants.length > 0 ? await observe(this.search, scenario, false) : await this.search.executor.execute(scenario);
    if (execution?.verdict !== 'valid' || execution.threw !== like.threw || penaltyOf(execution) > penaltyOf(like))
      return false;
    if (mutants.length === 0 && successRank(execution) < successRank(like)) return false;
    const reached = goalsOf(execution);
    if (
      !goals.every((goal) => reached.includes(goal)) ||
      !mutants.every((mutant) => execution.infecting.includes(mutant))
    )
      return false;
    for (const mutant of mutants)
      if (!(await killOf(this.search, scenario, execution, execution.checks, mutant))) return false;
    return true;
  }

  /** What only this test reaches and kills. A member's own tests are not made redundant by those of its callers. */
  shareOf(candidate: Candidate, wanted: ReadonlySet<number>): { goals: number[]; mutants: number[] } {
    const { owners, sites, plan } = this.search;
    const others = this.candidates.filter((other) => other !== candidate);
    const action = actionOf(candidate.scenario);
    // A test with nothing to show earns its place only by code that would otherwise never run.
    const isWeak =
      candidate.main.length === 0 || (action.kind === 'call' && action.createsSubject && !candidate.execution.threw);
    const isSpare = (goal: number): boolean =>
      others.some((other) =>
        isWeak
          ? other.execution.covered.includes(goal)
          : other.goals.includes(goal) &&
            (owners.ownsGoal(other.member, goal) || !owners.ownsGoal(candidate.member, goal)),
      );
    // A setting that decides only one operand of a condition makes no branch of its own, and still needs its test.
    const isAboutSetting = (goal: number): boolean =>
      'goal' in candidate.purpose &&
      candidate.purpose.goal === goal &&
      changesSettings(this.search.file, candidate.scenario);
    const counts = (goal: number): boolean =>
      wanted.has(goal) && (deservesTest(sites.goals[goal]!) || isAboutSetting(goal));
    const isKilledElsewhere = (mutant: number): boolean =>
      others.some(
        (other) =>
          other.kills.has(mutant) &&
          (owners.ownsMutant(other.member, mutant) || !owners.ownsMutant(candidate.member, mutant)),
      );
    return {
      goals: candidate.goals.filter((goal) => counts(goal) && !isSpare(goal)),
      mutants: plan.wanted ? [] : [...candidate.kills.keys()].filter((mutant) => !isKilledElsewhere(mutant)),
    };
  }

  /** Drops the tests that add neither coverage nor a kill, the hardest to read first. Every member keeps one, and its best success. */
  minimize(wanted: ReadonlySet<number>): void {
    const weight = ({ cost, main }: Candidate): number => cost + (main.length === 0 ? 1000 : 0);
    for (const candidate of this.candidates.toSorted((a, b) => weight(b) - weight(a))) {
      const { goals, mutants } = this.shareOf(candidate, wanted);
      const isTarget = this.search.scenarios.targets.some(
        ({ name }) => name === nameOfStep((succeeds(candidate.execution) ? originOf : actionOf)(candidate.scenario)),
      );
      const isLast =
        isTarget &&
        !this.isMadeByOthers(candidate) &&
        (candidate.main.length > 0 || this.acceptsWhatOthersRefuse(candidate)) &&
        !this.search.plan.wanted &&
        !this.candidates.some(
          (other) =>
            other !== candidate &&
            other.member === candidate.member &&
            byOrdinariness(this.search, other, candidate) >= 0,
        );
      if ((goals.length === 0 && mutants.length === 0 && !isLast) || this.isShownInUse(candidate))
        this.candidates = this.candidates.filter((other) => other !== candidate);
    }
  }

  /** A check that only throws has nothing else to show of its success. */
  private acceptsWhatOthersRefuse({ member, execution }: Candidate): boolean {
    return succeeds(execution) && this.candidates.some((other) => other.member === member && other.execution.threw);
  }

  /** Whether it only constructs a subject that other tests go on to use. */
  private isMadeByOthers({ scenario }: Candidate): boolean {
    const { subject, steps } = scenario;
    return (
      steps[0]!.kind === 'call' &&
      steps[0]!.constructs &&
      !actsOnInstance(scenario) &&
      this.candidates.some((other) => other.scenario.subject === subject && actsOnInstance(other.scenario))
    );
  }

  /** Whether another test makes the same call, and goes on to use the result of which this one shows only the type. */
  private isShownInUse(candidate: Candidate): boolean {
    const name = nameOfStep(actionOf(candidate.scenario));
    return (
      showsOnlyType(candidate) &&
      this.candidates.some(
        ({ scenario, execution, main }) =>
          main.length > 0 &&
          scenario.subject === candidate.scenario.subject &&
          originOf(scenario) !== actionOf(scenario) &&
          nameOfStep(originOf(scenario)) === name &&
          succeeds(execution) &&
          candidate.goals.every(
            (goal) => execution.covered.includes(goal) || this.search.sites.goals[goal]!.kind === 'boundary',
          ),
      )
    );
  }

  private async shrunk(
    scenario: Scenario,
    goals: readonly number[],
    mutants: readonly number[],
  ): Promise<Scenario | undefined> {
    const original = await this.search.executor.execute(scenario);
    if (original.verdict !== 'valid') return undefined;
    const staysWithMember = mutants.length === 0 && originOf(scenario).kind !== 'set';
    const small = await shrink(
      this.search,
      scenario,
      async (changed) =>
        (!staysWithMember || memberOf(changed) === memberOf(scenario)) &&
        this.serves(changed, original, goals, mutants),
    );
    prune(this.search.file.shapes, small, await this.search.executor.execute(small));
    return (await this.serves(small, original, goals, mutants)) ? small : scenario;
  }
}
