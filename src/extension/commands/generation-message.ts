import path from 'node:path';
import type { FileOutcome } from '../../assistant/bulk/bulk-types';
import { gotNoTests, type Finding, type GenerateResult, type Share } from '../../assistant/generation/generation-types';
import { count } from '../messages';

const MOST_LISTED = 3;

function percent({ covered, total }: Share): string {
  // Rounding down never shows 100% with something missing.
  return `${Math.floor((100 * covered) / total)}%`;
}

function listed(items: string[], separator: string): string {
  const more = items.length > MOST_LISTED ? [`and ${items.length - MOST_LISTED} more`] : [];
  return [...items.slice(0, MOST_LISTED), ...more].join(separator);
}

function measured({ branches, lines, mutants, unreached }: NonNullable<GenerateResult['measures']>): string[] {
  const figures = [
    branches.total > 0 && `${percent(branches)} of branches covered`,
    lines.total > 0 && `${percent(lines)} of lines${branches.total > 0 ? '' : ' covered'}`,
    mutants.total > 0 && `${mutants.covered} of ${count(mutants.total, 'mutant')} killed`,
  ].filter(Boolean);
  const places = [...new Set(unreached.map(({ line }) => `line ${line}`))];
  return [
    figures.length > 0 ? `${figures.join(', ')}.` : '',
    unreached.length > 0
      ? `${count(unreached.length, 'branch', 'branches')} not reached: ${listed(places, ', ')}.`
      : '',
  ];
}

/** What a generation did, in the few sentences that fit a notification. */
export function describeGeneration(result: GenerateResult): string {
  const name = path.basename(result.testFile);
  const tests = count(result.tests.length, 'test');
  const outcome = {
    created: `Wrote ${tests} to ${name}.`,
    extended: `Added ${tests} to ${name}.`,
    unchanged: gotNoTests(result)
      ? `Could not write any test for ${path.basename(result.source)}.`
      : `No test was added to ${name}.`,
  };
  const sentences = [
    outcome[result.status],
    ...(result.measures ? measured(result.measures) : []),
    result.findings.length > 0 && `Found ${count(result.findings.length, 'suspected bug')}.`,
    result.dropped > 0 && `Left out ${count(result.dropped, 'test')} that did not pass reliably.`,
    listed(result.notes, ' '),
  ];
  return sentences.filter(Boolean).join(' ');
}

function writtenFor(files: FileOutcome[]): { sources: number; tests: string } {
  const written = files.filter(({ status, remembered }) => !remembered && ['created', 'extended'].includes(status));
  return { sources: written.length, tests: count(written.flatMap(({ tests }) => tests).length, 'test') };
}

export function describeCancelledGeneration(finished: FileOutcome[]): string {
  const { sources, tests } = writtenFor(finished);
  if (sources === 0) return 'Cancelled before any test was written.';
  return `Cancelled. Kept ${tests} for ${count(sources, 'source file')}; the next run goes on from there.`;
}

export function describeBulkGeneration({ files, findings }: { files: FileOutcome[]; findings: Finding[] }): string {
  const { sources, tests } = writtenFor(files);
  const failed = files.filter(({ status }) => status === 'failed').map(({ source }) => path.basename(source));
  const sentences = [
    `Wrote ${tests} for ${sources} of ${count(files.length, 'source file')}.`,
    findings.length > 0 && `Found ${count(findings.length, 'suspected bug')}.`,
    failed.length > 0 && `Could not test ${listed(failed, ', ')}; the log says why.`,
  ];
  return sentences.filter(Boolean).join(' ');
}
