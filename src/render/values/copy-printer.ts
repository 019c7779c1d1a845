import type { Shapes } from '../../model/subject/shape';
import { lastName } from '../../model/test/reference';
import { childrenOf, descendants, fingerprint, type Entry, type ObjectValue, type Value } from '../../model/test/value';
import { camelCase, capitalize, singular, wordsOf } from '../../model/words/names';
import { likeness } from '../set-up/shared-data';
import { access, printObject } from './syntax';

export interface CopyContext {
  shapes: Shapes;
  isTyped: boolean;
  /** What follows an index where the compiler doubts that an item is there. */
  itemMark: string;
  /** Prints a part that the example has no counterpart of, or gives one that the test refers to its variable. */
  inner(value: Value, name: string, text?: string): string;
  setName(value: Value, name: string): void;
}

function partsOf(
  { itemMark }: CopyContext,
  value: Value,
  text: string,
): { key: string | number; value: Value; text: string }[] {
  if (value.kind === 'array')
    return value.items.map((item, key) => ({ key, value: item, text: access(text, key) + itemMark }));
  return value.kind === 'object' ? value.entries.map((entry) => ({ ...entry, text: access(text, entry.key) })) : [];
}

/** Whether `order.customer.name` compiles: not if `customer` is optional, a union or `unknown`. */
function isCertain(shapes: Shapes, { slot }: Value): boolean {
  return shapes[slot]!.kind !== 'union' && shapes[slot]!.kind !== 'unknown';
}

function nameParts(context: CopyContext, value: Value, text: string, isOpen: boolean): void {
  context.setName(value, text);
  const owner = isOpen || !context.isTyped ? text : `${text}!`;
  for (const part of partsOf(context, value, owner))
    nameParts(context, part.value, part.text, isCertain(context.shapes, part.value));
}

/** A value as the example that `text` names, or as a copy of it with changes: `{ ...account, suspended: true }`. */
export function printCopy(context: CopyContext, value: Value, model: Value, text: string, name: string): string {
  if (fingerprint(value) === fingerprint(model)) {
    nameParts(context, value, text, true);
    return text;
  }
  const olds = partsOf(context, model, text);
  const print = (part: Value, old: (typeof olds)[number] | undefined, partName: string): string => {
    if (!old || !/^(object|array)$/.test(part.kind) || likeness(part, old.value) === 0)
      return context.inner(part, partName);
    if (fingerprint(part) === fingerprint(old.value)) return printCopy(context, part, old.value, old.text, partName);
    return isCertain(context.shapes, old.value)
      ? context.inner(part, partName, printCopy(context, part, old.value, old.text, partName))
      : context.inner(part, partName);
  };
  if (value.kind === 'array') {
    const nearest = (item: Value, index: number): (typeof olds)[number] | undefined =>
      olds.toSorted(
        (a, b) =>
          likeness(item, b.value) - likeness(item, a.value) || Number(b.key === index) - Number(a.key === index),
      )[0];
    return `[${value.items.map((item, index) => print(item, nearest(item, index), singular(name))).join(', ')}]`;
  }
  const changed = (value as ObjectValue).entries.flatMap(({ key, value: part }): [string, string][] => {
    const old = olds.find((each) => each.key === key);
    if (!old || fingerprint(part) !== fingerprint(old.value)) return [[key, print(part, old, key)]];
    nameParts(context, part, old.text, isCertain(context.shapes, part));
    return [];
  });
  return changed.length > 0 ? printObject(changed).replace('{', `{ ...${text},`) : text;
}

/** The parts of a copy that its example does not supply. */
export function changedParts(value: Value, model: Value): Value[] {
  const known = new Set(descendants([model]).map(fingerprint));
  const isCopy = (part: Value): boolean =>
    part === value || descendants([model]).some((each) => likeness(part, each) > 0);
  const within = (part: Value): Value[] => {
    if (known.has(fingerprint(part))) return [];
    return /^(object|array)$/.test(part.kind) && isCopy(part) ? childrenOf(part).flatMap(within) : [part];
  };
  return within(value);
}

/** A name for a changed copy, after its change: `suspendedAccount`, `accountWithoutNickname`. */
export function nameOfCopy(value: Value, model: Value, name: string): string {
  const isChanged = ({ key, value: part }: Entry): boolean =>
    model.kind === 'object' &&
    fingerprint(model.entries.find((entry) => entry.key === key)?.value) !== fingerprint(part);
  const { key = '', value: part } = (value.kind === 'object' && value.entries.find(isChanged)) || {};
  const held = part?.kind === 'reference' ? lastName(part.reference) : part?.kind === 'literal' && part.value;
  if (held === undefined || held === null) return `${name}Without${capitalize(key)}`;
  const quality = held === true ? key.replace(/^is(?=[A-Z])/, '') : held;
  const isWord = typeof quality === 'string' && /^[a-z_]{3,16}$/i.test(quality) && !/^has[A-Z]/.test(quality);
  return isWord
    ? camelCase([...wordsOf(quality), ...wordsOf(name)])
    : name.replace(/^(other)?(.*)/, (_, other, rest: string) => (other ? 'changed' : 'other') + capitalize(rest));
}
