import type { FileCoverageData } from 'istanbul-lib-coverage';
import * as z from 'zod';

export const REPORT_FORMAT = { format: 'uta-report', version: 1 } as const;

const count = z.int().nonnegative();
const hits = z.record(z.string(), count);
const table = z.record(z.string(), z.looseObject({}));

const fileCoverage = z.object({
  path: z.string(),
  statementMap: table,
  fnMap: table,
  branchMap: table,
  s: hits,
  f: hits,
  b: z.record(z.string(), z.array(count)),
});

const coverage = z.record(
  z.string(),
  z.custom<FileCoverageData>((data) => fileCoverage.safeParse(data).success),
);

const item = z.object({
  kind: z.string(),
  level: z.enum(['error', 'warning', 'note']),
  message: z.string(),
  file: z.string(),
  line: z.int().positive(),
  column: z.int().positive(),
  author: z.string(),
  /** The title of the test that a recommendation is about. */
  test: z.string().optional(),
  /** Further lines, such as the input that shows a finding, or an old and a new value. */
  detail: z.string().optional(),
  fixes: z.array(z.string()).optional(),
});

const file = z.object({
  source: z.string(),
  testFile: z.string().optional(),
  status: z.enum(['created', 'extended', 'unchanged', 'skipped', 'failed']),
  /** How many tests were added. */
  tests: count,
  dropped: count,
  notes: z.array(z.string()),
});

/** Its paths are relative to the repository's root, so that shards from other machines can be merged. */
export const reportSchema = z.object({
  format: z.literal(REPORT_FORMAT.format),
  version: z.literal(REPORT_FORMAT.version),
  /** `of` is the same for all shards of one list of sources. */
  shard: z.object({ index: z.int().positive(), count: z.int().positive(), of: z.string() }).optional(),
  files: z.array(file),
  results: z.object({ passed: count, failed: count, skipped: count }),
  findings: z.array(item),
  failures: z.array(item),
  recommendations: z.array(item),
  coverage: z.object({ before: coverage.optional(), after: coverage }),
});

export type Report = z.output<typeof reportSchema>;
export type ReportItem = z.output<typeof item>;
export type Unattributed = Omit<ReportItem, 'author'>;
export type Coverage = Record<string, FileCoverageData>;

export const ITEM_LISTS = ['failures', 'findings', 'recommendations'] as const;
export type ItemLists = Pick<Report, (typeof ITEM_LISTS)[number]>;

export function mapLists(change: (list: keyof ItemLists) => ReportItem[]): ItemLists {
  return { failures: change('failures'), findings: change('findings'), recommendations: change('recommendations') };
}

/** The same report with every path changed. */
export function withPaths(report: Report, change: (file: string) => string): Report {
  const moved = (all: Coverage): Coverage =>
    Object.fromEntries(Object.entries(all).map(([name, data]) => [change(name), { ...data, path: change(name) }]));
  const { before, after } = report.coverage;
  return {
    ...report,
    files: report.files.map((each) => ({
      ...each,
      source: change(each.source),
      testFile: each.testFile && change(each.testFile),
    })),
    ...mapLists((list) => report[list].map((each) => ({ ...each, file: change(each.file) }))),
    coverage: { before: before && moved(before), after: moved(after) },
  };
}
