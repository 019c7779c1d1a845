import { describe, expect, it, vi } from 'vitest';
import { notify } from './notify';

describe('notify', () => {
  it('returns true when count exceeds 5', () => {
    expect(notify(6, vi.fn())).toBe(true);
  });

  it('returns false when count is exactly 5', () => {
    expect(notify(5, vi.fn())).toBe(false);
  });
});
