import { singular } from '../../../model/names';
import { sampleStrings, WRONG_TEXT } from '../../../model/samples';
import { valuesOf, type Scenario } from '../../../model/scenario';
import {
  allows,
  COMMON,
  isNullish,
  optionsOf,
  type ObjectShape,
  type Primitive,
  type ShapeId,
  type Shapes,
} from '../../../model/shape';
import {
  descendants,
  errorValue,
  fingerprint,
  literal,
  type MockValue,
  type ObjectValue,
  type Value,
} from '../../../model/value';
import type { Hint } from '../../../runtime/explore/hints';
import type { Search } from '../../../search/search';
import { cloneScenario, cloneValue, slotsOf, type Slot } from '../../../search/values/slots';
import { UNREADABLE, type StoredItem, type View } from '../model/view';
import { actionsOf, inputsOf } from '../model/view-test';
import { stateOf, type Condition, type State, type Topic } from './conditions';
import type { Inputs } from './inputs';
import { CHOSEN_ITEM } from './lists';
import type { Run } from './stage';

const LONGEST = { text: 60, list: 12 };

/** A scenario that differs from another in one value. */
export interface Variation {
  scenario: Scenario;
  condition: Condition;
  /** `state`: one that any reader would ask about, such as a failed request. `hint`: the code compared with it. */
  sort: 'state' | 'hint' | 'other';
  /** The index of the step that first uses the value. */
  step: number;
}

/** `member` is set where it changes one member of the value. */
type Change = Pick<Variation, 'sort'> & { value: Value; state: State; member?: string };

function around(number: number): number[] {
  return [number, number - 1, number + 1];
}

/** The lengths on both sides of one that the code has compared this length with. */
function lengthsFor(length: number, { seen, wanted, as }: Hint, longest: number): number[] {
  const isCompared = as === 'value' && seen === length && typeof wanted === 'number' && Number.isInteger(wanted);
  return isCompared ? around(wanted).filter((other) => other > 0 && other <= longest) : [];
}

/** What a comparison would have wanted in the place of a literal, each with its state if the value alone says too little. */
function wantedFor(held: Primitive, hint: Hint, search: Search): [Primitive, State?][] {
  const { seen, wanted, as } = hint;
  if (as === 'value' && seen === held && typeof wanted === 'number') return around(wanted).map((each) => [each]);
  if (as === 'value' && seen === held && Object(wanted) !== wanted) return [[wanted as Primitive]];
  if (typeof held !== 'string') return [];
  if (seen !== held)
    return lengthsFor(held.length, hint, LONGEST.text).map((size) => [
      held.padEnd(size, held).slice(0, size),
      { is: 'sized', size, unit: 'character' },
    ]);
  if (as === 'part') return [[held.includes(String(wanted)) ? WRONG_TEXT : `${String(wanted)}${held}`]];
  return as === 'pattern' ? [[WRONG_TEXT], [search.maker.primitives.matching(wanted as RegExp)]] : [];
}

/** Lists the small changes to a scenario's values that may lead the code another way. */
export class Variations {
  private readonly shapes: Shapes;

  constructor(
    private readonly search: Search,
    private readonly view: View,
    private readonly inputs: Inputs,
  ) {
    this.shapes = search.file.shapes;
  }

  of(run: Run): Variation[] {
    const { scenario, execution } = run;
    const slots = slotsOf(this.shapes, scenario);
    const firstCallOf = ({ id }: Value): number | undefined => execution.world.mocks.get(id!)?.steps[0];
    const lists = descendants(valuesOf(scenario)).flatMap((value) =>
      value.kind === 'array' && value.element !== undefined && value.items.length > CHOSEN_ITEM ? [value.items] : [],
    );
    const unchosen = new Set(descendants(lists.flatMap((items) => items.toSpliced(CHOSEN_ITEM, 1))));
    const chosen = slots.filter(({ value }) => lists.some((items) => items[CHOSEN_ITEM] === value));
    let owner: Slot | undefined;
    return slots.flatMap((slot, index) => {
      const isOfResponse = slot.name === 'ok' && owner?.name === 'fetch';
      if (slot.within === 'built-in' || isOfResponse || unchosen.has(slot.value)) return [];
      if (slot.value.kind === 'mock' && (slot.depth === 0 || slot.within === 'step')) owner = slot;
      const isAnswer = slot.within === 'mock' || slot.value.kind === 'mock';
      const step = isAnswer ? firstCallOf(owner!.value) : slot.step;
      if (step === undefined) return [];
      const item = chosen.findLast(({ value }) => descendants([value]).includes(slot.value));
      const topicOf = (member?: string): Topic => {
        const name = member ?? slot.name;
        if (!member && slot.within === 'mock' && /(^| )result$/.test(name) && owner && !item)
          return { name: owner.name, sort: 'answer' };
        const isStored = this.storedAs(name) && slot.step === 0 && slot.depth === Number(!member);
        return { name, sort: isStored ? 'stored' : 'value', item: item && this.nameOfItem(item) };
      };
      return this.changesOf(slot, run).map(({ value, member, state, sort }) => {
        const changed = cloneScenario(scenario);
        const place = slotsOf(this.shapes, changed)[index]!;
        if (place.value.kind === 'mock' && value.kind === 'mock') place.value.behaviors = value.behaviors;
        else place.set(cloneValue(value));
        return { scenario: changed, step, sort, condition: { topic: topicOf(member), state } };
      });
    });
  }

  private storedAs(name: string): StoredItem | undefined {
    return this.view.stored.find(({ input }) => input === name);
  }

  private nameOfItem({ value, name }: Slot): string {
    return (value.kind === 'object' ? this.shapes[value.shape]!.name : undefined) ?? name;
  }

  private changesOf(slot: Slot, run: Run): Change[] {
    const { value } = slot;
    const to = (other: Value, sort: Change['sort'], state = stateOf(this.shapes, other)): Change => ({
      value: other,
      sort,
      state,
    });
    if (value.kind === 'mock') return this.ofMock(value, slot.name, run);
    const isTyped = slot.step > 0 && actionsOf(run.scenario)[slot.step - 1]!.action.does === 'type';
    const isProps = slot.step === 0 && slot.name === 'props' && slot.depth === 0;
    const isOther = (other: Value): boolean =>
      other.kind === 'object' && value.kind === 'object'
        ? other.shape !== value.shape
        : fingerprint(other) !== fingerprint(value);
    const options = this.inputs.alternatives(slot.slot, (option) =>
      isProps ? this.inputs.props(slot.slot, option) : this.inputs.make(slot.slot, slot.name, option),
    );
    const changes = options.filter(isOther).map((other) => to(other, 'other'));
    const isParsed = this.storedAs(slot.name)?.isJson && inputsOf(run.scenario).get(slot.name) === value;
    if (isParsed) changes.push(to(literal(UNREADABLE), 'state', { is: 'unreadable' }));
    // Where no type tells, a value that the code tests may be missing, and a flag may be either way.
    if (this.shapes[slot.slot]!.kind === 'unknown' && this.view.clues.tested.includes(slot.name)) {
      const flag = value.kind === 'literal' && typeof value.value === 'boolean' ? !value.value : undefined;
      changes.push(to(literal(flag, slot.slot), 'other'));
    }
    if (value.kind === 'object' && this.shapes[value.shape]!.name === 'Response') return this.ofResponse(value);
    if (value.kind === 'object') return [...changes, ...this.ofMembers(value, run)];
    if (value.kind === 'array' && value.element !== undefined) {
      const { items, element } = value;
      const itemAt = (turn: number): Value => items[turn] ?? this.inputs.makeAt(element, singular(slot.name), turn);
      const sized = (size: number, sort: Change['sort']): Change => {
        const other = { ...value, items: Array.from({ length: size }, (_, turn) => itemAt(turn)) };
        return to(other, sort, size === 0 ? { is: 'empty' } : { is: 'sized', size, unit: 'item' });
      };
      const sizes = new Set(run.execution.hints.flatMap((hint) => lengthsFor(items.length, hint, LONGEST.list)));
      sizes.delete(items.length);
      // Nothing at all in storage is the state to ask about there.
      const emptied = sized(Number(items.length === 0), isParsed ? 'other' : 'state');
      return [...changes, emptied, ...[...sizes].map((size) => sized(size, 'hint'))];
    }
    if (value.kind !== 'literal') return changes;
    const hinted = run.execution.hints.flatMap((hint) => wantedFor(value.value, hint, this.search));
    const edges: Primitive[] = typeof value.value === 'number' ? [0, value.value + 2, 10] : [isTyped ? WRONG_TEXT : ''];
    const fits = (other: Primitive): boolean => other !== value.value && allows(this.shapes, slot.slot, other);
    return [
      ...hinted.flatMap(([other, state]) => (fits(other) ? [to(literal(other, slot.slot), 'hint', state)] : [])),
      ...changes,
      ...edges
        .filter((edge) => typeof edge === typeof value.value && fits(edge))
        .map((edge) => to(literal(edge, slot.slot), 'other')),
    ];
  }

  private ofMock(mock: MockValue, name: string, { execution }: Run): Change[] {
    const isLater = mock.behaviors.some(({ does }) => does === 'resolve' || does === 'look-up');
    // Reading a body seldom fails where the request did not.
    if (!isLater || !execution.world.mocks.get(mock.id!)?.calls.length || /^(json|text)$/.test(name)) return [];
    const error = this.search.maker.identified(errorValue(sampleStrings('error')[0]!));
    return [
      { value: { ...mock, behaviors: [{ does: 'stay-pending' }] }, sort: 'state', state: { is: 'pending' } },
      { value: { ...mock, behaviors: [{ does: 'reject', value: error }] }, sort: 'state', state: { is: 'failing' } },
    ];
  }

  private ofResponse(response: ObjectValue): Change[] {
    const entries = [
      { key: 'ok', value: literal(false, COMMON.boolean) },
      { key: 'status', value: literal(500, COMMON.number) },
    ];
    const isChecked = response.entries.some(
      ({ key, value }) => key === 'ok' && value.kind === 'literal' && value.value,
    );
    return isChecked
      ? [{ value: { ...response, entries }, member: 'ok', sort: 'state', state: { is: 'server-error' } }]
      : [];
  }

  /** The object with one optional member more or less. */
  private ofMembers(object: ObjectValue, { scenario, session }: Run): Change[] {
    const { members } = this.shapes[object.shape] as ObjectShape;
    const isGiven = object === scenario.steps[0]!.args[0];
    return members
      .filter(({ optional }) => optional)
      .flatMap(({ name, shape }): Change[] => {
        const entries = object.entries.filter(({ key }) => key !== name);
        const stored = isGiven ? this.storedAs(name) : undefined;
        if (stored && !(name in session.storage!.keys)) return [];
        const { variants } = stored ?? this.view.inputs.find((input) => input.name === name) ?? {};
        if (entries.length < object.entries.length) {
          // A store has no missing state, only its own.
          if (this.view.stores.some(({ input }) => inputsOf(scenario).get(input) === object)) return [];
          const value = { ...object, entries, absent: [...(object.absent ?? []), name] };
          return [{ value, member: name, sort: stored ? 'state' : 'other', state: { is: 'missing' } }];
        }
        const make = (option?: ShapeId): Value => this.inputs.forMember(object, name, option)!;
        const offered = variants?.map((text) => literal(text, COMMON.string)) ?? this.inputs.alternatives(shape, make);
        const isPresent = (value: Value): boolean => value.kind !== 'literal' || (value.value ?? null) !== null;
        const present = optionsOf(this.shapes, shape).find((option) => !isNullish(this.shapes[option]!));
        const hinted = variants ? 'hint' : 'other';
        return (offered.length > 0 || variants ? offered : [make(present)]).filter(isPresent).map((value) => {
          const isFree = value.kind === 'literal' && !variants && allows(this.shapes, shape, WRONG_TEXT);
          return {
            value: { ...object, entries: [...entries, { key: name, value }] },
            member: name,
            sort: stored ? 'state' : hinted,
            state: isFree ? { is: 'given' } : stateOf(this.shapes, value),
          };
        });
      });
  }
}
