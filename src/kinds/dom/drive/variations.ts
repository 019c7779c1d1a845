import { allows, type ObjectShape, type Primitive, type Shapes } from '../../../model/subject/shape';
import { valuesOf, type Scenario } from '../../../model/test/scenario';
import { descendants, fingerprint, literal, type ObjectValue, type Value } from '../../../model/test/value';
import { singular, wordsOf } from '../../../model/words/names';
import { plausibleNumbers } from '../../../model/words/plausible-samples';
import { qualifiedName, WRONG_TEXT } from '../../../model/words/samples';
import type { Search } from '../../../search/search';
import { cloneScenario, cloneValue, slotsOf, type Slot } from '../../../search/values/slots';
import { MEDIA_GAP } from '../model/dom-gaps';
import { UNREADABLE, type StoredItem, type View } from '../model/view';
import { actionsOf, inputsOf, isOffline, matchesMedia } from '../model/view-test';
import { AnswerChanges } from './answer-changes';
import type { Change } from './change';
import { stateOf, type Condition, type State, type Topic } from './conditions';
import { hasNonsense } from './facts';
import { lengthsFor, LONGEST, wantedFor } from './hinted-values';
import type { Inputs } from './inputs';
import { CHOSEN_ITEM, FIRST_UNLISTED } from './lists';
import { MemberChanges } from './member-changes';
import { withStart } from './move';
import type { Run } from './stage';
import { countItems } from './unlike';

/** A scenario that differs from another in one value. */
export interface Variation extends Pick<Change, 'sort' | 'goals' | 'members'> {
  scenario(): Scenario;
  condition: Condition;
  /** The index of the step that first uses the value. */
  step: number;
  /** It types a text that no rule for a format would accept. */
  isWrongText: boolean;
}

type Hinted = [value: Primitive, state?: State, goals?: number[]];

/** The second item, unless the code has passed that over and looked closer at the first. */
function placeToChange(items: readonly Value[], { execution }: Run): number {
  const readsOf = (place: number): number =>
    descendants([items[place]!]).reduce(
      (sum, part) => sum + (part.kind === 'object' ? (execution.world.readKeys.get(part)?.size ?? 0) : 0),
      0,
    );
  return readsOf(0) > 2 * readsOf(CHOSEN_ITEM) ? 0 : CHOSEN_ITEM;
}

/** Lists the small changes to a scenario's values that may lead the code another way. */
export class Variations {
  private readonly shapes: Shapes;
  private readonly answers: AnswerChanges;
  private readonly members: MemberChanges;

  constructor(
    private readonly search: Search,
    private readonly view: View,
    private readonly inputs: Inputs,
  ) {
    this.shapes = search.file.shapes;
    this.answers = new AnswerChanges(search, view, inputs);
    this.members = new MemberChanges(this.shapes, view, inputs);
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
    return [{ scenario: () => changed, step: 0, sort: 'state', isWrongText: false, condition }];
  }

  private withEveryOption(options: ObjectValue): ObjectValue {
    for (const { name, optional } of (this.shapes[options.shape] as ObjectShape).members)
      if (optional && !options.entries.some(({ key }) => key === name))
        options.entries.push({ key: name, value: this.inputs.forMember(options, name)! });
    return options;
  }

  private ofMedia({ scenario, session }: Run): Variation[] {
    if (!session.gaps.has(MEDIA_GAP.name) || matchesMedia(scenario)) return [];
    const changed = (): Scenario => withStart(scenario, { matchesMedia: true });
    const condition = { topic: { name: 'the media query', sort: 'value' }, state: { is: 'matching' } } as const;
    return [{ scenario: changed, step: 0, sort: 'other', isWrongText: false, condition }];
  }

  /** Any step that sends something may go otherwise without a connection. */
  private ofConnection({ scenario, execution }: Run): Variation[] {
    const step = scenario.steps.length - 1;
    if (!this.view.asksIfOnline || isOffline(scenario)) return [];
    const changed = (): Scenario => withStart(scenario, { isOffline: true });
    const condition = { topic: { name: 'onLine', sort: 'value' }, state: { is: 'offline' } } as const;
    const sort = [...execution.world.mocks.values()].some(({ steps }) => steps.includes(step)) ? 'state' : 'other';
    return [{ scenario: changed, step, sort, isWrongText: false, condition }];
  }

  private ofValues(run: Run): Variation[] {
    const { scenario, execution } = run;
    const slots = slotsOf(this.shapes, scenario);
    const firstCallOf = ({ id }: Value): number | undefined => execution.world.mocks.get(id!)?.steps[0];
    const lists = descendants(valuesOf(scenario)).flatMap((value) =>
      value.kind === 'array' && value.element !== undefined && value.items.length > CHOSEN_ITEM
        ? [{ items: value.items, place: placeToChange(value.items, run) }]
        : [],
    );
    const unchosen = new Set(descendants(lists.flatMap(({ items, place }) => items.toSpliced(place, 1))));
    const items = new Map<Value, Pick<Topic, 'item' | 'isFirst'>>();
    for (const slot of slots) {
      const list = lists.find((each) => each.items[each.place] === slot.value);
      for (const part of list ? descendants([slot.value]) : [])
        items.set(part, { item: this.nameOfItem(slot), ...(list!.place === 0 && { isFirst: true }) });
    }
    let owner: Slot | undefined;
    return slots.flatMap((slot, index) => {
      const isOfResponse = slot.name === 'ok' && owner?.name === 'fetch';
      if (slot.within === 'built-in' || isOfResponse || unchosen.has(slot.value)) return [];
      if (slot.value.kind === 'mock' && (slot.depth === 0 || slot.within === 'step')) owner = slot;
      const isAnswer = slot.within === 'mock' || slot.value.kind === 'mock';
      const step = isAnswer ? firstCallOf(owner!.value) : slot.step;
      if (step === undefined) return [];
      const stub = isAnswer ? scenario.stubs.find(({ mock }) => mock === owner!.value) : undefined;
      const source = isAnswer ? (stub?.seam.trim() ?? owner!.name) : undefined;
      const item = items.get(slot.value);
      const topicOf = (member?: string): Topic => {
        const name = member ?? slot.name;
        const isWhole = slot.depth === (owner?.depth ?? 0) + 1 || /(^| )result$/.test(name);
        if (!member && slot.within === 'mock' && slot.value.kind !== 'mock' && isWhole && !item)
          return { name: owner!.name, sort: 'answer', source };
        if (this.isTyped(slot, run)) return { name, sort: 'field' };
        if (this.isCached(name)) return { name, sort: 'cached' };
        const isStored = this.storedAs(name) && slot.step === 0 && slot.depth === Number(!member);
        if (slot.value === stub?.mock) return { name, sort: 'request', source };
        return { name, sort: isStored ? 'stored' : 'value', source, ...item };
      };
      return this.changesOf(slot, run).map(({ value, member, state, step: at = step, ...rest }) => ({
        ...rest,
        scenario: () => this.withValue(scenario, index, value),
        step: at,
        isWrongText: this.isTyped(slot, run) && state.is === 'value' && state.value === WRONG_TEXT,
        condition: { topic: topicOf(member), state },
      }));
    });
  }

  private withValue(scenario: Scenario, index: number, value: Value): Scenario {
    const changed = cloneScenario(scenario);
    const [place, copy] = [slotsOf(this.shapes, changed)[index]!, cloneValue(value)];
    if (place.value.kind === 'mock' && copy.kind === 'mock') place.value.behaviors = copy.behaviors;
    else place.set(copy);
    const owners = value.kind === 'array' ? descendants(valuesOf(changed)) : [];
    for (const each of owners)
      if (each.kind === 'object' && each.entries.some((entry) => entry.value === copy)) countItems(each);
    return changed;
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
    if (value.kind === 'mock') return this.answers.ofMock(value, slot.name, run);
    const isTyped = this.isTyped(slot, run);
    const isProps = slot.step === 0 && slot.name === 'props' && slot.depth === 0;
    const isOther = (other: Value): boolean =>
      other.kind === 'object' && value.kind === 'object'
        ? other.shape !== value.shape
        : fingerprint(other) !== fingerprint(value);
    const options = this.inputs.alternatives(slot.slot, (option) =>
      isProps ? this.inputs.props(slot.slot, option) : this.inputs.make(slot.slot, slot.name, option),
    );
    const changes = options
      .filter(isOther)
      .map((other) => this.members.ofOtherCase(value, other) ?? to(other, 'other'));
    const isParsed = this.storedAs(slot.name)?.isJson && inputsOf(run.scenario).get(slot.name) === value;
    if (isParsed && !this.storedAs(slot.name)!.isBorrowed)
      changes.push(to(literal(UNREADABLE), 'state', { is: 'unreadable' }));
    // Where no type tells, a value that the code tests may be missing, and a flag may be either way.
    if (this.shapes[slot.slot]!.kind === 'unknown' && this.view.clues.tested.includes(slot.name)) {
      const flag = value.kind === 'literal' && typeof value.value === 'boolean' ? !value.value : undefined;
      changes.push(to(literal(flag, slot.slot), 'other'));
    }
    if (value.kind === 'object' && this.shapes[value.shape]!.name === 'Response') return this.answers.ofResponse(value);
    if (value.kind === 'object') return [...changes, ...this.members.of(value, run)];
    if (value.kind === 'array' && value.element !== undefined) {
      const { items, element } = value;
      // What a cache holds is unlike what the server sends.
      const first = slot.within === 'mock' && items.length === 0 ? FIRST_UNLISTED : 0;
      const itemAt = (turn: number): Value =>
        items[turn] ?? this.inputs.makeAt(element, singular(slot.name), first + turn);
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
    const hinted = run.execution.hints.flatMap((hint) =>
      wantedFor(value.value, hint, this.search).map(([other, state]): Hinted => [
        other,
        state,
        hint.origin?.site.goals,
      ]),
    );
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
      ...hinted.flatMap(([other, state, goals]) =>
        fits(other) ? [{ ...to(literal(other, slot.slot), 'hint', state), goals }] : [],
      ),
      ...changes,
      ...edges
        .filter((edge) => typeof edge === typeof value.value && fits(edge))
        .map((edge) => to(literal(edge, slot.slot), 'other')),
    ];
  }
}
