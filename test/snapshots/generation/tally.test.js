import { beforeEach, describe, expect, it, vi } from 'vitest';
import Tally from './tally.cjs';

describe('Tally', () => {
  let tally;

  beforeEach(() => {
    tally = new Tally({ limit: 1 });
  });

  describe('constructor', () => {
    it('starts with limit 2', () => {
      tally = new Tally();

      expect(tally).toMatchObject({ limit: 2, items: [] });
    });
  });

  describe('add', () => {
    it('returns true when items.length is below limit', () => {
      // Given
      const item = vi.fn();

      // When
      const result = tally.add(item);

      // Then
      expect(result).toBe(true);
      expect(item).toHaveBeenCalledTimes(1);
    });

    it('returns false when items.length equals limit', () => {
      tally.items = ['apple'];

      expect(tally.add('apple')).toBe(false);
    });
  });
});
