import path from 'node:path';
import type { ProbePlan, Probes } from '../model/exchange/probes';
import { normalPath, SOURCE_EXTENSION } from '../project/files/paths';
import { isProjectFile } from './test-error';

/** Declarations do not run, and a compiler runs its config outside the tests. */
const NEVER_PROBED = /\.d\.[cm]?ts$|^(babel|jest|vite|vitest)\.config\.|^\.\w+rc\./;

export function hasProbes(plan: ProbePlan = {}): boolean {
  return Object.values(plan).some(Boolean);
}

/** The probes that a plan gives a file. Its `text`, when known, spares parsing one that has no place for them. */
export function probesFor(plan: ProbePlan, anySpelling: string, text?: string): Probes | undefined {
  const file = normalPath(anySpelling);
  const { calls = false, coverage, subject, recorded } = plan;
  const loops = plan.loops === true && (text === undefined || /\b(for|while)\b/.test(text));
  const isThis = (other: string | undefined): boolean => other !== undefined && normalPath(other) === file;
  const probes = { calls, coverage, loops, search: isThis(subject), entrances: isThis(recorded) };
  const isProbed = SOURCE_EXTENSION.test(file) && isProjectFile(file) && !NEVER_PROBED.test(path.basename(file));
  return isProbed && Object.values(probes).some(Boolean) ? probes : undefined;
}
