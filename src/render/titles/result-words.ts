import { awaitedShape, COMMON, optionOfKind, type ShapeId } from '../../model/subject/shape';
import type { SubjectFile } from '../../model/subject/subject';
import { failureClassOf } from '../../model/test/failures';
import { dottedName } from '../../model/test/reference';
import {
  actionIndex,
  actionOf,
  constructionLength,
  jsonDataOf,
  resultShapeOf,
  type Expected,
  type Step,
} from '../../model/test/scenario';
import type { TestCase } from '../../model/test/test-case';
import { fingerprint } from '../../model/test/value';
import { camelCase, nounOf, plural, singular, wordsOf } from '../../model/words/names';
import { isVerb } from '../../model/words/verbs';
import { readsResponse } from '../values/readings';
import { inputWords, inWords, nounOfType } from './input-words';
import {
  countOf,
  labelledValues,
  listOf,
  LONGEST_TEXT,
  shortText,
  stepName,
  withArticle,
  type LabelledValue,
} from './title-words';
import { contentOf, variantOutcome } from './variant-words';

const MOST_ITEMS_SHOWN = 4;
const TOKEN = /[\p{L}\d]+|[^\p{L}\d]/gu;

/** Quotes, escapes and hashes in a title are harder to read than the test. */
export function plainText(expected: Expected): string | undefined {
  if (expected.kind === 'array') {
    const texts = expected.items.map(plainText);
    const shown = `[${texts.join(', ')}]`;
    return texts.length <= MOST_ITEMS_SHOWN && !texts.includes(undefined) && shown.length <= LONGEST_TEXT
      ? shown
      : undefined;
  }
  const text = expected.kind === 'literal' ? shortText(expected.value) : undefined;
  return /\\|.".*"$|[\da-f]{16}|\d{9}/.test(text ?? '') ? undefined : text;
}

function isUnset(expected: Expected | undefined): boolean {
  return !expected || (expected.kind === 'literal' && expected.value === undefined);
}

/** What two texts do not share at their start and end. */
function ownParts(text: string, other: string): [own: string, others: string] {
  const [one, two] = [text, other].map((each): string[] => each.match(TOKEN) ?? []) as [string[], string[]];
  while (one.length > 0 && one[0] === two[0]) [one, two].forEach((each) => each.shift());
  while (one.length > 0 && one.at(-1) === two.at(-1)) [one, two].forEach((each) => each.pop());
  return [one.join('').trim(), two.join('').trim()];
}

/** The innermost named part in which two expectations differ. */
export interface DifferingPart {
  key?: string;
  /** How many keys lead to it. */
  depth?: number;
  now: Expected | undefined;
  old: Expected | undefined;
}

export function differingParts(
  now: Expected | undefined,
  old: Expected | undefined,
  key?: string,
  depth = 0,
): DifferingPart[] {
  if (now && old && fingerprint(now) === fingerprint(old)) return [];
  if (isUnset(now) && isUnset(old)) return [];
  if (jsonDataOf(now) && jsonDataOf(old)) return differingParts(jsonDataOf(now), jsonDataOf(old), key, depth);
  if (now?.kind === 'object' && old?.kind === 'object' && failureClassOf(now) === failureClassOf(old)) {
    const [mine, others] = [new Map(now.entries), new Map(old.entries)];
    const keys = new Set([...mine.keys(), ...(now.partial ? [] : others.keys())]);
    return [...keys].flatMap((name) => differingParts(mine.get(name), others.get(name), name, depth + 1));
  }
  const isAligned =
    now?.kind === 'array' &&
    old?.kind === 'array' &&
    now.items.length === old.items.length &&
    now.items.some(({ kind }) => kind === 'object' || kind === 'array');
  return isAligned
    ? now.items.flatMap((item, index) => differingParts(item, old.items[index], key, depth))
    : [{ key, depth, now, old }];
}

/** Says in words what a test's action gives. */
export class ResultWords {
  private readonly values: LabelledValue[];
  private readonly action: Step;
  private readonly returns: ShapeId;

  constructor(
    private readonly file: SubjectFile,
    private readonly test: TestCase,
  ) {
    this.values = labelledValues(test.scenario);
    this.action = actionOf(test.scenario);
    this.returns = awaitedShape(file.shapes, resultShapeOf(this.action) ?? COMMON.unknown);
  }

  get verb(): string {
    const run = this.test.runs[actionIndex(this.test.scenario)]!;
    if (this.action.kind === 'call' && this.action.createsSubject) return 'starts with';
    if (run.read && !readsResponse(run)) return run.read.as.includes('value') ? 'emits' : 'streams';
    return run.iterated ? 'yields' : 'returns';
  }

  /** What the action's type or name says that it gives. */
  get noun(): string | undefined {
    const { shapes } = this.file;
    const name = stepName(this.action);
    const element = optionOfKind(shapes, this.returns, 'array')?.element;
    const [ofType, ofElement] = [this.returns, element].map((id) => {
      const shape = id === undefined ? undefined : optionOfKind(shapes, id, 'object');
      return shape?.isObservable ? undefined : nounOfType(shape?.name);
    });
    const named = nounOf(name) ?? (this.action.kind === 'get' ? name : undefined);
    return (named && inWords(named)) ?? ofType ?? (ofElement && plural(ofElement));
  }

  label(id: number): string {
    const step = this.test.scenario.steps.find((each) => each.id === id);
    if (step)
      return step === this.test.scenario.steps[0] && constructionLength(this.test.scenario) > 0
        ? 'itself'
        : `the result of ${stepName(step)}`;
    return this.values.find(({ value }) => value.id === id)?.label ?? 'it';
  }

  /** The input that a value is, by its name. A number or a flag may be equal by chance. */
  sourceOf(expected: Expected): string | undefined {
    const isIt = ({ value }: LabelledValue): boolean =>
      expected.kind === 'same'
        ? value.id === expected.of
        : expected.kind === 'literal' &&
          value.kind === 'literal' &&
          value.value === expected.value &&
          typeof value.value === 'string' &&
          value.value !== '' &&
          !this.file.literals.includes(value.value);
    const { label, returnedBy, value } = this.values.find(isIt) ?? {};
    if (label === undefined) return expected.kind === 'same' ? this.label(expected.of) : undefined;
    if (returnedBy === undefined)
      return `the ${this.action.args.includes(value!) ? 'given ' : ''}${inWords(label.split('.').at(-1)!).replace(/^the /, '')}`;
    const noun = nounOfType(value!.kind === 'object' ? this.file.shapes[value!.shape]!.name : undefined) ?? this.noun;
    if (!noun) return label;
    return isVerb(wordsOf(returnedBy)[0] ?? '') && nounOf(returnedBy) !== camelCase(wordsOf(noun))
      ? `the ${noun} from ${returnedBy}`
      : `the ${noun}`;
  }

  /** Whether a value is one that the source spells out, as a status or a verdict is. */
  isConstant(expected: Expected | undefined): boolean {
    return (
      expected?.kind === 'literal' &&
      (!expected.value ||
        expected.value === true ||
        expected.value === -1 ||
        (typeof expected.value === 'string' && this.file.literals.includes(expected.value)))
    );
  }

  describe(whole: Expected): string {
    const expected = contentOf(whole);
    const source = this.sourceOf(expected);
    if (source) return source;
    const failure = failureClassOf(expected);
    if (failure) return withArticle(failure);
    if (expected.kind === 'literal' && expected.value === '') return 'an empty string';
    if (expected.kind === 'array') return this.list(expected);
    if (expected.kind === 'reference') return dottedName(expected.reference);
    if (expected.kind === 'made') {
      const isEmpty = expected.args.some((each) => each.kind === 'array' && each.items.length === 0);
      if (isEmpty) return `an empty ${expected.callee.name}`;
      return this.noun ? `the ${this.noun}` : withArticle(expected.callee.name);
    }
    if (expected.kind !== 'object')
      return (
        plainText(expected) ??
        (expected.kind === 'any' && expected.type === 'Function' ? 'a function' : `the ${this.noun ?? 'text'}`)
      );
    const constants = expected.entries
      .filter(([, value]) => this.isConstant(value) && !isUnset(value) && plainText(value))
      .slice(0, 2);
    if (constants.length > 0) return listOf(constants.map(([key, value]) => `${key} ${plainText(value)}`));
    if (expected.entries.length === 0 && !expected.partial) return 'an empty object';
    return this.noun || !expected.className
      ? `the ${this.noun ?? listOf(expected.entries.slice(0, 3).map(([key]) => key))}`.replace(/the $/, 'an object')
      : withArticle(expected.className);
  }

  /** How a result differs from the parent's, as a verb with what follows. */
  difference(whole: Expected, before: Expected | undefined): string {
    const outcome = variantOutcome(whole);
    if (outcome) return outcome;
    const [now, old] = [contentOf(whole), before && !variantOutcome(before) ? contentOf(before) : undefined];
    const parts = old ? differingParts(now, old) : [];
    const isReshaped = now.kind === 'object' && parts.filter((part) => isUnset(part.now)).length > 1;
    const weight = (part: DifferingPart): number =>
      Number(this.isConstant(part.now) && !isUnset(part.now)) +
      Number(isUnset(part.now) || isUnset(part.old)) / 2 -
      (part.depth ?? 0) * 0.6;
    const [first, second] = parts.toSorted((a, b) => weight(b) - weight(a));
    if (!first || isReshaped) return `${this.verb} ${this.describe(now)}`;
    if (first.key === undefined) return this.ofWhole(first.now ?? now, first.old);
    const own = this.ofPart(first);
    const other =
      parts.length === 2 && second?.now && plainText(second.now) && !isUnset(second.now) && own.startsWith(this.verb)
        ? ` and ${second.key} ${plainText(second.now)}`
        : '';
    return own + other;
  }

  private ofPart({ key, now, old }: DifferingPart): string {
    if (!now || isUnset(now)) return `leaves out ${key}`;
    const source = this.sourceOf(now);
    if (source?.endsWith(` ${inWords(key!)}`) && !isUnset(old)) return `keeps ${source}`;
    if (source)
      return isUnset(old) ? `includes ${source.replace(/^the given /, 'the ')}` : `takes ${key} from ${source}`;
    if (now.kind === 'array' && now.items.length === 0) return `leaves ${key} empty`;
    const text = plainText(now);
    if (text) return `${this.verb} ${key} ${text}`;
    const inText = this.ofText(now, old);
    if (inText) return `${inText} in ${key}`;
    if (now.kind === 'array' && old?.kind === 'array' && now.items.length !== old.items.length)
      return `${this.verb} ${countOf(now.items.length, singular(inWords(key!)))}`;
    return isUnset(old) ? `includes ${key}` : `${this.verb} another ${key}`;
  }

  private ofWhole(now: Expected, old: Expected | undefined): string {
    if (now.kind === 'array' && old?.kind === 'array' && now.items.length > 0 && !plainText(now)) {
      const [mine, others] = [now, old].map(({ items }) => items.map(fingerprint)) as [string[], string[]];
      const item = singular(this.noun ?? 'items');
      if (mine.length === others.length - 1 && mine.every((each) => others.includes(each)))
        return `leaves out one ${item}`;
      if (mine.toSorted().join() === others.toSorted().join()) return `reorders the ${plural(item)}`;
    }
    const isLong =
      now.kind === 'literal' &&
      typeof now.value === 'string' &&
      !this.sourceOf(now) &&
      (!plainText(now) || (now.value.length > 32 && !this.isConstant(now)));
    return (isLong && this.ofText(now, old)) || `${this.verb} ${this.describe(now)}`;
  }

  /** Names a part that a text has lost by the changed input that it spells: "the nickname" for "ada". */
  private inputWithin(part: Expected): string | undefined {
    const [change] = this.test.derivation?.changes ?? [];
    if (change?.of !== 'input' || change.from?.kind !== 'literal' || part.kind !== 'literal') return undefined;
    const words = wordsOf(String(change.from.value));
    const isLost = words.length > 0 && words.every((word) => String(part.value).toLowerCase().includes(word));
    return isLost ? `the ${inputWords(change.at).noun ?? 'value'}` : undefined;
  }

  private ofText(now: Expected, old: Expected | undefined): string | undefined {
    if (
      now.kind !== 'literal' ||
      old?.kind !== 'literal' ||
      typeof now.value !== 'string' ||
      typeof old.value !== 'string'
    )
      return undefined;
    const [own, others] = ownParts(now.value, old.value).map((value): Expected => ({ kind: 'literal', value })) as [
      Expected,
      Expected,
    ];
    const isEmpty = own.kind === 'literal' && own.value === '';
    const words = isEmpty ? (this.inputWithin(others) ?? plainText(others)) : (this.sourceOf(own) ?? plainText(own));
    return words && `${isEmpty ? 'leaves out' : 'writes'} ${words}`;
  }

  private list(expected: Expected & { kind: 'array' }): string {
    const { noun } = this;
    const things = noun && singular(noun) !== noun ? noun : undefined;
    if (expected.items.length === 0) return things ? `no ${things}` : 'an empty list';
    return plainText(expected) ?? countOf(expected.items.length, singular(things ?? 'items'));
  }
}
