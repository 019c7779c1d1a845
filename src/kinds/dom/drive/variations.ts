import { isDeepStrictEqual } from 'node:util';
import {
  allows,
  COMMON,
  isNullish,
  optionsOf,
  type ObjectShape,
  type Primitive,
  type ShapeId,
  type Shapes,
} from '../../../model/subject/shape';
import { valuesOf, type Scenario } from '../../../model/test/scenario';
import {
  descendants,
  errorValue,
  fingerprint,
  literal,
  type MockValue,
  type ObjectValue,
  type Value,
} from '../../../model/test/value';
import { singular, wordsOf } from '../../../model/words/names';
import { plausibleNumbers } from '../../../model/words/plausible-samples';
import { qualifiedName, sampleStrings, WRONG_TEXT } from '../../../model/words/samples';
import type { Hint } from '../../../runtime/explore/hints';
import type { Search } from '../../../search/search';
import { cloneScenario, cloneValue, slotsOf, type Slot } from '../../../search/values/slots';
import { MEDIA_GAP } from '../model/dom-gaps';
import { UNREADABLE, type StoredItem, type View } from '../model/view';
import { actionsOf, entriesOf, inputsOf, isOffline, matchesMedia, type RenderStep } from '../model/view-test';
import { stateOf, type Condition, type State, type Topic } from './conditions';
import { hasNonsense, sightOf } from './facts';
import type { Inputs } from './inputs';
import { CHOSEN_ITEM } from './lists';
import { otherAnswersOf } from './other-answers';
import type { Run } from './stage';
import { countItems } from './unlike';

const LONGEST = { text: 60, list: 12 };

/** A scenario that differs from another in one value. */
export interface Variation {
  scenario: Scenario;
  condition: Condition;
  /** `state`: one that any reader would ask about, such as a failed request. `hint`: the code compared with it. */
  sort: 'state' | 'hint' | 'other';
  /** The index of the step that first uses the value. */
  step: number;
  /** It types a text that no rule for a format would accept. */
  isWrongText: boolean;
}

/** `member` is set where it changes one member of the value. */
type Change = Pick<Variation, 'sort'> & { value: Value; state: State; member?: string; step?: number };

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
    return [...this.ofValues(run), ...this.ofArguments(run), ...this.ofMedia(run), ...this.ofConnection(run)];
  }

  /** The hook with the next of its optional arguments. */
  private ofArguments({ scenario }: Run): Variation[] {
    const next = this.view.signature.parameters[scenario.steps[0]!.args.length];
    if (this.view.form !== 'hook' || !next || next.rest) return [];
    const changed = cloneScenario(scenario);
    const value = this.inputs.fresh(next.shape, next.name, new Set(next.examples));
    changed.steps[0]!.args.push(value.kind === 'object' ? this.withEveryOption(value) : value);
    const state = value.kind === 'literal' ? stateOf(this.shapes, value) : ({ is: 'given' } as const);
    const condition = { topic: { name: next.name, sort: 'value' }, state } as const;
    return [{ scenario: changed, step: 0, sort: 'state', isWrongText: false, condition }];
  }

  private withEveryOption(options: ObjectValue): ObjectValue {
    for (const { name, optional } of (this.shapes[options.shape] as ObjectShape).members)
      if (optional) options.entries.push({ key: name, value: this.inputs.forMember(options, name)! });
    return options;
  }

  private ofMedia({ scenario, session }: Run): Variation[] {
    if (!session.gaps.has(MEDIA_GAP.name) || matchesMedia(scenario)) return [];
    const changed = cloneScenario(scenario);
    (changed.steps[0] as RenderStep).matchesMedia = true;
    const condition = { topic: { name: 'the media query', sort: 'value' }, state: { is: 'matching' } } as const;
    return [{ scenario: changed, step: 0, sort: 'other', isWrongText: false, condition }];
  }

  private ofConnection({ scenario }: Run): Variation[] {
    if (!this.view.asksIfOnline || isOffline(scenario)) return [];
    const changed = cloneScenario(scenario);
    (changed.steps[0] as RenderStep).isOffline = true;
    const condition = { topic: { name: 'onLine', sort: 'value' }, state: { is: 'value', value: false } } as const;
    return [{ scenario: changed, step: 0, sort: 'state', isWrongText: false, condition }];
  }

  private ofValues(run: Run): Variation[] {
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
        if (this.isTyped(slot, run)) return { name, sort: 'field' };
        if (this.isCached(name)) return { name, sort: 'cached' };
        const isStored = this.storedAs(name) && slot.step === 0 && slot.depth === Number(!member);
        return { name, sort: isStored ? 'stored' : 'value', item: item && this.nameOfItem(item) };
      };
      return this.changesOf(slot, run).map(({ value, member, state, sort, step: at = step }) => {
        const changed = cloneScenario(scenario);
        const place = slotsOf(this.shapes, changed)[index]!;
        if (place.value.kind === 'mock' && value.kind === 'mock') place.value.behaviors = value.behaviors;
        else place.set(cloneValue(value));
        const owners = value.kind === 'array' ? descendants(valuesOf(changed)) : [];
        for (const each of owners) if (each.kind === 'object') countItems(each);
        const isWrongText = this.isTyped(slot, run) && state.is === 'value' && state.value === WRONG_TEXT;
        return { scenario: changed, step: at, sort, isWrongText, condition: { topic: topicOf(member), state } };
      });
    });
  }

  private isTyped({ step }: Slot, { scenario }: Run): boolean {
    return step > 0 && actionsOf(scenario)[step - 1]!.action.does === 'type';
  }

  private storedAs(name: string): StoredItem | undefined {
    return this.view.stored.find(({ input }) => input === name);
  }

  private isCached(name: string): boolean {
    return this.view.cached?.some(({ input }) => input === name) === true;
  }

  private nameOfItem({ value, name }: Slot): string {
    const type = value.kind === 'object' ? this.shapes[value.shape]!.name : undefined;
    return type ? wordsOf(qualifiedName(type, 'id')).slice(0, -1).join(' ') || name : name;
  }

  private changesOf(slot: Slot, run: Run): Change[] {
    const { value } = slot;
    const to = (other: Value, sort: Change['sort'], state = stateOf(this.shapes, other)): Change => ({
      value: other,
      sort,
      state,
    });
    if (value.kind === 'mock') return this.ofMock(value, slot.name, run);
    const isTyped = this.isTyped(slot, run);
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
      // A library that cuts a list into pages compares its length out of sight.
      const long = this.view.clues.words.some((word) => /page|pagination/i.test(word))
        ? [sized(LONGEST.list, 'other')]
        : [];
      return [...changes, emptied, ...[...sizes].map((size) => sized(size, 'hint')), ...long];
    }
    if (value.kind !== 'literal') return changes;
    const hinted = run.execution.hints.flatMap((hint) => wantedFor(value.value, hint, this.search));
    if (typeof value.value === 'string' && slot.step > 0 && [...run.frame.values()].some(hasNonsense))
      hinted.push([String(plausibleNumbers(slot.name)[0])]);
    const edges: Primitive[] = typeof value.value === 'number' ? [0, value.value + 2, 10] : [isTyped ? WRONG_TEXT : ''];
    // One field of a form may be left empty.
    if (
      isTyped &&
      actionsOf(run.scenario).filter(({ action }) => action.does === 'type').length > 1 &&
      slot.step < run.scenario.steps.length - 1
    )
      edges.push('');
    // Code elsewhere may compare a text with its twin, such as an author's name with the user's.
    const twins = descendants(valuesOf(run.scenario)).filter(
      (each) => each.kind === 'literal' && String(each.value).includes(String(value.value)),
    );
    const unlikeTwin =
      typeof value.value === 'string' && !isTyped && twins.length > 1 && this.view.clues.words.includes(slot.name)
        ? this.inputs.fresh(slot.slot, slot.name, new Set([value.value]))
        : undefined;
    if (unlikeTwin?.kind === 'literal') edges.unshift(unlikeTwin.value);
    const fits = (other: Primitive): boolean => other !== value.value && allows(this.shapes, slot.slot, other);
    return [
      ...hinted.flatMap(([other, state]) => (fits(other) ? [to(literal(other, slot.slot), 'hint', state)] : [])),
      ...changes,
      ...edges
        .filter((edge) => typeof edge === typeof value.value && fits(edge))
        .map((edge) => to(literal(edge, slot.slot), 'other')),
    ];
  }

  private ofMock(mock: MockValue, name: string, run: Run): Change[] {
    const { execution } = run;
    const isLater = mock.behaviors.some(({ does }) => does === 'resolve' || does === 'look-up');
    // Reading a body seldom fails where the request did not.
    if (!execution.world.mocks.get(mock.id!)?.calls.length || /^(json|text)$/.test(name)) return [];
    const error = this.search.maker.identified(errorValue(sampleStrings('error')[0]!));
    if (!isLater)
      return otherAnswersOf(this.view, mock, error).map(([is, behavior]) => ({
        value: { ...mock, behaviors: [behavior] },
        sort: 'state',
        state: { is },
      }));
    return [
      { value: { ...mock, behaviors: [{ does: 'stay-pending' }] }, sort: 'state', state: { is: 'pending' } },
      { value: { ...mock, behaviors: [{ does: 'reject', value: error }] }, sort: 'state', state: { is: 'failing' } },
      ...this.ofRefetch(mock, name, run),
    ];
  }

  /** Where the last action repeats a request, another answer shows whether the page takes it. */
  private ofRefetch(mock: MockValue, name: string, { execution, scenario }: Run): Change[] {
    const { calls, steps } = execution.world.mocks.get(mock.id!)!;
    const [first, ...later] = mock.behaviors;
    const step = scenario.steps.length - 1;
    const isRepeated = steps.join() === `0,${step}` && step > 0 && isDeepStrictEqual(calls[0], calls[1]);
    if (!isRepeated || first?.does !== 'resolve' || later.length > 0) return [];
    const behaviors = [first, { ...first, value: this.inputs.atTurn(first.value, name, 1) }];
    return [{ value: cloneValue({ ...mock, behaviors }), sort: 'state', state: { is: 'renewed' }, step }];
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
  private ofMembers(object: ObjectValue, { scenario, session, frame }: Run): Change[] {
    const { members } = this.shapes[object.shape] as ObjectShape;
    const isGiven = object === scenario.steps[0]!.args[0];
    return members
      .filter(({ optional }) => optional)
      .flatMap(({ name, shape }): Change[] => {
        const entries = object.entries.filter(({ key }) => key !== name);
        const stored = isGiven ? this.storedAs(name) : undefined;
        if (stored && !(name in session.storage!.keys)) return [];
        if (isGiven && this.isCached(name)) {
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
          return [{ value, member: name, sort: stored ? 'state' : 'other', state: { is: 'missing' } }];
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
            sort: stored || isState ? 'state' : hinted,
            state: isFree ? { is: 'given' } : (size ?? stateOf(this.shapes, value)),
          };
        });
      });
  }
}
