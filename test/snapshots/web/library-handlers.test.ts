import { afterEach, describe, expect, it, vi } from 'vitest';
import { bookService } from './book.service';
import library from './library';

describe('library', () => {
  /** The last handler of a route, to be called without a server. */
  function handlerOf(
    router: {
      stack: { route?: { path: unknown; stack: { method: string; handle: unknown }[] } }[];
    },
    method: string,
    path: string | string[] | RegExp,
  ) {
    const layers = router.stack.flatMap(({ route }) =>
      route && String(route.path) === String(path) ? route.stack : [],
    );
    const handlers = layers.filter((layer) => layer.method === method).map((layer) => layer.handle);
    return handlers.pop() as (...args: unknown[]) => unknown;
  }

  afterEach(() => {
    vi.restoreAllMocks();
  });

  describe('GET /books/:id(\\d+)/:format?', () => {
    it('responds 200 when params.format is missing', async () => {
      // Given
      const titleOf = vi.spyOn(bookService, 'titleOf').mockResolvedValue('Welcome');
      const res = { json: vi.fn() };

      // When
      await handlerOf(library, 'get', '/books/:id(\\d+)/:format?')(
        { params: { id: 1 } },
        res,
        vi.fn(),
      );

      // Then
      expect(res.json).toHaveBeenCalledExactlyOnceWith({ title: 'Welcome', format: 'full' });
      expect(titleOf).toHaveBeenCalledExactlyOnceWith(1);
    });

    it('responds 200 when params.format is set', async () => {
      // Given
      const titleOf = vi.spyOn(bookService, 'titleOf').mockResolvedValue('Welcome');
      const res = { json: vi.fn() };

      // When
      await handlerOf(library, 'get', '/books/:id(\\d+)/:format?')(
        { params: { id: 1, format: 'format' } },
        res,
        vi.fn(),
      );

      // Then
      expect(res.json).toHaveBeenCalledExactlyOnceWith({ title: 'Welcome', format: 'format' });
      expect(titleOf).toHaveBeenCalledExactlyOnceWith(1);
    });

    it('responds 404 when the title is undefined', async () => {
      // Given
      const titleOf = vi.spyOn(bookService, 'titleOf').mockResolvedValue(undefined);
      const res = { sendStatus: vi.fn() };
      const next = vi.fn();

      // When
      await handlerOf(library, 'get', '/books/:id(\\d+)/:format?')(
        { params: { id: 1 } },
        res,
        next,
      );

      // Then
      expect(res.sendStatus).toHaveBeenCalledExactlyOnceWith(404);
      expect(next).not.toHaveBeenCalled();
      expect(titleOf).toHaveBeenCalledExactlyOnceWith(1);
    });

    it('passes the error to next when bookService.titleOf fails', async () => {
      // Given
      const error = new Error('something went wrong');
      const titleOf = vi.spyOn(bookService, 'titleOf').mockRejectedValue(error);
      const next = vi.fn();

      // When
      await handlerOf(library, 'get', '/books/:id(\\d+)/:format?')({ params: { id: 1 } }, {}, next);

      // Then
      expect(next).toHaveBeenCalledExactlyOnceWith(error);
      expect(titleOf).toHaveBeenCalledExactlyOnceWith(1);
    });
  });

  describe('GET /about, /info', () => {
    it('responds 200', () => {
      // Given
      const res = { send: vi.fn() };

      // When
      handlerOf(library, 'get', ['/about', '/info'])({}, res);

      // Then
      expect(res.send).toHaveBeenCalledExactlyOnceWith('A library');
    });
  });

  describe('GET /files/*', () => {
    it('responds 200', () => {
      // Given
      const res = { json: vi.fn() };

      // When
      handlerOf(library, 'get', '/files/*')({ path: '/docs/intro' }, res);

      // Then
      expect(res.json).toHaveBeenCalledExactlyOnceWith({ path: '/docs/intro' });
    });
  });
});
