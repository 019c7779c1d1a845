import fs from 'node:fs';

/** Taken now, because `overlayFs` replaces it with a function that also finds unwritten files. */
const { statSync } = fs;

/** Differs whenever the file's content may differ; undefined when there is no such file. */
export function stampOf(file: string): string | undefined {
  try {
    const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
    return stats?.isFile() ? `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}` : undefined;
  } catch {
    return undefined;
  }
}
