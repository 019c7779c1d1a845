import { allows, COMMON, type ObjectShape, type Shapes } from '../../model/subject/shape';
import type { Change, Condition, InputPath } from '../../model/test/change';
import { lastName } from '../../model/test/reference';
import { actionOf, type Scenario, type Step } from '../../model/test/scenario';
import {
  childrenOf,
  fingerprint,
  isFailure,
  sizeOf,
  timeOf,
  type Entry,
  type MockValue,
  type ObjectValue,
  type Value,
} from '../../model/test/value';
import { singular } from '../../model/words/names';
import { DAY_MS, PINNED_NOW, WRONG_TEXT } from '../../model/words/samples';
import { isQuality } from '../../model/words/verbs';
import { looksUp } from '../../model/words/vocabulary';
import { inputWords, nounOfType, type InputWords } from './input-words';
import { callName, countOf, listOf, LONGEST_TEXT, shortText, withArticle } from './title-words';
import { variantAnswer } from './variant-words';

type InputChange = Change & { of: 'input' };

const TIMES = ['once', 'twice'];

function isMissing(value: Value | undefined): boolean {
  return !value || (value.kind === 'literal' && (value.value ?? null) === null);
}

function timeFromNow(ms: number): string {
  const days = Math.round(Math.abs(ms) / DAY_MS);
  const span = days > 1 ? `${days} days` : `${Math.abs(ms)} ms`;
  return ms === 0 ? 'now' : `${span} ${ms < 0 ? 'ago' : 'from now'}`;
}

function valueText(value: Value): string | undefined {
  if (value.kind === 'reference') return lastName(value.reference);
  const time = timeOf(value);
  if (time !== undefined)
    return new Date(time)
      .toISOString()
      .replace(/T00:00:00.000Z$|:00.000Z$/, '')
      .replace('T', ' ');
  const fromNow = value.kind === 'literal' && typeof value.value === 'number' ? value.value - PINNED_NOW : Infinity;
  if (Math.abs(fromNow) < PINNED_NOW / 2) return timeFromNow(fromNow);
  return value.kind === 'literal' ? shortText(value.value) : undefined;
}

/** Undefined for a time other than now, as "is above 1704067200000" would say nothing. */
function operandWords(operand: Condition['operand'], isTime: boolean): string | undefined {
  if (operand === 'now') return 'now';
  if ('input' in operand) return inputWords(operand.input).subject;
  return isTime ? undefined : shortText(operand.value);
}

function ofCondition(
  { of, relation, holds, isNext, operand }: Condition,
  to: Value,
  subject: string,
): string | undefined {
  const isTime =
    timeOf(to) !== undefined ||
    operand === 'now' ||
    (typeof operand === 'object' && 'value' in operand && Number(operand.value) > PINNED_NOW / 2);
  const other = operandWords(operand, isTime);
  if (relation === 'pattern')
    return holds ? undefined : `${subject} ${valueText(to) ? `is the malformed ${valueText(to)}` : 'is malformed'}`;
  if (other === undefined) return undefined;
  if (of === 'length') {
    const size = { at: 'exactly', below: 'fewer than', above: 'more than' }[relation as 'at'];
    const isEmpty = to.kind === 'array' ? to.items.length === 0 : to.kind === 'literal' && to.value === '';
    const exact = isNext ? sizeOf(to) : undefined;
    return isEmpty
      ? undefined
      : `${subject} has ${exact ?? `${size} ${other}`} ${to.kind === 'array' ? 'item' : 'character'}${String(exact ?? other) === '1' ? '' : 's'}`;
  }
  const isOfInput = typeof operand === 'object' && 'input' in operand;
  const just = isNext && other !== '0' ? 'just ' : '';
  const phrases: Record<Condition['relation'], [holds: string, fails?: string]> = {
    at: [isOfInput ? 'equals' : 'is exactly'],
    below: [`is ${just}${isTime ? 'before' : 'below'}`],
    above: [`is ${just}${isTime ? 'after' : 'above'}`],
    equal: isOfInput ? ['equals', 'differs from'] : ['is', 'is not'],
    start: ['starts with', 'does not start with'],
    end: ['ends with', 'does not end with'],
    part: ['contains', 'does not contain'],
    pattern: [''],
  };
  if (relation === 'equal' && !isOfInput && (holds || to.kind === 'reference' || (to.kind === 'literal' && !to.value)))
    return undefined;
  return relation === 'below' && other === '0'
    ? `${subject} is negative`
    : `${subject} ${phrases[relation][holds ? 0 : 1]} ${other}`;
}

function ofFlag({ subject, owner, key = '', name, callee, isAnswer }: InputWords, isOn: boolean): string {
  if (isAnswer) return `${callee} returns ${isOn}`;
  const [, verb, rest] = /^(?:(is|has|can) )?(.*)$/.exec(key)!;
  if (owner && verb === 'has') return `${owner} has ${isOn ? '' : 'no '}${rest}`;
  if (owner && verb === 'can') return `${owner} ${isOn ? 'can' : 'cannot'} ${rest}`;
  return owner && (verb || isQuality(key))
    ? `${owner} is ${isOn ? '' : 'not '}${rest}`
    : `${name ?? subject} is ${isOn}`;
}

function ofMissing({ subject, owner, key, callee = '', isAnswer, noun }: InputWords, { to }: InputChange): string {
  if (isAnswer && looksUp(callee.split('.').at(-1)!))
    return noun ? `${subject} is not found` : `${callee} finds nothing`;
  if (isAnswer) return `${callee} returns ${to?.kind === 'literal' && to.value === null ? 'null' : 'nothing'}`;
  if (owner) return `${owner} has no ${key}`;
  return `${subject} is ${to?.kind === 'literal' && to.value === null ? 'null' : 'not given'}`;
}

/** What tells an error from a plain one: its class, or its first field. */
function ofError(error: Value | undefined): string {
  if (error?.kind !== 'call') return error ? ' with something other than an Error' : '';
  if (error.signature) return ` with ${withArticle(lastName(error.callee))}`;
  const fieldsOf = (value: Value, key: string): [string, Value][] =>
    value.kind === 'object' ? value.entries.flatMap((entry) => fieldsOf(entry.value, entry.key)) : [[key, value]];
  const fields = error.args[1]
    ? fieldsOf(error.args[1], '').filter(([, value]) => value.kind !== 'literal' || value.value !== true)
    : [];
  const [key, value] = fields[0] ?? [];
  return value && valueText(value) ? ` with ${key} ${valueText(value)}` : '';
}

function ofMock(words: InputWords, mock: MockValue, { at, from }: InputChange): string {
  const { behaviors } = mock;
  const [first] = behaviors;
  const { callee } = words;
  const old = from?.kind === 'mock' ? from.behaviors : [];
  if (!from && at.at(-1)!.by !== 'import')
    return words.owner ? `${words.owner} has ${withArticle(words.key!)}` : `${words.subject} is given`;
  const failure = behaviors.find(
    (each) => isFailure(each) || (each.does === 'call-back' && each.args.length === 1 && each.args[0]!.kind === 'call'),
  );
  const error = failure && childrenOf({ ...mock, behaviors: [failure] })[0];
  if (failure) return `${callee} fails${ofError(error)}${behaviors.at(-1) === failure ? '' : ' only at first'}`;
  if (behaviors.length > Math.max(1, old.length)) return `a later call of ${callee} gives another answer`;
  if (first?.does === 'stay-pending') return `${callee} does not settle`;
  if (first?.does === 'call-back') return `${callee} calls back`;
  const answer: InputPath = [...at, { by: 'answer', turn: 0, turns: 1 }];
  return first && 'value' in first
    ? ofInput({ of: 'input', at: answer, from: first.value, to: first.value })
    : `${callee} does nothing`;
}

function ofList(
  { subject, owner, key, isAnswer, callee, noun }: InputWords,
  items: readonly Value[],
  from: Value | undefined,
): string {
  const old = from?.kind === 'array' ? from.items : [];
  const things = noun && singular(noun) !== noun ? noun : undefined;
  if (items.length === 0) {
    if (owner && things) return `${owner} has no ${key}`;
    if (things) return `there are no ${things}`;
    if (!isAnswer) return `${subject} is empty`;
    return `${callee} ${looksUp(callee!.split('.').at(-1)!) ? 'finds nothing' : 'returns an empty list'}`;
  }
  const isRepeated = old.length > 0 && new Set(items.map(fingerprint)).size < items.length;
  if (isRepeated) return `${subject} ${things ? 'hold' : 'holds'} a duplicate`;
  const texts = items.map(valueText);
  const added = old.length > 0 && fingerprint(items.slice(0, -1)) === fingerprint(old) && texts.at(-1);
  if (added) return `${subject} also ${things ? 'hold' : 'holds'} ${added}`;
  const isPart = items.every((item, index) => fingerprint(item) === fingerprint(old[index]));
  if (!isPart && texts.every(Boolean) && texts.join().length < LONGEST_TEXT * 1.5)
    return `${subject} ${things ? 'are' : 'is'} [${texts.join(', ')}]`;
  if (isAnswer && from?.kind === 'array' && old.length === 0 && looksUp(callee!.split('.').at(-1)!))
    return things ? `${withArticle(singular(things))} already exists` : `${callee} finds something`;
  const count = countOf(items.length, singular(things ?? 'items')).replace(/^one/, old.length > 1 ? 'only one' : 'one');
  if (owner && things) return `${owner} has ${count}`;
  return things ? `there ${items.length === 1 ? 'is' : 'are'} ${count}` : `${subject} has ${count}`;
}

function ofObject(shapes: Shapes | undefined, words: InputWords, to: ObjectValue, change: InputChange): string {
  const { subject, owner, key, isAnswer, noun, callee } = words;
  const inner = ({ key: name, value }: Entry): string =>
    ofInput({ of: 'input', at: [...change.at, { by: 'key', name }], to: value }, shapes);
  const isTag = ({ value }: Entry): boolean => /^(literal|constant)$/.test(shapes?.[value.slot]?.kind ?? '');
  if (isMissing(change.from) && isAnswer) return noun ? `${subject} already exists` : `${callee} finds something`;
  const shape = shapes?.[to.shape] as ObjectShape | undefined;
  if (shape?.members.length === 0 && shape.index !== COMMON.unknown && to.entries.length > 0)
    return `${subject} has ${to.entries.length === 1 ? 'an entry' : 'entries'}`;
  const telling = to.entries.find(isTag) ?? (to.entries.length === 1 ? to.entries[0] : undefined);
  if (telling) return inner(telling);
  const isPlain = ({ value }: Entry): boolean => value.kind === 'literal' && typeof value.value !== 'string';
  if (!owner && to.entries.length === 2 && to.entries.every(isPlain)) return listOf(to.entries.map(inner));
  if (to.entries.length === 0 && !isMissing(change.from)) return `${subject} is empty`;
  const [emptied] = to.entries.filter(({ value }) => value.kind === 'literal' && !value.value && value.value !== false);
  if (emptied && !isMissing(change.from)) return inner(emptied);
  if (!isMissing(change.from)) return `${subject} is ${withArticle(shapes?.[to.shape]?.name ?? 'object')}`;
  if (!owner && to.entries.length > 0 && to.entries.length < 4 && shape && !nounOfType(shape.name))
    return `${listOf(to.entries.map((entry) => entry.key))} are given`;
  return owner ? `${owner} has ${withArticle(key!)}` : `${subject} is given`;
}

/** For a change of text that makes no difference, what the code overlooks: `the case of email`. */
export function overlookedIn(change: Change): string | undefined {
  if (change.of !== 'input' || change.to?.kind !== 'literal' || typeof change.to.value !== 'string') return undefined;
  const [{ from }, text, { subject, isAnswer }] = [change, change.to.value, inputWords(change.at)];
  if (isMissing(from)) return !isAnswer && shortText(text) ? `${subject} when it is ${shortText(text)}` : undefined;
  const old = from!.kind === 'literal' ? from!.value : undefined;
  if (typeof old !== 'string' || text === old) return undefined;
  if (text.trim() === old) return `spaces around ${subject}`;
  return text.toLowerCase() === old.toLowerCase() ? `the case of ${subject}` : undefined;
}

/** How a text was made from the parent's, where that says more than the text. */
function editOf(from: Value | undefined, to: Value): string | undefined {
  const [old, text] = [from, to].map((value) => (value?.kind === 'literal' ? value.value : undefined));
  if (typeof old !== 'string' || typeof text !== 'string' || old.length < 2) return undefined;
  if (text.trim() === old) return 'has spaces around it';
  if (text.toLowerCase() === old.toLowerCase())
    return text === old.toUpperCase() ? 'is in upper case' : 'has a capital';
  const added = text.startsWith(old) ? text.slice(old.length) : text.slice(0, -old.length);
  const part = text.startsWith(old) || text.endsWith(old) ? shortText(added) : undefined;
  return part && `${text.startsWith(old) ? 'ends' : 'starts'} with ${part}`;
}

function ofInput(change: InputChange, shapes?: Shapes): string {
  const { at, from, to, condition } = change;
  const words = inputWords(at);
  const { subject, owner, key, isAnswer, callee } = words;
  const isListed =
    condition?.relation === 'equal' &&
    typeof condition.operand === 'object' &&
    'value' in condition.operand &&
    to &&
    shapes &&
    !allows(shapes, to.slot, WRONG_TEXT) &&
    !allows(shapes, to.slot, -0.5);
  const compared = condition && to && !isListed && ofCondition(condition, to, subject);
  if (compared) return compared;
  if (!to || isMissing(to)) return ofMissing(words, change);
  if (isAnswer && to.kind === 'call' && to.defers) return `${callee} fails${ofError(to.args[0])}`;
  const asVariant = isAnswer && variantAnswer(shapes, to);
  if (asVariant) return `${callee} ${asVariant}`;
  if (to.kind === 'mock') return ofMock(words, to, change);
  if (to.kind === 'array') return ofList(words, to.items, from);
  if (to.kind === 'object') return ofObject(shapes, words, to, change);
  if (to.kind === 'literal' && typeof to.value === 'boolean') return ofFlag(words, to.value);
  if (to.kind === 'literal' && to.value === '')
    return isAnswer && !words.noun ? `${callee} returns an empty string` : `${subject} is empty`;
  if (to.kind === 'function') return `${subject} is ${isMissing(from) ? 'given' : 'another function'}`;
  // A title does not quote a sample such as `'coupon-1'`. It does quote an amount, or a value that the type lists.
  const isSample =
    to.kind === 'literal'
      ? typeof to.value === 'string' && (!shapes || allows(shapes, to.slot, WRONG_TEXT))
      : to.kind === 'call';
  if (isMissing(from) && isSample && at.length > 0) {
    if (isAnswer) return words.noun ? `${subject} is found` : `${callee} returns a value`;
    return owner
      ? `${owner} has ${withArticle(key!)}`.replace(/ an? (\w+ed) (at|on)$/, ' been $1')
      : `${subject} is given`;
  }
  if (to.kind === 'call' && from?.kind === 'same') return `${subject} is another ${to.callee.name}`;
  const edit = from === to ? undefined : editOf(from, to);
  if (edit) return `${subject} ${edit}`;
  const text = valueText(to) ?? (to.kind === 'call' ? withArticle(to.callee.name) : 'a long text');
  return isAnswer && !words.noun ? `${callee} returns ${text}` : `${subject} is ${text}`;
}

/** An earlier step, and how its arguments stand to the action's. */
function ofSteps(steps: readonly Step[], scenario: Scenario): string {
  const [step] = steps as [Step];
  const action = actionOf(scenario);
  if (step.kind === 'wait') return step.ms > 0 ? `${step.ms} ms` : 'the next tick';
  if (step.kind === 'set')
    return `setting ${step.member}${valueText(step.args[0]!) ? ` to ${valueText(step.args[0]!)}` : ''}`;
  if (step.kind === 'override') return `overriding ${step.member}`;
  const [own, theirs] = [action.args[0], step.args[0]];
  const names = [action, step].map((each) => ('signature' in each ? each.signature.parameters[0]?.name : undefined));
  const isSame =
    own && theirs && (fingerprint(own) === fingerprint(theirs) || (own.kind === 'same' && own.of === theirs.id));
  const key = names[0] !== undefined && names[0] === names[1] ? names[0] : undefined;
  const name = callName(step);
  if (steps.length > 1)
    return step.kind === 'callback'
      ? `${name} ${TIMES[steps.length - 1] ?? `${steps.length} times`}`
      : `${steps.length} ${name === callName(action) ? 'earlier calls' : `calls of ${name}`}`;
  const call = name === callName(action) && step.kind !== 'callback' ? 'an earlier call' : name;
  return key ? `${call} with ${isSame ? 'the same' : 'another'} ${key}` : call;
}

/** Earlier steps as one clause, such as `after open and 3 earlier calls of add`. */
export function afterSteps(steps: readonly Step[], scenario: Scenario): string {
  const groups = new Map<string, Step[]>();
  for (const step of steps) groups.set(callName(step), [...(groups.get(callName(step)) ?? []), step]);
  return steps.length > 0
    ? `after ${listOf([...groups.values()].slice(-3).map((group) => ofSteps(group, scenario)))}`
    : '';
}

/** One change as a condition. Undefined for an added step, which `afterSteps` tells. */
export function conditionWords(shapes: Shapes, change: Change): string | undefined {
  switch (change.of) {
    case 'input':
      return ofInput(change, shapes);
    case 'variable':
      return `${change.name} is ${change.to === undefined ? 'not set' : (shortText(change.to) ?? 'set')}`;
    case 'random':
      return `Math.random gives ${change.to}`;
    case 'step':
      if (change.isAdded) return undefined;
      if (change.step.kind === 'set') return `${change.step.member} was not set`;
      return change.step.kind === 'wait'
        ? 'no time passes'
        : `${callName(change.step)} ${change.step.kind === 'callback' ? 'has not come' : 'was not called before'}`;
  }
}
