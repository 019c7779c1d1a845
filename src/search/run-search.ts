import { chosenCallOf } from '../model/exchange/examples';
import type { MeasuredTest, SearchResult } from '../model/exchange/search';
import { isCode } from '../model/subject/sites';
import type { Scenario } from '../model/test/scenario';
import { Baselines } from './baseline/baselines';
import { attempt, isSensible, modeOf, type Case } from './case';
import { memberOf } from './code-owners';
import { exampleCases } from './examples/example-cases';
import { asVariation } from './examples/further-examples';
import type { Archive } from './explore/archive';
import { penaltyOf } from './explore/cost';
import { FaultCollector } from './explore/faults';
import { withoutHopeless } from './explore/hopeless-members';
import { reachGoals } from './explore/reach';
import { killMutants } from './oracle/kill-mutants';
import { makePortable } from './oracle/portable';
import { responseChecks, responseOutcome } from './oracle/responses';
import { stabilize } from './oracle/stabilize';
import { succeeds, testCaseOf } from './oracle/test-case';
import { tidy } from './oracle/tidy';
import type { Search } from './search';
import { Suite, type Chosen } from './suite';
import { cloneScenario } from './values/slots';
import { findValidArguments } from './values/valid-arguments';
import { changesOf, contextOf } from './variations/conditions';
import { shutOut } from './variations/refusals';
import { variationsOf, type Variation } from './variations/variations';
import { movedTowards } from './variations/witnesses';

/** Finds the tests of one file: a baseline for each member, changes from it, and by chance only what those leave open. */
class Generation {
  readonly baselines: Baselines;
  private readonly variations = new Map<Case, Variation[]>();
  private readonly suite: Suite;
  private readonly witnesses: Case[] = [];

  constructor(
    private readonly search: Search,
    wanted: ReadonlySet<number>,
  ) {
    this.baselines = new Baselines(search);
    this.suite = new Suite(search, wanted);
  }

  private get cases(): Case[] {
    const { all } = this.baselines;
    return [...all, ...all.flatMap((baseline) => this.variations.get(baseline) ?? []), ...this.witnesses];
  }

  /** Returns the scenarios that the random search should go on from. */
  async fromExamples(examples: readonly Case[]): Promise<Scenario[]> {
    await this.baselines.startFrom(examples);
    const chosen = chosenCallOf(this.search.plan.examples) && this.baselines.all;
    for (const each of chosen ?? []) await this.suite.add(each, true);
    if (chosen) return [];
    await this.baselines.find();
    this.search.stopwatch.enter('Trying changes');
    for (const baseline of this.baselines.all) await this.vary(baseline);
    for (const example of examples) await this.varyFurther(example);
    const reached = new Set<string>();
    const isNew = ({ goals, member }: Case): boolean =>
      goals.filter((goal) => !reached.has(member + goal) && reached.add(member + goal)).length > 0;
    return this.cases.filter((each) => isNew(each) || !each.parent).map(({ scenario }) => cloneScenario(scenario));
  }

  async choose(archive: Archive): Promise<Chosen[]> {
    const { search, baselines, suite } = this;
    for (const { scenario } of archive.successes.values()) await this.vary(await baselines.adopt(scenario));
    for (const { scenario } of new Set(archive.best.values()))
      if (baselines.isPoor(modeOf(scenario))) await this.vary(await baselines.adopt(scenario));
    await suite.addBaselines(baselines.all, this.cases);
    for (const baseline of baselines.all) await suite.addVariations(this.variations.get(baseline) ?? []);
    const order = { branch: 0, statement: 1, condition: 2, boundary: 3 };
    const rankOf = (goal: number): number => order[search.sites.goals[goal]!.kind];
    for (const [goal, { scenario }] of [...archive.best].toSorted(([a], [b]) => rankOf(a) - rankOf(b) || a - b))
      await this.addWitness(goal, scenario);
    search.stopwatch.enter('Trying mutants');
    const hunt = search.plan.wanted ? undefined : await killMutants(search, suite, baselines.all, this.cases, archive);
    const { length } = suite.tests;
    await suite.addForCoverage(this.cases);
    await hunt?.withTests(suite.tests.slice(length));
    suite.dropHollow();
    return suite.tests;
  }

  /** False for a member that ran to its end without running any code of the file. */
  hasCode(member: string): boolean {
    const own = this.cases.filter((each) => each.member === member);
    return own.some(({ goals }) => goals.length > 0) || !own.some(({ execution }) => succeeds(execution));
  }

  private async vary(baseline: Case | undefined): Promise<Variation[]> {
    if (!baseline) return [];
    this.variations.set(baseline, await variationsOf(this.search, baseline, this.baselines.all));
    return this.variations.get(baseline)!;
  }

  /** Goes on from an example that takes another way than its mode's baseline. Its tests come before those that were invented. */
  private async varyFurther(example: Case): Promise<void> {
    const { search, baselines } = this;
    const baseline = baselines.of(example.mode);
    const known = this.cases.flatMap((each) => (each.mode === example.mode && isSensible(each) ? each.goals : []));
    const rivals = search.plan.examples!.areWanted ? (baseline?.goals ?? []) : known;
    if (!baseline || example.goals.every((goal) => rivals.includes(goal) || !isCode(search.sites.goals[goal]!))) return;
    const near = await asVariation(search, baseline, example);
    if (!near && example.goals.every((goal) => known.includes(goal))) return;
    const variations = await variationsOf(search, near ?? example, baselines.all, known);
    if (!near) baselines.further.push(example);
    const first: Variation[] = near ? [Object.assign(near, { parent: baseline, sort: 'edge' as const })] : [];
    const root = near ? baseline : example;
    this.variations.set(root, [...first, ...(this.variations.get(root) ?? []), ...variations]);
  }

  /** Makes a test of what only the random search reached: a baseline if its mode has none, or else a variation. */
  private async addWitness(goal: number, witness: Scenario): Promise<void> {
    const { search, baselines, suite } = this;
    const { kind, inLoopHead } = search.sites.goals[goal]!;
    const mode = modeOf(witness);
    const isKnown = (): boolean =>
      (isCode(search.sites.goals[goal]!) ? suite.runs(goal) : inLoopHead || !suite.lacks(goal, memberOf(witness))) ||
      this.cases.some((each) => each.goals.includes(goal) && isSensible(each));
    if (kind === 'boundary' || isKnown() || (search.plan.wanted && !search.plan.wanted.includes(goal))) return;
    if (!baselines.of(mode) && kind !== 'condition') {
      const baseline = await baselines.adopt(witness);
      const variations = await this.vary(baseline);
      await suite.addBaselines(baseline ? [baseline] : [], this.cases);
      await suite.addVariations(variations);
      if (isKnown()) return;
    }
    const { found } = await attempt(search, cloneScenario(witness));
    if (!found) return;
    const shows = (each: Case): boolean =>
      each.goals.includes(goal) && penaltyOf(each.execution) <= penaltyOf(found.execution);
    const parents = [baselines.of(mode) ?? [], suite.tests.filter((test) => test.mode === mode)].flat();
    const near = parents.length > 0 ? await movedTowards(search, parents, witness, shows) : undefined;
    this.witnesses.push(near ?? found);
    if (!near) return;
    await suite.addVariations([near]);
    const known = this.cases.flatMap((each) => (each.mode === mode ? each.goals : []));
    const further = isSensible(near) ? await variationsOf(search, near, baselines.all, known) : [];
    this.witnesses.push(...further);
    await suite.addVariations(further.map((each) => Object.assign(each, { sort: 'edge' as const })));
  }
}

/** Baselines first, then the tests that succeed, each after its parent. */
function inReadingOrder(tests: readonly Chosen[]): Chosen[] {
  const rankOf = ({ parent, execution }: Chosen): number =>
    parent ? 1 + Number(!succeeds(execution)) + Number(execution.world.hasFailedStub) : 0;
  return tests.toSorted((a, b) => rankOf(a) - rankOf(b));
}

export async function runSearch(
  search: Search,
  loaded: number[],
  seeds: readonly Scenario[],
  onFound: (scenario: Scenario) => void,
): Promise<SearchResult> {
  const open = new Set((search.plan.wanted ?? [...search.sites.goals.keys()]).filter((goal) => !loaded.includes(goal)));
  search.stopwatch.enter('Finding baselines');
  await findValidArguments(search);
  const crashes = new FaultCollector(search);
  search.faultListeners.push((scenario, execution) => crashes.note(scenario, execution));
  const recorded = await exampleCases(search);
  const generation = new Generation(search, open);
  const examples = await generation.fromExamples(recorded.cases);
  search.stopwatch.enter('Searching at random');
  const { archive, obstacles } = await reachGoals(
    search,
    new Set([...open].filter((goal) => search.sites.goals[goal]!.kind !== 'boundary')),
    [...examples, ...seeds],
    onFound,
  );
  search.stopwatch.enter('Choosing tests');
  const { kept: chosen, faults } = withoutHopeless(search, inReadingOrder(await generation.choose(archive)));
  search.stopwatch.enter('Tidying tests');
  const derivations = new Map(
    chosen.map((test) => [
      test,
      test.parent && {
        changes: changesOf(search, test),
        context: contextOf(search, test),
        parentChecks: test.parent.execution.checks,
        isOfWrittenTest: recorded.cases.length > 0 && !chosen.some(({ parent, mode }) => !parent && mode === test.mode),
      },
    ]),
  );
  await tidy(search, chosen);
  const steady = await stabilize(search, chosen);
  await makePortable(search, steady);
  const tests = steady.map((test): MeasuredTest => {
    const { scenario, execution, checks, kills } = test;
    const isResponse = responseChecks(search.file, scenario, execution).length > 0;
    return {
      ...testCaseOf(scenario, execution, checks),
      derivation: derivations.get(test),
      ...(isResponse && { outcome: responseOutcome(checks, execution) }),
      goals: execution.covered,
      kills,
    };
  });
  faults.unshift(...(await crashes.report()));
  return {
    tests,
    faults,
    loaded,
    reached: [...new Set([...loaded, ...archive.best.keys(), ...tests.flatMap(({ goals }) => goals)])],
    wavering: chosen.length - steady.length,
    members: search.scenarios.targets
      .filter(({ subject, name }) => generation.hasCode(`${subject} ${name}`))
      .map(({ subject, name }) => ({ subject, name })),
    obstacles: [...obstacles, ...shutOut(generation.baselines.all)],
    examples: recorded.members,
    cutShort: search.cutShort,
  };
}
