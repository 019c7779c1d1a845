import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { fee } from './fees';

vi.hoisted(() => {
  vi.stubEnv('FEE_MODE', undefined);
});

describe('fee', () => {
  beforeEach(() => {
    vi.stubEnv('FEE_MODE', undefined);
  });

  afterEach(() => {
    vi.unstubAllEnvs();
  });

  it('returns the fee', async () => {
    vi.stubEnv('FEE_MODE', 'strict');
    vi.resetModules();
    const { fee } = await import('./fees');

    expect(fee(12)).toBe(24);
  });

  it('returns 0 when FEE_MODE is not set', () => {
    expect(fee(12)).toBe(0);
  });
});
