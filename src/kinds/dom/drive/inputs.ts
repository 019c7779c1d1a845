import {
  allows,
  COMMON,
  isNullish,
  optionOfKind,
  optionsOf,
  type FunctionShape,
  type ObjectShape,
  type Primitive,
  type ShapeId,
  type Signature,
} from '../../../model/subject/shape';
import { plainValue } from '../../../model/test/plain-value';
import {
  callGlobal,
  descendants,
  literal,
  type Behavior,
  type Entry,
  type MockValue,
  type ObjectValue,
  type Value,
} from '../../../model/test/value';
import { nounOf, singular, wordsOf } from '../../../model/words/names';
import { plausibleNumbers } from '../../../model/words/plausible-samples';
import { qualifiedName, sampleStrings } from '../../../model/words/samples';
import { isUnusual } from '../../../model/words/vocabulary';
import type { Filler } from '../../../runtime/explore/world-record';
import type { Search } from '../../../search/search';
import { cloneValue } from '../../../search/values/slots';
import { NOTIFYING_NAME, type View } from '../model/view';
import { entriesOf } from '../model/view-test';
import { isObservableOf } from './other-answers';
import { countItems, unlike } from './unlike';

/** Of the states that a type lists, the one in which all went well. */
const SETTLED = /Success|Idle/;

/** Numbers that point into a list, which must stay within it. */
const POSITION = /(index|page|step|tab|level)$/i;

const VAGUE = /^(props|given|result|data|value|variables|options)$/;

const IDENTIFYING = /^(id|slug|name|title)$/;

const DEEPEST_LIST = 2;
const MOST_OPTIONS = 6;
const MOST_TURNS = 24;
/** A list has three items, or two if each has more parts than this. */
const SMALL_ITEM = 9;
/** A store whose state has more parts than this starts as it does in the application. */
const LARGEST_STATE = 60;

/**
 * Makes the ordinary values that a user would expect on a page, and fills in what the code asks of them. It draws no
 * random numbers: a render is too slow for chance to find much, so the search changes one value at a time.
 */
export class Inputs implements Filler {
  private readonly shapes: Search['file']['shapes'];
  /** By the id of an object: which of several unlike ones it is. */
  private readonly turns = new Map<number | undefined, number>();

  constructor(
    private readonly search: Search,
    private readonly view: View,
  ) {
    this.shapes = search.file.shapes;
  }

  /** `option` picks one of a union. */
  make(slot: ShapeId, name: string, option = this.usualOption(slot, name)): Value {
    return this.search.maker.identified(this.tidied(plainValue(this.shapes, slot, name, 0, option), name));
  }

  /** The value at a later turn, unlike those before it. */
  makeAt(slot: ShapeId, name: string, turn: number): Value {
    return this.atTurn(this.make(slot, name), name, turn);
  }

  /** A value that starts with none of those that are taken, if its type has one. */
  fresh(slot: ShapeId, name: string, taken: ReadonlySet<Primitive>): Value {
    const isTaken = (value: Value): boolean => {
      const first = descendants([value]).find((part) => part.kind === 'literal');
      return first !== undefined && (taken.has(first.value) || taken.has(String(first.value)));
    };
    for (let turn = 0; turn < MOST_TURNS; turn++) {
      const value = this.makeAt(slot, name, turn);
      if (!isTaken(value)) return value;
    }
    return this.make(slot, name);
  }

  /** A value for each option of a union, and both booleans. */
  alternatives(slot: ShapeId, make: (option: ShapeId) => Value): Value[] {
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

  /** What the providers need, with the data that the code reads from storage and the lists that it reads from stores. */
  surroundings(slot: ShapeId): Value {
    const given = this.make(slot, 'given') as ObjectValue;
    const { stored, stores, clues, cached = [] } = this.view;
    const holdsList = (value: Value): boolean => {
      const parts = descendants([value]);
      return parts.length <= LARGEST_STATE && parts.some(({ kind }) => kind === 'array');
    };
    const seed = (owner: ObjectValue, isWanted: (key: string, value: Value) => boolean): void => {
      for (const { name: key } of (this.shapes[owner.shape] as ObjectShape).members.filter((each) => each.optional)) {
        const value = this.forMember(owner, key)!;
        if (isWanted(key, value)) owner.entries.push({ key, value });
      }
    };
    for (const { key, value } of given.entries)
      if (value.kind === 'object' && stores.some(({ input, isSubject }) => input === key && !isSubject))
        seed(value, (member, state) => clues.words.includes(member) && holdsList(state));
    seed(
      given,
      (key, value) =>
        cached.some(({ input }) => input === key) ||
        (stored.find(({ input }) => input === key)?.isJson ?? holdsList(value)),
    );
    for (const { input, flags } of cached)
      for (const entry of descendants([entriesOf(given).get(input)!]).flatMap((part) =>
        part.kind === 'object' ? part.entries : [],
      ))
        if (Object.hasOwn(flags, entry.key) && entry.value.kind === 'literal')
          entry.value = literal(!flags[entry.key], entry.value.slot);
    return given;
  }

  /** A value for a member that no other member of the object has, so that a test tells them apart. */
  forMember(owner: ObjectValue, key: string, option?: ShapeId): Value | undefined {
    const shape = this.shapes[owner.shape] as ObjectShape;
    const member = shape.members.find(({ name }) => name === key);
    if (!member) return this.search.plainFiller.entryValue(shape, key, true);
    const name = key === 'children' ? 'content' : qualifiedName(shape.name, key);
    // A stored text differs from the one that a request would bring to replace it.
    const isStoredText = this.view.stored.some(({ input, isJson }) => input === key && !isJson);
    const turn = option ? 0 : (this.turns.get(owner.id) ?? 0);
    const value = this.atTurn(this.make(member.shape, name, option), name, turn + Number(isStoredText));
    return this.distinct(
      value,
      name,
      owner.entries.map((entry) => entry.value),
    );
  }

  /** The props that a caller would give: those that are required, the children, the callbacks, and the lists of data. */
  props(slot: ShapeId, option?: ShapeId): Value {
    const props = this.make(slot, 'props', option);
    if (props.kind !== 'object') return props;
    for (const { name, optional, shape } of (this.shapes[props.shape] as ObjectShape).members) {
      const list = optionOfKind(this.shapes, shape, 'array');
      const isData =
        list !== undefined && this.shapes[list.element]!.kind === 'object' && this.view.clues.words.includes(name);
      const isWanted = optional ? isData || /^(on[A-Z]|children$)/.test(name) : name === 'children';
      if (!isWanted) continue;
      props.entries = props.entries.filter(({ key }) => key !== name);
      props.entries.push({ key: name, value: this.forMember(props, name)! });
    }
    return props;
  }

  entry(object: ObjectValue, key: string): Value | undefined {
    const shape = this.shapes[object.shape] as ObjectShape;
    const declared = [...shape.members, ...shape.unresolved].find(({ name }) => name === key);
    if (declared?.optional && isUnusual(key)) return undefined;
    // The keys of a record are the test's to choose, but an untyped value has whatever the code reads.
    const isOpen = shape.index === COMMON.unknown && this.view.clues.words.includes(key);
    return declared || isOpen ? this.forMember(object, key) : undefined;
  }

  behavior(mock: MockValue, name: string, args: unknown[], atSite?: Signature): Behavior | undefined {
    const { signatures, customStub } = this.shapes[mock.shape] as FunctionShape;
    if (customStub) return this.search.plainFiller.behavior(mock, name, args, atSite);
    if (this.showsNotification(mock, name)) return undefined;
    const requests = this.requestsOf(mock);
    if (new Set(requests.map(({ pattern }) => pattern)).size > 1 && name === 'get')
      return { does: 'look-up', value: { kind: 'object', shape: COMMON.object, slot: COMMON.unknown, entries: [] } };
    const { returns } =
      this.requestFor(mock, args[0]) ??
      atSite ??
      signatures.find((each) => each.returns !== COMMON.void) ??
      signatures[0]!;
    const promise = optionOfKind(this.shapes, returns, 'promise');
    if (promise) return { does: 'resolve', value: this.make(promise.element, nounOf(name) ?? 'result') };
    const givesNothing = optionsOf(this.shapes, returns).some((option) => option === COMMON.void);
    const isHandler = /^(on|set)[A-Z]/.test(name) && (givesNothing || returns === COMMON.unknown);
    if (returns !== COMMON.void && !isHandler)
      return { does: 'return', value: this.make(returns, nounOf(name) ?? name) };
    return mock.slot === COMMON.void ? { does: 'return', value: literal(undefined, COMMON.void) } : undefined;
  }

  lookUp(mock: MockValue, key: string): Value {
    const returns = this.requestFor(mock, key)?.returns ?? COMMON.unknown;
    const answer = this.make(optionOfKind(this.shapes, returns, 'promise')?.element ?? returns, 'result');
    return this.search.maker.identified(callGlobal('Promise.resolve', [answer], returns));
  }

  stub(seam: string): MockValue {
    return this.search.plainFiller.stub(seam);
  }

  /** A value like this one, as it is at a later turn. */
  atTurn(value: Value, name: string, turn: number): Value {
    if (turn === 0) return value;
    const other = cloneValue(unlike(this.shapes, value, name, turn));
    for (const part of descendants([other])) part.id = undefined;
    for (const { id } of descendants([this.search.maker.identified(other)]))
      if (id !== undefined) this.turns.set(id, turn);
    return other;
  }

  /** How many items a list like this one has. The lists within an item stay short. */
  private lengthFor(item: Value, isNested: boolean): number {
    if (isNested) return item.kind === 'literal' ? 2 : 1;
    return descendants([item]).length > SMALL_ITEM ? 2 : 3;
  }

  /** Whether it is such a function, or one that such a hook hands out. */
  private showsNotification(mock: MockValue, name: string): boolean {
    const [hooks, seam] = [this.view.notifiers.filter((each) => /^use[A-Z]/.test(each)), this.seamOf(mock)];
    return seam === ''
      ? hooks.length > 0 && NOTIFYING_NAME.test(name)
      : this.view.notifiers.includes(seam) && !hooks.includes(seam);
  }

  private requestsOf(mock: MockValue): View['requests'] {
    return this.view.requests.filter(({ callee }) => callee === this.seamOf(mock));
  }

  private seamOf(mock: MockValue): string {
    return this.search.file.seams.find(({ shape }) => shape === mock.shape)?.key.trim() ?? '';
  }

  private requestFor(mock: MockValue, address: unknown): Signature | undefined {
    const isIt = ({ pattern }: { pattern: string }): boolean =>
      typeof address === 'string' && new RegExp(pattern).test(address);
    return this.requestsOf(mock).find(isIt)?.signature;
  }

  private usualOption(slot: ShapeId, name: string): ShapeId {
    const options = optionsOf(this.shapes, slot);
    const find = (isIt: (shape: (typeof this.shapes)[number]) => boolean): ShapeId | undefined =>
      options.find((option) => isIt(this.shapes[option]!));
    const isOff = isUnusual(name);
    return (
      find((shape) => shape.kind === 'literal' && shape.value === !isOff) ??
      (isOff ? find(isNullish) : find((shape) => SETTLED.test(shape.name ?? ''))) ??
      find((shape) => !isNullish(shape)) ??
      options[0]!
    );
  }

  /** A record of which the code reads nothing still needs what tells it from another. */
  private identityOf({ shape }: ObjectValue): Entry[] {
    const { members, role, name: owner, local } = this.shapes[shape] as ObjectShape;
    const telling = members.filter(
      ({ name, optional }) => local && role === 'data' && !optional && IDENTIFYING.test(name),
    );
    return telling.slice(0, 2).map(({ name, shape: slot }) => ({
      key: name,
      value: plainValue(this.shapes, slot, qualifiedName(owner, name)),
    }));
  }

  private distinct(value: Value, name: string, siblings: readonly Value[]): Value {
    const isTaken = (text: unknown): boolean => siblings.some((each) => each.kind === 'literal' && each.value === text);
    if (value.kind !== 'literal' || !/^(string|number)$/.test(typeof value.value) || !isTaken(value.value))
      return value;
    const samples = typeof value.value === 'string' ? [...sampleStrings(name), name] : plausibleNumbers(name);
    const isFree = typeof value.value === 'string' || !POSITION.test(name);
    const other = samples.find((each) => isFree && !isTaken(each) && allows(this.shapes, value.slot, each));
    return other === undefined ? value : literal(other, value.slot);
  }

  /** Turns off the flags and drops the errors that the plainest value of a type would have, and fills its lists. */
  private tidied(value: Value, name: string, lists: readonly (ShapeId | undefined)[] = []): Value {
    const isFlag = value.kind === 'literal' && value.value === true && allows(this.shapes, value.slot, false);
    if (isFlag) return literal(!isUnusual(name), value.slot);
    const isFactor =
      value.kind === 'literal' &&
      value.value === 1 &&
      this.shapes[this.usualOption(value.slot, name)]!.kind === 'number';
    if (isFactor && !POSITION.test(name)) return literal(plausibleNumbers(name)[0], value.slot);
    if (value.kind === 'call' && value.callee.name === this.view.elementFactory?.name) {
      const tag = /button|trigger/i.test(name) ? 'button' : 'span';
      const text = wordsOf(name).join(' ');
      return { ...value, signature: undefined, args: [literal(tag), literal(null), literal(text)] };
    }
    if (isObservableOf(value)) return { ...value, args: [this.make(value.args[0]!.slot, name)] };
    if (value.kind === 'array') {
      // A list stays empty only where its type leads back to itself.
      const { element } = value;
      if (value.items.length === 0 && element !== undefined && !lists.includes(element) && lists.length < DEEPEST_LIST)
        value.items.push(plainValue(this.shapes, element, singular(name)));
      value.items = value.items.map((item) => this.tidied(item, name, [...lists, element]));
      const [first] = value.items;
      if (first && element !== undefined)
        value.items = Array.from({ length: this.lengthFor(first, lists.length > 0) }, (_, turn) =>
          this.atTurn(first, singular(name), turn),
        );
    }
    if (value.kind !== 'object') return value;
    if (value.entries.length === 0) value.entries = this.identityOf(value);
    for (const [index, entry] of value.entries.entries()) {
      const { key, value: inner } = entry;
      const missing = [null, undefined].filter((each) => isUnusual(key) && allows(this.shapes, inner.slot, each));
      const qualified = qualifiedName(
        this.shapes[value.shape]!.name ?? (VAGUE.test(name) ? undefined : singular(name)),
        key,
      );
      // A type without a name has told nothing of what its members are of.
      const isVague =
        inner.kind === 'literal' && inner.value === sampleStrings(key)[0] && this.shapes[inner.slot]!.kind === 'string';
      const named = isVague ? literal(sampleStrings(qualified)[0], inner.slot) : inner;
      const earlier = value.entries.slice(0, index).map((each) => each.value);
      entry.value =
        missing.length > 0
          ? literal(missing[0], inner.slot)
          : this.distinct(this.tidied(named, key, lists), key, earlier);
    }
    countItems(value);
    return value;
  }
}
