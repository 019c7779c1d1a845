import {
  allows,
  isNullish,
  optionsOf,
  type ObjectShape,
  type ShapeId,
  type Shapes,
} from '../../../model/subject/shape';
import { plainValue } from '../../../model/test/plain-value';
import { descendants, literal, type Entry, type ObjectValue, type Value } from '../../../model/test/value';
import { singular, wordsOf } from '../../../model/words/names';
import { plausibleNumbers, plausibleTexts } from '../../../model/words/plausible-samples';
import { qualifiedName, SAMPLE_DATES, sampleStrings } from '../../../model/words/samples';
import { isUnusual } from '../../../model/words/vocabulary';
import type { Search } from '../../../search/search';
import { cloneValue } from '../../../search/values/slots';
import type { View } from '../model/view';
import { isObservableOf } from './other-answers';
import { countItems, unlike } from './unlike';

/** Of the states that a type lists, the one in which all went well. */
const SETTLED = /Success|Idle/;

/** Numbers that point into a list, which must stay within it. */
const POSITION = /(index|page|step|tab|level)$/i;

const VAGUE = /^(props|given|result|data|value|variables|options)$/;

const IDENTIFYING = /^(id|slug|name|title)$/;

const DEEPEST_LIST = 2;
/** A list has three items, or two if each has more parts than this. */
const SMALL_ITEM = 9;
/** An optional member with more parts than this is made only once the code reads it. */
const SMALL_MEMBER = 4;

/** Makes the value of a type that a user would expect on a page. */
export class OrdinaryValues {
  private readonly shapes: Shapes;
  /** By the id of an object: which of several unlike ones it is. */
  readonly turns = new Map<number | undefined, number>();

  constructor(
    private readonly search: Search,
    private readonly view: View,
  ) {
    this.shapes = search.file.shapes;
  }

  /** `option` picks one of a union. Unless it `isRecord`, an object gets no optional members of its own. */
  make(slot: ShapeId, name: string, option = this.usualOption(slot, name), isRecord = false): Value {
    return this.search.maker.identified(
      this.tidied(plainValue(this.shapes, slot, name, 0, option), name, [], isRecord),
    );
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

  /** What some tests read of a record is there in all, so that they can share it. */
  private optionalEntriesOf({ shape, entries }: ObjectValue): Entry[] {
    const { members, role, name: owner, local, isBag } = this.shapes[shape] as ObjectShape;
    const isWanted = ({ name, optional, used }: ObjectShape['members'][number]): boolean =>
      optional && used && !isUnusual(name) && !entries.some(({ key }) => key === name);
    return (local && role === 'data' && !isBag ? members.filter(isWanted) : []).flatMap(
      ({ name: key, shape: slot }) => {
        const value = plainValue(this.shapes, slot, qualifiedName(owner, key), 0, this.usualOption(slot, key));
        const [, ...parts] = descendants([value]);
        const isFlat =
          value.kind === 'literal' ||
          (value.kind === 'array' && parts.length > 0) ||
          (value.kind === 'object' && parts.length > 0);
        return isFlat && parts.length < SMALL_MEMBER && parts.every(({ kind }) => kind === 'literal')
          ? [{ key, value }]
          : [];
      },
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

  distinct(value: Value, name: string, siblings: readonly Value[]): Value {
    const isTaken = (text: unknown): boolean => siblings.some((each) => each.kind === 'literal' && each.value === text);
    if (value.kind !== 'literal' || !/^(string|number)$/.test(typeof value.value) || !isTaken(value.value))
      return value;
    const samples =
      typeof value.value === 'string' ? [...sampleStrings(name), ...plausibleTexts(name)] : plausibleNumbers(name);
    const isFree = typeof value.value === 'string' || !POSITION.test(name);
    const other = samples.find((each) => isFree && !isTaken(each) && allows(this.shapes, value.slot, each));
    return other === undefined ? value : literal(other, value.slot);
  }

  /** Turns off the flags and drops the errors that the plainest value of a type would have, and fills its lists. */
  private tidied(value: Value, name: string, lists: readonly (ShapeId | undefined)[], isRecord: boolean): Value {
    const isFlag = value.kind === 'literal' && value.value === true && allows(this.shapes, value.slot, false);
    if (isFlag) return literal(!isUnusual(name), value.slot);
    if (this.view.readsDays && value.kind === 'literal' && value.value === SAMPLE_DATES[0] && /date$/i.test(name))
      return literal(SAMPLE_DATES[0]!.split('T')[0], value.slot);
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
    if (isObservableOf(value)) return { ...value, args: [this.make(value.args[0]!.slot, name, undefined, true)] };
    if (value.kind === 'array') {
      // A list stays empty only where its type leads back to itself.
      const { element } = value;
      if (value.items.length === 0 && element !== undefined && !lists.includes(element) && lists.length < DEEPEST_LIST)
        value.items.push(plainValue(this.shapes, element, singular(name)));
      value.items = value.items.map((item) => this.tidied(item, name, [...lists, element], true));
      const [first] = value.items;
      if (first && element !== undefined)
        value.items = Array.from({ length: this.lengthFor(first, lists.length > 0) }, (_, turn) =>
          this.atTurn(first, singular(name), turn),
        );
    }
    if (value.kind !== 'object') return value;
    if (value.entries.length === 0) value.entries = this.identityOf(value);
    const { length } = value.entries;
    if (isRecord) value.entries.push(...this.optionalEntriesOf(value));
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
          : this.distinct(this.tidied(named, key, lists, index < length), key, earlier);
    }
    countItems(value);
    return value;
  }
}
