import { offer, type FixTarget } from '../model/fix-offer';
import type { Location } from '../model/location';
import type { Recommendation } from '../model/recommendation';
import { visitFlow } from '../model/trace';
import { showValue, type Recorded } from '../model/trace-value';
import { lineTarget, placeInTest, warning, type Evidence, type TestEvidence } from './evidence';

type Change = NonNullable<Recommendation['change']>;

const WIDTH = 200;
const MOST_ASSERTION_LINES = 40;
/** Where an assertion about a mock's arguments, or about an error, starts to say what it expects. */
const EXPECTS = /\.(?:toThrow(?:Error)?|throw|to\w+With)\(|assert\.called\w*With\w*\([^,]*,/;

/** For a failure of node:assert, Jest gives the values only in its message. */
const JEST_ON_NODE_ASSERT = /^Expected value to (?!not).*:\n +(.*)\nReceived:\n +(.*)/m;

const CRASH =
  /^ReferenceError|^TypeError: (Cannot (read|set|destructure|convert)|.* is not (a function|a constructor|iterable))|call stack/;

/** The text up to the parenthesis that closes the call which it starts in. */
function restOfCall(text: string): string | undefined {
  let depth = 1;
  for (const { 0: token, index } of text.matchAll(/(['"`])(?:\\.|(?!\1)[^\\])*\1|[()]/g)) {
    depth += Number(token === '(') - Number(token === ')');
    if (depth === 0) return text.slice(0, index);
  }
  return undefined;
}

function oneLine(text: string): string {
  const line = text
    .trim()
    .replace(/,$/, '')
    .replace(/,?\s*\n\s*(?=[\]}])/g, ' ')
    .replace(/\s*\n\s*/g, ' ');
  return line.length > WIDTH ? `${line.slice(0, WIDTH - 1)}…` : line;
}

/** An assertion about a promise, or about a function that should throw, concerns how the test's last call ended. */
export function actualOf({ lastActual, flow }: TestEvidence): Recorded | undefined {
  const value = lastActual?.value;
  if (typeof value !== 'object' || value?.kind !== 'opaque') return value;
  const outcome = flow.at(-1)?.outcome;
  return outcome && 'value' in outcome ? outcome.value : undefined;
}

/** What a test gets from a mock without a stub, or from a blocked call, is not an outcome of the code. */
export function lacksStubs({ flow }: TestEvidence, trustsBareMocks = false): boolean {
  let lacks = false;
  visitFlow(flow, ({ kind, discarded, outside, callee }) => {
    const isBare = kind === 'unstubbed' && !discarded && !!callee.member;
    lacks ||= kind === 'missing' || (isBare && !trustsBareMocks) || !!outside?.blocked;
  });
  return lacks;
}

function asReported(test: TestEvidence): Change | undefined {
  const [error] = test.errors;
  const [, printedExpected, printedActual] = JEST_ON_NODE_ASSERT.exec(error!.message) ?? [];
  const { expected = printedExpected, actual = printedActual } = error!;
  if (expected === undefined || actual === undefined || expected === actual) return undefined;
  // Runners print a string bare, which reads badly in a sentence.
  const shown = actualOf(test) === actual ? (text: string) => showValue(text, WIDTH) : oneLine;
  return { old: shown(expected), new: shown(actual) };
}

/** Runners give no values for a mock's arguments, and some none for an error, so the old one is read from the test. */
function asWritten({ lines }: Evidence, test: TestEvidence): Change | undefined {
  const [site, actual] = [test.lastActual?.site, actualOf(test)];
  if (site?.file !== test.file || actual === undefined || !/^.*(expect|assert)/i.test(test.errors[0]!.message))
    return undefined;
  const text = `${lines.slice(site.line - 1, site.line + MOST_ASSERTION_LINES).join('\n')}\n`;
  const found = EXPECTS.exec(text);
  const written = found && restOfCall(text.slice(found.index + found[0].length));
  const old = written === '' && /throw/i.test(found![0]) ? 'an error' : written;
  if (!found || !old || /[;)]\s*\n\s*(await |expect|assert|sinon)/.test(text.slice(0, found.index))) return undefined;
  const isCall = found[0].includes('With') && typeof actual === 'object' && actual?.kind === 'list';
  const now = showValue(actual, WIDTH);
  return isCall
    ? { old: `(${oneLine(old)})`, new: `(${now.slice(1).replace(/\]$/, '')})` }
    : { old: oneLine(old), new: now };
}

/** The number of calls that an assertion on a mock asks for, in its first line. */
function expectedCalls(assertion: string): number | 'some' | undefined {
  const count = /(?:CalledTimes|callCount)\((?:[^,()]*,\s*)?(\d+)\)/.exec(assertion)?.[1];
  if (/\.not\.to(HaveBeen|Be)Called\(|notCalled\(/.test(assertion)) return 0;
  if (/\.not\./.test(assertion)) return undefined;
  if (count !== undefined) return Number(count);
  if (/[cC]alled(Exactly)?Once/.test(assertion)) return 1;
  if (/calledTwice/.test(assertion)) return 2;
  return /[cC]alled/.test(assertion) ? 'some' : undefined;
}

function otherCallCount({ lines }: Evidence, { lastActual, file }: TestEvidence): Change | undefined {
  const count = lastActual?.site.file === file ? lastActual.callCount : undefined;
  const expected = count === undefined ? undefined : expectedCalls(lines[lastActual!.site.line - 1] ?? '');
  if (expected === undefined || expected === count || (expected === 'some' && count !== 0)) return undefined;
  const calls = (number: number | 'some'): string => (number === 1 ? '1 call' : `${number || 'no'} calls`);
  return { old: expected === 'some' ? 'a call' : calls(expected), new: calls(count!) };
}

/** A call of the test itself that threw the error which failed it. A crash is a suspected bug, and is not offered. */
function newError(evidence: Evidence, test: TestEvidence): Recommendation[] {
  const node = test.flow.findLast(({ onFailurePath }) => onFailurePath);
  const outcome = node?.outcome;
  if (outcome?.kind !== 'threw' && outcome?.kind !== 'rejected') return [];
  const { kind: ending, value: actual } = outcome;
  if (typeof actual !== 'object' || actual?.kind !== 'error' || !test.errors[0]!.message.includes(actual.message))
    return [];
  const at = placeInTest(test, test.errors[0]!.location, test.flow.at(-1)?.site);
  const canAccept = node?.site?.file === test.file && !CRASH.test(`${actual.className}: ${actual.message}`);
  const target = canAccept ? { ...lineTarget(evidence, test, node.site!), actual, ending } : undefined;
  return [adviceOn(test, at, { old: 'no error', new: showValue(actual, WIDTH) }, target)];
}

function adviceOn(test: TestEvidence, at: Location, change: Change, target: FixTarget | undefined): Recommendation {
  const offers = target ? [offer('accept-new-value', target, `${change.old} → ${change.new}`)] : [];
  const message = `The outcome changed from ${change.old} to ${change.new}.`;
  return { ...warning('changed-outcome', test, at, message, offers), change };
}

export function changedOutcome(evidence: Evidence): Recommendation[] {
  return evidence.tests.flatMap((test) => {
    if (test.errors.length === 0 || lacksStubs(test, evidence.trustsBareMocks)) return [];
    const thrown = newError(evidence, test);
    // An error that the test let through came after its last assertion, which passed.
    const failedAssertion = thrown.length === 0 || /^.*(expect|assert)/i.test(test.errors[0]!.message);
    const counted = failedAssertion ? otherCallCount(evidence, test) : undefined;
    const change = counted ?? asReported(test) ?? asWritten(evidence, test);
    if (!change) return thrown;
    const [site, actual] = [test.lastActual?.site, actualOf(test)];
    const at = placeInTest(test, site, test.errors[0]!.location, test.flow.at(-1)?.site);
    const canAccept = actual !== undefined && site?.file === test.file;
    const target = { ...lineTarget(evidence, test, at), actual, callCount: counted && test.lastActual?.callCount };
    return [adviceOn(test, at, change, canAccept ? target : undefined)];
  });
}
