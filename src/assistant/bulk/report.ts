import { readTextFile } from '../../project/files/text-file';
import { addCoverage } from '../../report/coverage';
import { tidied } from '../../report/merge';
import { mapLists, REPORT_FORMAT, type Coverage, type Report } from '../../report/report';
import type { Authors } from '../reports/authors';
import { itemOfFailedFile, itemOfFinding } from '../reports/report-items';
import { CoverageReader } from '../run/coverage';
import type { FileOutcome } from './bulk-types';
import { isGenerated } from './skip-reason';
import type { Survey } from './survey';

/** A source that no test loads counts as wholly uncovered. */
function uncovered(file: string): Coverage {
  try {
    return isGenerated(readTextFile(file).text) ? {} : new CoverageReader({}).read({ [file]: [] });
  } catch {
    // It cannot be read or parsed, which is reported as its failure.
    return {};
  }
}

/** The coverage of exactly these sources, before and after. */
export function coverageOfSources(sources: readonly string[], before: Coverage, after: Coverage): Report['coverage'] {
  const none: Coverage = Object.assign({}, ...sources.map(uncovered));
  const within = (coverage: Coverage): Coverage =>
    addCoverage({ ...none }, Object.fromEntries(Object.entries(coverage).filter(([file]) => file in none)));
  return { before: within(before), after: within(after) };
}

export function reportOf(
  files: readonly FileOutcome[],
  { results, failures, recommendations, coverage }: Survey,
  authors: Authors,
  only: string | undefined,
): Omit<Report, 'coverage'> {
  const lists = {
    findings: files.flatMap(({ findings }) => findings.map(itemOfFinding)),
    failures: [...files.filter(({ status }) => status === 'failed').map(itemOfFailedFile), ...failures],
    recommendations,
  };
  return {
    ...REPORT_FORMAT,
    files: files.map(({ source, testFile, status, tests, dropped, notes }) => ({
      ...{ source, testFile, status, dropped },
      tests: tests.length,
      notes: status === 'failed' ? [] : notes,
    })),
    results,
    ...mapLists((list) => authors.attribute(tidied(lists[list], coverage), only)),
  };
}
