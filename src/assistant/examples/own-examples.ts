import type { Examples } from '../../model/exchange/examples';
import { isCode, type SiteTable } from '../../model/subject/sites';
import type { RunOutcome } from '../../runners/runner';
import { runTestFile, type Job } from '../generation/job';
import { recordCalls } from './record-calls';
import { withoutSecrets } from './secret-values';

/**
 * What the passing tests of the job's own test file do with the source, recorded with the outside world blocked. The run is
 * spared where they reach none of it, or leave nothing to add. `startsAfresh` where tests are wanted for reached code too.
 */
export async function ownExamples(
  job: Job,
  { goals }: SiteTable,
  { reached, outcome }: { reached: number[]; outcome: RunOutcome },
  startsAfresh: boolean,
): Promise<Examples | undefined> {
  const isOpen = startsAfresh || goals.some((goal, id) => isCode(goal) && !reached.includes(id));
  if (!isOpen || reached.length === 0 || !outcome.tests.some(({ status }) => status === 'passed')) return undefined;
  const { calls } = await recordCalls(job, { isolate: true }, (recording) => runTestFile(job, recording));
  return { calls: withoutSecrets(job, calls, job.previousText).calls, areWanted: false };
}
