import { allows, COMMON, optionOfKind } from '../../model/subject/shape';
import { actionIndex, constructionLength, type Scenario, type Step } from '../../model/test/scenario';
import { literal } from '../../model/test/value';
import { FORMATTED_TEXTS, sampleStrings, textsAskedBy, WRONG_TEXT } from '../../model/words/samples';
import { gapBetween } from '../../runtime/explore/operators';
import { callbackStep } from '../values/callbacks';
import type { LazyFiller } from '../values/filler';
import type { ScenarioMaker } from '../values/scenario-maker';
import { cloneScenario, cloneStep, isInAction, renumber, slotsOf, type Slot } from '../values/slots';
import type { ValueMaker } from '../values/value-maker';
import type { HintApplier } from './apply-hint';
import { overlaps, reuse } from './reuse';
import type { VariationGuide } from './variation-guide';
import type { ValueVarier } from './vary-value';

const MOST_STEPS = 14;
const WRONG_VALUES = [WRONG_TEXT, undefined, 42, null];
const WAITS = [0, 0, 0, 1, 100, 500, 1000, 1000, 2000, 5000, 60_000];
const LONGEST_WAIT = 1e10;

function isWait(step: Step | undefined): step is Step & { kind: 'wait' } {
  return step?.kind === 'wait';
}

/** Makes a scenario that differs a little from another. */
export class ScenarioVarier {
  constructor(
    private readonly maker: ValueMaker,
    private readonly scenarios: ScenarioMaker,
    private readonly values: ValueVarier,
    private readonly hints: HintApplier,
    private readonly filler: LazyFiller,
  ) {}

  /** `donor` is another good scenario, to take steps from. */
  vary(original: Scenario, guide: VariationGuide, donor: Scenario | undefined): Scenario {
    const { random } = this.maker;
    const scenario = cloneScenario(original);
    do this.change(scenario, guide, donor);
    while (random.chance(0.35));
    return scenario;
  }

  private change(scenario: Scenario, guide: VariationGuide, donor: Scenario | undefined): void {
    const { random, shapes } = this.maker;
    const slots = slotsOf(shapes, scenario);
    const { steps } = scenario;
    const [first, action] = [constructionLength(scenario), actionIndex(scenario)];
    const room = steps.length < MOST_STEPS ? 1 : 0;
    const stateful = first > 0 || steps.length > 1 ? 1 : 0;
    const when = (condition: unknown, weight: number): number => (condition ? weight : 0);
    const setUpIndex = (): number => random.between(first, Math.max(first, action));
    const handles =
      first > 0 && action >= first
        ? slots.filter(
            ({ step, depth, slot }) => step === action && depth === 0 && optionOfKind(shapes, slot, 'object'),
          )
        : [];
    random.weighted<unknown>([
      [0.01, () => undefined],
      [when(slots.length, 10), () => this.values.vary(this.pickSlot(slots, scenario))],
      [
        when(slots.length && guide.placedHints.length, 4),
        () => this.hints.apply(random.pick(guide.placedHints), slots),
      ],
      [
        when(slots.length > 1, 2),
        () => reuse(this.pickSlot(slots, scenario), slots, scenario, this.maker, this.values),
      ],
      [
        when(slots.length && this.maker.file.typing !== 'untyped' && this.maker.file.throws, 0.8),
        () => this.misuse(scenario, slots),
      ],
      [when(slots.length && guide.complaint, 10), () => this.reformat(slots, guide.complaint ?? '')],
      [when(handles.length, 2.5), () => this.handOver(scenario, random.pick(handles), slots)],
      [2, () => this.resize(random.chance(0.6) ? steps[action]! : random.pick(steps))],
      [when(action >= first, 3 * room * stateful), () => this.insert(scenario, Math.max(1, setUpIndex()))],
      [when(action >= first, 0.5 * room), () => steps.splice(setUpIndex(), 0, ...this.scenarios.siblingCall(scenario))],
      [when(action >= first, room * (stateful ? 3 : 0.4)), () => this.repeat(scenario, random.between(first, action))],
      [when(steps.length > first + 1, 2), () => this.remove(scenario, random.between(first, steps.length - 1))],
      [room * (stateful ? 3 : 1), () => this.append(scenario)],
      [
        when(guide.callbacks.length, 3 * room),
        () => steps.push(callbackStep(this.maker, random.pick(guide.callbacks))),
      ],
      [when(guide.isAsync || guide.uses.clock, 3 * room), () => this.wait(scenario, slots, guide)],
      [when(guide.placedHints.length && steps.some(isWait), 4), () => this.retime(scenario, guide)],
      [when(guide.ambientSeams.length, 0.7), () => this.stubSeam(scenario, random.pick(guide.ambientSeams))],
      [
        when(guide.uses.environment.length, 3),
        () => this.setVariable(scenario, random.pick(guide.uses.environment), guide),
      ],
      [when(guide.uses.environment.length > 1, 2), () => this.setAllVariables(scenario, guide)],
      [when(guide.uses.random, 1), () => (scenario.random = random.pick([0, 0.25, 0.75, 0.99]))],
      [when(action >= first && first > 0, 0.7), () => steps.splice(first, 0, ...this.scenarios.hookOverride(scenario))],
      [
        when(donor?.subject === scenario.subject && first > 0 && action >= first, 1.5 * room),
        () => this.cross(scenario, donor!),
      ],
      [
        when(donor?.subject === scenario.subject && first > 0, (action < first ? 12 : 2.5) * room),
        () => this.goOnLike(scenario, donor!),
      ],
    ]);
  }

  private pickSlot(slots: readonly Slot[], scenario: Scenario): Slot {
    const { random } = this.maker;
    const own = random.chance(0.4) ? slots.filter((slot) => isInAction(slot, scenario)) : [];
    return random.pick(own.length > 0 ? own : slots);
  }

  /** Gives the action an object that the subject knows: one that it was given before, or one that it gives out. */
  private handOver(scenario: Scenario, target: Slot, slots: readonly Slot[]): void {
    const { random, shapes } = this.maker;
    const known = slots.filter(
      ({ step, depth, slot, value }) =>
        step >= 0 && step < target.step && depth === 0 && value.id !== undefined && overlaps(shapes, target.slot, slot),
    );
    const give = (of: number): void => target.set({ kind: 'same', of, slot: target.slot });
    if (known.length > 0 && random.chance(0.6)) return give(random.pick(known).value.id!);
    const [producer] = scenario.steps.length < MOST_STEPS - 1 ? this.scenarios.producerOf(scenario, target.slot) : [];
    if (!producer) return;
    give(producer.id);
    const filling = random.chance(0.6) ? this.scenarios.stepOn(scenario, 0, false) : [];
    scenario.steps.splice(target.step, 0, ...filling, producer);
  }

  /** Gives the action a value that its type forbids, for the code that guards against callers without a compiler. */
  private misuse(scenario: Scenario, slots: readonly Slot[]): void {
    const { random, shapes } = this.maker;
    const own = slots.filter((slot) => isInAction(slot, scenario) && slot.within === 'step' && slot.depth <= 1);
    if (own.length === 0) return;
    const slot = random.pick(own);
    const wrong = WRONG_VALUES.filter((value) => !allows(shapes, slot.slot, value));
    if (wrong.length > 0) slot.set({ kind: 'literal', value: random.early(wrong), slot: slot.slot, forbidden: true });
  }

  /** Gives a text the format that an error asks for. The texts that it quotes are the likeliest culprits. */
  private reformat(slots: readonly Slot[], complaint: string): void {
    const { random, shapes, file } = this.maker;
    const texts = slots.filter(({ value, slot }) => value.kind === 'literal' && allows(shapes, slot, WRONG_TEXT));
    const quoted = texts.filter(
      ({ value }) =>
        value.kind === 'literal' && String(value.value).length > 1 && complaint.includes(String(value.value)),
    );
    if (texts.length === 0) return;
    const slot = random.pick(quoted.length > 0 && random.chance(0.7) ? quoted : texts);
    const asked = /JSON/.test(complaint) && file.jsonTexts.length > 0 ? file.jsonTexts : textsAskedBy(complaint);
    const others = random.chance(0.5) ? FORMATTED_TEXTS : sampleStrings(slot.name);
    slot.set(literal(random.pick(asked.length > 0 && random.chance(0.8) ? asked : others), slot.slot));
  }

  private resize(step: Step): void {
    if ('signature' in step) this.values.resize(step.args, step.signature, step.kind === 'call' && step.createsSubject);
  }

  /** New steps often concern what the scenario already holds. */
  private add(scenario: Scenario, index: number, steps: Step[]): void {
    scenario.steps.splice(index, 0, ...steps);
    const slots = slotsOf(this.maker.shapes, scenario);
    for (const slot of slots) {
      if (steps.length > 0 && slot.step === index && slot.depth === 0 && this.maker.random.chance(0.4))
        reuse(slot, slots, scenario, this.maker, this.values);
    }
  }

  private receiverBefore(index: number): number {
    return this.maker.random.chance(0.75) ? 0 : this.maker.random.between(0, index - 1);
  }

  private insert(scenario: Scenario, index: number): void {
    if (index <= actionIndex(scenario))
      this.add(scenario, index, this.scenarios.stepOn(scenario, this.receiverBefore(index), false));
  }

  private append(scenario: Scenario): void {
    const { steps } = scenario;
    const replaces =
      steps.length > constructionLength(scenario) + 1 &&
      actionIndex(scenario) === steps.length - 1 &&
      this.maker.random.chance(0.3);
    const end = steps.length - Number(replaces);
    const next = this.scenarios.stepOn(scenario, this.receiverBefore(end), true);
    if (next.length === 0) return;
    steps.length = end;
    this.add(scenario, end, next);
  }

  private repeat(scenario: Scenario, index: number): void {
    const { random, shapes } = this.maker;
    const { steps } = scenario;
    if (steps[index]!.kind === 'override') return;
    for (let count = random.pick([1, 1, 1, 2, 3, 5]); count > 0 && steps.length < MOST_STEPS; count--) {
      const copy = cloneStep(steps[index]!);
      renumber([copy], [], () => this.maker.newId());
      steps.splice(index + 1, 0, copy);
      const own = slotsOf(shapes, scenario).filter((slot) => slot.step === index + 1);
      if (own.length > 0 && random.chance(0.6)) this.values.vary(random.pick(own));
    }
  }

  private remove(scenario: Scenario, index: number): void {
    const [removed] = scenario.steps.splice(index, 1);
    const isNeeded = removed!.kind === 'override' && removed!.args[0]!.slot !== COMMON.void;
    const endsOddly = scenario.steps.at(-1)!.kind === 'override' || actionIndex(scenario) < 0;
    if (isNeeded || endsOddly) scenario.steps.splice(index, 0, removed!);
  }

  private wait(scenario: Scenario, slots: readonly Slot[], guide: VariationGuide): void {
    const { random } = this.maker;
    const { steps } = scenario;
    const numbers = [
      ...slots.map(({ value }) => (value.kind === 'literal' ? value.value : undefined)),
      ...guide.placedHints.map(({ seen, wanted }) => gapBetween(seen, wanted)),
    ];
    const known = numbers.filter(
      (number): number is number => Number.isInteger(number) && Number(number) > 0 && Number(number) < LONGEST_WAIT,
    );
    const due = guide.timerDelays.filter((delay) => delay < LONGEST_WAIT);
    const ms = random.weighted<number>([
      [due.length > 0 ? 1 : 0, () => random.early(due)],
      [
        known.length > 0 ? 1 : 0,
        () => random.pick(known) * random.pick([1, 1, 1, 2, 3, 1000]) + random.pick([0, 0, 1, -1]),
      ],
      [1, () => random.pick(WAITS)],
    ]);
    const at = random.chance(0.4)
      ? steps.length
      : random.between(Math.max(1, constructionLength(scenario)), steps.length);
    const neighbour = [steps[at - 1], steps[at]].find(isWait);
    if (neighbour) neighbour.ms = random.chance(0.5) ? ms : neighbour.ms + ms;
    else steps.splice(at, 0, { kind: 'wait', id: this.maker.newId(), ms, args: [] });
  }

  /** Changes a wait by as much as a comparison missed by, in case it compared times. */
  private retime({ steps }: Scenario, { placedHints }: VariationGuide): void {
    const { random } = this.maker;
    const { seen, wanted } = random.pick(placedHints);
    const wait = random.pick(steps.filter(isWait));
    const ms = wait.ms + (gapBetween(seen, wanted) ?? NaN) * random.pick([1, -1]) + random.pick([0, 0, 1, -1]);
    if (Number.isInteger(ms) && ms >= 0 && ms < LONGEST_WAIT) wait.ms = ms;
  }

  private stubSeam(scenario: Scenario, seam: string): void {
    if (!scenario.stubs.some((stub) => stub.seam === seam)) scenario.stubs.push({ seam, mock: this.filler.stub(seam) });
  }

  /** For `if (env.HOST && env.PORT)`, setting one variable at a time brings the search no nearer. */
  private setAllVariables(scenario: Scenario, { uses }: VariationGuide): void {
    scenario.environment = this.maker.file.environment.filter(({ name }) => uses.environment.includes(name));
  }

  private setVariable(scenario: Scenario, name: string, { placedHints }: VariationGuide): void {
    const { random, primitives } = this.maker;
    const compared = placedHints
      .map(({ wanted }) => wanted)
      .filter((wanted) => typeof wanted === 'string' || typeof wanted === 'number');
    const example = this.maker.file.environment.find((variable) => variable.name === name);
    const value = random.weighted<string>([
      [compared.length > 0 ? 5 : 0, () => String(random.pick(compared))],
      [example ? 2 : 0, () => example!.value],
      [1.5, () => String(primitives.number(name))],
      [3.5, () => primitives.text(name)],
    ]);
    scenario.environment = [
      ...scenario.environment.filter((variable) => variable.name !== name),
      ...(random.chance(0.85) && !value.includes('\0') ? [{ name, value }] : []),
    ];
  }

  /** Appends the donor's last steps, since the effect of `cart.add(item)` may show only in a later `cart.total()`. */
  private goOnLike(scenario: Scenario, donor: Scenario): void {
    const [first, action] = [constructionLength(donor), actionIndex(donor)];
    if (first === 0 || action < first) return;
    const start = this.maker.random.chance(0.5) ? first : action;
    const tail = donor.steps
      .slice(start)
      .filter(({ kind }) => kind !== 'override')
      .map(cloneStep);
    if (scenario.steps.length + tail.length > MOST_STEPS) return;
    renumber(tail, [], () => this.maker.newId(), new Map([[donor.steps[0]!.id, scenario.steps[0]!.id]]));
    scenario.steps.push(...tail);
  }

  /** The donor's steps build the state, and this scenario's action is tried on it. */
  private cross(scenario: Scenario, donor: Scenario): void {
    if (constructionLength(donor) === 0 || actionIndex(donor) === 0) return;
    const base = cloneScenario(donor);
    const tail = scenario.steps.slice(actionIndex(scenario));
    renumber(tail, [], () => this.maker.newId(), new Map([[scenario.steps[0]!.id, base.steps[0]!.id]]));
    Object.assign(scenario, base, { steps: [...base.steps.slice(0, MOST_STEPS - tail.length), ...tail] });
  }
}
