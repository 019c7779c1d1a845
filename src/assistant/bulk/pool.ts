import os from 'node:os';
import type { Workspace } from '../workspace';

/** The compiler works in this one process, and more runners than this would only wait for it. */
const MOST_DEFAULT_WORKERS = 3;
/** A compiler and a runner keep all that they load, so after this many files they are replaced. */
const FILES_PER_LIFE = 30;

/** Workers that have a runner each and share the compiler. */
export class Pool {
  private readonly workers: { workspace: Workspace; root?: string; files: number }[];
  private readonly compiler: { root?: string; files: number } = { files: 0 };

  constructor(
    private readonly shared: Workspace,
    private readonly signal: AbortSignal,
    size = Math.min(os.availableParallelism(), MOST_DEFAULT_WORKERS),
  ) {
    this.workers = Array.from({ length: size }, () => ({ workspace: shared.sibling(), files: 0 }));
  }

  /** Works through the items in order. Even when it fails, it returns only once no worker is busy. */
  async each<Item extends { root: string }>(
    items: readonly Item[],
    work: (item: Item, workspace: Workspace) => Promise<void>,
  ): Promise<void> {
    const queue = items.values();
    const ends = await Promise.allSettled(
      this.workers.map(async (worker) => {
        for (const item of queue) {
          this.signal.throwIfAborted();
          if (startsNewLife(this.compiler, item.root)) this.shared.forgetParsedFiles();
          if (startsNewLife(worker, item.root)) await worker.workspace.close();
          await work(item, worker.workspace);
        }
      }),
    );
    for (const end of ends) if (end.status === 'rejected') throw end.reason;
  }

  async close(): Promise<void> {
    await Promise.all(this.workers.map(({ workspace }) => workspace.close()));
  }
}

/** Counts one more file. A life ends with its package, too. */
function startsNewLife(life: { root?: string; files: number }, root: string): boolean {
  const isOver = life.root !== undefined && (life.root !== root || life.files >= FILES_PER_LIFE);
  Object.assign(life, { root, files: isOver ? 1 : life.files + 1 });
  return isOver;
}
