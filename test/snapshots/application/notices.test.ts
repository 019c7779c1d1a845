import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { requests } from './lib/context';
import { announce } from './notices';

const channel = vi.hoisted(() => ({ push: vi.fn() }));
vi.mock('pushwire', () => ({ open: () => channel }));

describe('announce', () => {
  beforeEach(() => {
    vi.resetAllMocks();
    vi.spyOn(requests, 'getStore').mockReturnValue({ member: 'member-1' });
  });

  afterEach(() => {
    vi.restoreAllMocks();
  });

  it('pushes "hello world by member-1" to the channel and returns "short"', () => {
    channel.push.mockReturnValue(12);

    const result = announce('hello world');

    expect(result).toBe('short');
    expect(channel.push).toHaveBeenCalledExactlyOnceWith('hello world by member-1');
  });

  it('still returns "short" when the result of channel.push is exactly 20', () => {
    channel.push.mockReturnValue(20);

    expect(announce('hello world')).toBe('short');
  });

  it('returns "long" when the result of channel.push is just above 20', () => {
    channel.push.mockReturnValue(21);

    expect(announce('hello world')).toBe('long');
  });
});
