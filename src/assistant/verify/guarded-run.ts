import fs from 'node:fs';
import path from 'node:path';
import { GATE_LOG, type GateRecord } from '../../model/exchange/gate';
import { ALLOW_VARIABLE, SCRATCH_VARIABLE } from '../../model/exchange/search';
import { permissionWallFor } from '../../runners/permission-wall';
import type { RunOutcome, TestJob } from '../../runners/runner';
import { retriedIfLost } from '../../runners/test-error';
import { builtFile } from '../built-file';
import { ScratchFolder } from '../generation/scratch-folder';
import { plainMessage } from '../plain-message';
import { recordsIn } from '../run/records';
import type { Candidate } from './candidate';

/** How long a test may take, and the file outside its tests. The runners give up a test that only waits far sooner. */
export const PATIENCE_MS = { test: 30_000, file: 120_000 };

export interface GuardedRun extends RunOutcome {
  accesses: (GateRecord & Required<Pick<GateRecord, 'access'>>)[];
  /** Set when the run had to be ended, with the test that was running if one was. */
  hung?: GateRecord;
}

export interface Variant {
  /** In place of the candidate's own. */
  text?: string;
  env?: Record<string, string>;
}

async function runOnce(candidate: Candidate, { text, env }: Variant): Promise<GuardedRun> {
  const { workspace, task, project, overlays, file, syntax } = candidate;
  const folder = new ScratchFolder();
  const stop = new AbortController();
  const job: TestJob = {
    files: [file],
    overlays: { ...overlays, [file]: text ?? syntax.text },
    preloads: [builtFile('gate')],
    env: { ...env, [SCRATCH_VARIABLE]: folder.path, [ALLOW_VARIABLE]: JSON.stringify(project.settings.allow) },
    globalSetup: project.settings.globalSetup,
    invented: true,
    wall: permissionWallFor(project, [folder.path]),
    signal: AbortSignal.any([task.signal, stop.signal]),
  };
  try {
    const patienceMs = (name: string): number => (name ? PATIENCE_MS.test : PATIENCE_MS.file);
    const outcome = await folder
      .watching(workspace.runnerFor(project).runTests(job), patienceMs, () => stop.abort())
      .catch((error: unknown) => {
        if (!stop.signal.aborted || task.signal.aborted) throw error;
      });
    const log = path.join(folder.path, GATE_LOG);
    const records = workspace.secrets.hideIn(fs.existsSync(log) ? recordsIn<GateRecord>(fs.readFileSync(log)) : []);
    const accesses = records.flatMap(({ titles, access }) => (access ? { titles, access } : []));
    if (!outcome) return { tests: [], errors: [], accesses, hung: records.at(-1) ?? {} };
    for (const error of [...outcome.errors, ...outcome.tests.flatMap(({ errors }) => errors)])
      error.message = plainMessage(error.message);
    return { ...outcome, accesses };
  } finally {
    folder.remove();
  }
}

/** Runs a test file uninstrumented, under the guard. */
export async function runGuarded(candidate: Candidate, variant: Variant = {}): Promise<GuardedRun> {
  return retriedIfLost(() => runOnce(candidate, variant));
}
