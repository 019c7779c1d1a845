import { types } from 'node:util';
import { allows, optionsOf, type Primitive } from '../../model/subject/shape';
import { literal, type ObjectValue, type Value } from '../../model/test/value';
import type { Hint } from '../../runtime/explore/hints';
import type { Snapshots } from '../../runtime/explore/snapshot';
import type { World } from '../../runtime/explore/world';
import { isObject } from '../../runtime/reflection';
import { byteLengthOf, zeroBytes } from '../values/bytes';
import type { Slot } from '../values/slots';
import type { ValueMaker } from '../values/value-maker';
import type { ValueVarier } from './vary-value';

const MOST_ITEMS = 20;
const MOST_BYTES = 1024;

/** A hint that outlives its execution: the objects in it are known by their ids. */
export interface PlacedHint extends Hint {
  seenId?: number;
}

export function placeHints(hints: readonly Hint[], world: World): PlacedHint[] {
  return hints
    .filter(
      ({ seen, wanted, as }) => as !== 'value' || (!isObject(seen) && !isObject(wanted) && typeof wanted !== 'symbol'),
    )
    .map((hint) => (isObject(hint.seen) ? { ...hint, seen: undefined, seenId: world.ids.get(hint.seen) ?? -1 } : hint));
}

/** Changes the input that a comparison saw into what the comparison wanted. */
export class HintApplier {
  constructor(
    private readonly maker: ValueMaker,
    private readonly varier: ValueVarier,
    private readonly snapshots: Snapshots,
  ) {}

  apply(placedHint: PlacedHint, slots: readonly Slot[]): void {
    const { random, primitives } = this.maker;
    const { seen, wanted } = placedHint;
    const exact = slots.filter(({ value }) =>
      placedHint.seenId === undefined
        ? this.valueOf(value)?.value === seen && this.valueOf(value)
        : value.id === placedHint.seenId,
    );
    if (placedHint.as === 'class') return exact.length > 0 ? this.instantiate(random.pick(exact), wanted) : undefined;
    if (placedHint.as === 'key') {
      // For `{ ...prices }[key]`, the object that the code looked in is a copy of the input.
      const objects = (exact.length > 0 ? exact : slots)
        .map(({ value }) => value)
        .filter((value) => value.kind === 'object');
      return objects.length > 0 ? this.addKey(random.pick(objects), String(wanted)) : undefined;
    }
    const replacement = this.replacementFor(placedHint);
    primitives.learn(replacement);
    const resized =
      typeof seen === 'number' && typeof replacement === 'number' ? this.resizings(slots, seen, replacement) : [];
    if (resized.length > 0 && random.chance(0.4)) random.pick(resized)();
    else if (exact.length > 0 && random.chance(0.85)) {
      for (const slot of random.chance(0.3) ? exact : [random.pick(exact)]) this.put(slot, replacement);
    } else if (typeof seen === 'string' && typeof replacement === 'string') this.inText(slots, seen, replacement);
    else if (typeof seen === 'number' && typeof replacement === 'number') this.inNumbers(slots, seen, replacement);
  }

  /** Adds the key even if the type lacks it, as for `if ('legacyMode' in options) throw …`. */
  private addKey(object: ObjectValue, key: string): void {
    this.varier.addEntry(object, key);
    if (!object.entries.some((entry) => entry.key === key) && this.maker.file.literals.includes(key))
      object.entries.push({ key, value: literal(true) });
  }

  private valueOf(value: Value): { value: Primitive } | undefined {
    if (value.kind === 'literal') return value;
    const constant =
      value.kind === 'reference'
        ? optionsOf(this.maker.shapes, value.slot)
            .map((option) => this.maker.shapes[option]!)
            .find((shape) => shape.kind === 'constant' && shape.reference === value.reference)
        : undefined;
    return constant?.kind === 'constant' ? { value: constant.value } : undefined;
  }

  private replacementFor({ seen, wanted, as }: PlacedHint): Primitive {
    const { random, primitives } = this.maker;
    if (as === 'pattern' && types.isRegExp(wanted))
      return random.chance(0.7) ? primitives.matching(wanted) : String(seen) + primitives.matching(wanted);
    if (as === 'json') return random.pick([...this.maker.file.jsonTexts, '{}']);
    if (as === 'part')
      return random.pick([`${wanted}${seen}`, `${seen}${wanted}`, `${seen}${wanted}${random.pick(['a', '1', seen])}`]);
    return typeof wanted === 'number' ? wanted + random.pick([0, 0, 1, -1]) : (wanted as Primitive);
  }

  private put(slot: Slot, value: Primitive): void {
    const { shapes, file } = this.maker;
    if (slot.within === 'built-in' && slot.name === 'date' && !/^\d{4}-\d\d-\d\dT[\d:.]{12}Z$/.test(String(value)))
      return;
    const constant = optionsOf(shapes, slot.slot)
      .map((option) => shapes[option]!)
      .find((shape) => shape.kind === 'constant' && shape.value === value);
    if (constant?.kind === 'constant') slot.set({ kind: 'reference', reference: constant.reference, slot: slot.slot });
    else if (allows(shapes, slot.slot, value) || (file.typing === 'untyped' && slot.within !== 'built-in'))
      slot.set(literal(value, slot.slot));
  }

  /**
   * The compared text may be a part of an input, as in `name.slice(0, 3) === 'abc'`, or hold one, as in
   * `prefix + name === 'id-7'`.
   */
  private inText(slots: readonly Slot[], seen: string, wanted: string): void {
    const candidates = slots.flatMap((slot): [Slot, string][] => {
      const text = slot.value.kind === 'literal' ? slot.value.value : undefined;
      if (typeof text !== 'string') return [];
      const find = (): number =>
        this.maker.random.chance(0.5) ? text.indexOf(seen) : text.toLowerCase().lastIndexOf(seen.toLowerCase());
      const at = seen === '' ? -1 : find();
      if (at >= 0) return [[slot, text.slice(0, at) + wanted + text.slice(at + seen.length)]];
      const [before = '', after = ''] = text !== '' && seen.includes(text) ? seen.split(text) : [];
      return (before || after) && wanted.startsWith(before) && wanted.endsWith(after)
        ? [[slot, wanted.slice(before.length, wanted.length - after.length)]]
        : [];
    });
    if (candidates.length > 0) this.put(...this.maker.random.pick(candidates));
  }

  /** What was seen may be the length of a list or of some bytes. */
  private resizings(slots: readonly Slot[], seen: number, wanted: number): (() => void)[] {
    if (!Number.isInteger(wanted) || wanted < 0) return [];
    return slots.flatMap(({ value, name, depth, set }): (() => void)[] => {
      if (value.kind === 'call' && byteLengthOf(value) === seen && wanted <= MOST_BYTES)
        return [() => set({ ...zeroBytes(value, wanted), id: value.id })];
      if (value.kind !== 'array' || value.items.length !== seen || wanted > MOST_ITEMS) return [];
      const { element, items } = value;
      if (element === undefined) return [];
      const item = (index: number): Value =>
        items[index] ?? this.maker.identified(this.maker.ofShape(element, { slot: element, name, depth: depth + 1 }));
      return [() => (value.items = Array.from({ length: wanted }, (_, index) => item(index)))];
    });
  }

  /** What was seen may be the length of a text, a character's code, digits in a text, or a number that was shifted or scaled. */
  private inNumbers(slots: readonly Slot[], seen: number, wanted: number): void {
    const isLength = Number.isInteger(wanted) && wanted >= 0 && wanted <= 100;
    const changes = slots.flatMap((slot): (() => void)[] => {
      const { value } = slot;
      const held = value.kind === 'literal' ? value.value : undefined;
      if (typeof held === 'number') {
        const moved = [held + wanted - seen, held - wanted + seen, Math.round((held * wanted) / seen)].filter(
          Number.isFinite,
        );
        return moved.map((number) => () => this.put(slot, number));
      }
      if (typeof held !== 'string') return [];
      if (slot.within === 'built-in' && slot.name === 'date') {
        const moved = new Date(Date.parse(held) + wanted - seen);
        return Number.isNaN(moved.getTime()) ? [] : [() => this.put(slot, moved.toISOString())];
      }
      const isCode = (number: number): boolean => Number.isInteger(number) && number >= 0 && number <= 0xffff;
      const code =
        isCode(seen) && isCode(wanted) && held.includes(String.fromCharCode(seen))
          ? held.replace(String.fromCharCode(seen), () => String.fromCharCode(wanted))
          : undefined;
      const texts = [
        held.length === seen && isLength ? held.padEnd(wanted, held || 'a').slice(0, wanted) : undefined,
        held.includes(String(seen)) ? held.replace(String(seen), String(wanted)) : undefined,
        code,
      ];
      return texts.filter((text) => text !== undefined).map((text) => () => this.put(slot, text));
    });
    if (changes.length > 0) this.maker.random.pick(changes)();
  }

  private instantiate(slot: Slot, wanted: unknown): void {
    const { shapes, file } = this.maker;
    const known = isObject(wanted)
      ? this.snapshots.classes.get((wanted as { prototype?: unknown }).prototype)
      : undefined;
    const id = known && shapes.indexOf(known.shape);
    const fits =
      id !== undefined &&
      (file.typing === 'untyped' ||
        optionsOf(shapes, slot.slot).some((option) =>
          ['object', 'unknown', 'built-in'].includes(shapes[option]!.kind),
        ));
    if (!fits || known!.shape.creators.length === 0) return;
    const creator = this.maker.random.pick(known!.shape.creators);
    slot.set(
      this.maker.identified({
        kind: 'call',
        ...creator,
        args: this.maker.arguments(creator.signature, slot.depth + 1),
        shape: id,
        slot: slot.slot,
      }),
    );
  }
}
