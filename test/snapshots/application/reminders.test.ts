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

  it('returns "sent" when post.send returns true', async () => {
    // Given
    const send = vi.spyOn(post, 'send').mockResolvedValue(true);

    // When
    const result = await remind('member');

    // Then
    expect(result).toBe('sent');
    expect(send).toHaveBeenCalledExactlyOnceWith('member');
  });

  it('returns "lost" when post.send returns false', async () => {
    // Given
    const send = vi.spyOn(post, 'send').mockResolvedValue(false);

    // When
    const result = await remind('member');

    // Then
    expect(result).toBe('lost');
    expect(send).toHaveBeenCalledExactlyOnceWith('member');
  });
});
