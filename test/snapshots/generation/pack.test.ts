import { describe, expect, it } from 'vitest';
import { pack } from './pack';

describe('pack', () => {
  it.each([
    ['returns "packed" when the size differs from limit', 'hello world', 50, 'packed'],
    ['returns "plain" when text.length is below 3', '', 3, 'plain'],
    ['returns "exact" when the size equals limit', 'hello world', 31, 'exact'],
  ])('%s', async (_title, text, limit, expected) => {
    expect(await pack(text, limit)).toBe(expected);
  });

  it('rejects with RangeError when the size exceeds limit', async () => {
    await expect(pack('hello world', 3)).rejects.toThrow(new RangeError('Too large'));
  });
});
