import fs from 'node:fs';
import path from 'node:path';
import { setImmediate } from 'node:timers/promises';
import { realPath, relativePath } from '../../project/files/paths';
import { readTextFile } from '../../project/files/text-file';
import { baseOf, changedFiles } from '../../report/git';
import type { Report } from '../../report/report';
import { reportRoot } from '../reports/reports';
import type { Task } from '../task';
import type { BulkRequest, FileOutcome } from './bulk-types';
import { digestOf, type Memory } from './memory';
import { failureOf, outcomeWithout } from './one-file';
import { Planner, type PlannedFile } from './plan';
import { shareOf, weightOf } from './shards';
import { skipReason, skipReasonOfPlace } from './skip-reason';
import { findSources, type SourceFile } from './sources';

/** What there is to do, found out before anything is written. */
export interface Triage {
  /** The sources of the whole run, with those of other shards. */
  sources: SourceFile[];
  shard: Report['shard'];
  /** This shard's files that need no work. */
  settled: (SourceFile & { outcome: FileOutcome })[];
  /** The rest, package by package and the largest first, so that no worker is left alone with one at the end. */
  pending: PlannedFile[];
}

function changedAmong(sources: SourceFile[], { targets, changed }: BulkRequest): SourceFile[] {
  if (changed === undefined) return sources;
  const folders = new Set(targets.map((target) => (fs.statSync(target).isDirectory() ? target : path.dirname(target))));
  const files = new Set([...folders].flatMap((folder) => [...changedFiles(baseOf(folder, changed, '--changed'))]));
  return sources.filter(({ file }) => files.has(file));
}

export async function triage(request: BulkRequest, memory: Memory, task: Task): Promise<Triage> {
  const all = findSources(request);
  const sources = changedAmong(all, request);
  const planner = new Planner(all, request);
  const settled: Triage['settled'] = [];
  const pending: PlannedFile[] = [];
  const refusals: unknown[] = [];
  const named = request.targets.map(realPath);
  for (const source of request.shard ? shareOf(sources, request.shard) : sources) {
    task.progress(`Looking at ${path.basename(source.file)}`);
    // Lets an interruption through.
    await setImmediate(undefined, { signal: task.signal });
    const { file } = source;
    const remembered = memory.recall(source);
    try {
      const ofPlace = named.includes(file) ? undefined : skipReasonOfPlace(relativePath(source.root, file));
      const reason = remembered ? undefined : (ofPlace ?? skipReason(readTextFile(file).text, file));
      const outcome = reason === undefined ? remembered : outcomeWithout(file, 'skipped', reason);
      if (outcome) settled.push({ ...source, outcome });
      else pending.push(planner.plan(source));
    } catch (error) {
      refusals.push(error);
      settled.push({ ...source, outcome: failureOf(file, error) });
    }
  }
  // When no file can even start, as without a test runner, the fault is the project's.
  if (refusals.length > 0 && pending.length === 0 && !settled.some(({ outcome }) => outcome.remembered))
    throw refusals[0];
  const weights = new Map(pending.map(({ file }) => [file, weightOf(file)]));
  pending.sort((a, b) => a.root.localeCompare(b.root) || weights.get(b.file)! - weights.get(a.file)!);
  return { sources, settled, pending, shard: request.shard && { ...request.shard, of: nameOf(sources, request.cwd) } };
}

/** The same on every machine that has the same sources. */
function nameOf(sources: readonly SourceFile[], cwd: string): string {
  const root = reportRoot(cwd);
  return digestOf(JSON.stringify(sources.map(({ file }) => [relativePath(root, file), weightOf(file)])));
}
