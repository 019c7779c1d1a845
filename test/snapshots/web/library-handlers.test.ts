import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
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
    beforeEach(() => {
      vi.spyOn(bookService, 'titleOf').mockResolvedValue('Welcome');
    });

    it('responds 200', async () => {
      const res = { json: vi.fn() };

      await handlerOf(library, 'get', '/books/:id(\\d+)/:format?')(
        { params: { id: '3', format: 'format-1' } },
        res,
        vi.fn(),
      );

      expect(vi.mocked(bookService.titleOf)).toHaveBeenCalledWith(3);
      expect(res.json).toHaveBeenCalledExactlyOnceWith({ title: 'Welcome', format: 'format-1' });
    });

    it('responds 200 with format "full" when format is not given', async () => {
      const res = { json: vi.fn() };

      await handlerOf(library, 'get', '/books/:id(\\d+)/:format?')(
        { params: { id: '3' } },
        res,
        vi.fn(),
      );

      expect(res.json).toHaveBeenCalledExactlyOnceWith({ title: 'Welcome', format: 'full' });
      expect(vi.mocked(bookService.titleOf)).toHaveBeenCalledExactlyOnceWith(3);
    });

    it('responds 404 when bookService.titleOf returns nothing', async () => {
      vi.spyOn(bookService, 'titleOf').mockResolvedValue(undefined);
      const res = { json: vi.fn(), sendStatus: vi.fn() };

      await handlerOf(library, 'get', '/books/:id(\\d+)/:format?')(
        { params: { id: '3', format: 'format-1' } },
        res,
        vi.fn(),
      );

      expect(res.sendStatus).toHaveBeenCalledExactlyOnceWith(404);
      expect(res.json).not.toHaveBeenCalled();
      expect(vi.mocked(bookService.titleOf)).toHaveBeenCalledExactlyOnceWith(3);
    });

    it('passes the error to next when bookService.titleOf fails', async () => {
      const error = new Error('something went wrong');
      vi.spyOn(bookService, 'titleOf').mockRejectedValue(error);
      const res = { json: vi.fn() };
      const next = vi.fn();

      await handlerOf(library, 'get', '/books/:id(\\d+)/:format?')(
        { params: { id: '3', format: 'format-1' } },
        res,
        next,
      );

      expect(next).toHaveBeenCalledWith(error);
      expect(res.json).not.toHaveBeenCalled();
      expect(vi.mocked(bookService.titleOf)).toHaveBeenCalledExactlyOnceWith(3);
    });
  });

  describe('GET /about, /info', () => {
    it('responds 200', () => {
      const res = { send: vi.fn() };

      handlerOf(library, 'get', ['/about', '/info'])({}, res);

      expect(res.send).toHaveBeenCalledExactlyOnceWith('A library');
    });
  });

  describe('GET /files/*', () => {
    it('responds 200', () => {
      const res = { json: vi.fn() };

      handlerOf(library, 'get', '/files/*')({ path: '/docs/intro' }, res);

      expect(res.json).toHaveBeenCalledExactlyOnceWith({ path: '/docs/intro' });
    });
  });
});
