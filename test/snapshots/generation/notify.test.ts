import { beforeEach, describe, expect, it, vi, type Mock } from 'vitest';
import { notify } from './notify';

describe('notify', () => {
  let listener: Mock;

  beforeEach(() => {
    listener = vi.fn();
  });

  it('returns true when count is above 5', () => {
    expect(notify(10, listener)).toBe(true);
  });

  it('returns false when count is exactly 5', () => {
    expect(notify(5, listener)).toBe(false);
  });
});
