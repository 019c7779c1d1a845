import { beforeEach, describe, expect, it, vi } from 'vitest';
import Tally from './tally.cjs';

describe('Tally', () => {
  let tally;

  beforeEach(() => {
    tally = new Tally({ limit: 3 });
  });

  describe('constructor', () => {
    it.each([
      ['options is not given', undefined],
      ['limit is not given', {}],
    ])('starts with limit 2 when %s', (_, options) => {
      tally = new Tally(options);

      expect(tally).toMatchObject({ limit: 2, items: [] });
    });
  });

  describe('add', () => {
    it('adds the item and returns true', () => {
      const result = tally.add('apple');

      expect(result).toBe(true);
      expect(tally.items).toEqual(['apple']);
    });

    it('returns false after 3 earlier calls', () => {
      tally.add('banana');
      tally.add('cherry');
      tally.add('apricot');

      const result = tally.add('apple');

      expect(result).toBe(false);
      expect(tally.items).toEqual(['banana', 'cherry', 'apricot']);
    });

    it('sets items to ["banana", "cherry", "apple"] after 2 earlier calls', () => {
      tally.add('banana');
      tally.add('cherry');

      tally.add('apple');

      expect(tally.items).toEqual(['banana', 'cherry', 'apple']);
    });

    it('sets items to ["item-result-1"] when item returns "item-result-1"', () => {
      tally.add(vi.fn().mockReturnValue('item-result-1'));

      expect(tally.items).toEqual(['item-result-1']);
    });
  });
});
