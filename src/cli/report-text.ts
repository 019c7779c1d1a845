import type { Report, ReportItem } from '../assistant/bulk/bulk-types';
import { counted, ITEM_LISTS, percentOf, totalsOf } from '../assistant/reports/reports';
import { colors } from './colors';
import { shown } from './perform';

const MOST_RECOMMENDATIONS = 20;
const STATUS_WORDS = {
  created: 'got a test file',
  extended: 'got more tests',
  unchanged: 'unchanged',
  untested: 'got no tests',
  skipped: 'skipped',
  failed: 'failed',
};

function itemLines({ file, line, message, author, detail }: ReportItem): string[] {
  const details = detail?.split('\n').map((each) => `      ${each}`) ?? [];
  return [`  ${shown(file)}:${line}: ${message} ${colors.dim(`[${author}]`)}`, ...details];
}

function section(report: Report, list: (typeof ITEM_LISTS)[number]): string[] {
  const items = report[list];
  const listed = list === 'recommendations' ? items.slice(0, MOST_RECOMMENDATIONS) : items;
  const rest = listed.length < items.length ? [`  and ${items.length - listed.length} more, in the report`] : [];
  const heading = colors.bold(counted(items.length, list.slice(0, -1)));
  return items.length === 0 ? [] : [heading, ...listed.flatMap(itemLines), ...rest, ''];
}

function authorLines(report: Report): string[] {
  const counts = new Map<string, number>();
  for (const { author } of ITEM_LISTS.flatMap((list) => report[list]))
    counts.set(author, (counts.get(author) ?? 0) + 1);
  const authors = [...counts].sort((a, b) => b[1] - a[1]).map(([author, count]) => `${author} ${count}`);
  return authors.length > 1 ? [`By author: ${authors.join(', ')}`] : [];
}

function fileLines({ files, shard }: Report): string[] {
  if (files.length === 0) return [];
  const statusOf = ({ status, testFile }: Report['files'][number]): string =>
    status === 'unchanged' && testFile === undefined ? 'untested' : status;
  const statuses = Object.entries(STATUS_WORDS).flatMap(([status, words]) => {
    const { length } = files.filter((file) => statusOf(file) === status);
    return length > 0 ? [`${length} ${words}`] : [];
  });
  const sum = (key: 'tests' | 'dropped'): number => files.reduce((total, file) => total + file[key], 0);
  const where = shard ? ` in shard ${shard.index}/${shard.count}` : '';
  return [
    `${counted(files.length, 'source')}${where}: ${statuses.join(', ')}`,
    `${counted(sum('tests'), 'test')} added${sum('dropped') > 0 ? ` (${sum('dropped')} dropped)` : ''}`,
  ];
}

function coverageLines({ coverage, results, shard }: Report): string[] {
  // A shard's coverage is only its part of the whole.
  if (shard || Object.keys(coverage.after).length === 0) return [];
  const [before, after] = [coverage.before && totalsOf(coverage.before), totalsOf(coverage.after)];
  const shares = (['lines', 'branches', 'functions'] as const)
    .filter((name) => after[name].total > 0)
    .map((name) => `${name} ${before ? `${percentOf(before[name])}% → ` : ''}${percentOf(after[name])}%`);
  return [`${results.passed} passed, ${results.failed} failed`, `Covered: ${shares.join(', ')}`];
}

export function writtenText(written: readonly string[]): string[] {
  return written.length > 0 ? [`Wrote ${written.map(shown).join(', ')}`] : [];
}

export function reportText(report: Report, written: readonly string[]): string {
  return [
    ...ITEM_LISTS.flatMap((list) => section(report, list)),
    ...fileLines(report),
    ...coverageLines(report),
    ...authorLines(report),
    ...writtenText(written),
  ].join('\n');
}

/** The counters stay in the stored report; a command prints their totals. */
export function reportJson(report: Report, written: readonly string[]): Record<string, unknown> {
  const { files, results, findings, failures, recommendations, shard } = report;
  const { before, after } = report.coverage;
  const measured = written.length > 0 && {
    results,
    coverage: { before: before && totalsOf(before), after: totalsOf(after) },
    reports: written,
  };
  return { shard, files, findings, failures, recommendations, ...measured };
}
