import fs from 'node:fs';
import path from 'node:path';
import v8 from 'node:v8';
import { EXCHANGE } from '../../model/exchange/search';
import { makeTemporaryFolder, removeTemporaryFolder } from '../../project/files/temporary-folder';
import { retryWhileLocked } from '../../project/files/while-locked';

const WATCH_MS = 200;
const HEARTBEAT_COUNTER_BYTES = 4;

/** The engine's side of the folder through which it talks with code of ours in the process that runs the tests. */
export class ScratchFolder {
  readonly path = makeTemporaryFolder('uta-');

  read<Data>(name: string): Data | undefined {
    const bytes = this.bytes(name);
    return bytes && (v8.deserialize(bytes) as Data);
  }

  /** By renaming, so that the other process never sees half a file. */
  write(name: string, data: unknown): void {
    const file = path.join(this.path, name);
    fs.writeFileSync(`${file}.part`, v8.serialize(data));
    retryWhileLocked(() => fs.renameSync(`${file}.part`, file));
  }

  forget(...names: string[]): void {
    for (const name of names) fs.rmSync(path.join(this.path, name), { force: true });
  }

  remove(): void {
    removeTemporaryFolder(this.path);
  }

  /** `name` says what is running, and is empty before anything does. */
  heartbeat(): { beats: number; name: string } {
    const bytes = this.bytes(EXCHANGE.heartbeat);
    return bytes
      ? { beats: bytes.readUInt32LE(), name: bytes.toString('utf8', HEARTBEAT_COUNTER_BYTES).replace(/\0+$/, '') }
      : { beats: 0, name: '' };
  }

  /** The phase that the search is in, once it has its plan. */
  phase(): string | undefined {
    return this.bytes(EXCHANGE.phases)?.toString().split('\n').at(-2);
  }

  /** Waits for `work`, and calls `onStuck` once the heartbeat has stood at one name for longer than its patience. */
  async watching<Result>(
    work: Promise<Result>,
    patienceMs: (name: string) => number,
    onStuck: (name: string) => void,
  ): Promise<Result> {
    let last = -1;
    let silentMs = 0;
    const watchdog = setInterval(() => {
      const { beats, name } = this.heartbeat();
      // Counting turns, not time, spares a process that only had to wait while this one was busy.
      silentMs = beats === last ? silentMs + WATCH_MS : 0;
      last = beats;
      if (silentMs > patienceMs(name)) onStuck(name);
    }, WATCH_MS);
    return work.finally(() => clearInterval(watchdog));
  }

  private bytes(name: string): Buffer | undefined {
    const file = path.join(this.path, name);
    const bytes = fs.existsSync(file) ? fs.readFileSync(file) : undefined;
    return bytes?.length ? bytes : undefined;
  }
}
