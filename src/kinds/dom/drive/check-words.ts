import { childrenOfExpected, type Check, type Expected, type Scenario } from '../../../model/test/scenario';
import { descendants, fingerprint, type Value } from '../../../model/test/value';
import { wordsOf } from '../../../model/words/names';
import { quoted, type Sight } from '../model/screen';
import { actionsOf, entriesOf, inputsOf } from '../model/view-test';
import type { Draft } from './drafts';
import { holds, isCalls, isNegative, partsOfExpected, type Fact } from './facts';
import { changeOfList, frameBefore, itemsOf, listed, listedOr, MOST_NAMES, shortValue } from './list-words';

type Stub = Scenario['stubs'][number];
type Member = [key: string, value: Expected];

/** Of a title and a description, the last says most. */
function ofNotification(fact: Fact & { check: Check }, notifier: string): string {
  const kind = wordsOf(notifier)
    .filter((word) => !/^(show|open)$/.test(word))
    .reverse()
    .join(' ');
  const texts = partsOfExpected(fact.check.expected).flatMap((part) =>
    part.kind === 'literal' && typeof part.value === 'string' ? [part.value] : [],
  );
  const text = texts.findLast((each) => each.includes(' ')) ?? texts[0];
  return isNegative(fact) ? `shows no ${kind}` : `shows the ${kind}${text ? ` ${quoted(text)}` : ''}`;
}

/** A router takes a path whole, or as a list of its segments. */
function ofNavigation(calls: Expected): string {
  const [target] = childrenOfExpected(childrenOfExpected(calls)[0]!);
  const segments = (target ? partsOfExpected(target) : []).flatMap((part) =>
    part.kind === 'literal' ? [String(part.value)] : [],
  );
  return segments.length > 0 ? `navigates to ${segments.join('/').replace(/^\/+/, '/')}` : 'navigates';
}

function isCopyOf(expected: Expected, value: Value): boolean {
  if (expected.kind === 'same') return expected.of === value.id;
  if (expected.kind !== 'object' || value.kind !== 'object' || expected.entries.length === 0) return false;
  const own = entriesOf(value);
  return expected.entries.every(([key, part]) => part.kind === 'literal' && Object(own.get(key)).value === part.value);
}

/** The stub that was last to answer with this value, or with one that holds it. */
function sourceOf(expected: Expected, { run }: Draft): string | undefined {
  const lastCallOf = ({ mock }: Stub): number => run.execution.world.mocks.get(mock.id!)?.lastCall ?? 0;
  const stubs = run.scenario.stubs.filter(({ mock }) => descendants([mock]).some((part) => isCopyOf(expected, part)));
  return stubs.toSorted((a, b) => lastCallOf(b) - lastCallOf(a))[0]?.seam.trim();
}

/** Of an object's members, those that hold what the test has passed to a function, or selected. */
function givenAmong(entries: readonly Member[], { run }: Draft): Member[] {
  const given = actionsOf(run.scenario).flatMap(({ action, args }): unknown[] =>
    action.does === 'selectOptions'
      ? [action.option]
      : args.flatMap((each) => (each.kind === 'literal' && action.does === 'call' ? [each.value] : [])),
  );
  return entries.filter(
    ([, part]) => part.kind === 'literal' && part.value !== undefined && given.includes(part.value),
  );
}

/** The member of a request's object that the test is about. */
function memberSent([argument]: readonly Expected[], draft: Draft): string | undefined {
  const entries = argument?.kind === 'object' ? argument.entries : [];
  const given = givenAmong(entries, draft);
  const isOption = draft.visit.moves.some(({ move }) => move.isOption);
  const last = isOption ? entries.at(-1) : undefined;
  const [key, value] = (given.length === 1 ? given[0] : last) ?? [];
  return value && shortValue(value) && `${key} ${shortValue(value)}`;
}

/** The members in which an object differs from what the parent's test has there, or else from what it was. */
function changeOfObject(fact: Fact & { check: Check; label: string }, draft: Draft): string | undefined {
  const { visit } = draft;
  const usual = visit.variation && !holds(fact, visit.parent!.frame) ? visit.parent!.frame : frameBefore(draft);
  const [now, then] = [fact, usual?.get(fact.key)].map((each) =>
    each && 'check' in each ? (each.contents ?? each.check.expected) : undefined,
  );
  if (now?.kind !== 'object' || then?.kind !== 'object') return undefined;
  const before = new Map(then.entries);
  const all = now.entries.filter(([key, value]) => fingerprint(value) !== fingerprint(before.get(key)));
  const changed = givenAmong(all, draft).length > 0 ? givenAmong(all, draft) : all;
  const words = changed.flatMap(([key, value]) =>
    before.has(key) && shortValue(value) ? `${fact.label}.${key} to ${shortValue(value)}` : [],
  );
  return words.length > 0 && words.length === changed.length && words.length < MOST_NAMES
    ? `sets ${listed(words)}`
    : undefined;
}

export function ofState(fact: Fact, { store, key, expected }: Sight & { of: 'state' }, draft: Draft): string {
  const place = `in the ${wordsOf(store.name).slice(1).join(' ')}`;
  const texts = partsOfExpected(childrenOfExpected(expected).at(-1) ?? expected).flatMap((part) =>
    part.kind === 'literal' && typeof part.value === 'string' ? [part.value] : [],
  );
  const [message] = texts.toSorted((a, b) => b.length - a.length);
  if (draft.effects.isNotice(fact) && message) return `notifies with ${quoted(message)}`;
  const value = shortValue(expected);
  return value ? `sets ${key} to ${value} ${place}` : `updates ${key} ${place}`;
}

/** What a test says of a call, or of a hook's result. */
export function ofCheck(fact: Fact & { check: Check; label: string }, draft: Draft): string {
  const { run, visit } = draft;
  const { check, label } = fact;
  const isKept =
    visit.moves.at(-1)?.times === 1 && check.observation.at === 'member' && holds(fact, draft.effects.before);
  const isUnchanged = draft.isUnchanged || isKept;
  const source = sourceOf(check.expected, draft);
  const value = shortValue(check.expected);
  if (check.observation.at === 'calls') {
    const notifier = draft.effects.notifierOf(fact);
    if (notifier) return ofNotification(fact, notifier);
    const event = draft.effects.eventOf(fact);
    if (/^navigate(ByUrl)?$/.test(label)) return isNegative(fact) ? 'does not navigate' : ofNavigation(check.expected);
    if (isNegative(fact)) return event ? `does not emit ${event}` : `does not call ${label}`;
    const deed = event ? `emits ${event}` : `calls ${draft.effects.stubOf(fact)?.seam.trim() ?? label}`;
    const args = childrenOfExpected(childrenOfExpected(check.expected)[0]!).map(shortValue);
    if (/^(get|post|put|patch|delete)$/.test(label) && args[0]?.startsWith('"/'))
      return `sends ${label.toUpperCase()} ${args[0].slice(1, -1).replace(/\?.*…$/, ' with a query')}`;
    const told = args.includes(undefined) ? args.slice(0, 1) : args.slice(0, MOST_NAMES);
    const member = event ? undefined : memberSent(childrenOfExpected(childrenOfExpected(check.expected)[0]!), draft);
    if (member) return `${deed} with ${member}`;
    return told[0] === undefined ? deed : `${deed} with ${listed(told as string[])}`;
  }
  if (check.observation.at !== 'member')
    return `${isUnchanged ? 'still ' : ''}returns ${value ?? (source ? `the answer of ${source}` : 'its result')}`;
  const member = /^\d+$/.test(label) ? 'its value' : label;
  if (isUnchanged && itemsOf(fact)?.length === 0) return `keeps ${member} empty`;
  if (isUnchanged) return value ? `keeps ${member} at ${value}` : `keeps ${member}`;
  if (/(^|\.)status$/.test(label) && value) return `has the status ${value}`;
  const isStored = Object.keys(run.session.storage?.keys ?? {}).some((input) => inputsOf(run.scenario).has(input));
  if (!visit.parent && draft.facts.some(isCalls)) return `loads ${member}`;
  if (!visit.parent) return isStored ? 'starts from what is stored' : 'returns its initial state';
  if (run.scenario.steps.length === 1 && itemsOf(fact)?.length === 0) return `leaves ${member} empty`;
  if (run.scenario.steps.length === 1)
    return value
      ? `returns ${value} as ${member}`
      : `returns ${listedOr(check.expected.kind === 'array' ? itemsOf(fact) : undefined, 'another value')} as ${member}`;
  if (value || source) return `sets ${member} to ${value ?? `what ${source} gives`}`;
  return changeOfObject(fact, draft) ?? changeOfList(fact, draft, member) ?? `updates ${member}`;
}
