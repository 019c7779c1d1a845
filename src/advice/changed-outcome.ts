import { offer } from '../model/fix-offer';
import type { Recommendation } from '../model/recommendation';
import { visitFlow } from '../model/trace';
import { showValue, type Recorded } from '../model/trace-value';
import { lineTarget, placeInTest, warning, type Evidence, type TestEvidence } from './evidence';

type Change = NonNullable<Recommendation['change']>;

const WIDTH = 200;
const MOST_ASSERTION_LINES = 40;
/** Where an assertion about a mock's arguments, or about an error, starts to say what it expects. */
const EXPECTS = /\.(?:toThrow(?:Error)?|throw|to\w+With)\(|assert\.called\w*With\w*\([^,]*,/;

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
export function lacksStubs({ flow }: TestEvidence): boolean {
  let lacks = false;
  visitFlow(flow, ({ kind, discarded, outside, callee }) => {
    lacks ||= kind === 'missing' || (kind === 'unstubbed' && !discarded && !!callee.member) || !!outside?.blocked;
  });
  return lacks;
}

function asReported(test: TestEvidence): Change | undefined {
  const { expected, actual } = test.errors[0]!;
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
  const old = found && restOfCall(text.slice(found.index + found[0].length));
  if (!old || /[;)]\s*\n\s*(await |expect|assert|sinon)/.test(text.slice(0, found.index))) return undefined;
  const isCall = found[0].includes('With') && typeof actual === 'object' && actual?.kind === 'list';
  const now = showValue(actual, WIDTH);
  return isCall
    ? { old: `(${oneLine(old)})`, new: `(${now.slice(1).replace(/\]$/, '')})` }
    : { old: oneLine(old), new: now };
}

function newError({ flow, errors }: TestEvidence): Change | undefined {
  const outcome = flow.findLast(({ onFailurePath }) => onFailurePath)?.outcome;
  const thrown = outcome?.kind === 'threw' || outcome?.kind === 'rejected' ? outcome.value : undefined;
  const failedTest =
    typeof thrown === 'object' && thrown?.kind === 'error' && errors[0]!.message.includes(thrown.message);
  return failedTest ? { old: 'no error', new: showValue(thrown, WIDTH) } : undefined;
}

export function changedOutcome(evidence: Evidence): Recommendation[] {
  return evidence.tests.flatMap((test) => {
    if (test.errors.length === 0 || lacksStubs(test)) return [];
    const compared = asReported(test) ?? asWritten(evidence, test);
    const change = compared ?? newError(test);
    if (!change) return [];
    const [site, actual] = [compared && test.lastActual?.site, actualOf(test)];
    const at = placeInTest(test, site, test.errors[0]!.location, test.flow.at(-1)?.site);
    const canAccept = actual !== undefined && site?.file === test.file;
    const target = { ...lineTarget(evidence, test, at), actual };
    const offers = canAccept ? [offer('accept-new-value', target, `${change.old} → ${change.new}`)] : [];
    const message = `The outcome changed from ${change.old} to ${change.new}.`;
    return [{ ...warning('changed-outcome', test, at, message, offers), change }];
  });
}
