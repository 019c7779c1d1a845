import { messageOf } from '../../model/errors';
import { addCoverage } from '../../report/coverage';
import type { Coverage, Report, Unattributed } from '../../report/report';
import { failuresOf, recommendationsOf, resultsOf } from '../reports/report-items';
import { run } from '../run/run';
import type { Task } from '../task';
import type { Pool } from './pool';
import type { SourceFile } from './sources';

const FILE_LIMIT_MS = 180_000;

/** What running some test files showed. */
export interface Survey {
  coverage: Coverage;
  results: Report['results'];
  failures: Unattributed[];
  recommendations: Unattributed[];
}

export function emptySurvey(): Survey {
  return { coverage: {}, results: { passed: 0, failed: 0, skipped: 0 }, failures: [], recommendations: [] };
}

export function addSurvey(sum: Survey, more: Survey): Survey {
  addCoverage(sum.coverage, more.coverage);
  for (const status of ['passed', 'failed', 'skipped'] as const) sum.results[status] += more.results[status];
  sum.failures.push(...more.failures);
  sum.recommendations.push(...more.recommendations);
  return sum;
}

/** Runs test files with the outside world blocked. One at a time in each worker, so that no more than their flows is held. */
export async function survey(pool: Pool, tests: readonly SourceFile[], task: Task, purpose: string): Promise<Survey> {
  const sum = emptySurvey();
  let started = 0;
  await pool.each(tests, async ({ file }, workspace) => {
    task.progress(`${purpose}: ${++started}/${tests.length}`);
    const limit = AbortSignal.timeout(FILE_LIMIT_MS);
    const quiet = { signal: AbortSignal.any([task.signal, limit]), progress: () => {} };
    try {
      const result = await run(workspace, { files: [file], isolate: true, coverage: true }, quiet);
      addSurvey(sum, {
        coverage: result.coverage ?? {},
        results: resultsOf(result),
        failures: failuresOf(result, file),
        recommendations: recommendationsOf(result),
      });
    } catch (error) {
      task.signal.throwIfAborted();
      const message = limit.aborted ? `The tests did not end within ${FILE_LIMIT_MS / 1000} s.` : messageOf(error);
      sum.failures.push(...failuresOf({ tests: [], errors: [{ message }] }, file));
    }
  });
  return sum;
}
