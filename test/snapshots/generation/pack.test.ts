import { describe, expect, it } from 'vitest';
import { pack } from './pack';

describe('pack', () => {
  it.each([
    ['returns "plain" when text.length is below 3', '', 3, 'plain'],
    ['returns "packed" when size differs from limit', 'hello world', 50, 'packed'],
    ['returns "exact" when size equals limit', 'good morning', 32, 'exact'],
  ])('%s', async (_title, text, limit, expected) => {
    expect(await pack(text, limit)).toBe(expected);
  });

  it('rejects with RangeError when text.length is exactly 3', async () => {
    await expect(pack('32 ', 3)).rejects.toThrow(new RangeError('Too large'));
  });
});
