import fs from 'node:fs';
import path from 'node:path';
import { RECORDER_OPTIONS, type RecordedCall, type RecorderOptions } from '../../model/exchange/examples';
import { makeTemporaryFolder, removeTemporaryFolder } from '../../project/files/temporary-folder';
import type { RunOutcome, TestJob } from '../../runners/runner';
import { builtFile } from '../built-file';
import type { Job } from '../generation/job';
import { recordsIn } from '../run/records';

export interface RecordedRun {
  outcome: RunOutcome;
  /** All calls into the source, but those of tests that did not pass. They may hold secrets. */
  calls: RecordedCall[];
}

/** Has `run` run one test file with the recorder on the job's source. */
export async function recordCalls(
  { file, source, project }: Job,
  manner: Pick<RecorderOptions, 'isolate' | 'chosen'>,
  run: (recording: Pick<TestJob, 'probes' | 'preloads' | 'env'>) => Promise<RunOutcome>,
): Promise<RecordedRun> {
  const folder = makeTemporaryFolder('uta-calls-');
  const words = [...new Set(source.match(/[A-Za-z_$][\w$]*/g))];
  const options: RecorderOptions = { ...manner, folder, source: file, words, allow: project.settings.allow };
  try {
    const outcome = await run({
      probes: { calls: true, recorded: file },
      preloads: [builtFile('recorder')],
      env: { [RECORDER_OPTIONS]: JSON.stringify(options) },
    });
    const passed = new Set(outcome.tests.flatMap(({ status, titles }) => (status === 'passed' ? titles.join() : [])));
    const calls = fs
      .readdirSync(folder)
      .flatMap((name) => recordsIn<RecordedCall>(fs.readFileSync(path.join(folder, name))))
      .filter(({ test }) => !test || passed.has(test.join()));
    return { outcome, calls };
  } finally {
    removeTemporaryFolder(folder);
  }
}
