import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import writeFileAtomic from 'write-file-atomic';
import { ancestors, realPath } from './paths';
import { retryWhileLocked } from './while-locked';

/** False where the draft cannot be written, or lies on another file system than the file. */
function replacesFrom(folder: string, file: string, content: string | Buffer): boolean {
  const draft = path.join(folder, `.uta-${randomUUID()}`);
  try {
    const present = fs.statSync(file, { throwIfNoEntry: false });
    const chown = present && process.getuid && { uid: present.uid, gid: present.gid };
    writeFileAtomic.sync(draft, content, { mode: present?.mode, chown });
    fs.renameSync(draft, file);
    return true;
  } catch {
    if (fs.existsSync(draft)) fs.rmSync(draft);
    return false;
  }
}

/**
 * Writes all or nothing, by renaming a draft. A process that is killed cannot remove its draft, so that lies beside the
 * file only when neither the temporary folder nor a node_modules is on the same file system.
 */
export function replaceFile(file: string, content: string | Buffer): void {
  const target = realPath(file);
  const installed = ancestors(path.dirname(target)).map((folder) => path.join(folder, 'node_modules'));
  // On Windows, a file keeps the access rights of the folder that it was made in.
  const aside = process.platform === 'win32' ? [] : [os.tmpdir(), ...installed.filter((it) => fs.existsSync(it))];
  if (!aside.some((folder) => replacesFrom(folder, target, content)))
    retryWhileLocked(() => writeFileAtomic.sync(target, content));
}
