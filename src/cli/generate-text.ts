import type { FileOutcome } from '../assistant/bulk/bulk-types';
import type { Finding, Share } from '../assistant/generation/generation-types';
import type { Authored } from '../assistant/reports/authors';
import { counted } from '../assistant/reports/reports';
import { shown } from './perform';
import { timingsText } from './timings-text';

const MOST_UNREACHED = 10;

function share(name: string, { covered, total }: Share): string[] {
  return total === 0 ? [] : [`${name} ${Math.floor((100 * covered) / total)}% (${covered}/${total})`];
}

export function findingText({ file, line, message, input, plausible, author }: Authored<Finding>): string {
  const head = `${shown(file)}:${line}: ${message}${plausible ? '' : ' (on unlikely input)'} [${author}]`;
  return [head, ...(input?.split('\n').map((statement) => `    ${statement}`) ?? [])].join('\n');
}

function headlineOf({ status, tests, testFile, source, dropped, account }: FileOutcome): string {
  const headline = {
    created: `Wrote ${counted(tests.length, 'test')} to ${shown(testFile ?? source)}`,
    extended: `Added ${counted(tests.length, 'test')} to ${shown(testFile ?? source)}`,
    unchanged: `No tests to add for ${shown(source)}`,
    skipped: `Skipped ${shown(source)}`,
    failed: account ? `Could not write any test for ${shown(source)}` : `Failed on ${shown(source)}`,
  }[status];
  return headline + (dropped > 0 ? ` (${dropped} dropped)` : '');
}

/** One file of a folder, in one line. */
export function fileLine(outcome: FileOutcome): string {
  const { measures, testFile, status, notes } = outcome;
  const line = [headlineOf(outcome), ...(measures ? share('branches', measures.branches) : [])].join(', ');
  // A failure is explained at the end of the run.
  return testFile === undefined && status !== 'failed' && notes[0] ? `${line}: ${notes[0]}` : line;
}

export function installLines(installCommand: string | undefined): string[] {
  return installCommand === undefined ? [] : [`Install Vitest to run the tests: ${installCommand}`];
}

export function generationJson(
  files: readonly (FileOutcome & { text?: string })[],
  findings: readonly Authored<Finding>[],
  withText = false,
): Record<string, unknown> {
  return {
    files: files.map(
      ({ source, testFile, status, tests, dropped, measures, members, account, notes, remembered, timings, text }) => ({
        source,
        file: testFile,
        status,
        tests: tests.length,
        dropped,
        ...measures,
        members,
        account,
        notes,
        remembered,
        timings,
        text: withText ? text : undefined,
      }),
    ),
    tests: files.flatMap(({ testFile, tests }) => tests.map((titles) => ({ file: testFile, titles }))),
    findings,
  };
}

export function generationText(result: FileOutcome, findings: readonly Authored<Finding>[]): string {
  const { measures, notes, timings } = result;
  const figures = measures
    ? [
        ...share('branches', measures.branches),
        ...share('lines', measures.lines),
        ...share('mutants killed', measures.mutants),
      ]
    : [];
  const unreached = measures?.unreached ?? [];
  return [
    headlineOf(result),
    ...(figures.length > 0 ? [`  ${figures.join(', ')}`] : []),
    ...unreached
      .slice(0, MOST_UNREACHED)
      .map(({ line, condition }) => `  not reached: line ${line}, when ${condition}`),
    ...(unreached.length > MOST_UNREACHED
      ? [`  and ${unreached.length - MOST_UNREACHED} more; --json lists them all`]
      : []),
    ...notes.map((note) => `  ${note}`),
    ...(timings ? ['', ...timingsText(timings)] : []),
    ...(findings.length > 0 ? ['', `${counted(findings.length, 'finding')}:`, ...findings.map(findingText)] : []),
  ].join('\n');
}
