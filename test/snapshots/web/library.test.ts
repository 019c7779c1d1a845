import express from 'express';
import type { Application } from 'express';
import request from 'supertest';
import { afterEach, beforeEach, describe, expect, it, vi } from 'vitest';
import { bookService } from './book.service';
import library from './library';

describe('library', () => {
  let attached: object;
  let app: Application;

  beforeEach(() => {
    vi.useFakeTimers({ now: new Date('2024-01-15T12:00:00.000Z'), toFake: ['Date'] });
    attached = {};
    app = express()
      .use((req, _res, next) => {
        Object.assign(req, attached);
        next();
      })
      .use(library);
  });

  afterEach(() => {
    vi.restoreAllMocks();
    vi.useRealTimers();
  });

  describe('GET /staff/me', () => {
    it('responds 401', async () => {
      attached = { user: { name: 'Ada' } };

      const response = await request(app).get('/staff/me').set('x-key', 'x-key-1');

      expect(response.status).toBe(401);
    });

    it('responds 200 when x-key is "secret"', async () => {
      attached = { user: { name: 'Ada' } };

      const response = await request(app).get('/staff/me').set('x-key', 'secret');

      expect(response.status).toBe(200);
      expect(response.body).toEqual({ name: 'Ada', day: '2024-01-15' });
    });

    it('responds 200 when x-key is "secret" and user is not given', async () => {
      const response = await request(app).get('/staff/me').set('x-key', 'secret');

      expect(response.status).toBe(200);
      expect(response.body).toEqual({ name: 'nobody', day: '2024-01-15' });
    });
  });

  describe('GET /books/:id(\\d+)/:format?', () => {
    beforeEach(() => {
      vi.spyOn(bookService, 'titleOf').mockResolvedValue('Welcome');
    });

    it('responds 200 to /books/:id', async () => {
      const response = await request(app).get('/books/1');

      expect(response.status).toBe(200);
      expect(response.body).toEqual({ title: 'Welcome', format: 'full' });
      expect(vi.mocked(bookService.titleOf)).toHaveBeenCalledWith(1);
    });

    it('responds 200 to /books/:id/:format when path ends with "/:format"', async () => {
      const response = await request(app).get('/books/1/format-1');

      expect(response.status).toBe(200);
      expect(response.body).toEqual({ title: 'Welcome', format: 'format-1' });
      expect(vi.mocked(bookService.titleOf)).toHaveBeenCalledExactlyOnceWith(1);
    });

    it('responds 404 to /books/:id when bookService.titleOf returns nothing', async () => {
      vi.spyOn(bookService, 'titleOf').mockResolvedValue(undefined);

      const response = await request(app).get('/books/1');

      expect(response.status).toBe(404);
      expect(response.text).toBe('Not Found');
      expect(vi.mocked(bookService.titleOf)).toHaveBeenCalledExactlyOnceWith(1);
    });

    it('responds 500 to /books/:id when bookService.titleOf fails', async () => {
      vi.spyOn(bookService, 'titleOf').mockRejectedValue(new Error('something went wrong'));

      const response = await request(app).get('/books/1');

      expect(response.status).toBe(500);
      expect(vi.mocked(bookService.titleOf)).toHaveBeenCalledExactlyOnceWith(1);
    });
  });

  describe('GET /about, /info', () => {
    it('responds 200 to /about', async () => {
      const response = await request(app).get('/about');

      expect(response.status).toBe(200);
      expect(response.text).toBe('A library');
    });

    it('responds 200 to /info', async () => {
      const response = await request(app).get('/info');

      expect(response.status).toBe(200);
      expect(response.text).toBe('A library');
    });
  });

  describe('GET /files/*', () => {
    it('responds 200', async () => {
      const response = await request(app).get('/files/example');

      expect(response.status).toBe(200);
      expect(response.body).toEqual({ path: '/files/example' });
    });
  });
});
