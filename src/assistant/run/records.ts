import fs from 'node:fs';
import path from 'node:path';
import { deserialize } from 'node:v8';
import type { TestEvidence } from '../../advice/evidence';
import { TRACE_OPTIONS, type Hits, type TraceOptions, type TraceRecord } from '../../model/trace/record';
import { makeTemporaryFolder, removeTemporaryFolder } from '../../project/files/temporary-folder';
import type { Runner, RunOutcome, TestJob, TestResult } from '../../runners/runner';
import { builtFile } from '../built-file';

export type RecordedTest = TestResult & TestEvidence & { omittedCalls: number; hits?: Hits };

/** Each record follows its length. A process that was killed may leave half a record at the end. */
export function recordsIn<Data>(bytes: Buffer): Data[] {
  const records: Data[] = [];
  for (let start = 4; start <= bytes.length;) {
    const end = start + bytes.readUInt32LE(start - 4);
    if (end <= bytes.length) records.push(deserialize(bytes.subarray(start, end)) as Data);
    start = end + 4;
  }
  return records;
}

export async function runTraced(
  runner: Runner,
  job: TestJob,
  options: Omit<TraceOptions, 'folder'>,
): Promise<RunOutcome & { records: TraceRecord[] }> {
  const folder = makeTemporaryFolder('uta-trace-');
  try {
    const env = { [TRACE_OPTIONS]: JSON.stringify({ ...options, folder }) };
    const wall = job.wall && { writable: [...job.wall.writable, folder] };
    const outcome = await runner.runTests({ ...job, env, wall, preloads: [builtFile('tracer')] });
    const records = fs
      .readdirSync(folder)
      .flatMap((name) => recordsIn<TraceRecord>(fs.readFileSync(path.join(folder, name))));
    return { ...outcome, records };
  } finally {
    removeTemporaryFolder(folder);
  }
}

const keyOf = ({ file, titles }: { file: string; titles: string[] }): string => JSON.stringify([file, titles]);

/** Joins the runner's results with the tracer's records. Of a test that was retried, the last attempt counts. */
export function joinRecords(tests: TestResult[], records: TraceRecord[]): RecordedTest[] {
  const recordsByKey = new Map<string, TraceRecord[]>();
  for (const record of records) {
    const key = record.test && keyOf(record.test);
    if (key) recordsByKey.set(key, [...(recordsByKey.get(key) ?? []), record]);
  }
  const joined = tests.toReversed().map((test): RecordedTest => {
    const record = test.status === 'skipped' ? undefined : recordsByKey.get(keyOf(test))?.pop();
    if (!record) return { ...test, flow: [], observations: [], omittedCalls: 0 };
    const { flow, observations, omittedCalls, assertions, lastActual, hits } = record;
    return { ...test, flow, observations, omittedCalls, assertions, lastActual, hits };
  });
  return joined.reverse();
}
