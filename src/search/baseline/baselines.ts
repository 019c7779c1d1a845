import { chosenCallOf } from '../../model/exchange/examples';
import { actionOf, actsOnInstance, constructionLength, valuesOf, type Scenario } from '../../model/test/scenario';
import { descendants, type Value } from '../../model/test/value';
import { attempt, isSteady, modeOf, type Case } from '../case';
import { findCheck } from '../oracle/expectations';
import type { Search } from '../search';
import { callbackStep } from '../values/callbacks';
import { argumentsOf, valueIn } from '../values/inputs';
import type { Target } from '../values/scenario-maker';
import { cloneScenario, cloneValue } from '../values/slots';
import { aligned } from '../variations/differences';
import { withInput } from '../variations/move';
import { madePlausible, movedTowards } from '../variations/witnesses';
import { showingWhatIsSent } from './bare-results';
import { climb, type Rated } from './climb';
import { listening } from './listening';
import { BEST_TIER, worthOf } from './worth';

const MOST_FOLLOW_UPS = 16;
const MOST_TEXTS = 4;

/** Adds to a dependency the members that a test turned out to need of it, without their answers. */
function graft(into: Value | undefined, from: Value): void {
  if (into?.kind !== 'object' || from.kind !== 'object' || into.shape !== from.shape) return;
  for (const { key, value } of from.entries) {
    const own = into.entries.find((entry) => entry.key === key);
    if (own) graft(own.value, value);
    else if (!into.absent?.includes(key)) {
      const copy = cloneValue(value);
      for (const part of descendants([copy])) if (part.kind === 'mock') part.behaviors = [];
      into.entries.push({ key, value: copy });
    }
  }
}

/** How a case makes its subject, without the answers that only its action got. */
function constructionIn({ scenario, execution }: Case): Scenario {
  const length = constructionLength(scenario);
  const isEarly = ({ id }: Value): boolean =>
    execution.world.mocks.get(id!)?.steps.some((step) => step < length) === true;
  const copy = cloneScenario({
    ...scenario,
    steps: scenario.steps.slice(0, length),
    stubs: scenario.stubs.filter(({ mock }) => isEarly(mock)),
  });
  for (const value of descendants(valuesOf(copy))) if (value.kind === 'mock' && !isEarly(value)) value.behaviors = [];
  return copy;
}

async function asItIs(search: Search, scenario: Scenario): Promise<Rated | undefined> {
  const { found } = await attempt(search, cloneScenario(scenario));
  return found && (await isSteady(search, found))
    ? { baseline: found, worth: await worthOf(search, found, 0) }
    : undefined;
}

/** Finds and keeps one realistic, successful call for each mode of each member. */
export class Baselines {
  private readonly byMode = new Map<string, Rated>();
  /** For each subject, the construction that its members share. */
  private readonly constructions = new Map<number, Scenario>();

  /** The modes whose baseline is someone's own example, which stays as it is. */
  private readonly given = new Set<string>();
  /** Examples that are too unlike their mode's baseline to be told as changes from it. */
  readonly further: Case[] = [];

  constructor(private readonly search: Search) {}

  get all(): Case[] {
    return [...[...this.byMode.values()].map(({ baseline }) => baseline), ...this.further];
  }

  of(mode: string): Case | undefined {
    return this.byMode.get(mode)?.baseline;
  }

  /** Whether the mode's baseline falls short of a success that shows its work. */
  isPoor(mode: string): boolean {
    return (this.byMode.get(mode)?.worth.tier ?? BEST_TIER) < BEST_TIER;
  }

  /** Takes the best example of each mode, and its construction for the other members. One that falls short of a success is only a start. */
  async startFrom(examples: readonly Case[]): Promise<void> {
    const { search } = this;
    const rated: Rated[] = [];
    for (const baseline of examples) rated.push({ baseline, worth: await worthOf(search, baseline, 0) });
    // The first success in a file is mostly the ordinary one.
    for (const { baseline, worth } of rated.toSorted((a, b) => b.worth.tier - a.worth.tier)) {
      const { mode, scenario } = baseline;
      if (!this.constructions.has(scenario.subject) && actsOnInstance(scenario))
        this.constructions.set(scenario.subject, constructionIn(baseline));
      if (this.byMode.has(mode)) continue;
      if (worth.tier === BEST_TIER || chosenCallOf(search.plan.examples)) this.given.add(mode);
      await this.settle(scenario, []);
    }
  }

  /**
   * Finds a baseline for each member alone. A second pass may put another member's call first, as `cart.add(item)` before
   * `cart.remove(id)`, and uses the doubles with all the methods that the first pass gave them.
   */
  async find(): Promise<void> {
    const { targets } = this.search.scenarios;
    for (const target of targets) {
      const found = await this.settle(await this.startFor(target), []);
      for (const scenario of found ? this.followUps(found) : []) await this.settle(scenario, []);
    }
    for (const target of targets)
      for (const scenario of await this.withTextsOfOthers(target)) await this.settle(scenario, []);
    for (const { scenario } of this.all.filter(
      (each) => each.scenario.steps.length > 1 || this.search.file.keepsState,
    )) {
      const copy = cloneScenario(scenario);
      this.share(this.constructions.get(scenario.subject), copy);
      await this.settle(copy, this.all, true);
    }
  }

  /** Makes a baseline from a witness of the random search, if its mode has none that is as good. */
  async adopt(witness: Scenario): Promise<Case | undefined> {
    const { search } = this;
    const { found } = await attempt(search, cloneScenario(witness));
    if (!found) return undefined;
    const { tier } = await worthOf(search, found, 0);
    if (tier <= (this.byMode.get(found.mode)?.worth.tier ?? -1)) return undefined;
    const isAsGood = async (each: Case): Promise<boolean> =>
      (await worthOf(search, each, 0)).tier >= tier &&
      (tier > 0 || found.goals.every((goal) => each.goals.includes(goal)));
    const plausible = await madePlausible(search, witness, isAsGood);
    const kin = this.all.filter(({ scenario }) => scenario.subject === witness.subject && actsOnInstance(scenario));
    const near =
      plausible && kin.length > 0 && actsOnInstance(witness)
        ? await movedTowards(search, [this.constructedAs(kin[0]!, plausible)], plausible.scenario, isAsGood)
        : undefined;
    const start = near ?? plausible;
    return start && this.settle(start.scenario, this.all);
  }

  /** What one member writes, another may read: a parser that has no success yet gets the texts that the others return. */
  private async withTextsOfOthers(target: Target): Promise<Scenario[]> {
    const start = await this.startFor(target);
    if (this.byMode.has(modeOf(start)) && !this.isPoor(modeOf(start))) return [];
    const texts = this.all.flatMap(({ execution: { checks } }) => {
      const result = findCheck(checks, { at: 'result' })?.expected;
      return result?.kind === 'literal' && typeof result.value === 'string' && result.value !== '' ? result.value : [];
    });
    const { shapes } = this.search.file;
    const inputs = argumentsOf(shapes, { key: 'action', step: actionOf(start), role: 'action' });
    const scenarios = texts.slice(0, MOST_TEXTS).flatMap((text) =>
      inputs.flatMap((input) => {
        const value = input.value.kind === 'literal' ? valueIn(shapes, input.value.slot, text) : undefined;
        return value ? [withInput(shapes, start, input, value)] : [];
      }),
    );
    const promising: Scenario[] = [];
    for (const scenario of scenarios) {
      const { found } = await attempt(this.search, scenario);
      if (found && (await worthOf(this.search, found, 0)).tier === BEST_TIER) promising.push(scenario);
    }
    return promising.slice(0, 1);
  }

  /**
   * The case with the construction that the other members share, as a parent for the case to be moved towards. It is never
   * run.
   */
  private constructedAs({ scenario: model }: Case, each: Case): Case {
    const scenario = aligned(this.search, model, each.scenario);
    const shared = cloneScenario(this.constructions.get(model.subject) ?? model);
    scenario.steps.splice(0, constructionLength(scenario), ...shared.steps.slice(0, constructionLength(shared)));
    return { ...each, scenario, isSteady: true };
  }

  private async settle(start: Scenario, lenders: readonly Case[], replaces = false): Promise<Case | undefined> {
    const { search } = this;
    const [isGiven, known] = [this.given.has(modeOf(start)), this.of(modeOf(start))];
    if (isGiven && known && !replaces) return known;
    const rated = await (isGiven ? asItIs(search, start) : climb(search, start, lenders));
    if (!rated || rated.worth.tier < (this.byMode.get(rated.baseline.mode)?.worth.tier ?? -1) + Number(!replaces))
      return undefined;
    const { baseline } = rated;
    rated.baseline = (await showingWhatIsSent(search, baseline)) ?? (await listening(search, baseline)) ?? baseline;
    this.byMode.set(baseline.mode, rated);
    this.share(baseline.scenario, this.constructions.get(start.subject));
    return rated.baseline;
  }

  private share(from: Scenario | undefined, into: Scenario | undefined): void {
    if (!from || !into || (!actsOnInstance(from) && !actsOnInstance(into))) return;
    for (const [index, { args }] of from.steps
      .slice(0, Math.min(constructionLength(from), constructionLength(into)))
      .entries())
      args.forEach((value, at) => graft(into.steps[index]!.args[at], value));
  }

  private async startFor(target: Target): Promise<Scenario> {
    const { search } = this;
    const { subject, callable, member } = target;
    if (callable) return search.plausibleScenarios().scenarioFor(target);
    if (!this.constructions.has(subject)) {
      const plain = search.plausibleScenarios().constructionOf(subject);
      const works = (await attempt(search, cloneScenario(plain))).found;
      const made = works && !works.execution.threw ? works : (await climb(search, plain, []))?.baseline;
      this.constructions.set(subject, cloneScenario(made?.scenario ?? plain));
    }
    const scenario = cloneScenario(this.constructions.get(subject)!);
    const { members } = search.file.subjects[subject]!.instances!;
    for (const field of members.filter(({ name, writable }) => writable && member?.needs?.includes(name)))
      scenario.steps.push(...search.plausibleScenarios(scenario).memberStep(scenario.steps[0]!.id, field, false));
    if (member)
      scenario.steps.push(...search.plausibleScenarios(scenario).memberStep(scenario.steps[0]!.id, member, true));
    else scenario.steps.length = constructionLength(scenario);
    return scenario;
  }

  /** Calls of the functions that a baseline returned, or gave to a mock. */
  private followUps({ scenario, execution, goals }: Case): Scenario[] {
    const { search } = this;
    const handlers = search.callbacks
      .givenIn(scenario, execution.world)
      .filter(({ entry }) => entry !== undefined && !goals.includes(entry));
    const steps = [
      ...handlers.map((handler) => callbackStep(search.plausible(scenario), handler)),
      ...(search.callbacks.returnedBy(scenario, execution.world).length > 0
        ? search.plausibleScenarios(scenario).actionsOnResult(scenario)
        : []),
    ];
    return steps.slice(0, MOST_FOLLOW_UPS).map((step) => {
      const longer = cloneScenario(scenario);
      longer.steps.push(step);
      return longer;
    });
  }
}
