import { counted, reportOfRun, saveReport } from '../assistant/reports/reports';
import type { RunResult } from '../assistant/run/run-types';
import { writtenText } from './report-text';

export interface ReportOptions {
  author?: string;
  report?: string;
}

function failuresIn({ tests, errors }: RunResult): number {
  return errors.length + tests.filter(({ status }) => status === 'failed').length;
}

/** Writes the report of a run if one is wanted. Returns the lines to end with, which own up to what `--author` hid. */
export async function finishRun(
  whole: RunResult,
  listed: RunResult,
  { author, report }: ReportOptions,
): Promise<string[]> {
  const hidden = failuresIn(whole) - failuresIn(listed);
  const written = report === undefined ? [] : await saveReport(reportOfRun(whole, author), report, process.cwd());
  return [
    ...(hidden > 0 ? [`Not listed: ${counted(hidden, 'failure')} of other authors`] : []),
    ...writtenText(written),
  ];
}
