import {
  allows,
  COMMON,
  isNullish,
  optionsOf,
  type ObjectShape,
  type ShapeId,
  type Shapes,
} from '../../../model/subject/shape';
import { literal, type Entry, type ObjectValue, type Value } from '../../../model/test/value';
import { WRONG_TEXT } from '../../../model/words/samples';
import type { View } from '../model/view';
import { entriesOf, inputsOf } from '../model/view-test';
import type { Change } from './change';
import { stateOf, type State } from './conditions';
import { sightOf } from './facts';
import type { Inputs } from './inputs';
import type { Run } from './stage';

/** From this many on, the members that a record can do without are left out together. */
const SEVERAL = 3;

/** Lists the ways in which an object may have more members, or fewer. */
export class MemberChanges {
  constructor(
    private readonly shapes: Shapes,
    private readonly view: View,
    private readonly inputs: Inputs,
  ) {}

  of(object: ObjectValue, run: Run): Change[] {
    return [...this.sparse(object, run), ...this.ofMembers(object, run)];
  }

  /** Another case of a union such as `{ data, error: null } | { data: null, error }`, told by the member that the code tests. */
  ofOtherCase(value: Value, other: Value): Change | undefined {
    if (value.kind !== 'object' || other.kind !== 'object') return undefined;
    const isSet = (part: Value | undefined): boolean =>
      part !== undefined && (part.kind !== 'literal' || Boolean(part.value));
    const before = entriesOf(value);
    const telling = other.entries.find(
      ({ key, value: part }) =>
        this.view.clues.tested.includes(key) && isSet(part) && before.has(key) && !isSet(before.get(key)),
    );
    return telling && { value: other, member: telling.key, sort: 'other', state: stateOf(this.shapes, telling.value) };
  }

  /** One test then shows all the fallbacks of a record, where each would have needed its own. */
  private sparse(object: ObjectValue, { scenario, execution }: Run): Change[] {
    const { members, isBag } = this.shapes[object.shape] as ObjectShape;
    const isOptional = (key: string): boolean => members.some(({ name, optional }) => name === key && optional);
    const isSpare = ({ key, value }: Entry): boolean =>
      value.kind !== 'mock' &&
      !(value.kind === 'literal' && (value.value ?? null) === null) &&
      this.view.clues.tested.includes(key) &&
      execution.world.readKeys.get(object)?.has(key) === true &&
      (isOptional(key) || allows(this.shapes, value.slot, null));
    const keys = object.entries.filter(isSpare).map(({ key }) => key);
    if (keys.length < SEVERAL || isBag || scenario.steps[0]!.args.includes(object)) return [];
    const entries = object.entries.flatMap(({ key, value }) => {
      if (!keys.includes(key)) return [{ key, value }];
      const nothings = [null, undefined].filter((each) => allows(this.shapes, value.slot, each));
      return nothings.slice(0, 1).map((each) => ({ key, value: literal(each, value.slot) }));
    });
    const value = { ...object, entries, absent: [...(object.absent ?? []), ...keys.filter(isOptional)] };
    return [{ value, members: keys, sort: 'other', state: { is: 'sparse' } }];
  }

  /** The object with one optional member more or less. */
  private ofMembers(object: ObjectValue, { scenario, session, frame }: Run): Change[] {
    const { members } = this.shapes[object.shape] as ObjectShape;
    const isGiven = object === scenario.steps[0]!.args[0];
    return members
      .filter(({ optional }) => optional)
      .flatMap(({ name, shape }): Change[] => {
        const entries = object.entries.filter(({ key }) => key !== name);
        const stored = isGiven ? this.view.stored.find(({ input }) => input === name) : undefined;
        if (stored && !(name in session.storage!.keys)) return [];
        if (isGiven && this.view.cached?.some(({ input }) => input === name)) {
          const isRead = [...frame.values()]
            .map(sightOf)
            .some((sight) => sight?.of === 'cached' && sight.input === name);
          const value = { ...object, entries, absent: [...(object.absent ?? []), name] };
          return isRead
            ? [{ value, member: name, sort: 'state', state: { is: 'missing' }, step: scenario.steps.length - 1 }]
            : [];
        }
        const { variants } = stored ?? this.view.inputs.find((input) => input.name === name) ?? {};
        if (entries.length < object.entries.length) {
          // Without an address of its own, a test starts at the ordinary one.
          const { fallback } = (isGiven && this.view.inputs.find((input) => input.name === name)) || {};
          if (fallback !== undefined)
            return [
              {
                value: { ...object, entries },
                member: name,
                sort: 'hint',
                state: String(Object(entriesOf(object).get(name)).value).startsWith(`${fallback}?`)
                  ? { is: 'bare' }
                  : { is: 'value', value: fallback },
              },
            ];
          // A store has no missing state, only its own.
          if (this.view.stores.some(({ input }) => inputsOf(scenario).get(input) === object)) return [];
          const value = { ...object, entries, absent: [...(object.absent ?? []), name] };
          return [
            { value, member: name, sort: stored && !stored.isBorrowed ? 'state' : 'other', state: { is: 'missing' } },
          ];
        }
        const make = (option?: ShapeId): Value => this.inputs.forMember(object, name, option)!;
        const offered = variants?.map((text) => literal(text, COMMON.string)) ?? this.inputs.alternatives(shape, make);
        const isPresent = (value: Value): boolean => value.kind !== 'literal' || (value.value ?? null) !== null;
        const present = optionsOf(this.shapes, shape).find((option) => !isNullish(this.shapes[option]!));
        const hinted = variants ? 'hint' : 'other';
        return (offered.length > 0 || variants ? offered : [make(present)]).filter(isPresent).map((value) => {
          const isState = value.kind === 'array' && (this.shapes[object.shape] as ObjectShape).isBag;
          const size: State | undefined = isState ? { is: 'sized', size: value.items.length, unit: 'item' } : undefined;
          const isFree = value.kind === 'literal' && !variants && allows(this.shapes, shape, WRONG_TEXT);
          return {
            value: { ...object, entries: [...entries, { key: name, value }] },
            member: name,
            sort: (stored && !stored.isBorrowed) || isState ? 'state' : hinted,
            state: isFree ? { is: 'given' } : (size ?? stateOf(this.shapes, value)),
          };
        });
      });
  }
}
