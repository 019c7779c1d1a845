import { sampleStrings, WRONG_TEXT } from '../../../model/samples';
import type { Scenario } from '../../../model/scenario';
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
import { errorValue, fingerprint, literal, type MockValue, type ObjectValue, type Value } from '../../../model/value';
import type { Hint } from '../../../runtime/explore/hints';
import type { Search } from '../../../search/search';
import { cloneScenario, cloneValue, slotsOf, type Slot } from '../../../search/values/slots';
import { quoted } from '../model/screen';
import type { View } from '../model/view';
import { actionsOf } from '../model/view-test';
import type { Inputs } from './inputs';
import type { Run } from './stage';

const MOST_OPTIONS = 6;
const LONGEST_TEXT = 60;

/** A scenario that differs from another in one value. */
export interface Variation {
  scenario: Scenario;
  /** The name of what was changed, and the change in words. */
  name: string;
  condition: string;
  /** `state`: one that any reader would ask about, such as a failed request. `hint`: the code compared with it. */
  sort: 'state' | 'hint' | 'other';
  /** The index of the step that first uses the value. */
  step: number;
}

type Change = Pick<Variation, 'condition' | 'sort'> & { value: Value; name?: string };

function stateOf(shapes: Shapes, value: Value): string {
  if (value.kind === 'reference') return `is ${value.reference.path.at(-1) ?? value.reference.name}`;
  if (value.kind === 'object') {
    const isTag = ({ value: { kind, slot } }: ObjectValue['entries'][number]): boolean =>
      kind === 'literal' && shapes[slot]!.kind === 'literal' && !isNullish(shapes[slot]!);
    const tag = value.entries.find(isTag);
    return tag ? `has ${tag.key} ${stateOf(shapes, tag.value).replace(/^is /, '')}` : 'is given';
  }
  if (value.kind !== 'literal') return 'is given';
  if (value.value === '') return 'is empty';
  return `is ${typeof value.value === 'string' ? quoted(value.value) : String(value.value)}`;
}

/** What a comparison would have wanted in the place of a literal, each with its words if the value alone says too little. */
function wantedFor(held: Primitive, { seen, wanted, as }: Hint, search: Search): [Primitive, string?][] {
  const around = (number: number): number[] => [number, number - 1, number + 1];
  if (as === 'value' && seen === held && typeof wanted === 'number') return around(wanted).map((each) => [each]);
  if (as === 'value' && seen === held && Object(wanted) !== wanted) return [[wanted as Primitive]];
  if (typeof held !== 'string') return [];
  if (as === 'value' && seen === held.length && typeof wanted === 'number') {
    const lengths = around(wanted).filter((length) => length > 0 && length <= LONGEST_TEXT);
    return lengths.map((length) => [
      held.padEnd(length, held).slice(0, length),
      `has ${length} character${length > 1 ? 's' : ''}`,
    ]);
  }
  if (seen !== held) return [];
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
    let owner: Slot | undefined;
    return slots.flatMap((slot, index) => {
      const isOfResponse = slot.name === 'ok' && owner?.name === 'fetch';
      if (slot.within === 'built-in' || isOfResponse) return [];
      if (slot.value.kind === 'mock' && (slot.depth === 0 || slot.within === 'step')) owner = slot;
      const isAnswer = slot.within === 'mock' || slot.value.kind === 'mock';
      const step = isAnswer ? firstCallOf(owner!.value) : slot.step;
      if (step === undefined) return [];
      const label = slot.name === 'result' ? `the result of ${owner?.name}` : slot.name;
      return this.changesOf(slot, run, label).map(({ value, name = slot.name, ...words }) => {
        const changed = cloneScenario(scenario);
        const place = slotsOf(this.shapes, changed)[index]!;
        if (place.value.kind === 'mock' && value.kind === 'mock') place.value.behaviors = value.behaviors;
        else place.set(cloneValue(value));
        return { scenario: changed, name: name.split(' ').at(-1)!, step, ...words };
      });
    });
  }

  private changesOf(slot: Slot, run: Run, label: string): Change[] {
    const { value } = slot;
    const to = (other: Value, sort: Change['sort'], words = stateOf(this.shapes, other)): Change => ({
      value: other,
      sort,
      condition: `${label} ${words}`,
    });
    if (value.kind === 'mock') return this.ofMock(value, label, run);
    const isTyped = slot.step > 0 && actionsOf(run.scenario)[slot.step - 1]!.action.does === 'type';
    const isProps = slot.step === 0 && slot.name === 'props' && slot.depth === 0;
    const isOther = (other: Value): boolean =>
      other.kind === 'object' && value.kind === 'object'
        ? other.shape !== value.shape
        : fingerprint(other) !== fingerprint(value);
    const options = this.alternatives(slot.slot, (option) =>
      isProps ? this.inputs.props(slot.slot, option) : this.inputs.make(slot.slot, slot.name, option),
    );
    const changes = options.filter(isOther).map((other) => to(other, 'other'));
    // Where no type tells, a value that the code tests may be missing, and a flag may be either way.
    if (this.shapes[slot.slot]!.kind === 'unknown' && this.view.clues.tested.includes(slot.name)) {
      const flag = value.kind === 'literal' && typeof value.value === 'boolean' ? !value.value : undefined;
      changes.push(to(literal(flag, slot.slot), 'other'));
    }
    if (value.kind === 'object' && this.shapes[value.shape]!.name === 'Response') return this.ofResponse(value);
    if (value.kind === 'object') return [...changes, ...this.ofMembers(value)];
    if (value.kind === 'array' && value.element !== undefined) {
      const item = (): Value => this.inputs.make(value.element!, slot.name);
      const isEmpty = value.items.length === 0;
      return [
        ...changes,
        to({ ...value, items: isEmpty ? [item()] : [] }, 'state', isEmpty ? 'has an item' : 'is empty'),
      ];
    }
    if (value.kind !== 'literal') return changes;
    const hinted = run.execution.hints.flatMap((hint) => wantedFor(value.value, hint, this.search));
    const edges: Primitive[] = typeof value.value === 'number' ? [0, value.value + 2, 10] : [isTyped ? WRONG_TEXT : ''];
    const fits = (other: Primitive): boolean => other !== value.value && allows(this.shapes, slot.slot, other);
    return [
      ...hinted.flatMap(([other, words]) => (fits(other) ? [to(literal(other, slot.slot), 'hint', words)] : [])),
      ...changes,
      ...edges
        .filter((edge) => typeof edge === typeof value.value && fits(edge))
        .map((edge) => to(literal(edge, slot.slot), 'other')),
    ];
  }

  /** A value for each option of a union, and both booleans. */
  private alternatives(slot: ShapeId, make: (option: ShapeId) => Value): Value[] {
    const options = optionsOf(this.shapes, slot);
    const isFlag = (option: ShapeId): boolean => this.shapes[option]!.kind === 'boolean';
    if (options.length === 1 && !isFlag(slot)) return [];
    const kept = options.filter((option, index) => index < MOST_OPTIONS || isNullish(this.shapes[option]!));
    return kept.flatMap((option) => {
      const shape = this.shapes[option]!;
      if (shape.kind === 'literal') return [literal(shape.value, slot)];
      return isFlag(option) ? [literal(true, slot), literal(false, slot)] : [make(option)];
    });
  }

  private ofMock(mock: MockValue, name: string, { execution }: Run): Change[] {
    const isLater = mock.behaviors.some(({ does }) => does === 'resolve' || does === 'look-up');
    // Reading a body seldom fails where the request did not.
    if (!isLater || !execution.world.mocks.get(mock.id!)?.calls.length || /^(json|text)$/.test(name)) return [];
    const error = this.search.maker.identified(errorValue(sampleStrings('error')[0]!));
    const label = /^(get|post|put|patch|delete)$/.test(name) ? 'the request' : name;
    return [
      { value: { ...mock, behaviors: [{ does: 'stay-pending' }] }, sort: 'state', condition: `${label} is pending` },
      { value: { ...mock, behaviors: [{ does: 'reject', value: error }] }, sort: 'state', condition: `${label} fails` },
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
      ? [{ value: { ...response, entries }, name: 'ok', sort: 'state', condition: 'the server answers 500' }]
      : [];
  }

  /** The object with one optional member more or less. */
  private ofMembers(object: ObjectValue): Change[] {
    const { members } = this.shapes[object.shape] as ObjectShape;
    return members
      .filter(({ optional }) => optional)
      .flatMap(({ name, shape }): Change[] => {
        const entries = object.entries.filter(({ key }) => key !== name);
        const { variants } = this.view.inputs.find((input) => input.name === name) ?? {};
        if (entries.length < object.entries.length) {
          const value = { ...object, entries, absent: [...(object.absent ?? []), name] };
          return [{ value, name, sort: 'other', condition: `${name} is missing` }];
        }
        const make = (option?: ShapeId): Value => this.inputs.forMember(object, name, option)!;
        const offered = variants?.map((text) => literal(text, COMMON.string)) ?? this.alternatives(shape, make);
        const isGiven = (value: Value): boolean => value.kind !== 'literal' || (value.value ?? null) !== null;
        const present = optionsOf(this.shapes, shape).find((option) => !isNullish(this.shapes[option]!));
        return (offered.length > 0 || variants ? offered : [make(present)]).filter(isGiven).map((value) => {
          const isFree = value.kind === 'literal' && !variants && allows(this.shapes, shape, WRONG_TEXT);
          return {
            value: { ...object, entries: [...entries, { key: name, value }] },
            name,
            sort: variants ? 'hint' : 'other',
            condition: `${name} ${isFree ? 'is given' : stateOf(this.shapes, value)}`,
          };
        });
      });
  }
}
