import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { post } from './post';
import { remind } from './reminders';

vi.mock('./post');

describe('remind', () => {
  beforeEach(() => {
    vi.resetAllMocks();
  });

  afterEach(() => {
    vi.restoreAllMocks();
  });

  it('sends the member to the post and returns "sent"', async () => {
    const send = vi.spyOn(post, 'send').mockResolvedValue(true);

    const result = await remind('member-1');

    expect(result).toBe('sent');
    expect(send).toHaveBeenCalledExactlyOnceWith('member-1');
  });

  it('returns "lost" when post.send returns false', async () => {
    vi.spyOn(post, 'send').mockResolvedValue(false);

    expect(await remind('member-1')).toBe('lost');
  });
});
