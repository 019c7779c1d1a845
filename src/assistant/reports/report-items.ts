import type { Location } from '../../model/location';
import type { Finding } from '../../model/test/finding';
import { escapeRegExp } from '../../model/words/text-patterns';
import type { Report, ReportItem, Unattributed } from '../../report/report';
import type { TestError, TestResult } from '../../runners/runner';
import type { FileOutcome } from '../bulk/bulk-types';
import type { Gap } from '../check/check-types';
import type { RunResult } from '../run/run-types';

function placeOf({ file, line, column }: Location): Location {
  return { file, line: Math.max(line, 1), column: Math.max(column, 1) };
}

function topOf(file: string): Location {
  return { file, line: 1, column: 1 };
}

function split(text: string): Pick<ReportItem, 'message' | 'detail'> {
  const [message, ...rest] = text.trim().split('\n');
  return { message: message!, detail: rest.join('\n') || undefined };
}

/** Where the error was raised, so that it goes to whoever wrote that line. */
export function placeOfFailure({ errors, location, file }: TestResult): Location {
  return placeOf(errors[0]?.location ?? location ?? topOf(file));
}

export function itemOfFinding(finding: Finding): Unattributed {
  const { kind, message, input, plausible } = finding;
  return { ...placeOf(finding), kind, level: plausible ? 'warning' : 'note', message, detail: input };
}

/** At the line of the source that the reason names, if it names one. */
export function itemOfFailedFile({ source, notes: [reason = ''] }: FileOutcome): Unattributed {
  const path = escapeRegExp(source);
  const line = Number(new RegExp(`${path}:(\\d+)`).exec(reason)?.[1] ?? 1);
  const text = reason.replace(new RegExp(`^${path}[:\\d]* `), 'The file ');
  return { ...placeOf({ file: source, line, column: 1 }), kind: 'generation-failed', level: 'error', ...split(text) };
}

export function itemOfGap(gap: Gap): Unattributed {
  const { kind, message, test } = gap;
  const detail = test && `This test would close the gap:\n${test.code}`;
  return {
    ...placeOf(gap),
    kind: kind === 'branch' ? 'uncovered-branch' : 'surviving-mutant',
    level: 'warning',
    message,
    detail,
  };
}

export function resultsOf({ tests }: { tests: TestResult[] }): Report['results'] {
  const count = (status: TestResult['status']): number => tests.filter((test) => test.status === status).length;
  return { passed: count('passed'), failed: count('failed'), skipped: count('skipped') };
}

/** An error that has no place of its own is put at the top of `fallback`. */
export function failuresOf(
  { tests, errors }: { tests: TestResult[]; errors: TestError[] },
  fallback: string,
): Unattributed[] {
  return [
    ...tests
      .filter(({ status }) => status === 'failed')
      .map((test) => ({
        ...placeOfFailure(test),
        kind: 'test-failed',
        message: test.titles.join(' › '),
        detail: test.errors.map(({ message }) => message).join('\n'),
      })),
    ...errors.map(({ location, message }) => ({
      ...placeOf(location ?? topOf(fallback)),
      kind: 'error-outside-test',
      ...split(message),
    })),
  ].map((item) => ({ ...item, level: 'error' }));
}

export function recommendationsOf({ recommendations }: RunResult): Unattributed[] {
  return recommendations.map((advice) => ({
    ...placeOf(advice),
    kind: advice.kind,
    level: advice.severity === 'warning' ? 'warning' : 'note',
    message: advice.message,
    test: advice.test?.join(' › '),
    detail: advice.change && `old: ${advice.change.old}\nnew: ${advice.change.new}`,
    fixes: advice.offers.map(({ fix }) => fix).filter((fix) => fix !== 'turn-off'),
  }));
}
