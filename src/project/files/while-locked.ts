const PAUSES_MS = [10, 40, 150, 400, 900];

/** Windows refuses to replace a file while a virus scanner, an indexer or an editor has it open, so this tries again. */
export function retryWhileLocked(work: () => void, platform: string = process.platform): void {
  for (const pause of platform === 'win32' ? PAUSES_MS : []) {
    try {
      return work();
    } catch (error) {
      if (!/^E(PERM|BUSY|ACCES)$/.test((error as NodeJS.ErrnoException).code ?? '')) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, pause);
    }
  }
  work();
}
