import { drain } from '../../../runtime/explore/surroundings';

const MOST_TURNS = 3;

/**
 * Starts some work of a framework, and gives it a few turns of the event loop to be done. Meanwhile `setImmediate`
 * runs its callback at once, as frameworks rely on it and the pinned clock would hold it back.
 */
export async function awaitFramework(start: () => void, isDone: () => boolean): Promise<void> {
  const pinned = globalThis.setImmediate;
  const soon = (run: (...args: unknown[]) => void, ...args: unknown[]): void =>
    void Promise.resolve().then(() => run(...args));
  Object.assign(globalThis, { setImmediate: soon });
  try {
    start();
    for (let turn = 0; turn < MOST_TURNS && (turn === 0 || !isDone()); turn++) await drain();
  } finally {
    Object.assign(globalThis, { setImmediate: pinned });
  }
}
