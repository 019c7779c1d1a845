import { URL } from 'node:url';
import {
  allows,
  COMMON,
  isBuiltInPart,
  optionsOf,
  parameterAt,
  type ObjectShape,
  type Primitive,
  type Signature,
} from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { plainValue } from '../../model/test/plain-value';
import { literal, type ObjectValue, type Value } from '../../model/test/value';
import { singular } from '../../model/words/names';
import {
  FORMATTED_TEXTS,
  likelyKind,
  PROSE,
  qualifiedName,
  SAMPLE_DATES,
  sampleNumbers,
  sampleStrings,
  WRONG_TEXT,
} from '../../model/words/samples';
import { jsonWithoutOneKey } from '../values/json-text';
import type { Slot } from '../values/slots';
import type { ValueMaker } from '../values/value-maker';
import { isOddKey, isOfUnlikelyKind, oddnessOf, tellingMember } from './cost';

const SMALL_NUMBERS = [1, 2, 0, 3, -1, 4, 5, 10, 100, 1000];

function simplerTexts(text: string): string[] {
  const characters = [...text];
  const shorter = [Math.ceil(characters.length / 2), Math.ceil(characters.length / 4), 2, 1].flatMap((size) =>
    Array.from({ length: size > 0 ? Math.ceil(characters.length / size) : 0 }, (_, index) =>
      characters.toSpliced(index * size, size).join(''),
    ),
  );
  const plainer = characters.flatMap((character, index) =>
    /[a-c1-3]/.test(character) ? [] : [characters.with(index, /\d/.test(character) ? '1' : 'a').join('')],
  );
  const words = [...text.matchAll(/[a-z]{2,}/gi)].flatMap(({ 0: word, index }) =>
    ['', 'a'].map((other) => text.slice(0, index) + other + text.slice(index + word.length)),
  );
  const prose = [
    PROSE.slice(0, characters.length),
    characters
      .map((character, index) => (/[a-z\d]/i.test(character) ? PROSE[index % PROSE.length] : character))
      .join(''),
  ];
  return [...jsonWithoutOneKey(text), text.toLowerCase(), ...prose, ...words, ...shorter, ...plainer];
}

/** The source's literals that a text holds, alone and joined to the name's sample. */
function composedTexts(text: string, name: string, { literals }: SubjectFile): string[] {
  const [sample = ''] = sampleStrings(name);
  const held = literals.filter((each) => typeof each === 'string' && each !== '' && text.includes(each));
  return held.flatMap((part) => [`${sample}${part}`, `${part}${sample}`, String(part)]);
}

/** Addresses that keep what may matter about this one: its scheme, its host, or neither being the usual. */
function plainUrlsLike(text: string): string[] {
  // The global of this name may be an old jsdom's, which cannot tell.
  if (!URL.canParse(text)) return [];
  const { protocol, hostname } = new URL(text);
  const hosts = ['example.com', ...(hostname ? [hostname] : [])];
  return ['https:', 'http:', 'ftp:', protocol].flatMap((scheme) => hosts.map((host) => `${scheme}//${host}`));
}

function simplerNumbers(value: number): number[] {
  const rounded = [1, 2, 3].map((digits) => Number(value.toPrecision(digits)));
  return [
    ...SMALL_NUMBERS,
    Math.trunc(value),
    ...rounded,
    Math.trunc(value / 10),
    Math.trunc(value / 2),
    Math.abs(value),
    value - Math.sign(value),
  ];
}

/** Literals that could stand in a slot and are less odd than `value`, the least odd first. */
export function simplerLiterals(value: Primitive, slot: Slot, { file, shapes }: ValueMaker): Primitive[] {
  const { name } = slot;
  const isDate = slot.within === 'built-in' && name === 'date';
  const samples =
    likelyKind(name) === 'number'
      ? [...sampleNumbers(name), ...sampleStrings(name)]
      : [...sampleStrings(name), ...sampleNumbers(name)];
  const numbers = typeof value === 'number' ? simplerNumbers(value) : [];
  const own =
    typeof value === 'string'
      ? [
          ...(slot.examples ?? []),
          ...composedTexts(value, name, file),
          ...FORMATTED_TEXTS.filter((text) => looksAlike(text, value)),
          ...plainUrlsLike(value),
          ...file.jsonTexts,
          ...simplerTexts(value),
        ]
      : [...(slot.examples ?? []), ...numbers];
  // A person would write `null` for a missing value, and not `''`.
  const missing = value === '' && slot.slot !== COMMON.unknown ? [null, undefined] : [];
  const candidates = isDate
    ? SAMPLE_DATES
    : [...samples, ...(slot.slot === COMMON.unknown ? [] : [true, false]), ...own, ...missing];
  const limit =
    allows(shapes, slot.slot, value) && !isOfUnlikelyKind(shapes, slot.slot, name, value)
      ? oddnessOf(value, name, file, slot.examples)
      : Infinity;
  const fitting = [...new Set(candidates)].filter(
    (each) => allows(shapes, slot.slot, each) || (file.typing === 'untyped' && typeof each === typeof value),
  );
  return fitting
    .map((each) => [each, oddnessOf(each, name, file, slot.examples)] as const)
    .filter(([, oddness]) => oddness < limit)
    .toSorted((a, b) => a[1] - b[1])
    .map(([each]) => each);
}

export function withoutLastArgument(args: readonly Value[], signature: Signature, isUntyped: boolean): Value[][] {
  const last = parameterAt(signature, args.length - 1);
  const lastValue = args.at(-1);
  // In plain JavaScript every argument can be left out, but a call reads better with its first.
  const isMissing = lastValue?.kind === 'literal' && lastValue.value === undefined;
  return args.length > 0 && (!last || last.optional || last.rest || (isUntyped && (args.length > 1 || isMissing)))
    ? [args.slice(0, -1)]
    : [];
}

/** Data that was given mocks for methods, as a real instance with the same fields. */
function asInstance({ id, slot, shape: shapeId, entries }: ObjectValue, shape: ObjectShape): Value[] {
  const creator = shape.creators.find(({ signature }) => signature.parameters.every((each) => each.optional));
  if (!creator || shape.role !== 'data' || !entries.some(({ value }) => value.kind === 'mock')) return [];
  const fields = entries.filter(({ value }) => value.kind !== 'mock');
  if (!fields.every(({ key }) => shape.members.some(({ name, writable }) => name === key && writable))) return [];
  const prepare = fields.map(({ key, value }) => ({ member: key, args: [value] }));
  return [{ kind: 'call', ...creator, args: [], prepare, shape: shapeId, slot, id }];
}

function withPlainKeys(value: ObjectValue, shape: ObjectShape): Value[] {
  const key = sampleStrings('key').find((sample) => !value.entries.some((entry) => entry.key === sample));
  return value.entries.flatMap((entry, index) =>
    key !== undefined && isOddKey(shape, entry.key)
      ? [{ ...value, entries: value.entries.with(index, { ...entry, key }) }]
      : [],
  );
}

/** Values to try in a slot in place of the one that it holds. They share its parts and keep its id. */
export function simplerValues(slot: Slot, maker: ValueMaker): Value[] {
  const { value } = slot;
  const { shapes, file } = maker;
  const plain = (): Value[] =>
    slot.step < 0 && slot.depth === 0
      ? []
      : [maker.identified({ ...plainValue(shapes, slot.slot, slot.name, 2), id: value.id })];
  const mayBeAnything = optionsOf(shapes, slot.slot).some((option) =>
    ['unknown', 'string', 'number'].includes(shapes[option]!.kind),
  );
  const asLiteral =
    mayBeAnything && value.kind !== 'literal' && slot.within !== 'built-in'
      ? simplerLiterals(null, slot, maker)
          .slice(0, 4)
          .map((each) => literal(each, slot.slot))
      : [];
  switch (value.kind) {
    case 'literal': {
      if (value.isDoubted) return plain();
      if (value.forbidden && typeof value.value !== 'string' && !allows(shapes, slot.slot, WRONG_TEXT))
        return [{ ...value, value: WRONG_TEXT }, ...plain()];
      const literals = simplerLiterals(value.value, slot, maker).map((each) => literal(each, slot.slot));
      const isOpen = shapes[slot.slot]!.kind === 'unknown' || optionsOf(shapes, slot.slot).length > 1;
      const hasPlainer = isOpen || shapes[slot.slot]!.kind === 'template' || !allows(shapes, slot.slot, value.value);
      return hasPlainer ? [...plain(), ...literals] : literals;
    }
    case 'array': {
      const isList =
        value.element !== undefined ||
        (slot.within === 'built-in' && value.items.every((item) => item.kind === 'array'));
      const halves =
        value.items.length > 3
          ? [value.items.slice(0, value.items.length >> 1), value.items.slice(value.items.length >> 1)]
          : [];
      const fewer = isList ? [...halves, ...value.items.map((_, index) => value.items.toSpliced(index, 1))] : [];
      if (value.items.length === 0 && value.element !== undefined)
        fewer.push([maker.identified(plainValue(shapes, value.element, singular(slot.name), 2))]);
      return [...asLiteral, ...fewer.map((items) => ({ ...value, items }))];
    }
    case 'object': {
      const shape = shapes[value.shape] as ObjectShape;
      const telling = value.entries.length === 0 ? tellingMember(shape, shapes) : undefined;
      if (telling)
        return [
          ...asLiteral,
          {
            ...value,
            entries: [
              { key: telling.name, value: plainValue(shapes, telling.shape, qualifiedName(shape.name, telling.name)) },
            ],
          },
        ];
      const isRemovable = ({ key }: { key: string }): boolean =>
        isBuiltInPart(shape) ||
        file.typing === 'untyped' ||
        !shape.members.some(({ name, optional }) => name === key && !optional);
      const removable = value.entries.filter(isRemovable);
      const groups = [...(removable.length > 2 ? [removable] : []), ...removable.map((entry) => [entry])];
      return [
        ...asLiteral,
        ...asInstance(value, shape),
        ...withPlainKeys(value, shape),
        ...groups.map((group) => ({
          ...value,
          entries: value.entries.filter((entry) => !group.includes(entry)),
          absent: [
            ...(value.absent ?? []),
            ...group
              .filter(
                ({ key }) =>
                  shape.members.every(({ name, optional }) => name !== key || optional) &&
                  shape.unresolved.every(({ name }) => name !== key),
              )
              .map(({ key }) => key),
          ],
        })),
      ];
    }
    case 'mock': {
      const fewer =
        value.behaviors.length > 1 ? value.behaviors.map((_, index) => value.behaviors.toSpliced(index, 1)) : [];
      const [only] = value.behaviors;
      const tables =
        only?.does === 'look-up' && only.value.kind === 'object'
          ? only.value.entries.map((entry, _index, entries) => [
              { ...only, value: { ...only.value, entries: entries.filter((each) => each !== entry) } },
            ])
          : [];
      const isUntypedAnswer = only?.does === 'return' && only.value.slot === COMMON.unknown;
      // This file never calls the untyped mock. Another file may, but seldom reads its answer, so it is tried without
      // one.
      const isUnasked =
        isUntypedAnswer && value.slot === COMMON.unknown && !file.methods.some(([name]) => name === slot.name);
      if (isUnasked || (only?.does === 'look-up' && tables.length === 0 && value.slot !== COMMON.void)) fewer.push([]);
      return [...asLiteral, ...[...fewer, ...tables].map((behaviors) => ({ ...value, behaviors }))];
    }
    case 'call': {
      const unassigned = value.callee.name === 'Object' ? [{ ...value.args[0]!, slot: value.slot }] : [];
      if (!value.signature) return [...asLiteral, ...unassigned, ...plain()];
      const prepared = (value.prepare ?? []).map((_, index) => ({
        ...value,
        prepare: value.prepare!.toSpliced(index, 1),
      }));
      const { role, hasFactory, isEntity } = shapes[value.shape!] as ObjectShape;
      const bare: Value[] =
        role === 'collaborator' || (slot.isDependency && !hasFactory && !isEntity)
          ? [{ kind: 'object', shape: value.shape!, entries: [], slot: slot.slot, id: value.id }]
          : [];
      return [
        ...asLiteral,
        ...bare,
        ...prepared,
        ...withoutLastArgument(value.args, value.signature, file.typing === 'untyped').map((args) => ({
          ...value,
          args,
        })),
      ];
    }
    default:
      return [...asLiteral, ...(value.kind === 'reference' ? [] : plain())];
  }
}

/** Whether two texts share a mark of punctuation, or have none. Only then is one worth a try in place of the other. */
function looksAlike(one: string, other: string): boolean {
  const marks = one.match(/\W/g);
  return marks ? marks.some((mark) => other.includes(mark)) : !/\W/.test(other) && /\d/.test(other);
}
