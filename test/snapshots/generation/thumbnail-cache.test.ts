import { beforeEach, describe, expect, it } from 'vitest';
import { ThumbnailCache } from './thumbnail-cache';

describe('ThumbnailCache', () => {
  let cache: ThumbnailCache;

  beforeEach(() => {
    cache = new ThumbnailCache(3);
  });

  describe('get', () => {
    it('returns the url', () => {
      cache.put('photo-1', 'https://example.com/docs');

      const result = cache.get('photo-1');

      expect(result).toBe('https://example.com/docs');
      expect(cache.size).toBe(1);
    });

    it('returns undefined when photoId differs from the earlier photo id', () => {
      cache.put('photo-1', 'https://example.com/docs');

      const result = cache.get('photo-2');

      expect(result).toBeUndefined();
      expect(cache.size).toBe(1);
    });
  });

  describe('put', () => {
    it('puts the photo', () => {
      cache.put('photo-1', 'https://example.com/docs');

      expect(cache.get('photo-1')).toBe('https://example.com/docs');
      expect(cache.size).toBe(1);
    });

    it('sets size to 3 after 2 earlier calls', () => {
      cache.put('photo-2', 'https://example.org/api?page=2');
      cache.put('photo-3', 'https://example.com/docs-3');

      cache.put('photo-1', 'https://example.com/docs');

      expect(cache.size).toBe(3);
    });

    it('drops an earlier entry after 3 earlier calls', () => {
      cache.put('photo-2', 'https://example.org/api?page=2');
      cache.put('photo-3', 'https://example.com/docs-3');
      cache.put('photo-4', 'https://example.com/docs-4');

      cache.put('photo-1', 'https://example.com/docs');

      expect(cache.get('photo-2')).toBeUndefined();
      expect(cache.size).toBe(3);
    });

    it('keeps an earlier entry after 4 earlier calls', () => {
      cache.put('photo-2', 'https://example.org/api?page=2');
      cache.put('photo-3', 'https://example.com/docs-3');
      cache.put('photo-4', 'https://example.com/docs-4');
      cache.put('photo-2', 'https://example.com/docs-5');

      cache.put('photo-1', 'https://example.com/docs');

      expect(cache.get('photo-2')).toBe('https://example.com/docs-5');
      expect(cache.get('photo-3')).toBeUndefined();
    });

    it('keeps an earlier entry after 3 earlier calls and get with another photoId', () => {
      cache.put('photo-2', 'https://example.org/api?page=2');
      cache.put('photo-3', 'https://example.com/docs-3');
      cache.put('photo-4', 'https://example.com/docs-4');
      cache.get('photo-2');

      cache.put('photo-1', 'https://example.com/docs');

      expect(cache.get('photo-2')).toBe('https://example.org/api?page=2');
      expect(cache.get('photo-3')).toBeUndefined();
    });
  });

  describe('forget', () => {
    it('forgets the photo', () => {
      cache.put('photo-1', 'https://example.com/docs');
      cache.put('photo-2', 'https://example.org/api?page=2');

      cache.forget('photo-1');

      expect(cache.get('photo-1')).toBeUndefined();
      expect(cache.size).toBe(1);
    });
  });

  describe('as a map', () => {
    it('gives back the value of each key', () => {
      cache.put('photo-1', 'https://example.com/docs');
      cache.put('photo-2', 'https://example.org/api?page=2');

      expect(cache.get('photo-1')).toBe('https://example.com/docs');
      expect(cache.get('photo-2')).toBe('https://example.org/api?page=2');
    });

    it('replaces the value of a key that is set again', () => {
      cache.put('photo-1', 'https://example.com/docs');
      cache.put('photo-1', 'https://example.org/api?page=2');

      expect(cache.get('photo-1')).toBe('https://example.org/api?page=2');
    });

    it('counts a key that is set twice only once', () => {
      cache.put('photo-1', 'https://example.com/docs');
      cache.put('photo-1', 'https://example.com/docs');

      expect(cache.size).toBe(1);
    });
  });
});
