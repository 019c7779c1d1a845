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

  it('returns 0 when isStrict is false', () => {
    expect(fee(1)).toBe(0);
  });

  it('returns 2 when FEE_MODE is "strict"', async () => {
    vi.stubEnv('FEE_MODE', 'strict');
    vi.resetModules();
    const { fee } = await import('./fees');

    expect(fee(1)).toBe(2);
  });
});
