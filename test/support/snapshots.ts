import path from 'node:path';
import { expect } from 'vitest';
import { checkout } from './project';

/** Compares generated text with test/snapshots/<file>. The test goes on after a difference, and fails at its end. */
export async function expectSnapshot(text: string, file: string): Promise<void> {
  await expect.soft(text).toMatchFileSnapshot(path.join(checkout, 'test/snapshots', file));
}
