import { defineConfig } from 'vitest/config';

const SLOWER: Record<string, string[]> = {
  features: ['test/matrix/editor/{first-contact,upkeep}.test.ts'],
  matrix: ['test/matrix/editor/*.test.ts'],
};

export default defineConfig(({ mode }) => ({
  test: {
    include: ['test/editor/*.test.ts', ...(SLOWER[mode] ?? [])],
    globalSetup: 'test/editor/support/install.ts',
    // Each window is a browser, a server, an extension host and a compiler.
    fileParallelism: false,
    // The limits only end a hang.
    testTimeout: 360_000,
    hookTimeout: 360_000,
    expect: { poll: { timeout: 90_000, interval: 200 } },
  },
}));
