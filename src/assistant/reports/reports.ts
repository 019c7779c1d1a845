import path from 'node:path';
import { realPath } from '../../project/files/paths';
import { repositoryOf } from '../../report/git';
import { mergeReports, tidied } from '../../report/merge';
import { mapLists, REPORT_FORMAT, withPaths, type Report } from '../../report/report';
import { readReport, resultFilesOf } from '../../report/stored';
import type { CheckResult } from '../check/check-types';
import type { RunResult } from '../run/run-types';
import { Authors } from './authors';
import { failuresOf, itemOfGap, placeOfFailure, recommendationsOf, resultsOf } from './report-items';

export { counted } from '../../report/counted';
export { percentOf, totalsOf } from '../../report/coverage';
export { ITEM_LISTS } from '../../report/report';

/** Where the paths of a stored report start. Code-scanning dashboards expect the repository's root. */
export function reportRoot(cwd: string): string {
  return repositoryOf(cwd) ?? realPath(cwd);
}

/** Returns the files that it wrote. */
export async function saveReport(report: Report, folder: string, cwd: string): Promise<string[]> {
  const { writeReport } = await import(/* webpackChunkName: "reports" */ '../../report/write');
  return writeReport(path.resolve(cwd, folder), reportRoot(cwd), report);
}

/** One report, with absolute paths, from stored ones. With `author` it has only that person's items. */
export function mergeResults(targets: readonly string[], cwd: string, author?: string): Report {
  const root = reportRoot(cwd);
  const files = new Set(targets.flatMap((target) => resultFilesOf(path.resolve(cwd, target))));
  const report = withPaths(mergeReports([...files].map(readReport)), (file) => path.resolve(root, file));
  const authors = new Authors();
  return { ...report, ...mapLists((list) => authors.keep(report[list], author)) };
}

/** Gives each failure and recommendation an `author`. With `only`, those of other people are left out. */
export function attributeRun(result: RunResult, only?: string): RunResult {
  const authors = new Authors();
  const { tests, errors, recommendations } = result;
  const fallback = { file: tests[0]?.file ?? path.resolve('package.json'), line: 1 };
  const attributed = <Item>(item: Item, place: { file: string; line: number }): Item[] =>
    authors.attribute([place], only).map(({ author }) => ({ ...item, author }));
  return {
    ...result,
    tests: tests.flatMap((test) => (test.status === 'failed' ? attributed(test, placeOfFailure(test)) : [test])),
    errors: errors.flatMap((error) => attributed(error, error.location ?? fallback)),
    recommendations: authors.attribute(recommendations, only),
  };
}

/** Gaps are recommendations there, so that the formats stay as they are. */
export function reportOfCheck({ gaps, failures, results, coverage = {} }: CheckResult): Report {
  const authors = new Authors();
  const lists = { findings: [], failures: failures, recommendations: gaps.map(itemOfGap) };
  return {
    ...REPORT_FORMAT,
    files: [],
    results,
    ...mapLists((list) => authors.attribute(lists[list])),
    coverage: { after: coverage },
  };
}

export function reportOfRun(result: RunResult, only?: string): Report {
  const authors = new Authors();
  const after = result.coverage ?? {};
  const fallback = result.tests[0]?.file ?? path.resolve('package.json');
  const lists = { findings: [], failures: failuresOf(result, fallback), recommendations: recommendationsOf(result) };
  return {
    ...REPORT_FORMAT,
    files: [],
    results: resultsOf(result),
    ...mapLists((list) => authors.attribute(tidied(lists[list], after), only)),
    coverage: { after },
  };
}
