import { beforeEach, describe, expect, it, vi } from 'vitest';
import Tally from './tally.cjs';

describe('Tally', () => {
  let tally;

  beforeEach(() => {
    tally = new Tally();
  });

  describe('constructor', () => {
    it('starts with limit 2 when options is missing', () => {
      tally = new Tally();

      expect(tally).toMatchObject({ limit: 2, items: [] });
    });

    it('starts with limit 3 when options.limit is set', () => {
      tally = new Tally({ limit: 3 });

      expect(tally).toMatchObject({ limit: 3, items: [] });
    });
  });

  describe('add', () => {
    it('returns true when items.length is below limit', () => {
      // Given
      const item = vi.fn().mockReturnValue('apple');

      // When
      const result = tally.add(item);

      // Then
      expect(result).toBe(true);
      expect(item).toHaveBeenCalledTimes(1);
    });

    it('returns false when items.length equals limit', () => {
      tally.limit = 0;

      expect(tally.add(1)).toBe(false);
    });
  });
});
