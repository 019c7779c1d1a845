import { COMMON, type ObjectShape } from '../../model/subject/shape';
import { plainValue } from '../../model/test/plain-value';
import { actionIndex, constructionLength, type Scenario, type Step } from '../../model/test/scenario';
import { descendants, literal } from '../../model/test/value';
import { singular } from '../../model/words/names';
import { PINNED_RANDOM } from '../../model/words/samples';
import type { Search } from '../search';
import { cloneScenario, slotsOf, type Slot } from '../values/slots';
import { costOf } from './cost';
import { simplerLiterals, simplerValues, withoutLastArgument } from './simpler-values';

const MOST_TRIES = 700;
const MOST_TRIES_PER_VALUE = 40;
const PLAIN_WAITS = [0, 1000, 500, 100, 1, 2000, 5000, 10_000, 60_000];

/** Whether a changed scenario still shows what it is kept for. */
export type Holds = (scenario: Scenario) => Promise<boolean>;

class Shrinker {
  private tries = 0;
  private cost: number;

  constructor(
    private readonly search: Search,
    public scenario: Scenario,
    private readonly holds: Holds,
  ) {
    this.cost = costOf(scenario, search.file);
  }

  async run(): Promise<void> {
    for (let before = Infinity; this.cost < before && this.tries < MOST_TRIES;) {
      before = this.cost;
      await this.steps();
      await this.equalLiterals();
      await this.values();
    }
  }

  /** Judges the scenario as it stands, after a change in place. */
  private async isBetter(): Promise<boolean> {
    const cost = costOf(this.scenario, this.search.file);
    if (cost >= this.cost - 1e-9 || this.tries++ > MOST_TRIES || !(await this.holds(this.scenario))) return false;
    this.cost = cost;
    return true;
  }

  private async attempt(change: Partial<Scenario>): Promise<boolean> {
    const original = this.scenario;
    this.scenario = { ...original, ...change };
    const isBetter = await this.isBetter();
    if (!isBetter) this.scenario = original;
    return isBetter;
  }

  /** The scenario without a step, and with plain values wherever its result or arguments were used. */
  private without(index: number): Scenario {
    const { maker, file } = this.search;
    const rest = cloneScenario(this.scenario);
    const [removed] = rest.steps.splice(index, 1) as [Step];
    const gone = new Set([removed, ...descendants(removed.args)].map(({ id }) => id));
    for (const { value, slot, name, set } of slotsOf(file.shapes, rest)) {
      if (value.kind === 'same' && gone.has(value.of)) set(maker.identified(plainValue(file.shapes, slot, name)));
    }
    return rest;
  }

  private async steps(): Promise<void> {
    // What the scenario shows may have happened before its action.
    const earlier = this.scenario.steps.slice(0, actionIndex(this.scenario));
    if (
      earlier.length > 0 &&
      earlier.at(-1)!.kind !== 'override' &&
      this.search.scenarios.isWanted({ ...this.scenario, steps: earlier })
    )
      await this.attempt({ steps: earlier });
    for (let index = this.scenario.steps.length - 1; index >= 0; index--) {
      const { steps } = this.scenario;
      const step = steps[index]!;
      const isAbstract = step.kind === 'override' && step.args[0]!.slot !== COMMON.void;
      const isFixed = index < constructionLength(this.scenario) || index === actionIndex(this.scenario) || isAbstract;
      if (!isFixed && (await this.attempt(this.without(index)))) continue;
      const before = steps[index - 1];
      if (step.kind === 'wait' && before?.kind === 'wait') {
        const merged = steps.toSpliced(index - 1, 2, { ...before, ms: before.ms + step.ms });
        if (await this.attempt({ steps: merged })) continue;
      }
      if (step.kind === 'wait') {
        for (const ms of [...PLAIN_WAITS, Math.round(step.ms / 10), Number(step.ms.toPrecision(1))])
          if (await this.attempt({ steps: steps.with(index, { ...step, ms }) })) break;
      }
      const missing = 'signature' in step ? step.signature.parameters[step.args.length] : undefined;
      const supplied =
        missing && (missing.rest ? step.args.length === 0 : !missing.optional)
          ? [
              ...step.args,
              this.search.maker.identified(
                plainValue(
                  this.search.file.shapes,
                  missing.shape,
                  missing.rest ? singular(missing.name) : missing.name,
                ),
              ),
            ]
          : undefined;
      if (supplied && (await this.attempt({ steps: steps.with(index, { ...step, args: supplied }) }))) continue;
      for (const args of 'signature' in step
        ? withoutLastArgument(step.args, step.signature, this.search.file.typing === 'untyped')
        : []) {
        if (await this.attempt({ steps: steps.with(index, { ...step, args }) })) index++;
      }
    }
    for (const stub of this.scenario.stubs)
      await this.attempt({ stubs: this.scenario.stubs.filter((each) => each !== stub) });
    for (const variable of this.scenario.environment) {
      if (await this.attempt({ environment: this.scenario.environment.filter(({ name }) => name !== variable.name) }))
        continue;
      const example = this.search.file.environment.find(({ name }) => name === variable.name);
      if (example)
        await this.attempt({
          environment: this.scenario.environment.map((each) => (each.name === variable.name ? example : each)),
        });
    }
    await this.attempt({ random: PINNED_RANDOM });
  }

  /** A key that is set and then looked up can only change in both places at once. */
  private async equalLiterals(): Promise<void> {
    const groups = new Map<unknown, Slot[]>();
    const { shapes } = this.search.file;
    const all = slotsOf(shapes, this.scenario);
    const keys = all.flatMap(({ value }) =>
      value.kind === 'object' && (shapes[value.shape] as ObjectShape).members.length === 0 ? value.entries : [],
    );
    for (const slot of all) {
      const held = slot.value.kind === 'literal' ? slot.value.value : undefined;
      if (typeof held === 'string' || typeof held === 'number') groups.set(held, [...(groups.get(held) ?? []), slot]);
    }
    for (const [held, slots] of groups) {
      const entries = keys.filter(({ key }) => key === held);
      if (slots.length + entries.length < 2) continue;
      const rename = (key: unknown): void => entries.forEach((entry) => (entry.key = String(key)));
      for (const simpler of simplerLiterals(held as string, slots[0]!, this.search.maker)
        .filter((each) => typeof each === typeof held)
        .slice(0, 12)) {
        if (entries.length > 0 && keys.some(({ key }) => key === simpler)) continue;
        for (const slot of slots) slot.set(literal(simpler, slot.slot));
        rename(simpler);
        if (await this.isBetter()) break;
        for (const slot of slots) slot.set(slot.value);
        rename(held);
      }
    }
  }

  private async values(): Promise<void> {
    let slots = slotsOf(this.search.file.shapes, this.scenario);
    for (let index = 0; index < slots.length && this.tries < MOST_TRIES; index++) {
      const slot = slots[index]!;
      for (const simpler of simplerValues(slot, this.search.maker).slice(0, MOST_TRIES_PER_VALUE)) {
        slot.set(simpler);
        if (await this.isBetter()) {
          slots = slotsOf(this.search.file.shapes, this.scenario);
          index--;
          break;
        }
        slot.set(slot.value);
      }
    }
  }
}

/** The scenario with the fewest statements and plainest values for which `holds` is still true. */
export async function shrink(search: Search, scenario: Scenario, holds: Holds): Promise<Scenario> {
  const shrinker = new Shrinker(search, cloneScenario(scenario), holds);
  await shrinker.run();
  return shrinker.scenario;
}
