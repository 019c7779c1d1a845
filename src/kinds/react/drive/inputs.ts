import { nounOf, singular, wordsOf } from '../../../model/names';
import { plainValue } from '../../../model/plain-value';
import { qualifiedName, sampleStrings } from '../../../model/samples';
import {
  allows,
  COMMON,
  isNullish,
  optionOfKind,
  optionsOf,
  type FunctionShape,
  type ObjectShape,
  type ShapeId,
  type Signature,
} from '../../../model/shape';
import { callGlobal, literal, type Behavior, type MockValue, type ObjectValue, type Value } from '../../../model/value';
import type { Filler } from '../../../runtime/explore/world';
import type { Search } from '../../../search/search';
import { CREATE_ELEMENT, type View } from '../model/view';

/** In the ordinary case a flag of such a name is off, and a value of such a name is missing. */
const UNUSUAL =
  /\b(loading|pending|fetching|submitting|busy|disabled|errors?|invalid|failed|done|hidden|readonly|only|empty|child|checked)$|^is (fetching|loading)/;
/** Of the states that a type lists, the one in which all went well. */
const SETTLED = /Success|Idle/;

const DEEPEST_LIST = 2;

function isUnusual(name: string): boolean {
  return UNUSUAL.test(wordsOf(name).join(' '));
}

/**
 * Makes the ordinary values that a user would expect on a page, and fills in what the code asks of them. It draws no
 * random numbers: a render is too slow for chance to find much, so the search changes one value at a time.
 */
export class Inputs implements Filler {
  private readonly shapes: Search['file']['shapes'];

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

  /** A value for a member that no other member of the object has, so that a test tells them apart. */
  forMember(owner: ObjectValue, key: string, option?: ShapeId): Value | undefined {
    const shape = this.shapes[owner.shape] as ObjectShape;
    const member = shape.members.find(({ name }) => name === key);
    if (!member) return this.search.plainFiller.entryValue(shape, key, true);
    const name = key === 'children' ? 'content' : qualifiedName(shape.name, key);
    const value = this.make(member.shape, name, option);
    return this.distinct(
      value,
      name,
      owner.entries.map((entry) => entry.value),
    );
  }

  /** The props that a caller would give: those that are required, the children, and the callbacks. */
  props(slot: ShapeId, option?: ShapeId): Value {
    const props = this.make(slot, 'props', option);
    if (props.kind !== 'object') return props;
    for (const { name, optional } of (this.shapes[props.shape] as ObjectShape).members) {
      const isWanted = optional ? /^(on[A-Z]|children$)/.test(name) : name === 'children';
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

  private requestsOf(mock: MockValue): View['requests'] {
    const seam = this.search.file.seams.find(({ shape }) => shape === mock.shape);
    return this.view.requests.filter(({ callee }) => callee === seam?.key.trim());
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

  private distinct(value: Value, name: string, siblings: readonly Value[]): Value {
    const isTaken = (text: unknown): boolean => siblings.some((each) => each.kind === 'literal' && each.value === text);
    if (value.kind !== 'literal' || typeof value.value !== 'string' || !isTaken(value.value)) return value;
    const other = [...sampleStrings(name), name].find(
      (text) => !isTaken(text) && allows(this.shapes, value.slot, text),
    );
    return other === undefined ? value : literal(other, value.slot);
  }

  /** Turns off the flags and drops the errors that the plainest value of a type would have. */
  private tidied(value: Value, name: string, lists: readonly (ShapeId | undefined)[] = []): Value {
    const isFlag = value.kind === 'literal' && value.value === true && allows(this.shapes, value.slot, false);
    if (isFlag) return literal(!isUnusual(name), value.slot);
    if (value.kind === 'call' && value.callee.name === CREATE_ELEMENT.name) {
      const tag = /button|trigger/i.test(name) ? 'button' : 'span';
      const text = wordsOf(name).join(' ');
      return { ...value, signature: undefined, args: [literal(tag), literal(null), literal(text)] };
    }
    if (value.kind === 'array') {
      // A list stays empty only where its type leads back to itself.
      const { element } = value;
      if (value.items.length === 0 && element !== undefined && !lists.includes(element) && lists.length < DEEPEST_LIST)
        value.items.push(plainValue(this.shapes, element, singular(name)));
      value.items = value.items.map((item) => this.tidied(item, name, [...lists, element]));
    }
    if (value.kind !== 'object') return value;
    for (const [index, entry] of value.entries.entries()) {
      const { key, value: inner } = entry;
      const missing = [null, undefined].filter((each) => isUnusual(key) && allows(this.shapes, inner.slot, each));
      const earlier = value.entries.slice(0, index).map((each) => each.value);
      entry.value =
        missing.length > 0
          ? literal(missing[0], inner.slot)
          : this.distinct(this.tidied(inner, key, lists), key, earlier);
    }
    return value;
  }
}
