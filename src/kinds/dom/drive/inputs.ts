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
import {
  callGlobal,
  descendants,
  literal,
  type Behavior,
  type MockValue,
  type ObjectValue,
  type Value,
} from '../../../model/test/value';
import { nounOf } from '../../../model/words/names';
import { qualifiedName } from '../../../model/words/samples';
import { isUnusual } from '../../../model/words/vocabulary';
import type { Filler } from '../../../runtime/explore/world-record';
import type { Search } from '../../../search/search';
import { NOTIFYING_NAME, type View } from '../model/view';
import { entriesOf } from '../model/view-test';
import { emptied, withIdsOfRequest } from './fitting-answers';
import { FIRST_UNLISTED } from './lists';
import { OrdinaryValues } from './ordinary-values';

const CREATES = /^(create|add|insert)/;
const MOST_OPTIONS = 6;
const MOST_TURNS = 24;
/** A store whose state has more parts than this starts as it does in the application. */
const LARGEST_STATE = 60;

/**
 * Makes the ordinary values that a user would expect on a page, and fills in what the code asks of them. It draws no
 * random numbers: a render is too slow for chance to find much, so the search changes one value at a time.
 */
export class Inputs implements Filler {
  private readonly shapes: Search['file']['shapes'];
  private readonly ordinary: OrdinaryValues;
  /** By the id of a value that was filled in: the members, each with its owner's shape, that were filled in on the way to it. */
  private readonly lineages = new Map<number | undefined, string[]>();

  constructor(
    private readonly search: Search,
    private readonly view: View,
  ) {
    this.shapes = search.file.shapes;
    this.ordinary = new OrdinaryValues(search, view);
  }

  /** `option` picks one of a union. */
  make(slot: ShapeId, name: string, option?: ShapeId): Value {
    return this.ordinary.make(slot, name, option);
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
        seed(
          value,
          (member, state) => clues.words.includes(member) && !NOTIFYING_NAME.test(member) && holdsList(state),
        );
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
    const turn = option ? 0 : (this.ordinary.turns.get(owner.id) ?? 0);
    const value = this.atTurn(this.ordinary.make(member.shape, name, option, true), name, turn + Number(isStoredText));
    return this.ordinary.distinct(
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
    if (!declared && !isOpen) return undefined;
    const [place, lineage] = [`${object.shape} ${key}`, this.lineages.get(object.id) ?? []];
    if (declared && lineage.includes(place)) return declared.optional ? undefined : this.endOfNesting(object, key);
    const value = this.forMember(object, key);
    for (const { id } of descendants(value ? [value] : []))
      if (id !== undefined) this.lineages.set(id, [...lineage, place]);
    return value;
  }

  /** Code that walks a tree asks each `children` for its `children`, so those inside themselves get none. */
  private endOfNesting(object: ObjectValue, key: string): Value | undefined {
    const value = this.forMember(object, key);
    if (value?.kind === 'array') return { ...value, items: [] };
    return value && allows(this.shapes, value.slot, null) ? literal(null, value.slot) : value;
  }

  behavior(mock: MockValue, name: string, args: unknown[], atSite?: Signature): Behavior | undefined {
    const { signatures, customStub } = this.shapes[mock.shape] as FunctionShape;
    if (customStub) return this.search.plainFiller.behavior(mock, name, args, atSite);
    if (this.showsNotification(mock, name)) return undefined;
    const requests = this.requestsOf(mock);
    if (new Set(requests.map(({ pattern }) => pattern)).size > 1 && name === 'get')
      return { does: 'look-up', value: { kind: 'object', shape: COMMON.object, slot: COMMON.unknown, entries: [] } };
    const { returns, parameters } =
      this.requestFor(mock, args[0]) ??
      atSite ??
      signatures.find((each) => each.returns !== COMMON.void) ??
      signatures[0]!;
    const promise = optionOfKind(this.shapes, returns, 'promise');
    if (promise)
      return {
        does: 'resolve',
        value: withIdsOfRequest(this.shapes, this.answerOf(mock, name, promise.element), parameters, args),
      };
    const givesNothing = optionsOf(this.shapes, returns).some((option) => option === COMMON.void);
    const isHandler = /^(on|set)[A-Z]/.test(name) && (givesNothing || returns === COMMON.unknown);
    if (returns !== COMMON.void && !isHandler)
      return { does: 'return', value: this.make(returns, nounOf(name) ?? name) };
    return mock.slot === COMMON.void ? { does: 'return', value: literal(undefined, COMMON.void) } : undefined;
  }

  lookUp(mock: MockValue, key: string): Value {
    const returns = this.requestFor(mock, key)?.returns ?? COMMON.unknown;
    const answer = this.answerOf(mock, 'get', optionOfKind(this.shapes, returns, 'promise')?.element ?? returns);
    return this.search.maker.identified(callGlobal('Promise.resolve', [answer], returns));
  }

  stub(seam: string): MockValue {
    return this.search.plainFiller.stub(seam);
  }

  atTurn(value: Value, name: string, turn: number): Value {
    return this.ordinary.atTurn(value, name, turn);
  }

  /** Whether it stands for a database in the browser. */
  isCache(mock: MockValue): boolean {
    return this.view.caches?.includes(this.seamOf(mock)) === true;
  }

  /** A new record is unlike those that are there already, and a cache has none. */
  private answerOf(mock: MockValue, name: string, slot: ShapeId): Value {
    const answer = this.ordinary.make(slot, nounOf(name) ?? 'result', undefined, true);
    if (this.isCache(mock)) return emptied(this.shapes, answer);
    const isNew = answer.kind === 'object' && CREATES.test(name) && this.view.stores.length > 0;
    return isNew ? this.atTurn(answer, nounOf(name) ?? 'result', FIRST_UNLISTED) : answer;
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
}
