import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { realPath } from './paths';

/** By its real path: the temporary folder is a link on macOS, and often has a short name on Windows. */
export function makeTemporaryFolder(prefix: string): string {
  return realPath(fs.mkdtempSync(path.join(os.tmpdir(), prefix)));
}

/** Windows holds on to the files of a process that has just been ended. */
export function removeTemporaryFolder(folder: string): void {
  try {
    fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
  } catch {
    // A folder that stays is no reason to fail.
  }
}

/** Starts the names of an engine's folders of noted variables, so that they can be removed when it is killed. */
export function environmentPrefixOf(pid: number): string {
  return `uta-environment-${pid}-`;
}
