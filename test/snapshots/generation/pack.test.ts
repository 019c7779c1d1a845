import { describe, expect, it } from 'vitest';
import { pack } from './pack';

describe('pack', () => {
  it('returns "plain" when text is "he"', async () => {
    expect(await pack('he', 3)).toBe('plain');
  });

  it('returns "exact" when text has exactly 3 characters and limit is exactly 23', async () => {
    expect(await pack('heh', 23)).toBe('exact');
  });

  it('returns "packed" when text has exactly 3 characters and limit is 24', async () => {
    expect(await pack('heh', 24)).toBe('packed');
  });

  it.each([
    ['text has exactly 3 characters', 3],
    ['text has exactly 3 characters and limit is 22', 22],
  ])('rejects with RangeError when %s', async (_, limit) => {
    await expect(pack('heh', limit)).rejects.toThrow(new RangeError('Too large'));
  });
});
