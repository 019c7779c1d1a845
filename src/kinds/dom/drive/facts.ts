import { childrenOfExpected, type Check, type Expected } from '../../../model/test/scenario';
import { fingerprint } from '../../../model/test/value';
import { escapeRegExp } from '../../../model/words/text-patterns';
import { keyOfQuery, NAVIGATED, textOfQuery, type Sight } from '../model/screen';
import type { View } from '../model/view';
import { commonTo, fits } from './loose-facts';

/** One thing that a test could assert. Of a check, `label` names the mock or the member, and `contents` spell out what it expects by name.
 * It `isLoose` if it knows some parts only by their types. */
export type Fact = { key: string; value: string } & (
  { sight: Sight } | { check: Check; label: string; contents?: Expected; isLoose?: true }
);

/** All that holds at one moment, by key. */
export type Frame = ReadonlyMap<string, Fact>;

export function factOfSight(sight: Sight): Fact {
  const member = sight.of === 'state' ? `${sight.store.name} ${sight.key}` : '';
  const place = 'query' in sight ? keyOfQuery(sight.query) : member;
  const stored = sight.of === 'stored' ? `${sight.area} ${sight.key}` : '';
  const cached = sight.of === 'cached' ? sight.key : '';
  const part = sight.of === 'location' ? sight.part : stored + cached;
  const detail = sight.of === 'listener' || sight.of === 'stale' ? sight.value : part;
  return {
    key: `${sight.of} ${place} ${'aspect' in sight ? sight.aspect : detail}`,
    value: JSON.stringify(sight.value),
    sight,
  };
}

export function factOfCheck(check: Check, label: string): Fact {
  const { observation, expected } = check;
  const key = `${observation.at} ${label} ${observation.at === 'calls' ? observation.of : ''}`;
  return { key, value: fingerprint(expected), check, label };
}

export function partsOfExpected(expected: Expected): Expected[] {
  return [expected, ...childrenOfExpected(expected).flatMap(partsOfExpected)];
}

export function sightOf(fact: Fact): Sight | undefined {
  return 'sight' in fact ? fact.sight : undefined;
}

/** The words by which a test finds the element that a fact is about. */
export function textOf(fact: Fact): string | undefined {
  const sight = sightOf(fact);
  return sight && 'query' in sight ? textOfQuery(sight.query) : undefined;
}

/** Whether a text has these words as such, and not within a longer word or a key for a translation. */
export function hasWords(text: string, words: string): boolean {
  return text.includes(words) && new RegExp(`(?<![\\p{L}_]|\\w\\.)${escapeRegExp(words)}(?![\\p{L}_])`, 'u').test(text);
}

export function isCalls(fact: Fact): fact is Fact & { check: Check; label: string } {
  return 'check' in fact && fact.check.observation.at === 'calls';
}

/** Whether two facts, which may be of different scenarios, look at the same thing. */
export function isAboutSame(one: Fact, other: Fact): boolean {
  return isCalls(one) ? isCalls(other) && one.label === other.label : one.key === other.key;
}

/** Whether it says that a router has gone to another path. */
export function leavesThePage(fact: Fact): boolean {
  const sight = sightOf(fact);
  if (sight?.of === 'location') return sight.isElsewhere;
  if (sight?.of === 'departure') return true;
  return sight?.of === 'count' && sight.value > 0 && sight.query.match.startsWith(NAVIGATED);
}

/** Whether it is about something that the subject has done outside its own markup. */
export function isCommand(fact: Fact): boolean {
  return isCalls(fact) || /^(stale|stored|cached|location|departure|thrown)$/.test(sightOf(fact)?.of ?? '');
}

/** Whether it says that a menu or a dialog is there, or is not. */
export function isOverlay(fact: Fact): boolean {
  const sight = sightOf(fact);
  return sight?.of === 'count' && sight.query.by === 'Role' && /^(menu|(alert)?dialog)$/.test(sight.query.match);
}

/** Whether it tells the user something in the file's own words, or marks a field as wrong. */
export function isMessage({ clues }: View, fact: Fact): boolean {
  const sight = sightOf(fact);
  if (sight?.of === 'element' && sight.aspect === 'text') return clues.texts.includes(String(sight.value));
  if (sight?.of === 'element') return sight.aspect === 'aria-invalid' && sight.value === 'true';
  return (
    sight?.of === 'count' && sight.value > 0 && sight.query.by === 'Text' && clues.texts.includes(sight.query.match)
  );
}

export function isAlert(fact: Fact): boolean {
  const sight = sightOf(fact);
  return sight?.of === 'count' && sight.query.by === 'Role' && sight.query.match === 'alert';
}

/** Whether it says only that something is not so, which is worth asserting only against a case where it is. */
export function isNegative(fact: Fact): boolean {
  if ('sight' in fact)
    return (
      fact.sight.of !== 'timers' && fact.sight.of !== 'stored' && (!fact.sight.value || fact.sight.value === 'false')
    );
  return isCalls(fact) && childrenOfExpected(fact.check.expected).length === 0;
}

/** A frame lists no element that is absent, and no stub that was never needed. */
export function holds(fact: Fact, frame: Frame): boolean {
  const there = frame.get(fact.key);
  if (there && 'check' in there && 'check' in fact && fact.isLoose)
    return fits(fact.check.expected, there.check.expected);
  return there ? there.value === fact.value : isNegative(fact) && sightOf(fact)?.of !== 'element';
}

/** The frame of a second run, in which a record that differs from the first's in a time or an id has only a type there. */
export function loosened(frame: Frame, first: Frame): Frame {
  const loose = (fact: Fact): Fact => {
    const other = first.get(fact.key);
    if (!other || other.value === fact.value || !('check' in fact && 'check' in other)) return fact;
    const expected = commonTo(fact.check.expected, other.check.expected);
    return expected && expected.kind !== 'any' ? { ...fact, check: { ...fact.check, expected }, isLoose: true } : fact;
  };
  return new Map([...frame].map(([key, fact]) => [key, loose(fact)]));
}

/** What holds in `frame` and not in `other`. The elements that only `other` has come last. */
export function differences(frame: Frame, other: Frame): Fact[] {
  const changed = [...frame.values()].filter(
    (fact) => !holds(fact, other) && (other.has(fact.key) || !isNegative(fact)),
  );
  const gone = [...other.values()].flatMap((fact) => {
    const sight = sightOf(fact);
    return sight?.of === 'count' && !frame.has(fact.key) ? [factOfSight({ ...sight, value: 0 })] : [];
  });
  return [...changed, ...gone];
}

/** Whether it tells only that something of `other` is gone: as an absence, or by what is left of several alike. */
export function isLoss(fact: Fact, other: Frame): boolean {
  const sight = sightOf(fact);
  if (isNegative(fact) || !sight || !('query' in sight)) return isNegative(fact);
  const { key } = factOfSight({ of: 'count', query: { ...sight.query, index: undefined }, value: 1 });
  const before = Number(other.get(key)?.value ?? 0);
  if (sight.of === 'element') return before > 1 && !other.has(fact.key);
  return before > (sight.of === 'count' ? sight.value : sight.value.length);
}

/** The index of the first of the frames from which on the fact holds. */
export function arrivalOf(fact: Fact, frames: readonly Frame[]): number {
  return frames.findLastIndex((frame) => !holds(fact, frame)) + 1;
}

/** Whether a hook returns `NaN` there, which tells of a bad input and is no result to pin. */
export function hasNonsense(fact: Fact): boolean {
  return 'check' in fact && Number.isNaN(Object(fact.check.expected).value);
}
