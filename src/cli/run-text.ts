import type { totalsOf } from '../assistant/reports/reports';
import {
  learnMore,
  type Recommendation,
  type RunResult,
  type TestError,
  type TracedTest,
} from '../assistant/run/run-types';
import { colors } from './colors';
import { flowLines } from './flow-text';
import { shown } from './perform';

const SIGNS = { passed: colors.green('✓'), failed: colors.red('✗'), skipped: colors.dim('-') };

function fixNamesOf({ offers }: Recommendation): string[] {
  return offers.map(({ fix }) => fix).filter((fix) => fix !== 'turn-off');
}

function authorOf(item: object): string {
  return 'author' in item ? ` ${colors.dim(`[${String(item.author)}]`)}` : '';
}

function errorLines({ message, location }: TestError, indent: string): string[] {
  const place = location ? [colors.dim(`at ${shown(location.file)}:${location.line}:${location.column}`)] : [];
  return [
    ...message
      .trimEnd()
      .split('\n')
      .map((line) => colors.red(line)),
    ...place,
  ].map((line) => indent + line);
}

function testLines(test: TracedTest, flow: boolean): string[] {
  return [
    `  ${SIGNS[test.status]} ${test.titles.join(' › ').replace(/\p{Cc}+/gu, ' ')}${authorOf(test)}`,
    ...test.errors.flatMap((error) => errorLines(error, '    ')),
    ...(flow ? flowLines(test, '    ') : []),
  ];
}

/** So that the suggested command can be pasted into a shell. */
function asArgument(text: string): string {
  if (/^[\w./@-]+$/.test(text)) return text;
  // cmd knows no single quotes, and no file on Windows has a double one in its name.
  return process.platform === 'win32' ? `"${text}"` : `'${text.replaceAll("'", "'\\''")}'`;
}

function adviceLines(advice: Recommendation): string[] {
  const { file, line, message, kind, change, test } = advice;
  const fixes = fixNamesOf(advice);
  const heading = change ? test!.join(' › ') : `${message} ${colors.dim(`(${kind})`)}`;
  return [
    `  ${shown(file)}:${line} ${heading}${authorOf(advice)}`,
    ...(change ? [`    old: ${change.old}`, `    new: ${change.new}`] : []),
    ...(fixes.length > 0 ? [colors.dim(`    uta fix ${asArgument(shown(file))} --apply ${fixes[0]}`)] : []),
  ];
}

export function section(title: string, lines: string[]): string[] {
  return lines.length > 0 ? [colors.bold(title), ...lines, ''] : [];
}

export function summaryLine({ tests }: RunResult): string {
  const counts = (['passed', 'failed', 'skipped'] as const)
    .map((status) => ({ status, count: tests.filter((test) => test.status === status).length }))
    .filter(({ status, count }) => count > 0 || status === 'passed')
    .map(({ status, count }) => `${count} ${status}`);
  return counts.join(', ');
}

export function hasFailures({ tests, errors }: RunResult): boolean {
  return errors.length > 0 || tests.some(({ status }) => status === 'failed');
}

export function runJson({ tests, errors, recommendations }: RunResult, withFlow: boolean): Record<string, unknown> {
  return {
    tests: tests.map((test) => ({
      ...test,
      title: test.titles.join(' '),
      flow: withFlow ? test.flow : undefined,
      coverage: undefined,
    })),
    errors,
    recommendations: recommendations.map((advice) => ({
      ...advice,
      offers: undefined,
      fixes: fixNamesOf(advice),
      learnMore: learnMore(advice.kind),
    })),
  };
}

export function runText(result: RunResult, flow: boolean, totals?: ReturnType<typeof totalsOf>): string {
  const { tests, errors, recommendations } = result;
  const files = [...new Set(tests.map(({ file }) => file))];
  const shares = Object.entries(totals ?? {}).map(([name, { covered, total }]) => `${covered}/${total} ${name}`);
  return [
    ...files.flatMap((file) =>
      section(
        shown(file),
        tests.filter((test) => test.file === file).flatMap((test) => testLines(test, flow)),
      ),
    ),
    ...section(
      'Errors outside any test',
      errors.flatMap((error) => errorLines(error, '  ')),
    ),
    ...section('Changed outcomes', recommendations.filter(({ change }) => change).flatMap(adviceLines)),
    ...section('Recommendations', recommendations.filter(({ change }) => !change).flatMap(adviceLines)),
    summaryLine(result),
    ...(totals ? [`Covered: ${shares.join(', ')}`] : []),
  ].join('\n');
}
