import type { Location } from '../model/location';
import { comparisonOf, failedAtLastAssertion, isNegated } from '../model/test/assertion';
import { offer, type FixTarget } from '../model/trace/fix-offer';
import { GUESS, PLACEHOLDER } from '../model/trace/offers';
import type { Recommendation } from '../model/trace/recommendation';
import { showValue } from '../model/trace/recorded';
import { hasCall, wasBlocked, type FlowNode } from '../model/trace/trace';
import { accidentBehind, errorOf } from './accidents';
import { asReported, assertionChange, WIDTH, type AssertionChange } from './assertion-change';
import { lineTarget, placeInTest, warning, type Evidence, type TestEvidence } from './evidence';

/** What a test gets from a mock without a stub, or from a blocked call, is not an outcome of the code. */
export function lacksStubs({ flow }: TestEvidence, trustsBareMocks = false): boolean {
  return hasCall(flow, ({ kind, discarded, outside, callee }) => {
    const isBare = kind === 'unstubbed' && !discarded && !!callee.member;
    return kind === 'missing' || (isBare && !trustsBareMocks) || !!outside?.blocked;
  });
}

/** Where to write a new value, and what else the fix has to know of the run. */
export function acceptTarget(evidence: Evidence, test: TestEvidence, at: Location): FixTarget {
  const isUnsteady = test.observations.some(({ kind }) => kind === 'real-clock' || kind === 'real-randomness');
  return { ...lineTarget(evidence, test, at), passed: test.status === 'passed', isUnsteady };
}

/** Tests may hand things on through a file or a server, which isolation cuts. */
function missesEarlierWrite({ tests }: Evidence, test: TestEvidence): boolean {
  const readsOutside = ({ outside, kind, callee }: FlowNode): boolean =>
    outside !== undefined || (kind === 'real' && /^(node:)?fs\b/.test(callee.module ?? ''));
  const earlier = tests.slice(0, tests.indexOf(test));
  return earlier.some(({ flow }) => wasBlocked(flow)) && hasCall(test.flow, readsOutside);
}

/** Why no assertion may take this value. */
function objectionTo(
  evidence: Evidence,
  test: TestEvidence,
  at: Location,
  { actual }: AssertionChange,
): string | undefined {
  if (actual === undefined) return 'The run does not show which value the assertion should expect. Change it by hand.';
  const accident = accidentBehind(test, actual);
  if (accident) return `It comes of a crash or an error of the runner (${accident}), which is never accepted.`;
  if (missesEarlierWrite(evidence, test))
    return 'The test reads from outside, after an earlier test was kept from writing there. Run the file without isolation.';
  const above = evidence.lines.slice((test.location?.line ?? at.line) - 1, at.line);
  if (above.some((line) => line.includes(`// ${GUESS}`)))
    return 'It may come of a guessed value in the test. Correct that value and delete its mark.';
  return undefined;
}

/** Why this assertion cannot be rewritten, whatever the value. */
function objectionToForm({ lastActual, flow, file }: TestEvidence, { callCount }: AssertionChange): string | undefined {
  const { site, written } = lastActual!;
  const comparison = written && comparisonOf(written.words);
  if (comparison === 'snapshot') return "It is a snapshot. Update it with the runner's -u.";
  if (site.file !== file) return 'The assertion is in another file. Change it by hand.';
  if (!comparison || (isNegated(written.words) && callCount === undefined))
    return `${written?.words.slice(1).join('.') || 'The assertion'} names no one value to put the new one in place of. Change it by hand.`;
  if (written.inCatch && !flow.some(errorOf))
    return 'The code no longer throws, so the test caught its own error. Change it by hand.';
  return undefined;
}

function adviceOn(test: TestEvidence, at: Location, found: AssertionChange, fix: FixTarget | string): Recommendation {
  const change = { old: found.old, new: found.new };
  const message = `The outcome changed from ${change.old} to ${change.new}.`;
  if (typeof fix === 'string')
    return {
      ...warning('changed-outcome', test, at, `${message} ${fix}`, []),
      change: { ...change, leftBecause: fix },
    };
  const offers = [offer('accept-new-value', fix, `${change.old} → ${change.new}`)];
  return { ...warning('changed-outcome', test, at, message, offers), change };
}

/** A call of the test itself that threw the error which failed it. */
function newError(evidence: Evidence, test: TestEvidence): Recommendation | undefined {
  const node = test.flow.findLast(({ onFailurePath }) => onFailurePath);
  const actual = node && errorOf(node);
  if (typeof actual !== 'object' || actual?.kind !== 'error' || !test.errors[0]!.message.includes(actual.message))
    return undefined;
  const at = placeInTest(test, test.errors[0]!.location, test.flow.at(-1)?.site);
  const change = { old: 'no error', new: showValue(actual, WIDTH), actual };
  const objection = objectionTo(evidence, test, at, change);
  if (objection || node!.site?.file !== test.file)
    return adviceOn(test, at, change, objection ?? 'The call is in another file. Change it by hand.');
  const ending = node!.outcome.kind === 'threw' ? 'threw' : 'rejected';
  return adviceOn(test, at, change, { ...acceptTarget(evidence, test, node!.site), actual, ending });
}

function failedAssertion(evidence: Evidence, test: TestEvidence): Recommendation | undefined {
  const change = assertionChange(test);
  if (!change) return undefined;
  const at = placeInTest(test, test.lastActual!.site, test.errors[0]!.location);
  // An assertion that a skeleton left open has advice of its own.
  if (!test.lastActual!.written?.args.length && evidence.lines[at.line - 1]?.includes(PLACEHOLDER)) return undefined;
  const { actual, callCount } = change;
  const objection = objectionToForm(test, change) ?? objectionTo(evidence, test, at, change);
  return adviceOn(test, at, change, objection ?? { ...acceptTarget(evidence, test, at), actual, callCount });
}

function changeIn(evidence: Evidence, test: TestEvidence): Recommendation | undefined {
  const words = test.lastActual?.written?.words ?? [];
  const isAtAssertion = failedAtLastAssertion(test);
  const expectsError = comparisonOf(words) === 'error' || words.includes('rejects');
  const reported = asReported(test);
  // In a loop, a call can throw on the very line of an assertion that passed the time before.
  const thrown = isAtAssertion && (expectsError || reported) ? undefined : newError(evidence, test);
  if (thrown || isAtAssertion) return thrown ?? failedAssertion(evidence, test);
  const at = placeInTest(test, test.errors[0]!.location, test.flow.at(-1)?.site);
  return reported && adviceOn(test, at, reported, 'The expectation is not written out there. Change it by hand.');
}

export function changedOutcome(evidence: Evidence): Recommendation[] {
  return evidence.tests.flatMap((test) =>
    test.errors.length === 0 || lacksStubs(test, evidence.trustsBareMocks) ? [] : (changeIn(evidence, test) ?? []),
  );
}
