import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { requests } from './lib/context';
import { announce } from './notices';

const channel = vi.hoisted(() => ({ push: vi.fn() }));
vi.mock('pushwire', () => ({ open: () => channel }));

describe('announce', () => {
  beforeEach(() => {
    vi.resetAllMocks();
  });

  afterEach(() => {
    vi.restoreAllMocks();
  });

  it('returns "long" when channel.push exceeds 20', () => {
    // Given
    vi.spyOn(requests, 'getStore').mockReturnValue({ member: 'member' });
    channel.push.mockReturnValue(50);

    // When
    const result = announce('hello world');

    // Then
    expect(result).toBe('long');
    expect(channel.push).toHaveBeenCalledExactlyOnceWith('hello world by member');
  });

  it('returns "short" when channel.push is exactly 20', () => {
    vi.spyOn(requests, 'getStore').mockReturnValue({ member: 'member' });
    channel.push.mockReturnValue(20);

    expect(announce('hello world')).toBe('short');
  });
});
