import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/**/*.test.ts'],
    exclude: ['test/fixtures/**', 'test/snapshots/**', 'test/editor/**', 'test/matrix/editor/**', '**/node_modules/**'],
    // A test mostly waits for the process that it started, so no core needs to be kept free.
    maxWorkers: '100%',
    // Most tests start a real runner; the limit only ends a hang.
    testTimeout: 180_000,
    hookTimeout: 180_000,
  },
});
