import { actualOf, comparisonOf, isNegated, lengthOf, valueAt, type WrittenAssertion } from '../model/test/assertion';
import { showValue, type Recorded } from '../model/trace/recorded';
import type { TestEvidence } from './evidence';

export const WIDTH = 200;
const LEAD_IN = 40;

/** For a failure of node:assert, Jest gives the values only in its message. */
const JEST_ON_NODE_ASSERT = /^Expected value to (?!not).*:\n +(.*)\nReceived:\n +(.*)/m;

/** How a failed assertion differs from what it was given. */
export interface AssertionChange {
  old: string;
  new: string;
  /** What it would have to expect, where that is known. */
  actual?: Recorded;
  callCount?: number;
}

function joined(text: string): string {
  return text
    .trim()
    .replace(/,?\s*\n\s*(?=[\]}])/g, ' ')
    .replace(/\s*\n\s*/g, ' ');
}

function clipped(line: string): string {
  return line.length > WIDTH ? `${line.slice(0, WIDTH - 1)}…` : line;
}

function oneLine(text: string): string {
  return clipped(joined(text));
}

/** Long values are shown from shortly before their first difference, which could otherwise be cut off. */
function fromDifference(old: string, now: string): AssertionChange {
  let same = 0;
  while (same < old.length && old[same] === now[same]) same++;
  const skipped = Math.max(old.length, now.length) > WIDTH ? same - LEAD_IN : 0;
  const shown = (line: string): string => clipped(skipped > 0 ? `…${line.slice(skipped)}` : line);
  return { old: shown(old), new: shown(now) };
}

export function asReported(test: TestEvidence): AssertionChange | undefined {
  const [error] = test.errors;
  const [, printedExpected, printedActual] = JEST_ON_NODE_ASSERT.exec(error!.message) ?? [];
  const { expected = printedExpected, actual = printedActual } = error!;
  if (expected === undefined || actual === undefined || expected === actual) return undefined;
  // Runners print a string bare, which reads badly in a sentence.
  const shown = actualOf(test) === actual ? (text: string) => showValue(text, Infinity) : joined;
  return fromDifference(shown(expected), shown(actual));
}

function expectedCalls({ words, args: [first] }: WrittenAssertion): number | 'some' | undefined {
  const matcher = words.at(-1)!;
  if (isNegated(words)) return /[cC]alled$/.test(matcher) ? 0 : undefined;
  if (/(Times|Count)$/.test(matcher)) return Number.isInteger(Number(first)) ? Number(first) : undefined;
  if (matcher === 'notCalled') return 0;
  if (matcher.includes('Once')) return 1;
  return matcher.includes('Twice') ? 2 : 'some';
}

function otherCallCount(written: WrittenAssertion, count: number): AssertionChange | undefined {
  const expected = expectedCalls(written);
  if (expected === undefined || expected === count || (expected === 'some' && count !== 0)) return undefined;
  const calls = (number: number): string => (number === 1 ? '1 call' : `${number || 'no'} calls`);
  return { old: expected === 'some' ? 'a call' : calls(expected), new: calls(count), actual: count, callCount: count };
}

/** The call that an assertion is about: the one that it names, or else the only one that is most like what it expects. */
function callMeant({ words, args }: WrittenAssertion, { lastActual }: TestEvidence): Recorded | undefined {
  const { value, calls = [], callCount = 0 } = lastActual!;
  if (/last/i.test(words.at(-1)!)) return value;
  if (/nth/i.test(words.at(-1)!)) return calls[Number(args[0]) - 1];
  const wordsOf = (text: string): Set<string> => new Set(text.match(/[\w$]+/g));
  const expected = wordsOf(args.join());
  const [best, next] = [...new Map(calls.map((call) => [showValue(call, Infinity), call]))]
    .map(([text, call]) => ({ call, shared: [...wordsOf(text)].filter((word) => expected.has(word)).length }))
    .sort((a, b) => b.shared - a.shared);
  return calls.length < callCount || best?.shared === next?.shared ? undefined : best?.call;
}

function otherArguments(written: WrittenAssertion, test: TestEvidence): AssertionChange {
  const actual = callMeant(written, test);
  const args = written.args.slice(/nth/i.test(written.words.at(-1)!) ? 1 : 0);
  const shown = (actual ? [actual] : (test.lastActual!.calls ?? [])).map(
    (call) => `(${showValue(call, WIDTH).slice(1).replace(/\]$/, '')})`,
  );
  return { old: `(${oneLine(args.join(', '))})`, new: oneLine(shown.join(' and ')), actual };
}

/** What the test's last assertion expects, by its syntax, against what it was given. */
export function assertionChange(test: TestEvidence): AssertionChange | undefined {
  const { written, callCount } = test.lastActual!;
  const [reported, actual] = [asReported(test), actualOf(test)];
  const comparison = written && comparisonOf(written.words);
  if (!comparison) return reported && { ...reported, actual };
  if (comparison === 'calls' || comparison === 'arguments') {
    const counted = callCount === undefined ? undefined : otherCallCount(written, callCount);
    const hasArguments = comparison === 'arguments' && callCount && !isNegated(written.words);
    return counted ?? (hasArguments ? otherArguments(written, test) : undefined);
  }
  if (actual === undefined) return reported;
  const [first = '', second = ''] = written.args;
  const not = isNegated(written.words) ? 'not ' : '';
  const between = (old: string, now: Recorded | undefined = actual): AssertionChange => ({
    old: not + oneLine(old),
    new: showValue(now, WIDTH),
    actual,
  });
  switch (comparison) {
    case 'length':
      return between(first, lengthOf(actual));
    case 'property':
      return second ? between(second, valueAt(actual, first)) : between(`an object with ${first}`);
    case 'named':
      return between(written.words.at(-1)!.replace(/^toBe(?=NaN)|^toBe(.)/, (_, start = '') => start.toLowerCase()));
    case 'error':
      if (not && !first) return { ...between(''), old: 'no error' };
      return reported ? { ...reported, actual } : between(written.args.join(', ') || 'an error');
    default:
      return reported && !not ? { ...reported, actual } : between(first || 'the snapshot');
  }
}
